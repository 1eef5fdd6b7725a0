"""The decoder ml on the automata, against vectors, counts and a search through every message."""

import json
import pickle
import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from automata import ERASURE, ONE, Block, BlockError, Record, Simulation, explain, verify
from automata.decoders.ml.sums import name_of, unknown
from circuits import Circuit, Code
from circuits.analysis.fitting import fit
from circuits.analysis.losses import count_blind, first_loss
from circuits.analysis.recovery import hidden_word
from tests.support import DATA, HAMMING, blocks, subsets

ROWS = [json.loads(line) for line in (DATA / "unknowns.jsonl").read_text().splitlines()]
SOLVED = Block(HAMMING, "1011", [1, 2, 4, 6], decoder="ml")
MODES = st.fixed_dictionaries({"systematic": st.booleans(), "order": st.sampled_from(["paper", "natural"])})


def finish(block, circuit=None):
    return Simulation.of(block, circuit).finish()


def agreed(words):
    return "".join(column[0] if len(set(column)) == 1 else "?" for column in zip(*words, strict=True))


@pytest.mark.parametrize("row", ROWS, ids=range(len(ROWS)))
def test_the_vectors(row):
    result = finish(Block(Code(row["code"]), row["message"], row["erased"], decoder="ml"))
    assert (result.unknowns, result.decoded) == (row["unknowns"], row["decoded"])
    assert (result.block_error is None) == ("?" not in row["decoded"])


def test_107_of_the_hamming_codes_patterns_fail_where_115_did():
    circuit = Circuit(HAMMING)
    results = [finish(replace(SOLVED, erased=erased), circuit) for erased in subsets(range(8))]
    assert sum(each.block_error is not None for each in results) == 107
    assert sum(each.unknowns > 0 for each in results) == 115
    assert sum(each.unknowns for each in results) / 256 == pytest.approx(HAMMING.union_bound(0.5))


def test_5307_patterns_of_the_longer_code_fail():
    """Counted as the sets that hold some codeword's 1s. The automata agree on a sample of each kind."""
    code = Code("2222FF2FF22FF2FU222FF2FU22FU2UU")
    fails = np.zeros(2**16, bool)
    for message in list(product("01", repeat=code.bits))[1:]:
        ones = int(Block(code, "".join(message)).codeword[::-1], 2)
        fails |= np.arange(2**16) & ones == ones
    patterns = np.arange(2**16) >> np.arange(16)[:, np.newaxis] & 1 == 1
    assert (fails.sum(), np.count_nonzero(count_blind(code, patterns))) == (5307, 9203)
    circuit, draw, kinds = Circuit(code), random.Random(1), set()
    for _ in range(80):
        erased = draw.sample(range(16), draw.choice([9, 10, 11]))
        result = finish(Block(code, "10110", erased, decoder="ml"), circuit)
        assert (result.block_error is not None) == fails[sum(1 << each for each in erased)]
        kinds.add((result.unknowns > 0, result.block_error is not None))
    assert len(kinds) == 3


@settings(max_examples=60)
@given(MODES.flatmap(lambda mode: blocks(5, decoder="ml", **mode)))
def test_it_fails_exactly_when_the_block_is_not_recoverable(block):
    result, why = finish(block), explain(block)
    assert (result.block_error is None) == (hidden_word(block.code, block.erased_rows) is None)
    assert (result.unknowns == 0) == (first_loss(block.code, block.erased_rows) is None)
    assert sum(result.activations.values()) == 2 * block.code.devices + 3 * block.code.length
    assert why.recoverable == (result.decoded == block.message)
    assert str(why)
    if why.recoverable:
        return
    sent, other = (replace(block, message=each) for each in why.two_messages)
    assert sent.received == other.received
    assert sent.sent_bits[why.block_error.bit] != other.sent_bits[why.block_error.bit]
    assert why.cause == tuple(k for k, bit in enumerate(sent.codeword) if bit != other.codeword[k])
    for spared in why.cause[:4]:
        assert hidden_word(block.code, replace(block, erased=set(why.cause) - {spared}).erased_rows) is None
    assert finish(why.repaired).decoded == block.message
    assert len(why.repair) == result.unknowns - sum(
        note.solves is not None for note in result.details["algebra"]
    )


