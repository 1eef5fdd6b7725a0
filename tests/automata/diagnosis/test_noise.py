"""Explanations on noise, held against the automata and against brute force."""

import math
from dataclasses import replace
from itertools import combinations, product

import pytest

from automata import Block, Record, Simulation, explain
from automata.decoders.sc.diagnosis.noise.shares import Sum
from circuits import AWGN, BSC, Code
from tests.support import EXAMPLE, HAMMING

CODES = [HAMMING, EXAMPLE, Code.classical(16, 6), Code("222FU2FU222FF2FFF"), Code("U")]


def finish(block):
    return Simulation.of(block).finish()


def failures(count=60):
    for seed in range(count):
        mode = {
            "exact": seed % 3 == 0,
            "systematic": seed % 7 == 0,
            "order": ["paper", "natural"][seed % 4 == 1],
        }
        channel = [BSC(0.3), AWGN(esn0=-8)][seed % 2]
        block = Block.draw(CODES[seed % 5], channel=channel, seed=seed, keep_going=True, **mode)
        if (result := finish(block)).block_error:
            yield result, explain(result)


@pytest.fixture(scope="module")
def explained():
    found = list(failures())
    assert len(found) > 30
    return found


def test_the_shares_add_up_to_what_the_receiver_heard(explained):
    for result, why in explained:
        error = result.block_error
        assert why.heard == result.heard[error.bit]
        assert math.fsum(each.share for each in why.shares) == pytest.approx(why.heard, abs=1e-12)
        assert len(why.shares) == len(why.cause) == 2 ** error.leaf.count("+")
        for channel, llr, share, _ in why.shares:
            assert llr == result.llr[channel]
            assert abs(share) <= abs(llr) * (1 + 1e-12) if result.block.exact else abs(share) == abs(llr)
        graph = Record(result).circuit.graph
        assert all(graph.has_edge(link.automaton, link.to) for link in why.chain)
        assert str(why).count("\n\n") == 5 + (why.two_messages is None)  # another pass may help


def test_the_repair_saves_the_receiver_and_none_is_smaller(explained):
    for result, why in explained:
        block, error = result.block, result.block_error
        after = finish(why.repaired).block_error
        assert why.next_error == (after and after.args[:3])
        assert after is None or after.bit > error.bit
        assert set(why.repair) == set(block.misled) - set(why.repaired.misled)
        for fewer in combinations(block.misled, len(why.repair) - 1) if why.is_fewest else ():
            llr = [-ratio if k in fewer else ratio for k, ratio in enumerate(block.ratios)]
            assert Sum(replace(block, channel=None, flipped=(), llr=llr), error.leaf, error.copy).support <= 0


def test_a_likelier_message_is_likelier_by_that_much(explained):
    def log_likelihood(block, message):
        codeword = replace(block, message=message).codeword
        return -math.fsum(ratio for ratio, bit in zip(block.ratios, codeword, strict=True) if bit == "1")

    for result, why in explained:
        block = result.block
        if result.decoded != block.message:
            gain = log_likelihood(block, result.decoded) - log_likelihood(block, block.message)
            assert why.advantage == pytest.approx(gain, abs=1e-9)
            assert why.likelier == (result.decoded if gain > 1e-9 else None)
        if why.recoverable is False:
            others = {"".join(bits) for bits in product("01", repeat=block.code.bits)} - {block.message}
            assert max(log_likelihood(block, m) for m in others) >= log_likelihood(block, block.message)
    assert {why.recoverable for _, why in explained} == {False, None}


def test_the_error_spreads_through_the_feedback():
    why = explain(Block(Code("2UU"), "00", llr=[3, -1], keep_going=True))
    assert (why.wrong_bits, why.spread, why.repair, why.likelier) == ((0, 1), (1,), (1,), "11")
    assert "1 receiver (bit 1) would have been right" in " ".join(str(why).split())


def test_a_wrong_input_turns_a_share_round():
    why = explain(Block(Code("2UF"), "0", llr=[1, -3]))
    assert why.shares == ((0, 1, -1, True),)
    assert why.repair == (1,)


def test_a_codeword_that_contradicts_a_certainty_is_not_compared():
    assert explain(Block(Code("2FU"), "1", llr=[math.inf, -math.inf])).advantage is None
    assert explain(Block(Code("2FU"), "1", llr=[math.inf, -1])).advantage == math.inf


def test_the_json_has_what_the_run_heard(explained):
    for result, why in explained:
        stopped = finish(replace(result.block, keep_going=False))
        assert why.as_dict()["heard"] == list(result.heard)
        assert explain(stopped).as_dict()["heard"] == list(stopped.heard)


@pytest.mark.parametrize("exact", [False, True])
def test_mixes_of_certainties_are_explained(exact):
    for llr in list(product([math.inf, -math.inf, 0, -1e308], repeat=4))[exact::3]:
        why = explain(Block(Code("22FU2FU"), "01", llr=llr, exact=exact, keep_going=True))
        assert "nan" not in f"{why} {why.as_dict()}"
        assert why.block_error is None or why.repair
