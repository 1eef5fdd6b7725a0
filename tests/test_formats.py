"""Samples that no other test opens. A reader finds the run in each, and a command still writes the same."""

import csv
import json
from pathlib import Path

import networkx as nx
import pytest
from vcd.reader import TokenKind, tokenize

from automata import read_trace
from tests.support import DATA, cli

#: A run, and what its decoder sends to the sharp receiver: in a VCD file, and in GraphML.
RUNS = {
    "noise": ("--code 2FU --message 1 --llr -1.5,0.25", -1.25, "-1.25"),
    "unknowns": ("--code 2UF --message 1 --erase 1 --decoder ml", "1+a", "1 + a"),
    "list": ("--code 2UU --message 10 --llr -1.5,0.25 --list 2", "+1.75|-1.25", "+1.75 | -1.25"),
}


@pytest.mark.parametrize("name", RUNS)
def test_waveforms(name):
    (options, sharp, _), sample = RUNS[name], DATA / f"waveforms-v2-{name}.vcd"
    with sample.open("rb") as file:
        tokens = [(each.kind, each.data) for each in tokenize(file)]
    assert (TokenKind.VERSION, "polar-automata waveforms 2") in tokens
    codes = {data.reference: data.id_code for kind, data in tokens if kind is TokenKind.VAR}
    last = {data.id_code: data.value for _, data in tokens if hasattr(data, "value")}
    assert last[codes["decoder0_lower_out"]] == sharp
    assert cli(f"run {options} --vcd run.vcd").status == 0
    assert Path("run.vcd").read_text() == sample.read_text()


@pytest.mark.parametrize("name", [*RUNS, "order"])
def test_graphml(name):
    options, _, sharp = RUNS.get(name, ("--code 2FU --order natural", None, None))
    sample = nx.read_graphml(DATA / f"circuit-v2-{name}.graphml")
    assert (sample.graph["version"], sample.edges["decoder:W:0", "receiver:W+:0"].get("symbol")) == (2, sharp)
    assert cli(f"draw {options} --output run.graphml").status == 0
    assert nx.utils.graphs_equal(nx.read_graphml("run.graphml"), sample)


def test_graphml_in_fixed_point():
    sample = nx.read_graphml(DATA / "circuit-v3-fixed.graphml")
    assert (sample.graph["version"], sample.graph["fixed"]) == (3, "4,4,1")
    clipped = {ends: edge["symbol"] for ends, edge in sample.edges.items() if edge.get("clipped") is True}
    assert clipped == {("decoder:W:0", "receiver:W+:0"): "-7"}  # the channels send −5 and −7
    assert cli("draw --code 2FU --message 1 --llr=-2.5,-9 --fixed 4,4,1 --output run.graphml").status == 0
    assert nx.utils.graphs_equal(nx.read_graphml("run.graphml"), sample)


def number_or_text(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


@pytest.mark.parametrize("line", ["verify --depth 1:4 --esn0 -1", "tau --depth 0:4 --crossover 0.11"])
def test_tables_of_depths_on_noise(line):
    assert cli(line, "--output", "table.csv").status == 0
    new, old = (
        [list(map(number_or_text, row)) for row in csv.reader(path.read_text().splitlines())]
        for path in (Path("table.csv"), DATA / f"{line.split()[0]}-v2.csv")
    )
    assert new == [pytest.approx(row) for row in old]
    assert (old[0][-1], old[1][-1]) == ("version", 2)


@pytest.mark.parametrize(("version", "harm"), [(1, "erased"), (2, "flipped")])
def test_a_saved_failure_still_fails(version, harm):
    sample = DATA / f"failure-v{version}.jsonl"
    header = json.loads(sample.read_text().splitlines()[0])
    assert (header["version"], header[harm]) == (version, list(getattr(read_trace(sample), harm)))
    assert cli("explain --json --replay", sample).json["block_error"]["leaf"] in ("-+", "+-")


def test_a_roster():
    assert cli("worksheet --output homework --students", DATA / "roster.csv").status == 0
    rows = csv.DictReader(Path("homework/key/key.csv").read_text("utf-8-sig").splitlines())
    assert [row["name"] for row in rows] == ["Ada Lovelace", "Kurt Gödel"]
