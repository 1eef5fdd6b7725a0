"""A decoder with automata from a user's own file, through every use."""

import pickle
import traceback
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest

from automata import (
    ERASURE,
    SC,
    SCL,
    Block,
    BlockError,
    Decoder,
    Record,
    Simulation,
    explain,
    read_trace,
    verify,
    write_trace,
    write_vcd,
)
from automata.batch import decode, error_rate
from automata.debugger.session import Session
from automata.player import write_html
from automata.player.scenes.frames import Steps, frame_pictures
from automata.sweeps import plot, sweep
from circuits import AWGN, BEC, BSC, Circuit, Code, InputError
from circuits.drawing.svg import svg
from tests.extending.a_channel import Laplace
from tests.extending.a_decoder import Offset
from tests.support import DATA, cli

CODE, NOISE = Code.classical(8, 4), AWGN(ebn0=0)


@dataclass(frozen=True)
class Given(Decoder):
    automata: object

    def devices(self):
        return self.automata


def guessing(ports):
    symbol = yield ports.input
    ports.reply.send(0 if ports.node["role"] == "frozen" or symbol is ERASURE else symbol)


def failing(channel, **mode):
    blocks = (Block.draw(CODE, channel=channel, decoder=Offset(), seed=seed, **mode) for seed in range(99))
    return next(block for block in blocks if Simulation.of(block).finish().block_error)


def test_its_automata_decide_as_its_arrays_do_and_not_as_min_sum():
    code, mine = Code.classical(16, 8), Offset(1)
    blocks = [Block.draw(code, channel=NOISE, decoder=mine, seed=seed, keep_going=True) for seed in range(40)]
    stepped = [list(map(int, Simulation.of(block).run().decoded)) for block in blocks]
    llr = np.array([block.ratios for block in blocks])
    assert decode(code, llr, soft=True, decoder=mine).tolist() == stepped
    assert decode(code, llr, soft=True).tolist() != stepped


def test_an_offset_never_turns_a_ratio_round():
    def offset(ports):
        y, z = (yield ports.upper_in), (yield ports.lower_in)
        sizes.extend(float((y - z).resized(lambda size, by=by: size - by)) for by in (0.5, 3))
        yield from ports.usual()

    sizes = []
    Simulation(Circuit(Code("2FU")), message="0", llr=[-2, 5], decoder=Given({"decoder": offset})).run()
    assert sizes == [-1.5, 0]


@pytest.mark.parametrize("channel", [NOISE, BEC(0.5), BSC(0.2), Laplace(1.0)], ids=repr)
@pytest.mark.parametrize("mode", [{}, {"keep_going": True, "crc": "0x3", "systematic": True}], ids=str)
def test_every_view_shows_it(channel, mode):
    block = failing(channel, **mode)
    record, why = Record(block), explain(block)
    assert record.block == block
    assert len(record.result.decoded) == len(block.message)
    assert "(Offset) takes y = " in record.history("decoder:W:0")[0].narration
    assert list(record.activations) == Record(pickle.loads(pickle.dumps(record.result))).activations
    assert verify(Circuit(CODE), channel, decoder=Offset()).ok
    session = Session(record)
    assert "Offset" in session.execute("continue decoder:W:0")
    assert "the decoder Offset(beta=0.5)" in " ".join(session.execute("explain").split())
    assert (why.repair, why.shares, why.offers, why.recoverable) == ((), (), (), None)
    assert why.as_dict()["decoder"] == record.result.as_dict()["decoder"] == "Offset(beta=0.5)"
    (picture,) = frame_pictures(record, Steps.read("error").frames(record), tree=False, subcodes=False)
    assert "receiver" in svg(picture).lower()
    assert write_vcd(block, "run.vcd") == record.result
    write_html(block, "run.html")
    assert "Offset(beta=0.5)" in Path("run.html").read_text()
    assert "Offset(beta=0.5)" in Simulation.of(block)._repr_html_()


def test_receivers_that_guess_are_judged_when_the_run_ends():
    block = Block(Code("2FU"), "0", [0, 1], decoder=Given({"receiver": guessing}))
    assert Simulation.of(block).run().decoded == "0"
    assert "Successive cancellation fails on this block, at" in " ".join(str(explain(block)).split())
    with pytest.raises(BlockError, match=r"got \? at tick 7, so message bit 0 is wrong") as caught:
        Simulation.of(replace(block, message="1")).run()
    assert explain(caught.value).wrong_bits == (0,)
    write_html(replace(block, message="1"), "run.html")
    assert "1 message bit wrong" in Path("run.html").read_text()


