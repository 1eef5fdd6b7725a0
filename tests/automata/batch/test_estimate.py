import json
import math
from functools import cache

import numpy as np
import pytest

from automata import Block, Simulation
from automata.batch import ERASED, decode, error_rate
from circuits import Code, InputError, LimitError
from circuits.analysis.losses import count_blind, first_loss
from tests.support import EXAMPLE, HAMMING, subsets

SIXTEEN = [Code.classical(16, 8), Code("222F2FU2U2FU22UF2U2UU")]
METHODS = ["direct", "rare"]


def all_patterns(length):
    return (np.arange(1 << length)[:, np.newaxis] >> np.arange(length) & 1).astype(bool)


def lost_bits(code, helped):
    """For every pattern, the bits that a plain decoder loses. A helped one is told each bit afterward."""

    def decoder(letters, erased):
        letter = next(letters)
        if letter != "2":
            return (erased if letter == "U" else []), [e & (letter == "U" and not helped) for e in erased]
        pairs = list(zip(erased[0::2], erased[1::2], strict=True))
        above, u = decoder(letters, [y | z for y, z in pairs])
        below, v = decoder(letters, [(y | a) & z for (y, z), a in zip(pairs, u, strict=True)])
        return above + below, [reply for a, b in zip(u, v, strict=True) for reply in (a | b, b)]

    return np.array(decoder(iter(str(code)), list(all_patterns(code.length).T))[0]).T


@cache
def exact(code, erasure):
    """The block and guessing error rates, and each leaf's share of the first failures."""
    blind, erased = lost_bits(code, helped=True), all_patterns(code.length).sum(axis=1)
    chances, c = erasure**erased * (1 - erasure) ** (code.length - erased), blind.sum(axis=1)
    rate, firsts = chances[c > 0].sum(), np.bincount(blind.argmax(axis=1), chances * (c > 0), code.bits)
    utilized = [leaf for leaf in code.leaves if leaf.role == "utilized"]
    shares = {leaf.path: firsts[leaf.first_bit :][: leaf.copies].sum() / rate for leaf in utilized}
    return rate, chances @ (1 - 0.5**c), shares


@pytest.mark.parametrize("code", SIXTEEN)
def test_all_65536_patterns_agree_with_a_plain_decoder(code):
    patterns = all_patterns(16)
    lost = decode(code, patterns * np.uint8(ERASED)) == ERASED
    assert (lost == lost_bits(code, helped=False)).all()
    blind = count_blind(code, patterns.T)
    assert (blind == lost_bits(code, helped=True).sum(axis=1)).all()
    assert ((blind > 0) == lost.any(axis=1)).all()


@pytest.mark.parametrize("code", [EXAMPLE, HAMMING, Code("22U2UU2F2UF"), Code("222UUU2UU")])
def test_the_first_loss_is_that_of_the_automata_on_every_pattern(code):
    for erased in subsets(range(code.length)):
        error = Simulation.of(Block.draw(code, erased=erased, seed=1)).finish().block_error
        assert first_loss(code, erased) == (error and (error.leaf, error.copy, error.bit))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("erasure", [0.15, 0.35, 0.6])
@pytest.mark.parametrize("code", [EXAMPLE, Code("U"), Code("22FF2UU"), *SIXTEEN])
def test_both_methods_agree_with_enumeration(code, erasure, method):
    rate, guessing, shares = exact(code, erasure)
    point = error_rate(code, erasure, method=method, precision=0.01, seed=1)
    assert point.reached
    assert (point.block_error_rate, point.guessing_error_rate) == pytest.approx((rate, guessing), rel=0.02)
    assert point.union_bound == code.union_bound(erasure) >= rate * (1 - 1e-12)
    assert sum(leaf.errors for leaf in point.first_failures) == point.errors
    for leaf in point.first_failures:
        assert abs(leaf.errors / point.errors - shares[leaf.leaf]) < 2 / math.sqrt(point.errors)
        assert leaf.erasure == pytest.approx(code.erasures(erasure)[leaf.leaf])


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("method", "erasure", "stop"),
    [
        ("direct", 0.3, {"max_blocks": 1000}),
        ("direct", 0.15, {"max_errors": 100}),
        ("rare", 0.3, {"max_blocks": 500, "precision": 0.001}),
        ("rare", 0.3, {"precision": 0.02}),
    ],
)
def test_intervals_cover_at_about_the_stated_rate(method, erasure, stop):
    rate = exact(SIXTEEN[0], erasure)[0]
    points = [error_rate(SIXTEEN[0], erasure, method=method, seed=seed, **stop) for seed in range(400)]
    assert 0.92 <= np.mean([point.low <= rate <= point.high for point in points]) <= 0.985


