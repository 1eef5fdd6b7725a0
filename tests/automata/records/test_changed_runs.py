"""The block and the trace of a run with a user's channels, and delays by kind."""

import json
from pathlib import Path

import pytest

from automata import ERASURE, Record, Simulation, explain, read_trace, write_trace
from automata.player import write_html
from circuits import AWGN, BSC, Circuit, Code, InputError, PolarWarning
from tests.support import DATA, EXAMPLE, refusal


def erasing(ports):
    x = yield ports.input
    ports.output.send(ERASURE if ports.node["index"] == 1 else x)


def flipping(ports):
    ports.output.send((yield ports.input) + (ports.node["index"] == 1))


def ratios_of(size):
    def channel(ports):
        x = yield ports.input
        ports.output.send((1 - 2 * x) * (-size if ports.node["index"] == 1 else size))

    return channel


def usual(ports):
    yield from ports.usual()


def run(device, **more):
    return Simulation(Circuit(EXAMPLE), message="00", seed=3, devices={"channel": device}, **more).finish()


SEEN = {"channel": None, "flipped": (), "llr": (4, -4, 4, 4, 4, 4, 4, 4)}


@pytest.mark.parametrize(
    ("device", "mode", "noise"),
    [
        (erasing, {}, {"erased": (1,)}),
        (erasing, {"decoder": "ml"}, {"erased": (1,)}),
        (flipping, {}, {"erased": (), "flipped": (1,)}),
        (ratios_of(BSC(0.3).unit), {"channel": BSC(0.3)}, {"channel": BSC(0.3), "flipped": (1,)}),
        (ratios_of(4), {"channel": BSC(0.3), "exact": True}, SEEN),
        (ratios_of(4), {"channel": AWGN(ebn0=0)}, SEEN),
        (ratios_of(4), {"channel": AWGN(ebn0=0), "list_size": 2}, SEEN),
    ],
)
def test_the_block_and_the_trace_have_the_noise_that_happened(device, mode, noise):
    result = run(device, **mode)
    assert {name: getattr(result.block, name) for name in noise} == noise
    assert result.block.received == result.received
    write_trace(result, "run.jsonl")
    header = json.loads(Path("run.jsonl").read_text().splitlines()[0])
    assert tuple(header.get("erased", ())) == result.block.erased
    assert tuple(header.get("llr", ())) == (result.block.llr or ())
    assert read_trace("run.jsonl") == result.block == Record(result).block
    assert explain(result).as_dict()["erased"] == result.as_dict()["erased"]
    write_html(result, "run.html")


@pytest.mark.parametrize("mode", [{}, {"channel": BSC(0.3)}, {"channel": AWGN(ebn0=0), "list_size": 2}])
def test_a_wrapped_channel_keeps_the_drawn_noise(mode):
    drawn, block = Simulation(Circuit(EXAMPLE), message="00", seed=3, **mode).block, run(usual, **mode).block
    assert (block.channel, block.ratios) == (drawn.channel, drawn.ratios)


def test_the_lines_of_a_changed_trace_are_checked_and_go_before_its_header():
    result, path = run(erasing), Path("run.jsonl")
    write_trace(result, path)
    text = path.read_text()
    path.write_text(text.replace('"erased": [1]', '"erased": [0, 5]'))  # as release 1.1.0 wrote it
    assert path.read_text() != text
    assert read_trace(path) == result.block
    path.write_text(text[:-9])
    with pytest.warns(PolarWarning, match="cut short"):
        assert read_trace(path) == result.block
    path.write_text(text.replace('"step": 5,', '"step": 6,'))
    with pytest.raises(InputError, match="line 6, is not step 5"):
        read_trace(path)


@pytest.mark.parametrize("command", ["run", "explain", "step", "serve", "draw --step 3 --output run.svg"])
def test_no_command_replays_a_changed_trace(command):
    write_trace(run(erasing), "run.jsonl")
    assert "cannot be replayed" in refusal(f"{command} --replay run.jsonl")


def test_delays_go_by_kind_and_a_name_goes_first():
    def delayed(delays):
        return Simulation(Circuit(Code("2FU")), message="1", erased=[0], delays=delays).run()

    result = delayed({"channel": 5, "channel:1": 2})
    assert Record(result).activations == Record(delayed({"channel:0": 5, "channel:1": 2})).activations
    assert (result.ticks, delayed({"decoder": 3}).ticks) == (12, 12)
    write_trace(result, "run.jsonl")
    assert Path("run.jsonl").read_text() == (DATA / "trace-v3-delays-by-kind.jsonl").read_text()
    assert read_trace("run.jsonl") == result.block
    with pytest.raises(InputError, match=r"'chanel', which is no automaton .* none of the kinds"):
        delayed({"chanel": 2})
