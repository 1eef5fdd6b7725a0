from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from automata import Block, BlockError, Record, Simulation, draw_failure, explain
from circuits import Circuit, Code, InputError
from circuits.support.text.names import Place
from tests.support import BLOCKS, EXAMPLE, HAMMING, codes


def failures(depth, **mode):
    return st.builds(
        lambda code, z, seed: draw_failure(code, erasure=z, seed=seed, **mode),
        codes(depth).filter(lambda code: code.bits),
        st.sampled_from([0.1, 0.4, 0.7]),
        st.integers(0, 10**6),
    )


def blindness(code, error):
    """Run the automata to tell whether a receiver gets `?`, given that those before it know their bits."""
    known = code
    for leaf in code.leaves[: [leaf.path for leaf in code.leaves].index(error.leaf)]:
        known = known.replace(leaf.path, "F")
    circuit = Circuit(known)
    return lambda erased: Simulation(circuit, erased=erased, keep_going=True).run().decoded[error.copy] == "?"


@pytest.mark.parametrize("row", [row for row in BLOCKS if row["block_error"]])
def test_the_reference_failures(row):
    why = explain(Block(Code(row["code"]), row["message"], row["erased"]))
    assert why.as_dict()["block_error"] == row["block_error"]
    assert (len(why.cause), len(why.repair)) == (row["cause_size"], row["repair_size"])
    assert why.recoverable is row["recoverable"]


@given(failures(5))
def test_the_cause_blinds_the_receiver_with_none_to_spare(block):
    why = explain(block)
    is_blind = blindness(block.code, why.block_error)
    assert set(why.cause) <= set(block.erased)
    assert len(why.cause) == 2 ** why.block_error.leaf.count("+")
    assert Simulation.of(Block(block.code, block.message, why.cause)).finish().block_error is not None
    assert is_blind(why.cause)
    assert not any(is_blind(set(why.cause) - {spare}) for spare in why.cause)


@given(failures(4))
def test_the_repair_restores_the_bit_and_no_smaller_set_does(block):
    why, circuit, erased = explain(block), Circuit(block.code), set(block.erased)
    bit, repaired = why.block_error.bit, Simulation(circuit, erased=erased - set(why.repair)).finish()
    assert repaired.decoded[bit] != "?"
    error = repaired.block_error
    assert why.next_error == (error and (error.leaf, error.copy, error.bit))
    for smaller in combinations(erased, len(why.repair) - 1):  # delivering fewer still never helps
        assert Simulation(circuit, erased=erased - set(smaller), seed=0).finish().block_error.bit == bit


@given(failures(5) | failures(5, systematic=True))
def test_the_two_messages_agree_on_every_delivered_symbol(block):
    why = explain(block)
    assert why.recoverable == (why.two_messages is None)
    if why.two_messages:
        sent, other = (
            Block(block.code, m, block.erased, systematic=block.systematic) for m in why.two_messages
        )
        assert sent.message == block.message != other.message
        assert Simulation.of(sent).finish().received == Simulation.of(other).finish().received


@given(failures(3))
def test_recoverable_means_that_one_message_fits(block):
    circuit, bits = Circuit(block.code), block.code.bits
    messages = [f"{number:0{bits}b}" for number in range(2**bits)]
    words = {Simulation(circuit, message=m, erased=block.erased).finish().received for m in messages}
    assert explain(block).recoverable == (len(words) == len(messages))


@given(failures(5))
def test_the_chain_is_what_the_automata_did(block):
    why, record = explain(block), Record(block)
    for link in why.chain:
        wire = record.wire(link.automaton, link.to)
        assert (wire.symbol, record.activations[wire.sent - 1].rule) == ("?", link.rule)
    assert why.chain[0].to == why.block_error.automaton
    assert tuple(Place.of(link.automaton).number for link in why.chain if link.rule == "channel") == why.cause


def test_a_caught_error_in_words():
    with pytest.raises(BlockError) as caught:
        Simulation(Circuit(HAMMING), message="1011", erased=[1, 2, 4, 6]).run()
    text = " ".join(str(explain(caught.value)).split())
    assert f"At tick {caught.value.tick}, receiver 0 of W♭♯♯ got ?, so message bit 0 was lost" in text
    for part in ("W♭♯♯ has Z = 0.3164", "channel 6 erased", "That saves the whole block", "Recoverable."):
        assert part in text


def test_a_block_that_did_not_fail_says_so():
    why = explain(Block(EXAMPLE, "10", [0, 7]))
    assert (why.block_error, why.cause, why.recoverable) == (None, (), True)
    assert "did not fail" in str(why)


def test_a_large_chain_is_abridged_and_a_tiny_z_is_not_rounded_to_0():
    text = str(explain(draw_failure(Code("2F" * 12 + "U"), seed=1)))
    assert len(text.splitlines()) < 60
    assert "9.575e-1234" in text


def test_past_the_limit_only_recoverability_is_left_out():
    code = Code("2U" + "2F" * 13 + "F")
    why = explain(Block.draw(code, erased=[5], seed=1))
    assert (why.recoverable, why.cause, why.repair, why.block_error.copy) == (None, (5,), (5,), 2)
    assert "not tested past N = 8,192" in " ".join(str(why).split())


def test_what_cannot_be_explained():
    with pytest.raises(InputError, match="explain takes"):
        explain(EXAMPLE)
