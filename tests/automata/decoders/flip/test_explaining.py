"""Explanations of flipping. Each cause is checked by running the automata with more passes."""

import json
from dataclasses import replace

import pytest

from automata import Block, Simulation, explain
from automata.decoders.flip import Flip
from automata.diagnosis.report import paragraphs
from automata.model.blocks.block import with_decoder
from circuits import AWGN, BEC, BSC, Code

CODE = Code.classical(16, 10)


def run(block, scheme):
    return Simulation.of(with_decoder(block, scheme)).finish()


def drawn(channel, seeds, **keywords):
    for seed in range(seeds):
        order = ("paper", "natural")[seed % 2]
        yield Block.draw(CODE, channel=channel, seed=seed, order=order, systematic=seed % 3 == 0, **keywords)


@pytest.mark.parametrize("channel", [AWGN(ebn0=1), BSC(0.1), BEC(0.45)])
def test_each_cause_is_the_true_one(channel):
    scheme, seen = Flip("0xB", 2), set()
    for block in drawn(channel, 24, decoder=scheme):
        result = run(block, scheme)
        why, attempts = explain(result), result.details["attempts"]
        keys = json.loads(json.dumps(why.as_dict(), allow_nan=False))
        error = attempts.first_error(block.sent_bits)
        assert (keys["first_error"], keys["tried"]) == (error, list(attempts.tried))
        assert error is None or keys["doubts"][keys["rank"] - 1] == error
        assert ("← the first error" in str(why)) == (error is not None)
        if why.block_error is None:
            continue
        cause, unlimited = paragraphs(why)[2][0], run(block, replace(scheme, passes=11))
        seen.add(cause)
        assert why.saving_passes == (None if unlimited.block_error else unlimited.passes)
        assert (cause == "Fooled CRC") == (attempts.winner is not None)
        assert not any(run(block, offer.scheme).block_error for offer in why.offers)
        passes = unlimited.details["attempts"].decisions
        if len(passes) > keys["rank"]:
            wrong = (bit for bit, got in enumerate(passes[keys["rank"]]) if got != block.sent_bits[bit])
            assert keys["second_error"] == next(wrong, None)
    assert {"Fooled CRC", "Second error"} <= seen
    assert "Not reached" in seen or channel == BEC(0.45)


def test_a_flip_is_offered_where_the_block_has_a_crc():
    offered = 0
    for block in drawn(AWGN(ebn0=1), 24, crc="0xB"):
        why = explain(block)
        assert not any(run(block, offer.scheme).block_error for offer in why.offers)
        if why.block_error and not why.two_messages:
            has_offer = any(offer.scheme.name == "flip" for offer in why.offers)
            assert has_offer == (run(block, Flip("0xB", 11)).block_error is None)
            offered += has_offer
    assert offered


def test_a_certain_decision_is_never_inverted():
    block = Block(Code("2UU"), "1", llr=[float("-inf"), float("inf")], decoder=Flip("0x3"))
    assert "never inverted" in " ".join(str(explain(block)).split())


def test_ratios_with_no_message_name_no_first_error():
    ratios = Block.draw(CODE, channel=AWGN(ebn0=-5), seed=1).ratios
    why = explain(Block.draw(CODE, llr=ratios, decoder=Flip("crc6", 2)))
    assert why.as_dict()["first_error"] is None and "What was sent is not known" in str(why)
