import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from automata.batch.erasures import Erasures
from circuits.support.values import GOLDEN


def draw(erasure, words, seed=1):
    found = np.empty(words, np.uint64)
    Erasures(erasure).fill(found, np.random.default_rng(seed))
    return found


def bits(words):
    return np.unpackbits(words.view(np.uint8))


@given(st.floats(0, 1) | st.floats(0, 1e-9) | st.floats(1 - 1e-9, 1))
@example(0.35)
@example(GOLDEN)
@example(1e-300)
def test_digits_and_strays_make_up_the_probability_to_the_last_digits(erasure):
    plan = Erasures(erasure)
    multiple = Fraction()
    for digit in plan.digits:
        multiple = (multiple + digit) / 2
    chance = multiple + (1 - multiple) * Fraction(-math.expm1(-plan.strays))
    wanted = 1 - Fraction(erasure) if plan.flipped else Fraction(erasure)
    assert abs(chance - wanted) <= min(wanted, 1 - wanted) / 10**14


@pytest.mark.parametrize("erasure", [1e-5, 0.003, 0.1, 0.25, 0.35, GOLDEN, 0.499, 0.5, 0.77, 0.9999])
def test_the_share_of_ones_is_right(erasure):
    size = 64 * 1_000_003
    ones = np.bitwise_count(draw(erasure, size // 64)).sum()
    assert abs(ones - size * erasure) < 4 * math.sqrt(size * erasure * (1 - erasure))


@pytest.mark.parametrize("words", [1, 3, 5])
def test_so_it_is_in_a_few_words(words):
    erasures, random, found = Erasures(0.005), np.random.default_rng(2), np.empty((4000, words), np.uint64)
    for row in found:
        erasures.fill(row, random)
    assert np.abs(np.bitwise_count(found).mean(axis=0) / 64 - 0.005).max() < 4 * math.sqrt(0.005 / 256_000)


@pytest.mark.parametrize("erasure", [0.004, 0.35])
def test_all_places_in_a_word_are_alike_and_neighbours_are_independent(erasure):
    found = bits(draw(erasure, 100_000))
    assert np.abs(found.reshape(-1, 64).mean(axis=0) - erasure).max() < 4.5 * math.sqrt(erasure / 100_000)
    for gap in (1, 8, 64, 64 * 2**15):
        both = found[gap:] & found[:-gap]
        assert abs(both.mean() - erasure**2) < 5 * erasure / math.sqrt(len(both))


def test_the_two_certain_channels():
    assert not bits(draw(0.0, 100)).any()
    assert bits(draw(1.0, 100)).all()
