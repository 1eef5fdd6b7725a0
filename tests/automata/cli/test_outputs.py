"""Nothing is overwritten in silence, long work shows progress, and memory runs out in one line."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from automata.cli.printing import output
from tests.support import COMMAND, DATA, cli, refusal

posix = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")


@posix
@pytest.mark.parametrize("target", ["/dev/stdout", "/dev/fd/1", "-", "link", "log"])
def test_a_log_is_added_to(target):
    Path("log").write_text("before\n")
    Path("link").symlink_to("/dev/stdout")
    with Path("log").open("a") as log:
        subprocess.run([*COMMAND, "export", "--output", target], stdout=log, check=True)
    assert Path("log").read_text() == "before\n0 1 2 3 4 5\n"


def test_a_dash_gives_the_file_and_nothing_else(capfd):
    assert cli("run --seed 1 --trace run.jsonl").status == 0
    assert cli("run --seed 1 --trace -") == (0, "", "")
    assert capfd.readouterr().out == Path("run.jsonl").read_text()
    assert cli("draw --output -") == (0, "", "")
    assert capfd.readouterr().out.startswith("<svg")
    assert "both take standard output" in refusal("run --trace - --json")
    assert "name of a folder" in refusal("paper --output -")


@posix
def test_a_trace_in_a_log_comes_before_the_summary():
    Path("log").write_text("before\n")
    with Path("log").open("a") as log:
        subprocess.run([*COMMAND, "run", "--json", "--trace", "/dev/stdout"], stdout=log, check=True)
    before, first, *_, last = Path("log").read_text().splitlines()
    assert (before, json.loads(first)["version"], json.loads(last)["length"]) == ("before", 1, 8)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize(
    "line", ["export --output", "run --trace", "run --vcd", "run --html", "draw --output"]
)
def test_no_other_command_replaces_the_results_of_a_sweep(line, encoding):
    saved = (DATA / "sweep-v1.csv").read_text().encode(encoding)
    Path("rates.svg").write_bytes(saved)
    assert "holds the results of a sweep" in refusal(f"{line} rates.svg")
    assert [path.read_bytes() for path in Path().iterdir()] == [saved]


def test_a_closed_pipe_on_windows(monkeypatch):
    def closed(*_, **__):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr("builtins.print", closed)
    with pytest.raises(output.ReaderLeft):
        output.say("text")


@pytest.mark.thorough
@posix
@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("verify --depth 10", "the automata"),
        ("step --depth 10 --erase none", "the automata"),
        ("tau --depth 26", "following the paths"),
    ],
)
def test_a_terminal_shows_progress_and_is_left_clean(line, words):
    script = """
from automata import cli
cli.progress.PATIENCE, cli.progress.INTERVAL = 0, 0.005
exit(cli.script())"""
    terminal, inner = os.openpty()
    with subprocess.Popen(
        [sys.executable, "-c", script, *line.split()],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=inner,
        env=os.environ | {"TERM": "xterm"},
    ) as process:
        os.close(inner)
        shown = b""
        with open(terminal, "rb", buffering=0) as screen, pytest.raises(OSError):  # noqa: PTH123
            while True:
                shown += screen.read(4096)
    assert process.returncode == 0
    assert words.encode() in shown
    assert shown.endswith(b"\x1b[2K")  # the line is erased


@pytest.mark.thorough
@posix
@pytest.mark.parametrize(
    ("planted", "words"),
    [
        ("", "`ulimit -v` leaves"),
        ("automata.verify = lambda *_, **__: bytearray(2**30)", "needs more memory"),
    ],
)
def test_running_out_of_memory_is_one_line_and_status_2(planted, words):
    script = f"""
import resource, automata.cli, automata.cli.commands.verify
{planted}
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (50 << 20),) * 2)
exit(automata.cli.script())"""
    done = subprocess.run(
        [sys.executable, "-c", script, "verify", "--depth", "4" if planted else "16"],
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert words in done.stderr
