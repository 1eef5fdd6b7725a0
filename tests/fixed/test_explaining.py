"""`explain` in fixed point. Each claim is checked by running the automata again."""

import json
import shlex
from dataclasses import replace
from itertools import combinations

import pytest

from automata import SC, SCL, Block, Simulation, explain
from automata.diagnosis.mending import corrected
from automata.diagnosis.precision import in_format
from automata.diagnosis.sent import of_mother
from automata.model.blocks.block import with_decoder
from circuits import AWGN, BSC, Code, FittedCode
from tests.support import cli

REPETITION = Code("22FF2FU")
FORMATS = [(3, 3, 1), (4, 3, 0), (3, 2, 2), (5, 4, 1)]
CODES = {
    "plain": Code.classical(16, 6),
    "punctured": FittedCode.classical(12, 5, fit="puncturing"),
    "shortened": FittedCode.classical(12, 5, fit="shortening"),
    "repeated": FittedCode.classical(21, 5, fit="repetition"),
}


def run(block, scheme=None):
    return Simulation.of(with_decoder(block, scheme or block.scheme)).finish()


def text(why):
    return " ".join(str(why).split())


def failures(code, decoder, seeds):
    for seed in range(seeds):
        channel = AWGN(ebn0=-1) if seed % 3 else BSC(0.2)
        block = Block.draw(code, channel=channel, seed=seed, decoder=decoder(FORMATS[seed % 4]))
        if (result := run(block)).block_error:
            yield result, explain(result)


def check_offers(why):
    block = why.block
    assert why.as_dict()["saved_by_floats"] == (not run(block, in_format(block.scheme, None)).block_error)
    assert not any(run(block, offer.scheme).block_error for offer in why.offers)


@pytest.mark.parametrize("name", CODES)
def test_all_that_is_said_holds_for_the_whole_numbers(name):
    clipped = 0
    for result, why in failures(CODES[name], lambda fixed: SC(fixed=fixed), 24):
        error, shares = why.block_error, of_mother(why).shares
        assert sum(each.share for each in shares) == why.heard == result.heard[error.bit]
        assert all(each.share % 1 == 0 for each in (*shares, *why.shares))
        if name != "shortened":  # whose unsent channels have shares, but no numbers
            assert sum(each.share for each in why.shares) == why.heard
        assert json.dumps(why.as_dict()["heard"]) == json.dumps(result.as_dict()["heard"])
        if why.repaired:
            after = Simulation.of(why.repaired).finish().block_error
            assert why.repaired.scheme == why.block.scheme
            assert (after and after.bit) == (why.next_error and why.next_error.bit)
            assert after is None or after.bit > error.bit
        else:
            assert "rounds to 0, whether it flips or not" in text(why)
        if name == "plain" and why.repair and why.is_fewest:
            for fewer in combinations(range(16), min(len(why.repair) - 1, 1)):
                assert run(corrected(why.block, fewer)).block_error.bit <= error.bit
        check_offers(why)
        clipped += why.details["clipped_sums"]
    assert clipped or name in ("punctured", "shortened")


@pytest.mark.parametrize("name", ["plain", "shortened"])
def test_a_lists_rival_is_judged_on_the_real_ratios(name):
    found = [why for _, why in failures(CODES[name], lambda fixed: SCL(2, fixed=fixed), 16)]
    for why in found:
        check_offers(why)
        if why.two_messages:
            words = [replace(why.block, message=each).codeword for each in why.two_messages]
            pairs = zip(why.block.ratios, *words, strict=True)
            lead = sum(ratio * (int(sent) - int(other)) for ratio, sent, other in pairs if sent != other)
            assert why.advantage == pytest.approx(lead, abs=1e-9)
    assert {bool(why.two_messages) for why in found} == {True, False}


@pytest.mark.parametrize(
    ("llr", "fixed", "fault", "wider"),
    [
        ([7, 7, -4, -4], "4,4,0", "sum clipping", "5,4,0"),
        ([20, -3, -3, -3], "6,4,0", "channel clipping", "7,5,0"),
        ([0.4, 0.4, 0.4, -0.6], "6,4,0", "rounding", "7,5,1"),
    ],
)
def test_the_fault_and_a_format_that_mends_it(llr, fixed, fault, wider):
    why = explain(Block.draw(REPETITION, message="0", llr=llr, decoder=SC(fixed=fixed)))
    found = why.as_dict()
    assert (found["saved_by_floats"], found["fixed_fault"], found["saving_format"]) == (True, fault, wider)
    assert "Floats would have saved the block." in text(why)
    assert [offer.scheme for offer in why.offers[:2]] == [SC(), SC(fixed=wider)]


def test_a_clipped_sum_takes_its_loss_from_the_shares_that_pull_its_way():
    why = explain(Block.draw(REPETITION, message="0", llr=[7, 7, -4, -4], decoder=SC(fixed="4,4,0")))
    assert sorted(each.share for each in why.shares) == [-4, -3, 3, 4]
    assert "2 sums were clipped" in text(why)


def test_a_path_that_wins_only_in_whole_numbers_is_no_likelier():
    llr = [0.4, 0.4, 0.4, -0.6]
    why = explain(Block.draw(REPETITION, message="0", llr=llr, decoder=SCL(2, fixed="6,4,0")))
    assert why.two_messages is None and "by the real ratios, the sent one is the likelier" in text(why)


def test_floats_are_not_judged_without_a_message_or_a_failure():
    for given in ({"llr": [0.1] * 4}, {"llr": [3] * 4, "message": "0"}):
        why = explain(Block.draw(REPETITION, decoder=SC(fixed="6,4,0"), **given))
        assert why.as_dict()["saved_by_floats"] is None and "Floats" not in text(why)
    assert "saved_by_floats" not in explain(Block.draw(REPETITION, message="0", llr=[-1] * 4)).as_dict()


@pytest.mark.parametrize("decoder", ["", "--list 2"])
def test_the_offered_commands_save_the_block(decoder):
    given = f"--code {REPETITION} --message 0 --llr 7,7,-7,-6 --fixed 3,3,0 {decoder}"
    lines = cli(f"explain {given}").out.splitlines()
    offered = [line.split("polar-automata ")[1] for line in lines if "  polar-automata explain" in line]
    assert ["--fixed" in shlex.split(each) for each in offered[:2]] == [False, True]
    assert all("No BlockError" in cli(each).out for each in offered)
