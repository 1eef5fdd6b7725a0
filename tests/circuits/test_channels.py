from fractions import Fraction

import numpy as np
import pytest

from circuits.channels import Channels, rank_channels


def numerators(z, depth):
    """The Z of every leaf of the full tree, exactly, over a common denominator."""
    row, one = [z.numerator], z.denominator
    for _ in range(depth):
        row, one = [child for top in row for child in (2 * top * one - top * top, top * top)], one * one
    return row


@pytest.mark.parametrize(("z", "depth"), [("0.5", 12), ("0.3", 11), ("0.1", 10), ("0.99", 9), ("0.0001", 9)])
def test_the_ranking_is_that_of_exact_arithmetic(z, depth):
    exact = numerators(Fraction(z), depth)
    assert rank_channels(float(z), depth).tolist() == sorted(range(1 << depth), key=exact.__getitem__)


def test_a_long_ranking_is_sorted():
    channels = Channels.root(0.4)
    for _ in range(16):
        channels = channels.children()
    ranked = channels[rank_channels(0.4, 16)].log2_erasure
    assert (np.diff(ranked) >= -1e-13 * np.abs(ranked[1:])).all()


def test_a_perfect_or_useless_channel_ranks_as_its_neighbours_do():
    assert rank_channels(0, 5).tolist() == rank_channels(1e-9, 5).tolist()
    assert rank_channels(1, 5).tolist() == rank_channels(1 - 1e-9, 5).tolist()


def test_no_precision_is_lost_near_0_or_1():
    channels = Channels.root(0.5, 2)
    for _ in range(40):
        channels = channels.child(np.array([False, True]))
    assert channels.log2_y.tolist() == [-(2.0**40)] * 2
    assert channels.bad.tolist() == [True, False]


def test_the_ranking_holds_where_the_default_integer_has_32_bits(monkeypatch):
    expected, cumsum = rank_channels(0.5, 17), np.cumsum
    monkeypatch.setattr(np, "cumsum", lambda array, dtype=np.int32: cumsum(array, dtype=dtype))
    argsort = np.argsort
    monkeypatch.setattr(np, "argsort", lambda array: argsort(array).astype(np.int32))
    assert (rank_channels(0.5, 17) == expected).all()
