"""What the assembled automata compute."""

import itertools

import komm
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from automata import Block, BlockError, Simulation
from circuits import Circuit, Code
from circuits.analysis.systematic import message_channels
from circuits.support.orders import bit_reversal
from tests.support import ASSEMBLED, BLOCKS, HAMMING, blocks, fails, subsets


@pytest.mark.parametrize("row", BLOCKS)
def test_the_reference_blocks(row):
    for keep_going in (False, True):
        block = Block(Code(row["code"]), row["message"], row["erased"], keep_going=keep_going)
        found = Simulation.of(block).finish().as_dict()
        for key in ("code", "message", "erased", "codeword", "received", "block_error"):
            assert found[key] == row[key]
    assert found["decoded"] == row["decoded"]


#: For each of the appendix's assembled automata, read off its drawing: the codeword of a message, and
#: whether the channels that erase (a, b, …) make it fail.
DRAWINGS = {
    "2FF": (lambda: [0, 0], lambda a, b: False),
    "2FU": (lambda u: [u, u], lambda a, b: a and b),
    "2UU": (lambda u, v: [u ^ v, v], lambda a, b: a or b),
    "2F2FU": (lambda u: [u] * 4, lambda a, b, c, d: a and b and c and d),
    "22FF2UU": (lambda u, v: [u ^ v, u ^ v, v, v], lambda a, b, c, d: (a and b) or (c and d)),
    "22FUU": (lambda u, v, w: [u ^ v, v, u ^ w, w], lambda a, b, c, d: a + b + c + d > 1),
}


@pytest.mark.parametrize("code", ASSEMBLED, ids=str)
def test_the_six_assembled_automata_on_every_message_and_pattern(code):
    encode, should_fail = DRAWINGS[str(code)]
    circuit = Circuit(code)
    for message in itertools.product([0, 1], repeat=code.bits):
        for erased in subsets(range(code.length)):
            result = Simulation(circuit, message=message, erased=erased).finish()
            codeword = "".join(map(str, encode(*message)))
            assert result.codeword == codeword
            assert result.received == "".join("?" if k in erased else x for k, x in enumerate(codeword))
            if should_fail(*(k in erased for k in range(code.length))):
                assert result.block_error is not None
            else:
                assert (result.block_error, result.decoded) == (None, result.block.message)
                assert result.estimate == codeword


def test_the_8_4_code_fails_on_115_patterns_pruned_or_not():
    full, pruned = ([e for e in subsets(range(8)) if fails(code, e)] for code in (HAMMING, HAMMING.prune()))
    assert len(full) == 115
    assert full == pruned


def test_an_all_zero_message_is_not_guessed():
    with pytest.raises(BlockError):
        Simulation(Circuit(HAMMING), message="0000", erasure=1).run()


@pytest.mark.parametrize(("length", "bits"), [(1, 0), (1, 1), (16, 0), (16, 16)])
def test_the_extreme_codes(length, bits):
    circuit = Circuit(Code.classical(length, bits))
    assert Simulation(circuit, message="1" * bits, erasure=0).run().decoded == "1" * bits
    assert (Simulation(circuit, erased=[0]).finish().block_error is not None) == (bits > 0)


@given(blocks(keep_going=True) | blocks(keep_going=True, systematic=True) | blocks())
def test_no_delivered_bit_is_wrong(block):
    result = Simulation.of(block).finish()
    assert all(got in (sent, "?") for sent, got in zip(block.message, result.decoded, strict=True))
    assert all(got in (sent, "?") for sent, got in zip(result.codeword, result.estimate, strict=True))
    assert result.block_error is not None or result.decoded == block.message


@given(blocks(keep_going=True), st.randoms(use_true_random=True))
def test_random_delays_change_no_symbol(block, random):
    circuit = Circuit(block.code)
    slow = {name: random.randint(2, 9) for name in circuit.graph}
    plain, delayed = (
        list(Simulation(circuit, message=block.message, erased=block.erased, keep_going=True, delays=delays))
        for delays in (None, slow)
    )
    assert sorted(step[2:] for step in plain) == sorted(step[2:] for step in delayed)
    assert delayed[-1].tick > plain[-1].tick


@given(blocks(keep_going=True))
def test_which_wires_are_erased_does_not_depend_on_the_message(block):
    zeros = Block(block.code, "0" * block.code.bits, block.erased, keep_going=True)
    ours, theirs = ([step.symbols.replace("1", "0") for step in Simulation.of(b)] for b in (block, zeros))
    assert ours == theirs


@pytest.mark.filterwarnings("ignore:.*looks inverted")
@given(st.integers(1, 5).flatmap(lambda n: st.tuples(st.just(n), st.sets(st.integers(0, 2**n - 2)))))
def test_a_full_tree_has_komms_codeword_after_bit_reversal(size):
    depth, frozen = size
    result = Simulation(Circuit(Code.from_frozen(2**depth, frozen)), erased=[], seed=depth).run()
    theirs = komm.PolarCode(depth, np.array(sorted(frozen), int)).encode(list(map(int, result.block.message)))
    assert result.codeword == "".join(map(str, theirs[bit_reversal(2**depth)]))


@given(blocks(systematic=True))
def test_a_systematic_message_appears_in_the_codeword(block):
    result = Simulation.of(block).finish()
    assert "".join(result.codeword[k] for k in message_channels(block.code)) == block.message
    assert (result.block_error is not None) == fails(block.code, block.erased)


@given(blocks(systematic=True))
def test_pruning_keeps_the_codewords_and_the_failing_patterns(block):
    """Where N falls, a block of the original is several blocks of the pruned code side by side."""
    whole, pruned = Simulation.of(block).finish(), block.code.prune()
    n, k, parts = pruned.length, pruned.bits, []
    for part in range(block.code.length // n):
        erased = [channel % n for channel in block.erased if channel // n == part]
        message = block.message[part * k : (part + 1) * k]
        parts.append(Simulation.of(Block(pruned, message, erased, systematic=True)).finish())
    assert "".join(part.codeword for part in parts) == whole.codeword
    assert any(part.block_error for part in parts) == bool(whole.block_error)
