"""`verify` and `tau` over a range of depths."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest

import automata
from tests.support import DATA, cli, refusal


@pytest.mark.parametrize("line", ["verify", "verify --epsilon 0.1", "tau", "tau --samples 50 --seed 3"])
def test_a_range_is_its_depths_one_by_one(line):
    alone = [{"depth": n, **cli(f"{line} --depth {n} --json").json} for n in (0, 2, 4)]
    assert cli(f"{line} --depth 0:5:2 --json").json == alone


def test_sampled_rows_share_their_seed():
    assert len({each["seed"] for each in cli("tau --depth 1:3 --samples 9 --json").json}) == 1


@pytest.mark.parametrize(("command", "depths"), [("verify", "1:4"), ("tau", "0:4")])
def test_the_csv_keeps_its_sample(command, depths):
    assert "16.7%" in cli(f"{command} --depth {depths} --output t.csv").out
    new, old = (
        list(csv.DictReader(p.read_text().splitlines())) for p in (Path("t.csv"), DATA / f"{command}-v1.csv")
    )
    assert [{key: row[key] for key in old[0]} for row in new] == old


@pytest.mark.parametrize("line", ["verify --depth 0:3", "tau --depth 5"])
def test_the_plot_shows_the_full_tree(line):
    assert cli(f"{line} --output t.svg").status == 0
    assert "the full tree" in Path("t.svg").read_text("utf-8")


def test_one_failing_depth_fails_the_range(monkeypatch):
    real = automata.verify
    monkeypatch.setattr(
        automata,
        "verify",
        lambda c, _, **__: replace(real(c), graph_devices=1) if c.code.length == 4 else real(c),
    )
    status, out, _ = cli("verify --depth 1:3 --output t.csv")
    assert (status, out.splitlines()[-1]) == (1, "FAILED at n = 2: the counts differ")
    assert Path("t.csv").read_text().count("false") == 1


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("verify --depth 1:21", "1,048,576"),
        ("verify --depth 1:1e30", "depth 64"),
        ("tau --depth 0:33", "limit of 32"),
        ("tau --depth 0:1e30 --samples 5", "10,000"),
        ("verify --depth 1:3 --output nowhere/t.csv", "folder does not exist"),
        ("tau --depth 1:3 --output t.txt", ".csv, .png"),
        ("tau --output - --json", "only one"),
        ("verify --depth 5:1", "reversed"),
        ("tau --depth 1:5:0", "is 0"),
        ("tau --depth 0:2:20", "passes its end"),
        ("tau --depth 1-5", "such as 1:14"),
        ("verify --depth 1:3 --code 2FU", "each choose a code"),
    ],
)
def test_refusals_come_before_any_work(line, said, monkeypatch):
    monkeypatch.delattr("automata.verify")
    monkeypatch.delattr("circuits.analysis.tau._tally")
    assert said in refusal(line)
