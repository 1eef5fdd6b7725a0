"""NUMBA_DISABLE_JIT=1, with which people debug kernels and measure their coverage."""

import json
import os
import subprocess
import sys

import pytest

from tests.automata.batch.kernels import without_jit


@pytest.mark.thorough
def test_kernels_that_run_as_python_give_the_same_results_and_no_warning():
    done = subprocess.run(
        [sys.executable, "-W", "error::RuntimeWarning", without_jit.__file__],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads(done.stdout) == json.loads(without_jit.results())
