import re
import signal
import subprocess
import sys
import time

import pytest

from automata.cli import main
from automata.cli.parsing.hints import HINTS


def complaint(capsys, line):
    assert main(line.split()) == 2
    (message,) = capsys.readouterr().err.splitlines()
    return message


@pytest.mark.parametrize("names", HINTS)
def test_each_hint_is_given_and_works(capsys, names):
    for name in names.split():
        assert HINTS[names] in complaint(capsys, f"info {'-' if len(name) == 1 else '--'}{name} 8")
    for example in re.findall("`(.*?)`", HINTS[names]):
        assert (
            main(example.split() if example.startswith(("sweep", "run")) else ["info", *example.split()]) == 0
        )


@pytest.mark.parametrize("line", ["-N 8", "run -n 8", "run --n=8", "run --frozen_pos 0,1", "plot -K 4"])
def test_other_spellings_and_places(capsys, line):
    message = complaint(capsys, line)
    assert "--length" in message
    assert ("such as `run`" in message) != line.startswith("run")


def test_advice_that_the_command_takes_names_no_other(capsys):
    assert "such as `run`" not in complaint(capsys, "sweep --snr 1")


@pytest.mark.thorough
@pytest.mark.skipif(sys.platform == "win32", reason="no signal is delivered there")
def test_sigterm_leaves_no_draft(tmp_path):
    line = "-m automata run --length 8192 --bits 8 --trace run.jsonl"
    with subprocess.Popen([sys.executable, *line.split()], cwd=tmp_path, stderr=subprocess.PIPE) as process:
        while process.poll() is None and not any(path.stat().st_size for path in tmp_path.iterdir()):
            time.sleep(0.01)
        process.terminate()
        assert process.communicate()[1] == b""
    assert process.returncode == -signal.SIGTERM
    assert not list(tmp_path.iterdir())
