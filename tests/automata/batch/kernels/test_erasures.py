import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from automata.batch.kernels.draws import erasures
from automata.batch.kernels.draws.erasures import fill_erasures
from automata.batch.kernels.draws.randomness import LANES, fill, stream
from circuits.support.text.values import GOLDEN


def draw(erasure, words, seed=1):
    found = np.empty(words, np.uint64)
    fill_erasures(found, erasure, stream(seed))
    return found


def bits(words):
    return np.unpackbits(words.view(np.uint8))


def toss(erasure, words):
    """The first LANES words, worked out with fractions from a stream's words."""
    left, ones, rest = np.full(LANES, 2**64 - 1, np.uint64), np.zeros(LANES, np.uint64), Fraction(erasure)
    for heads in words.reshape(-1, LANES):
        digit = rest >= Fraction(1, 2)
        ones |= left & heads if digit else 0
        left, rest = left & ~heads, 2 * rest - digit
    assert not left.any()
    return ones


@given(st.floats(0, 1) | st.floats(0, 1e-3) | st.floats(1 - 1e-3, 1), st.integers(0, 1000))
@example(0.35, 1)
@example(1.0, 1)
def test_a_bit_is_the_digit_of_z_at_its_first_heads(erasure, seed):
    words = np.empty(40 * LANES, np.uint64)
    fill(words, stream(seed))
    assert (draw(erasure, LANES, seed) == toss(erasure, words)).all()


@pytest.mark.parametrize("erasure", [0.35, GOLDEN, 1e-300, 5e-324, 1 - 2**-53, 1.0])
def test_every_digit_of_z_counts_however_late(erasure, monkeypatch):
    """Coins that are rigged so that the kth bit shows its first heads at toss k spell Z out."""
    tosses = [itertools.count() for _ in range(LANES)]

    def rigged(state, lane):
        place = next(tosses[lane]) - 64 * lane
        return np.uint64(1 << 63 - place if 0 <= place < 64 else 0)

    monkeypatch.setattr(erasures, "next_word", rigged)
    words = np.empty(LANES, np.uint64)
    fill_erasures.py_func(words, erasure, None)
    spelt = int.from_bytes(words.astype(">u8").tobytes(), "big")
    assert spelt == Fraction(erasure) * 2 ** (64 * LANES) - (erasure == 1)


@pytest.mark.parametrize("erasure", [1e-5, 0.003, 0.1, 0.25, 0.35, GOLDEN, 0.499, 0.5, 0.77, 0.9999])
def test_the_share_of_ones_is_right(erasure):
    size = 64 * 1_000_003
    ones = np.bitwise_count(draw(erasure, size // 64)).sum()
    assert abs(ones - size * erasure) < 4 * math.sqrt(size * erasure * (1 - erasure))


@pytest.mark.parametrize("words", [1, 3, 5])
def test_so_it_is_in_a_few_words(words):
    state, found = stream(2), np.empty((4000, words), np.uint64)
    for row in found:
        fill_erasures(row, 0.005, state)
    assert np.abs(np.bitwise_count(found).mean(axis=0) / 64 - 0.005).max() < 4 * math.sqrt(0.005 / 256_000)


@pytest.mark.parametrize("erasure", [0.004, 0.35])
def test_all_places_in_a_word_are_alike_and_neighbours_are_independent(erasure):
    found = bits(draw(erasure, 100_000))
    assert np.abs(found.reshape(-1, 64).mean(axis=0) - erasure).max() < 4.5 * math.sqrt(erasure / 100_000)
    for gap in (1, 8, 64, 64 * LANES):
        both = found[gap:] & found[:-gap]
        assert abs(both.mean() - erasure**2) < 5 * erasure / math.sqrt(len(both))


def test_the_two_certain_channels():
    assert not bits(draw(0.0, 100)).any()
    assert bits(draw(1.0, 100)).all()
