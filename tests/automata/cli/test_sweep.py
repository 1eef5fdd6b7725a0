import io
import subprocess
import sys
from contextlib import redirect_stderr
from pathlib import Path

import pytest

from automata import sweeps
from automata.batch import error_rate
from automata.cli import main
from automata.cli.printing import progress
from automata.sweeps import pools
from circuits import Code
from tests.support import EXAMPLE, cli, refusal

KEYS = {"erasure", "method", "blocks", "errors", "block_error_rate", "low", "high"}
KEYS |= {"guessing_error_rate", "union_bound"}


def test_json_is_a_list_of_the_points_that_python_gives():
    points = cli("sweep --erasure 0.3:0.5:0.1 --seed 1 --json").json
    assert points == [error_rate(EXAMPLE, z, seed=1).as_dict() for z in (0.3, 0.4, 0.5)]
    assert set(points[0]) >= KEYS
    assert points[2]["first_failures"] == [
        {"leaf": "++", "errors": points[2]["errors"], "erasure": 0.0625, "log2_erasure": -4, "copies": 2}
    ]


def test_the_table_has_the_rates_the_seed_and_the_leaves():
    status, out, err = cli("sweep --length 1024 --bits 512 --erasure 0.1 --seed 1")
    assert (status, err) == (0, "")
    assert out.startswith("N = 1,024, K = 512; seed 1\n")
    assert out.splitlines()[4].split()[:2] == ["0.1", "rare"]
    assert "2.61e-17" in out
    assert "W♯♭♭♯♭♭♯♯♯♭" in out
    assert "4.346e-18" in out


def test_a_rate_too_small_for_a_double_is_still_printed():
    assert cli("sweep --code", "2F" * 11 + "U").out.count("3.094e-617") == 3


def test_the_code_follows_the_channel_unless_it_is_designed_for_one():
    line = "sweep --depth 6 --erasure 0.2,0.5 --seed 1"
    assert [point["bits"] for point in cli(line, "--json").json] == [Code.grow(z, 6).bits for z in (0.2, 0.5)]
    assert "designed anew" in cli(line).out
    fixed = cli(line, "--design-erasure", 0.3, "--json").json
    assert [point["bits"] for point in fixed] == [Code.grow(0.3, 6).bits] * 2


def test_the_same_command_resumes_without_a_seed():
    line = "sweep --depth 6 --erasure 0.2,0.5 --output rates.csv --json"
    assert cli(line).json == cli(line).json
    assert "another code" in refusal(line.replace("6", "7"))


def test_a_saved_failure_opens_in_explain():
    assert cli("sweep --length 64 --bits 32 --erasure 0.05 --save-failures lost").status == 0
    why = cli("explain --json --replay", min(Path("lost").iterdir()))
    assert why.err == ""
    assert why.json["block_error"] is not None


@pytest.mark.thorough
def test_the_default_stop_is_finite_and_says_when_it_came_first():
    status, _, err = cli("sweep --code U --erasure 0 --method direct --workers 1")
    assert status == 0
    assert "stopped short" in err


def test_a_terminal_gets_a_progress_bar(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    def sweep_and_look(*arguments, **options):
        points = sweep(*arguments, **options)
        with progress._LINE.lock:
            progress._LINE.update()
        return points

    sweep = sweeps.sweep
    monkeypatch.setattr(sweeps, "sweep", sweep_and_look)
    monkeypatch.setattr(progress, "PATIENCE", 0)
    monkeypatch.setenv("TERM", "xterm")
    with redirect_stderr(Terminal()) as terminal:
        assert main(["sweep", "--max-blocks", "100"]) == 0
    assert "100%" in terminal.getvalue()
    assert "100 blocks" in terminal.getvalue()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--erasure ''", "empty"),
        ("--erasure 0.5:0.3:0.01", "reversed"),
        ("--method quick", "--method"),
        ("--precision 0", "precision"),
        ("--max-blocks 0", "max-blocks"),
        ("--workers 0", "workers"),
        ("--workers 2 --scheduler tcp://127.0.0.1:1", "only one"),
        ("--label mine", "--output"),
        ("--output nowhere/rates.csv", "folder does not exist"),
        ("--output rates.PNG", "plot rates.csv --output rates.PNG"),
        ("--output -", "cannot be a stream"),
        ("--output /dev/stdout", "cannot be a stream"),
        ("--output .", "not a plain file"),
        ("--output notes.txt", "not a sweep's file"),
        ("--output notes.txt/rates.csv", "cannot write"),
        ("--save-failures notes.txt --output rates.csv", "cannot make the folder"),
        ("--depth 23 --output rates.csv", "limit of 4,194,304 for the batch engine"),
    ],
)
def test_bad_input_is_refused_before_any_work(options, words, monkeypatch):
    monkeypatch.setattr(pools, "count_chunk", lambda chunk: pytest.fail("it began to count"))
    Path("notes.txt").write_text("mine\n")
    assert words in refusal(f"sweep {options}")
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"notes.txt": "mine\n"}


def test_the_heavy_libraries_wait_until_they_are_used():
    script = (
        "import sys, automata; assert 'automata.batch' not in sys.modules;"
        "import automata.cli.commands.sweep;"
        "print(*{'dask', 'distributed', 'matplotlib', 'rich'} & set(sys.modules))"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip() == b""
    )