@pytest.mark.parametrize(
    ("erasure", "bound", "rate", "guessing", "methods"),
    [
        (0.35, 4.598e-2, 4.31e-2, 2.22e-2, METHODS),
        (0.30, 1.411e-3, 1.40e-3, 7.03e-4, ["rare"]),
        (0.10, 2.606e-17, 2.61e-17, 1.30e-17, ["rare"]),
    ],
)
def test_the_figures_of_a_separate_model(erasure, bound, rate, guessing, methods):
    for method in methods:
        point = error_rate(Code.classical(1024, 512, erasure), erasure, method=method, precision=0.01, seed=1)
        assert point.union_bound == pytest.approx(bound, rel=4e-4, abs=0)
        assert point.block_error_rate == pytest.approx(rate, rel=0.02, abs=0)
        assert point.guessing_error_rate == pytest.approx(guessing, rel=0.02, abs=0)
        assert 0.989 * point.block_error_rate < point.low < point.high < 1.011 * point.block_error_rate


def test_the_methods_agree_on_a_grown_tree():
    code = Code.grow("golden", depth=9)
    direct, rare = (error_rate(code, "golden", method=method, precision=0.02, seed=2) for method in METHODS)
    assert max(direct.low, rare.low) < min(direct.high, rare.high)


@pytest.mark.parametrize("blocks", [1, 63, 65, 1000, 70_001])
@pytest.mark.parametrize("method", METHODS)
def test_max_blocks_is_met_exactly(method, blocks):
    point = error_rate(HAMMING, 1, method=method, max_blocks=blocks, precision=1e-6, seed=1)
    assert (point.blocks, point.block_error_rate, point.reached) == (blocks, 1, False)
    assert point.errors == blocks or method == "rare"


def test_a_count_stops_soon_after_max_errors():
    assert 5000 <= error_rate(HAMMING, 0.1, method="direct", max_errors=5000, seed=1).errors < 6500


def test_with_no_error_seen_the_interval_has_a_true_upper_end():
    point = error_rate(Code.classical(1024, 512, 0.1), 0.1, method="direct", max_blocks=1000, seed=1)
    assert (point.errors, point.low, point.high) == (0, 0, pytest.approx(1 - 0.025**0.001, rel=1e-3))


@pytest.mark.parametrize(("code", "erasure"), [(Code("2FF"), 0.5), (HAMMING, 0)])
def test_where_nothing_can_fail_the_rate_is_exactly_zero(code, erasure):
    point = error_rate(code, erasure)
    assert (point.blocks, point.high, point.reached) == (0, 0, True)
    assert json.loads(json.dumps(point.as_dict(), allow_nan=False))["log2_union_bound"] is None
    assert error_rate(code, erasure, method="direct", max_blocks=100).errors == 0


def test_a_rate_too_small_for_a_double_keeps_its_logarithm():
    point = error_rate(Code("2F" * 11 + "U"), 0.5, seed=1)
    assert (point.block_error_rate, point.log2_block_error_rate) == (0, pytest.approx(-2048))
    assert point.high > 0


def test_auto_counts_common_failures_and_conditions_on_rare_ones():
    code = Code.classical(256, 128)
    assert [error_rate(code, z, seed=1).method for z in (0.05, 0.2, 0.4, 1)] == ["rare"] * 2 + ["direct"] * 2


def test_a_seed_fixes_the_point_and_a_drawn_one_is_told():
    point = error_rate(HAMMING, 0.5)
    assert error_rate(HAMMING, "50%", seed=point.seed) == point
    assert len({error_rate(HAMMING, 0.5, seed=seed).errors for seed in range(5)}) > 1


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"method": "fast"}, "auto or direct or rare"),
        ({"max_errors": 0}, "max-errors"),
        ({"max_blocks": 1.5}, "max-blocks"),
        ({"precision": 0}, "precision"),
        ({"precision": "5"}, "precision"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_arguments_are_named(options, words):
    with pytest.raises(InputError, match=words):
        error_rate(HAMMING, 0.5, **options)


def test_a_code_past_the_limit_is_refused():
    with pytest.raises(LimitError, match="batch engine"):
        error_rate(Code("2F" * 23 + "U"), 0.5)
