"""The automata on log-likelihood ratios, against the vectors, komm, and the paper's own model."""

import json
import math
import pickle
from dataclasses import replace

import komm
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from automata import ONE, Block, BlockError, Record, Simulation, WiringError, explain, verify
from automata.decoders.sc.deciding import decide
from automata.model.soft import box_plus
from circuits import AWGN, BSC, Circuit, Code, InputError
from tests.support import DATA, EXAMPLE, HAMMING, codes, subsets

VECTORS = [json.loads(line) for line in (DATA / "soft.jsonl").read_text().splitlines()]


def finish(block):
    return Simulation.of(block).finish()


@pytest.mark.parametrize("row", VECTORS, ids=lambda row: row["code"][:12])
def test_every_vector(row):
    block = Block(Code(row["code"]), row["message"], llr=row["llr"], keep_going=True)
    assert finish(block).heard == pytest.approx(row["heard"], abs=1e-9)
    assert finish(replace(block, exact=True)).heard == pytest.approx(row["heard_exact"], rel=1e-6, abs=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_the_exact_rule_gives_komms_values(seed):
    code = Code.classical(32, 16)
    block = Block.draw(code, channel=AWGN(ebn0=0), seed=seed, exact=True, keep_going=True, order="natural")
    decoder = komm.SCDecoder(komm.PolarCode(5, code.frozen), output_type="soft")
    assert finish(block).heard == pytest.approx(decoder.decode(np.array(block.llr)), rel=1e-7)


@pytest.mark.parametrize(("code", "exact"), [(HAMMING, False), (EXAMPLE, True)])
def test_certainties_and_ties_are_the_papers_model(code, exact):
    circuit, letters = Circuit(code), {"+inf": "0", "-inf": "1", "+0.0": "?"}
    for erased in subsets(range(8)):
        paper = Block.draw(code, erased=erased, seed=len(erased))
        soft = Block(code, paper.message, llr=paper.ratios, exact=exact)
        ours, theirs = (Record(block, circuit).activations for block in (soft, paper))
        plain = [step._replace(symbols="".join(letters.get(s, s) for s in step.symbols)) for step in ours]
        assert plain == theirs


def test_ties_on_a_bsc_are_exact_whatever_p():
    code, ties = Code.classical(64, 20), 0
    for seed in range(6):
        block = Block.draw(code, channel=BSC(0.25), seed=seed, keep_going=True)
        multiples = [round(ratio / block.channel.unit) for ratio in finish(block).heard]
        ties += multiples.count(0)
        for channel in (BSC(0.11), BSC(0.499)):
            assert finish(replace(block, channel=channel)).heard == tuple(k * channel.unit for k in multiples)
    assert ties > 3


def test_a_wrong_sign_or_a_tie_raises_and_keeping_going_decides():
    with pytest.raises(BlockError, match="got L = −2 at tick 7, so message bit 0 is wrong"):
        Simulation(Circuit(Code("2FU")), message="0", llr=[1, -3]).run()
    for message in "01":
        tied = Block(Code("2FU"), message, llr=[math.inf, -math.inf])
        kept = finish(replace(tied, keep_going=True))
        assert (kept.decoded, kept.heard, finish(tied).decoded) == ("0", (0,), "?")
        assert kept.block_error == finish(tied).block_error
        assert "got a tie" in str(kept.block_error)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(codes(4), st.sampled_from([BSC(0.2), AWGN(esn0=-3)]), st.integers(0, 99), st.data())
def test_deciding_without_a_run_agrees_in_every_mode(code, channel, seed, data):
    mode = {key: data.draw(st.booleans()) for key in ("exact", "systematic")}
    mode["order"] = data.draw(st.sampled_from(["paper", "natural"]))
    block = Block.draw(code, channel=channel, seed=seed, keep_going=True, **mode)
    result, decided = finish(block), decide(code, block.ratios, **mode)
    assert (result.decoded, result.estimate) == (decided.message, decided.codeword)
    assert (result.heard, result.llr) == (tuple(map(float, decided.heard)), block.ratios)
    assert (
        finish(
            Block.draw(code, channel=channel, seed=seed, keep_going=True, **mode | {"order": "paper"})
        ).heard
        == result.heard
    )


@pytest.mark.parametrize("y", [1e-9, 0.3, 5, 39.9, 40.1, 700, 1e308])
def test_the_exact_rule_at_every_size(y):
    expected = 2 * math.atanh(math.tanh(y / 2) ** 2) if y < 10 else y - math.log(2)
    assert box_plus(y, -y) == pytest.approx(-expected, rel=1e-12, abs=0)
    assert (box_plus(y, math.inf), box_plus(0, y)) == (y, 0)


def test_seeded_noise_has_the_channels_law():
    code = Code.classical(4096, 2048)
    block = Block.draw(code, channel=AWGN(ebn0=3), seed=1)
    supports = np.array(block.llr) * [1 - 2 * int(bit) for bit in block.codeword]
    mean = 4 * 0.5 * 10**0.3
    assert (supports.mean(), supports.var()) == pytest.approx((mean, 2 * mean), rel=0.06)
    assert len(Block.draw(code, channel=BSC(0.2), seed=1).flipped) == pytest.approx(819, abs=80)


def test_narration_gives_the_reason_with_the_numbers():
    told = [step.narration for step in Record(Block(Code("2UU"), "10", llr=[-1.5, 4])).activations]
    assert "y = −1.5 and z = +4; their signs differ, so u is probably 1" in told[5]
    assert "y = −1.5 turns to +1.5; z = +4 agrees, and it sends the sum, +5.5" in told[7]


def test_an_own_channel_sends_a_number():
    def sending(symbol):
        def channel(ports):
            yield ports.input
            ports.output.send(symbol)

        return Simulation(Circuit(Code("2FU")), message="0", llr=[2, 2], devices={"channel:0": channel})

    result = pickle.loads(pickle.dumps(sending(-5).finish()))
    assert (result.heard, result.block_error.args[4:]) == ((-3,), ("L = −3", "wrong"))
    assert "(channel) takes x = 0, and sends −5" in Record(result).activations[3].narration
    assert "not worked out" in " ".join(str(explain(result)).split())
    for wrong in (ONE, math.nan):
        with pytest.raises(WiringError, match="a number where a ratio goes"):
            sending(wrong).run()


def test_noise_changes_no_count():
    assert verify(Circuit(EXAMPLE), BSC(0.4)) == verify(Circuit(EXAMPLE))


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ({"llr": [1, math.nan]}, "value 1 is nan"),
        ({"llr": [[1, 2], [3, 4]]}, "value 0"),
        ({"llr": [True, False]}, "only numbers"),
        ({"llr": {1.0, 2.0}}, "one row"),
        ({"llr": np.ma.array([1, 2], mask=[0, 1])}, "value 1"),
        ({"llr": "1,5 2,5"}, "with a point"),
        ({"llr": [1, 2], "channel": BSC(0.1)}, "a BSC takes flipped"),
        ({"llr": [1, 2], "erased": []}, "erased is for the erasure channel"),
        ({"flipped": [0]}, "flipped is for a binary symmetric"),
        ({"flipped": [2], "channel": BSC(0.1)}, "a flipped channel must be"),
        ({"exact": True}, "exact=True needs a noisy channel"),
        ({"channel": 0.3}, "channel must be like BEC"),
        ({"erasure": 0.3, "channel": BSC(0.1)}, "each choose the channel"),
    ],
)
def test_mistakes(given, reason):
    with pytest.raises(InputError, match=reason):
        Simulation(Circuit(Code("2FU")), **given)