def test_a_device_of_the_run_wraps_that_of_the_decoder():
    def slow(ports):
        yield ports.env.timeout(9)
        yield from ports.usual()

    block = Block.draw(CODE, channel=NOISE, decoder=Offset(), seed=1, keep_going=True)
    slowed, plain = Simulation.of(block, devices={"decoder": slow}).run(), Simulation.of(block).run()
    assert slowed.heard == plain.heard
    assert slowed.ticks > plain.ticks


@pytest.mark.parametrize("mode", [{"message": "1010"}, {}, {"crc": "0x3"}], ids=str)
def test_its_trace_is_read_but_replayed_only_with_a_decoder(mode):
    block = Block.draw(CODE, llr=[2, -1, 0.5, 3, -4, 1, 1.5, -2], decoder=Offset(), **mode)
    write_trace(block, "run.jsonl")
    saved = read_trace("run.jsonl")
    assert replace(saved, decoder=Offset()) == block
    assert pickle.loads(pickle.dumps(saved)) == replace(saved) == saved
    with pytest.raises(InputError, match=r"only names the decoder Offset\(beta=0.5\)"):
        Record(saved)
    for command in "run", "step", "explain", "draw --output run.svg", "serve --no-browser --port 0":
        assert "cannot be replayed" in cli(f"{command} --replay run.jsonl").err
    assert "outcome" in cli("run --replay run.jsonl --list 2").out


def test_the_sample_is_what_is_written():
    write_trace(Block.draw(Code("2FU"), llr=[1, -3], decoder=Offset()), "run.jsonl")
    assert Path("run.jsonl").read_text() == (DATA / "trace-v3-own-decoder.jsonl").read_text()


def test_a_block_is_a_value_whose_decoder_can_be_replaced():
    block = Block.draw(CODE, channel=NOISE, decoder=Offset(), seed=1)
    assert len({block, replace(block), pickle.loads(pickle.dumps(block))}) == 1
    assert block != replace(block, decoder=Offset(1))
    listed = replace(block, decoder=SCL(2, exact=True))
    assert replace(listed, list_size=4).scheme == SCL(4, exact=True)
    assert replace(listed, decoder=SCL(4)).scheme == SCL(4)
    assert replace(listed, decoder=Offset()) == block
    assert replace(block, decoder="sc", list_size=2).scheme == SCL(2)
    assert replace(Block(CODE, "0000"), decoder="ml").decoder == "ml"
    with pytest.raises(InputError, match="Offset takes no"):
        replace(block, list_size=2)


class OnlyDecodes(Decoder):
    def decode(self, code, llr):
        return np.zeros((len(llr), code.bits))


@pytest.mark.parametrize(
    ("decoder", "fault"),
    [
        (OnlyDecodes(), "OnlyDecodes has no automata; add a method devices"),
        (Given([guessing]), "Given gave .* must give a dict of generator functions"),
        (Given({"channel": guessing}), "Given gave .* only decoders and receivers"),
        (Given({"receiver:W+++++:0": guessing}), "the decoder Given.* no automaton of this circuit"),
    ],
)
def test_what_cannot_run_is_refused(decoder, fault):
    for use in Simulation, verify:
        with pytest.raises(InputError, match=fault):
            use(Circuit(CODE), decoder=decoder)


def test_an_exception_in_a_device_names_the_class_and_keeps_its_traceback():
    def careless(ports):
        yield ports.input
        raise KeyError("table")

    with pytest.raises(InputError, match="the decoder Given raised KeyError in receiver:W---:0") as caught:
        Simulation(Circuit(CODE), decoder=Given({"receiver": careless})).run()
    assert traceback.extract_tb(caught.value.__cause__.__traceback__)[-1].name == "careless"


def test_with_no_offset_it_has_the_error_rate_of_min_sum():
    goal = {"channel": NOISE, "seed": 1, "max_blocks": 20_000, "max_errors": 20_000}
    mine, ours = (error_rate(CODE, decoder=each, **goal) for each in (Offset(0), SC()))
    assert mine.errors == pytest.approx(ours.errors, rel=0.1)


def test_a_sweep_has_workers_resumes_and_is_plotted():
    def counts(blocks, **how):
        points = sweep(
            CODE, ebn0=[0, 3], decoder=Offset(), seed=1, max_blocks=blocks, max_errors=10**6, **how
        )
        return [(point.blocks, point.errors) for point in points]

    assert counts(2000, workers=2, output="offset.csv") == counts(2000, workers=1)
    before = Path("offset.csv").read_text()
    (blocks, more), (_, fewer) = counts(6000, workers=1, output="offset.csv")
    assert blocks == 6000 and fewer < more
    assert Path("offset.csv").read_text().startswith(before)
    plot("offset.csv", "offset.svg")
    assert "Offset" in Path("offset.svg").read_text()
