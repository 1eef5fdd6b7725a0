"""A user's classes reach workers that cannot import them, and their mistakes come back."""

import subprocess
import sys
import threading
from pathlib import Path

import pytest

from automata.sweeps import sweep
from circuits import Channel, Code, InputError

HIDDEN = """
import os
from dataclasses import dataclass
from circuits import Channel

PARENT = os.getpid()

def noise(rng, scale, shape):
    return rng.laplace(0, scale, shape)

@dataclass(frozen=True)
class Laplace(Channel):
    scale: float

    def transmit(self, codewords, rng):
        if os.getpid() != PARENT:
            open("worked", "w").close()
            if self.scale == 0.75:
                raise ZeroDivisionError("only in a worker")
        return 1 - 2.0 * codewords + noise(rng, self.scale, codewords.shape)
"""
SCRIPT = """
import os, sys, time, traceback
sys.path.insert(0, "away")
from hidden import Laplace
sys.path.pop(0)
from automata import SC, Decoder
from automata.batch import decode
from automata.sweeps import sweep
from circuits import Code, InputError

class Mine(Decoder):
    def decode(self, code, llr):
        return decode(code, llr.clip(-1, 1), soft=True)

def main(**where):
    code, options = Code.classical(16, 8), dict(decoder=[SC(), Mine()], max_errors=500, seed=1)
    channels = [Laplace(0.6), Laplace(0.7)]
    assert sweep(code, channels=channels, **options, **where) == sweep(code, channels=channels, **options)
    assert os.path.exists("worked")
    try:
        sweep(code, channels=[Laplace(0.7), Laplace(0.75)], output="r.csv", **options, **where)
    except InputError:
        traceback.print_exc(file=sys.stdout)
    options["channels"] = [Laplace(0.7), Laplace(0.75)]
    assert sweep(code, output="r.csv", **options) == sweep(code, **options)

if __name__ == "__main__":
"""
LOCAL = """
    from automata.sweeps import pools
    pools._PATIENCE = 0  # or so small a sweep would end before a worker starts
    main(workers=2)
"""
DASK = """
    import subprocess
    from distributed import LocalCluster
    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        options = "--nthreads 1 --no-nanny --no-dashboard --host 127.0.0.1 --dashboard-address 127.0.0.1:0"
        command = [sys.executable, "-m", "dask", "worker", cluster.scheduler_address, *options.split()]
        with subprocess.Popen([*command, "--local-directory", "."]) as worker:
            try:
                cluster.wait_for_workers(1, timeout=60)
                main(scheduler=cluster.scheduler_address)
            finally:
                worker.kill()
"""


@pytest.mark.thorough
@pytest.mark.parametrize("where", ["workers", "dask"])
def test_classes_of_a_script_and_of_a_hidden_module_reach_the_workers(where):
    if where == "dask":
        pytest.importorskip("distributed")
    Path("away").mkdir()
    Path("away/hidden.py").write_text(HIDDEN)
    Path("script.py").write_text(SCRIPT + (DASK if where == "dask" else LOCAL))
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert 'hidden.py", line 19, in transmit' in done.stdout
    assert "InputError: the channel Laplace raised ZeroDivisionError" in done.stdout.splitlines()[-1]


def test_a_class_that_cannot_be_pickled_is_refused_before_counting():
    class Locked(Channel):
        def __init__(self):
            self._lock = threading.Lock()

        def transmit(self, codewords, rng):
            return 1 - 2.0 * codewords + rng.normal(size=codewords.shape)

    with pytest.raises(InputError, match="the channel Locked cannot be pickled"):
        sweep(Code("2FU"), channels=[Locked()], workers=2, output="r.csv", progress=pytest.fail)
    assert not list(Path().iterdir())
    assert sweep(Code("2FU"), channels=[Locked()], max_errors=5)[0].reached
