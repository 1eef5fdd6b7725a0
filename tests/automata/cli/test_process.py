"""The command as a process of its own: its streams, its memory and what it imports."""

import os
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

from automata import __version__
from tests.support import COMMAND, cli, refusal


def call(line, environment, **options):
    environment = os.environ | environment
    return subprocess.run(
        [*COMMAND, *line.split()], capture_output=True, env=environment, timeout=60, **options
    )


def call_each(lines, status, **options):
    """In one process, which fails unless each ends with this status."""
    script = f"""
import sys, automata.cli
for line in sys.argv[1:]:
    assert automata.cli.main(line.split()) == {status}, line"""
    return subprocess.run([sys.executable, "-c", script, *lines], capture_output=True, timeout=120, **options)


def test_version():
    assert cli("--version") == (0, f"polar-automata {__version__}\n", "")


def test_shell_completion():
    words = {"_POLAR_AUTOMATA_COMPLETE": "complete_bash", "COMP_WORDS": "polar-automata run --unt"}
    assert call("", words | {"COMP_CWORD": "2"}).stdout.split() == [b"--until-error"]


def test_a_console_with_no_colour_and_only_ascii():
    lines = ["run --erase 4-7", "info", "explain --erase 4-7", "verify", "tau", "run --help"]
    done = call_each(lines, status=0, env=os.environ | {"PYTHONIOENCODING": "ascii", "NO_COLOR": "1"})
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.isascii()
    assert b"\x1b" not in done.stdout
    assert b"\\u" not in done.stdout


@pytest.mark.thorough
@pytest.mark.parametrize("line", ["info --depth 14 --json", "run", "--help"])
def test_a_pipe_that_closes_early(line):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, *line.split()], stdout=writer, stderr=subprocess.PIPE, timeout=60)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_standard_output_on_a_full_disk():
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*COMMAND, "info"], stdout=full, stderr=subprocess.PIPE, timeout=60)
    assert (done.returncode, done.stderr) == (
        2,
        b"error: cannot write to standard output: no space left on device\n",
    )


def test_text_from_the_user_stays_text():
    assert "[bold]a\\x1b[2J" in refusal("info --code-file", "[bold]a\x1b[2J")


@pytest.mark.thorough
@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's cap on memory")
def test_limits_refuse_under_a_2_gb_cap():
    import resource

    limits = {
        "info --code-file deep.txt": "depth 64",
        "info --depth 1000000000": "depth 64",
        "info --depth 64": "4,194,304 leaves",
        "info --length 1099511627776 --bits 1": "4,194,304 leaves",
        "run --length 4194304 --bits 100": "1,048,576",
        "tau --depth 1000000000": "10,000",
        "tau --depth 33": "32",
    }
    Path("deep.txt").write_text("2" * 100_000 + "F" * 100_001)
    cap = partial(resource.setrlimit, resource.RLIMIT_AS, (2**31, 2**31))
    done = call_each(limits, status=2, text=True, preexec_fn=cap)
    assert (done.returncode, done.stdout) == (0, ""), done.stderr
    for limit, said in zip(limits.values(), done.stderr.splitlines(), strict=True):
        assert limit in said


def test_run_imports_nothing_heavy():
    imported = call("run", {"PYTHONPROFILEIMPORTTIME": "1"}, text=True).stderr.split()
    assert "simpy" in imported
    assert not {"matplotlib", "starlette", "distributed", "rich.console", "vcd"} & set(imported)
