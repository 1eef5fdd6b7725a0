import math

import numpy as np
import pytest

from automata.batch.intervals import mean_and_interval


def at_most(errors, blocks, rate):
    return sum(math.comb(blocks, k) * rate**k * (1 - rate) ** (blocks - k) for k in range(errors + 1))


@pytest.mark.parametrize(("errors", "blocks"), [(1, 2), (1, 1000), (5, 20), (99, 100), (40, 900)])
def test_a_count_gets_the_interval_of_clopper_and_pearson(errors, blocks):
    mean, low, high = mean_and_interval([0, 1], [blocks - errors, errors])
    assert mean == errors / blocks
    assert at_most(errors, blocks, high) == pytest.approx(0.025, rel=1e-3)
    assert 1 - at_most(errors - 1, blocks, low) == pytest.approx(0.025, rel=1e-3)


@pytest.mark.parametrize("blocks", [1, 100, 10**6, 10**15])
def test_with_no_spread_the_far_end_is_a_true_bound(blocks):
    unseen = -math.expm1(math.log(0.025) / blocks)
    assert mean_and_interval([0], [blocks]) == (0, 0, pytest.approx(unseen, rel=1e-3))
    assert mean_and_interval([1], [blocks]) == (1, pytest.approx(1 - unseen, rel=1e-3), 1)


def test_a_large_sample_gets_the_normal_interval():
    outcomes, counts = np.array([1, 1 / 2, 1 / 3]), np.array([8, 3, 1]) * 10**8
    mean, low, high = mean_and_interval(outcomes, counts)
    error = math.sqrt((outcomes - mean) ** 2 @ counts) / counts.sum()
    assert (mean - low, high - mean) == pytest.approx((1.96 * error, 1.96 * error), rel=1e-3)


def test_no_sample_says_nothing():
    assert mean_and_interval([], []) == (0, 0, 1)
