"""`explain` and `draw` on runs of several passes, from the command line."""

import json
import re
from pathlib import Path

import networkx as nx
import pytest

from automata import Block, Record, Simulation, explain
from automata.player.scenes.snapshots import snapshot
from circuits import AWGN, Circuit, Code
from tests.support import cli

SECOND_PASS = "--length 8 --bits 4 --message 1011 --erase 1,2,4,6"


@pytest.mark.parametrize(
    ("options", "decoder"),
    [
        (SECOND_PASS, "scan"),
        (f"{SECOND_PASS} --decoder scan --passes 1", "scan"),
        ("--length 32 --bits 16 --ebn0 1 --seed 37", "scan"),
        ("--length 64 --bits 32 --ebn0 1 --crc crc6 --seed 3", "flip"),
        ("--length 64 --bits 32 --ebn0 1 --crc crc6 --seed 3 --decoder flip --passes 3", "flip"),
    ],
)
def test_the_offered_commands_save_the_block(options, decoder):
    offered = re.findall(r"^  polar-automata \w+ (.*)$", cli(f"explain {options}").out, re.MULTILINE)
    runs = [json.loads(cli(f"run {each} --json").out) for each in offered]
    assert decoder in [run.get("decoder") for run in runs]
    lost = json.loads(cli(f"explain {options} --json").out)
    for run in runs:
        assert run["block_error"] is None
        assert [run.get(key) for key in ("message", "erased", "llr")] == [
            lost.get(key) for key in ("message", "erased", "llr")
        ]


def test_a_drawing_shows_the_wires_of_its_pass():
    record = Record(Block(Code.classical(8, 4), "1011", [1, 2, 4, 6], decoder="scan"))
    wire = "decoder:W-+:0", "receiver:W-++:0"
    for number, (start, symbol) in enumerate(zip(record.pass_steps[1:], "?1", strict=True), 1):
        assert snapshot(record, start - 1).carried[wire] == symbol
        assert wire not in snapshot(record, start).carried
        cli(f"draw {SECOND_PASS} --decoder scan --step {start - 1} --output run.tikz")
        assert f"pass {number}," in Path("run.tikz").read_text("utf-8")
        cli(f"draw {SECOND_PASS} --decoder scan --step {start - 1} --output run.graphml")
        assert symbol in nx.read_graphml("run.graphml").edges[wire].values()


def test_a_drawing_shades_the_stopping_set():
    record = Record(Block(Code("2FU"), "1", [0, 1], decoder="scan"))
    assert snapshot(record, len(record)).failure.chain == {
        ("channel:0", "decoder:W:0"),
        ("channel:1", "decoder:W:0"),
        ("decoder:W:0", "receiver:W+:0"),
    }


@pytest.mark.parametrize(
    "keywords",
    [{"decoder": "scan"}, {"decoder": "scan", "channel": AWGN(ebn0=-9)}, {"decoder": "flip", "crc": "0x7"}],
)
def test_a_changed_run_gets_no_advice(keywords):
    def sender(ports):
        ports.output.send(1)
        yield from ()

    why = explain(Simulation(Circuit(Code.classical(8, 4)), seed=1, devices={"sender": sender}, **keywords))
    assert "This run had" in " ".join(str(why).split())
    assert (why.offers, why.opinions, why.repair, why.as_dict()["saving_passes"]) == ((), (), (), None)