@settings(max_examples=40)
@given(MODES.flatmap(lambda mode: blocks(3, decoder="ml", **mode)))
def test_a_bit_is_lost_only_if_two_messages_that_fit_differ_in_it(block):
    every = (replace(block, message=bits) for bits in map("".join, product("01", repeat=block.code.bits)))
    fitting, result = [each for each in every if each.received == block.received], finish(block)
    assert result.decoded == agreed(each.message for each in fitting)
    assert result.estimate == agreed(each.codeword for each in fitting)
    word = Block.draw(
        block.code, received=block.received, systematic=block.systematic, order=block.order, decoder="ml"
    )
    assert (finish(word).decoded, word.stand_in) == (result.decoded, len(fitting) > 1)


def test_many_unknowns_are_named_apart_and_solved_as_they_come():
    backward = Code(str(Code.classical(128, 88, 0.5)).translate(str.maketrans("FU", "UF")))
    block = Block.draw(backward, erasure=0.3, seed=1, decoder="ml")
    record = Record(block)
    result = record.result
    assert len(dict(result.details["solution"])) == result.unknowns > 26
    known = dict(pair for note in result.details["algebra"] for pair in note.known)
    assert known == {name: bit for name, bit in result.details["solution"] if bit != "?"} != {}
    assert (result.block_error is None) == fit(backward, block.received).is_only
    assert max(len(each.narration) for each in record.activations) < 300
    assert len({name_of(number) for number in range(5000)} - set("uvxyz")) == 5000


def test_the_story_of_one_unknown():
    record = Record(SOLVED)
    assert [(note.automaton, note.tick, note.line) for note in record.result.details["algebra"]] == [
        ("receiver:W-++:0", 17, "names a"),
        ("receiver:W+--:0", 23, "learns 1 + a = 0, so a = 1"),
    ]
    assert "calls its bit a, a new unknown" in record.history("receiver:W-++:0")[0].narration
    assert "learns the equation 1 + a = 0" in record.history("receiver:W+--:0")[0].narration
    assert pickle.loads(pickle.dumps(record.result)) == record.result
    assert pickle.loads(pickle.dumps(ONE + unknown(1))).text == "1 + b"


def test_a_run_raises_when_it_has_ended_unless_it_keeps_going():
    lost = replace(SOLVED, erased=[0, 1, 3, 5, 6])
    simulation = Simulation.of(lost)
    with pytest.raises(BlockError, match="message bit 0 is the unknown a") as caught:
        simulation.run()
    assert sum(simulation.counts.values()) == 72
    assert explain(caught.value) == explain(lost)
    assert Simulation.of(replace(lost, keep_going=True)).run().block_error == caught.value


def test_own_devices_and_delays_meet_sums():
    def flips(ports):
        ports.output.send((yield ports.input) + ONE)

    def forgets(ports):
        yield ports.input
        ports.reply.send(ERASURE)

    flipped = Simulation.of(replace(SOLVED, erased=[]), devices={"channel:0": flips}).finish()
    assert flipped.details["algebra"][0].line == "learns 1 = 0, which cannot be"
    assert "came out wrong" in str(explain(flipped))
    forgot = Simulation.of(SOLVED, devices={"receiver:W+++:0": forgets}).finish()
    assert forgot.decoded == "101?"
    assert "`forgets`" in str(explain(forgot))
    assert finish(replace(SOLVED, delays={"receiver:W-++:0": 5})).decoded == "1011"


@pytest.mark.parametrize("choice", [{"decoder": "ml"}, {"list_size": 4}, {"list_size": 2, "crc": 0b1011}])
def test_the_device_count_is_the_same(choice):
    code = Code.grow(0.5, depth=5)
    found = verify(Circuit(code), **choice)
    assert found.ok
    assert found.activated_devices == code.length * code.expected_tau
