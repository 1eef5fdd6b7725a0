"""A sweep's file among other programs: a second sweep, a shell's redirection, a spreadsheet."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from automata.sweeps import journal, running, sweep
from automata.sweeps.curves import read_curves
from automata.sweeps.results import HEADER
from circuits import Code, InputError, PolarWarning
from tests.support import COMMAND, DATA, HAMMING, cli, refusal

MIXED = DATA / "sweep-v1-mixed.csv"  # by two sweeps of release 1.0.0 at once
GOAL = {"erasures": [0.3, 0.6], "method": "direct", "max_errors": 3000, "seed": 1}


def names():
    return sorted(path.name for path in Path().iterdir())


def test_a_second_sweep_is_refused_while_the_first_goes_on():
    refused = []

    def second(share, blocks):
        refused.append(refusal("sweep --output", Path("rates.csv").resolve()))

    assert sweep(HAMMING, output="rates.csv", progress=second, **GOAL) == sweep(HAMMING, **GOAL)
    assert {"another sweep is saving" in words for words in refused} == {True}
    assert names() == ["rates.csv"]


def test_a_file_of_two_seeds_resumes_and_plots_with_all_its_rows():
    shutil.copy(MIXED, "mixed.csv")
    line = "sweep --length 16 --bits 8 --method direct --output mixed.csv --json --erasure"
    for option, errors in [("", 3530463), ("--seed 340711483", 3531087), ("--seed 615714081", 3530463)]:
        done = cli(f"{line} 0.6 {option}")
        assert "340711483 and 615714081" in done.err
        assert done.json[0]["blocks"] == 4082112
        assert done.json[0]["errors"] in ({errors} if option else {3530463, 3531087})
    assert Path("mixed.csv").read_bytes() == MIXED.read_bytes()
    assert [mark.level for mark in read_curves("mixed.csv")[0].marks] == [0.2, 0.4, 0.6]
    (further,) = cli(f"{line} 0.6 --max-errors 4000000").json
    # Another version counted the sample, so only what is added to it is as in a single run of that seed.
    alone = line.replace("mixed", "alone") + f" 0.6 --max-errors 4000000 --seed {further['seed']}"
    (begun,), (ended,) = cli(f"{alone} --max-blocks 4082112").json, cli(alone).json
    saved = {340711483: 3531087, 615714081: 3530463}[further["seed"]]
    assert further["blocks"] == ended["blocks"]
    assert further["errors"] - saved == ended["errors"] - begun["errors"]
    assert Path("mixed.csv").read_bytes().startswith(MIXED.read_bytes())
    assert "not 5" in refusal(f"{line} 0.6 --seed 5")


@pytest.mark.parametrize("seed", [1, 2])
def test_each_sweep_of_a_file_of_two_codes_finds_its_own_rows(seed):
    other = Code.classical(16, 4)
    points = {
        HAMMING: sweep(HAMMING, [0.3, 0.6], seed=1, output="a.csv"),
        other: sweep(other, [0.6, 0.7], seed=seed, output="b.csv"),
    }
    both = Path("a.csv").read_text() + Path("b.csv").read_text().removeprefix(HEADER)
    Path("both.csv").write_text(both, newline="\n")
    for code, expected in points.items():
        with pytest.warns(PolarWarning, match="another code"):
            assert sweep(code, [point.erasure for point in expected], output="both.csv") == expected
    with pytest.raises(InputError, match="another code"):
        sweep(Code.classical(16, 5), 0.6, output="both.csv")
    assert Path("both.csv").read_text() == both


@pytest.mark.parametrize("target", ["/dev/stdout", "log"])
def test_a_log_that_takes_the_output_is_left_alone(target):
    with Path("log").open("a") as log:
        done = subprocess.run([*COMMAND, "sweep", "--output", target], stdout=log, stderr=subprocess.PIPE)
        assert os.path.samestat(os.fstat(log.fileno()), Path("log").stat())
    assert (done.returncode, Path("log").read_text()) == (2, "")


def test_another_suffix_gets_a_warning_and_results_under_a_pictures_name_resume():
    first = cli("sweep --json --output rates.json")
    assert "saves CSV" in first.err
    Path("rates.json").rename("rates.png")
    again = cli("sweep --json --output rates.png")
    assert "saves CSV" in again.err
    assert again.json == first.json


@pytest.mark.parametrize("option", ["--output rates.csv", "--save-failures ."])
def test_a_folder_that_denies_access_is_tried_once(option, monkeypatch):
    tried = []

    def deny(path, *_, **__):
        tried.append(path)
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "touch", deny)
    assert "access is denied" in refusal(f"sweep {option}")
    assert len(tried) == 1


@pytest.fixture
def locked(monkeypatch):
    """The names of the files that cannot be opened to write, as under a spreadsheet on Windows."""
    held, real_open = set(), Path.open

    def guarded(path, mode="r", *more, **options):
        if path.name in held and mode not in ("r", "rb"):
            raise PermissionError(13, "Permission denied")
        return real_open(path, mode, *more, **options)

    monkeypatch.setattr(Path, "open", guarded)
    monkeypatch.setattr(running, "SAVE_SECONDS", 0)
    monkeypatch.setattr(journal, "PATIENCE", 0.05)
    return held


def assert_holds(name, points):
    assert sweep(HAMMING, output=name, progress=lambda *_: pytest.fail("it counts again"), **GOAL) == points


@pytest.mark.parametrize("resaved", [False, True])
def test_a_sweep_outlasts_a_spreadsheet(locked, resaved):
    def spreadsheet(share, blocks):
        if share < 0.6:
            locked.add("rates.csv")
        elif locked:
            locked.clear()
            if resaved:
                Path("rates.csv").write_text(Path("rates.csv").read_text().replace(",", ";"))

    with pytest.warns(PolarWarning) as warned:
        points = sweep(HAMMING, output="rates.csv", progress=spreadsheet, **GOAL)
    assert "is locked" in str(warned[0].message)
    assert len(warned) == len(names()) == 1 + resaved
    assert_holds("rates.csv", points)


def test_a_file_that_stays_locked_gets_a_twin(locked):
    with pytest.warns(PolarWarning, match="is locked"), pytest.warns(PolarWarning, match=r"rates\.1\.csv"):
        points = sweep(HAMMING, output="rates.csv", progress=lambda *_: locked.add("rates.csv"), **GOAL)
    assert_holds("rates.1.csv", points)
    assert "close it there" in refusal("sweep --output rates.csv")
