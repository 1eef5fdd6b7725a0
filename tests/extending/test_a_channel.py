"""A channel from a user's own file, through every use."""

import json
import math
import pickle
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest

from automata import Block, Record, Simulation, explain, read_trace, verify, write_trace, write_vcd
from automata.batch import error_rate
from automata.debugger.session import Session
from automata.player import write_html
from automata.sweeps import plot, sweep
from circuits import Circuit, Code
from tests.extending.a_channel import Dropouts, Laplace
from tests.support import DATA, cli

CODE = Code.classical(8, 4)
CHANNELS = pytest.mark.parametrize("channel", [Laplace(1.0), Dropouts(0.5)], ids=repr)


def failing(channel, **mode):
    blocks = (Block.draw(CODE, channel=channel, seed=seed, **mode) for seed in range(99))
    return next(block for block in blocks if Simulation.of(block).finish().block_error)


@CHANNELS
def test_a_block_is_a_value(channel):
    block = Block.draw(CODE, channel=channel, seed=1)
    assert block == Simulation(Circuit(CODE), channel=channel, seed=1).block == replace(block)
    assert len({block, pickle.loads(pickle.dumps(block))}) == 1
    assert block.channel is channel
    assert block != replace(block, channel=type(channel)(0.25))
    assert replace(block, list_size=2).channel is channel


def test_a_channel_that_erases_runs_on_the_symbols_of_the_paper():
    block = failing(Dropouts(0.5))
    assert {number ^ 1 for number in block.erased} == set(block.erased)
    assert Record(block).result.received == Record(Block(CODE, block.message, block.erased)).result.received


@CHANNELS
@pytest.mark.parametrize("mode", [{}, {"list_size": 2}, {"order": "natural", "keep_going": True}], ids=str)
def test_every_view_shows_it(channel, mode):
    block = failing(channel, **mode)
    record = Record(block)
    assert verify(Circuit(CODE), channel, list_size=block.list_size).ok
    assert "BlockError" in Session(record).execute("explain")
    assert explain(block).as_dict()["channel"] == repr(channel)
    assert write_vcd(block, "run.vcd") == record.result
    write_html(block, "run.html")
    assert repr(channel) in Path("run.html").read_text()
    assert repr(channel) in record._repr_html_()


@CHANNELS
def test_an_explanation_claims_nothing_that_is_not_known_of_it(channel):
    why = explain(failing(channel))
    assert why.cause
    assert why.log2_leaf_erasure is None
    assert "Z =" not in str(why)
    assert f"knows more of {channel!r}" in " ".join(str(why).split())
    assert Simulation.of(why.repaired).finish().block_error is None


def test_the_decoder_ml_takes_a_channel_that_erases():
    why = explain(failing(Dropouts(0.5), decoder="ml"))
    assert why.recoverable is False
    assert why.as_dict()["unknowns"] > 0
    assert replace(why, details={}).as_dict()["unknowns"] == 0


@CHANNELS
def test_its_trace_replays_without_the_class(channel):
    block = failing(channel)
    result = write_trace(block, "run.jsonl")
    saved = read_trace("run.jsonl")
    assert (saved.ratios, saved.message) == (block.ratios, block.message)
    write_trace(saved, "again.jsonl")
    assert Path("again.jsonl").read_text() == Path("run.jsonl").read_text()
    assert json.loads(cli("run --replay run.jsonl --json").out) == json.loads(json.dumps(result.as_dict()))
    assert json.loads(cli("explain --replay run.jsonl --json").out)["cause"] == list(explain(block).cause)
    assert repr(channel) in cli("run --replay run.jsonl").out
    assert "Cause." in cli("step --replay run.jsonl", typed="explain\n").out
    for options in "--output run.svg", "--tree --output tree.svg", "--output run.graphml":
        assert cli(f"draw --replay run.jsonl {options}").status == 0
    assert len(nx.read_graphml("run.graphml")) == len(Circuit(CODE).graph)


@pytest.mark.parametrize(("name", "channel"), [("noise", Laplace(1.0)), ("erasures", Dropouts(0.5))])
def test_the_samples_open(name, channel):
    block = read_trace(DATA / f"trace-v3-own-{name}.jsonl")
    assert (str(block.channel), block.medium.erases) == (repr(channel), channel.erases)
    assert Record(block).result.decoded == "1"


@CHANNELS
def test_a_code_is_designed_for_it(channel):
    assert str(Code.classical(8, 1, channel=channel)) == str(Code.classical(8, 1))
    assert 0 < Code.grow(channel=type(channel)(0.3), depth=5, epsilon=0.05).bits < 32


def test_its_error_rate_is_that_of_the_automata():
    channel, runs = Laplace(1.0), 400
    blocks = (Block.draw(CODE, channel=channel, seed=seed) for seed in range(runs))
    rate = sum(Simulation.of(block).finish().block_error is not None for block in blocks) / runs
    point = error_rate(CODE, channel=channel, seed=1, max_blocks=20_000, max_errors=20_000)
    assert point.errors / point.blocks == pytest.approx(rate, abs=4 * math.sqrt(0.25 / runs))


def test_a_sweep_has_workers_resumes_and_is_plotted():
    def counts(blocks, **how):
        points = sweep(CODE, channels=channels, seed=1, max_blocks=blocks, max_errors=10**6, **how)
        return [(point.blocks, point.errors) for point in points]

    channels = [Laplace(0.6), Laplace(1.0)]
    assert counts(2000, workers=2, output="laplace.csv") == counts(2000, workers=1)
    before = Path("laplace.csv").read_text()
    (blocks, fewer), (_, more) = counts(6000, workers=1, output="laplace.csv")
    assert blocks == 6000 and fewer < more
    assert Path("laplace.csv").read_text().startswith(before)
    plot("laplace.csv", "laplace.svg")
    assert "Laplace" in Path("laplace.svg").read_text()
