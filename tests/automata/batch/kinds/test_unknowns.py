"""The kernel of ml against linear algebra, the automata, and exact counts."""

import math
from collections import Counter
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from automata import Block, Simulation
from automata.batch import ERASED, decode, encode, error_rate
from automata.batch.layout import layout_of
from automata.decoders.ml.batch import free_unknowns
from circuits import Code, InputError
from circuits.analysis.recovery import hidden_word
from tests.batching import decoding_by, failure_of
from tests.support import codes

SIXTEEN = Code("2222FF2FF22FF2FU222FF2FU22FU2UU")


def reed_muller(depth, sharps):
    return Code.from_frozen(2**depth, [leaf for leaf in range(2**depth) if leaf.bit_count() < sharps])


def free(code, erased):
    """For each row of `erased`, which is in the paper's order."""
    padded = np.pad(erased, ((0, -len(erased) % 64), (0, 0)))[:, layout_of(code).channel_rows]
    words = np.ascontiguousarray(np.packbits(padded.T, axis=1, bitorder="little")).view("<u8")
    return free_unknowns(code, words, np.arange(len(erased)))


def solved(code, received, systematic):
    return decode(code, received, systematic=systematic, decoder="ml")


def by_elimination(code, erased, systematic):
    """The dimension of the messages that change no delivered symbol, and the bits in which they differ."""
    rows = encode(code, np.eye(code.bits), systematic=systematic)[:, ~erased]
    pivots, hidden = {}, []
    for bit, row in enumerate(rows):
        total = int("0" + "".join(map(str, row)), 2) << code.bits | 1 << bit
        while total.bit_length() in pivots:
            total ^= pivots[total.bit_length()]
        if total >> code.bits:
            pivots[total.bit_length()] = total
        else:
            hidden.append(total)
    return len(hidden), [any(word >> bit & 1 for word in hidden) for bit in range(code.bits)]


def assert_is_the_best(code, erasures, systematic, seed):
    random = np.random.default_rng(seed)
    messages = random.integers(2, size=(len(erasures), code.bits))
    erased = random.random((len(erasures), code.length)) < np.array(erasures)[:, None]
    received = np.where(erased, np.uint8(ERASED), encode(code, messages, systematic=systematic))
    found = zip(messages, erased, free(code, erased), solved(code, received, systematic), strict=True)
    for message, pattern, unknowns, decoded in found:
        dimension, lost = by_elimination(code, pattern, systematic)
        assert unknowns == min(64, dimension)
        assert decoded.tolist() == np.where(lost, ERASED, message).tolist()
        assert (unknowns == 0) == (hidden_word(code, np.flatnonzero(pattern).tolist()) is None)


@settings(max_examples=60)
@given(codes(), st.booleans(), st.integers(0, 99))
def test_only_the_bits_that_nothing_settles_are_lost(code, systematic, seed):
    assert_is_the_best(code, [0.1, 0.3, 0.5, 0.7, 1], systematic, seed)


@pytest.mark.parametrize("systematic", [False, True])
def test_unknowns_that_fill_several_words(systematic):
    for code in (reed_muller(9, 5), Code.from_frozen(512, [leaf for leaf in range(512) if leaf % 8 < 3])):
        assert_is_the_best(code, [0.3, 0.45, 0.52, 0.6, 0.9], systematic, seed=1)


@settings(max_examples=25)
@given(codes(), st.booleans(), st.integers(0, 99))
def test_it_equals_the_automata(code, systematic, seed):
    block = Block.draw(code, erasure=0.4, seed=seed, decoder="ml", keep_going=True, systematic=systematic)
    received = np.array([["01?".index(symbol) for symbol in block.received]], np.uint8)
    (message,) = solved(code, received, systematic)
    assert "".join("01?"[symbol] for symbol in message) == Simulation.of(block).finish().decoded


@cache
def every_pattern(code):
    erased = (np.arange(2**code.length)[:, None] >> np.arange(code.length) & 1).astype(bool)
    return erased.sum(axis=1), free(code, erased)


def test_the_counts_of_failing_patterns():
    assert np.count_nonzero(every_pattern(Code("222FF2FU22FU2UU"))[1]) == 107
    assert np.count_nonzero(every_pattern(SIXTEEN)[1]) == 5307


@pytest.mark.parametrize(
    ("erasure", "method", "taken"),
    [(0.5, "auto", "direct"), (0.5, "rare", "rare"), (0.8, "rare", "rare"), (1e-3, "auto", "rare")],
)
def test_both_methods_find_the_exact_rate(erasure, method, taken):
    weights, unknowns = every_pattern(SIXTEEN)
    chances = erasure**weights * (1 - erasure) ** (16 - weights)
    point = error_rate(SIXTEEN, erasure, decoder="ml", method=method, precision="3%", seed=1)
    assert (point.method, point.reached, point.union_bound, point.decoder) == (taken, True, None, "ml")
    assert point.block_error_rate == pytest.approx(chances @ (unknowns > 0), rel=0.05)
    assert point.guessing_error_rate == pytest.approx(chances @ (1 - 0.5**unknowns), rel=0.05)


def test_the_interval_of_rare_draws_covers_the_exact_rate():
    weights, unknowns = every_pattern(SIXTEEN)
    exact = (0.3**weights * 0.7 ** (16 - weights)) @ (unknowns > 0)
    points = [
        error_rate(SIXTEEN, 0.3, decoder="ml", method="rare", max_blocks=100, seed=s) for s in range(100)
    ]
    assert sum(point.low <= exact <= point.high for point in points) >= 90
    assert np.mean([point.block_error_rate for point in points]) == pytest.approx(exact, rel=0.04)


def test_at_a_tiny_z_the_rate_is_that_of_the_lightest_codewords():
    point = error_rate(reed_muller(4, 2), 1e-100, decoder="ml", seed=1)  # 140 of weight 4
    assert point.log2_block_error_rate == pytest.approx(math.log2(140) + 4 * math.log2(1e-100), abs=0.11)


def test_reed_muller_beats_the_polar_code_only_with_ml():
    pair = Code.classical(128, 64, 0.4), reed_muller(7, 4)
    rates = [
        error_rate(code, 0.4, decoder=decoder, max_errors=3000, seed=1).block_error_rate
        for code in pair
        for decoder in ("sc", "ml")
    ]
    assert rates == pytest.approx([0.51, 0.32, 0.96, 0.05], abs=0.02)


def test_failures_on_demand_are_a_fair_sample():
    code, erasure = Code("222FF2FU22FU2UU"), 0.25
    weights, unknowns = every_pattern(code)
    chances = erasure**weights * (1 - erasure) ** (8 - weights) * (unknowns > 0)
    blocks = [failure_of(code, erasure, decoder="ml", seed=seed, order="natural") for seed in range(150)]
    assert all(block.decoder == "ml" and hidden_word(code, block.erased_rows) for block in blocks)
    fours = Counter(len(block.erased) for block in blocks)[4] / len(blocks)
    assert fours == pytest.approx(chances[weights == 4].sum() / chances.sum(), abs=0.12)


def test_a_search_that_finds_nothing_says_so():
    with pytest.raises(InputError, match="ml recovered all of 100 blocks"):
        failure_of(reed_muller(8, 4), 0.15, decoder="ml", seed=1, most_blocks=100)


def test_a_code_past_both_limits_is_told_the_lower():
    with pytest.raises(InputError, match="the batch engine with ml"):
        decoding_by(decoder="ml").scheme.require_batch_length(2**30)
