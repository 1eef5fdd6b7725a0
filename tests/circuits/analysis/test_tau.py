import pytest
from hypothesis import given
from hypothesis import strategies as st

from circuits import Code, LimitError, stopping_time


@given(st.sampled_from([0, 0.1, 0.5, 0.77, 1]), st.integers(0, 17), st.sampled_from([None, 0.5, 0.01]))
def test_the_exact_law_is_that_of_the_tree(z, depth, epsilon):
    code, found = Code.grow(z, depth, epsilon), stopping_time(z, depth, epsilon)
    assert (found.tau_distribution, found.rate) == (code.tau_distribution, code.rate)
    assert found.expected_capacity == pytest.approx(1 - z)
    assert found.mean_utilized_erasure * code.length == pytest.approx(code.union_bound(z))
    assert (found.exact, found.standard_error) == (True, 0)


def test_samples_scatter_around_the_exact_value_by_their_standard_error():
    exact = stopping_time("golden", 16).expected_tau
    samples = [stopping_time("golden", 16, samples=500, seed=seed) for seed in range(200)]
    scores = [float(each.expected_tau - exact) / each.standard_error for each in samples]
    assert abs(sum(scores) / 200) < 0.25
    assert sum(score**2 for score in scores) / 200 == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize(("depth", "mean"), [(63, 15.4), (240, 19.3)])
def test_deep_means(depth, mean):
    found = stopping_time("golden", depth, samples=200_000, seed=1)
    assert abs(found.expected_tau - mean) < 0.05 + 3 * found.standard_error


def test_no_precision_is_lost_near_0_or_1_at_the_greatest_depth():
    """Z and 1 − Z are mirror images, and at Z = 1/2 no walk can square its way to 2^−12000 in under 14."""
    good, bad = (stopping_time(z, 10_000, samples=20_000, seed=1) for z in (0.25, 0.75))
    assert abs(good.expected_tau - bad.expected_tau) < 6 * good.standard_error
    assert float(good.rate) == pytest.approx(0.75, abs=0.015)
    assert min(stopping_time(0.5, 10_000, samples=100_000, seed=1).tau_distribution) == 14


def test_one_seed_gives_one_sample():
    drawn = stopping_time(0.5, 40, samples=100)
    assert stopping_time(0.5, 40, samples=100, seed=drawn.seed) == drawn


def test_limits():
    with pytest.raises(LimitError, match="samples=100000"):
        stopping_time(0.5, 33)
    with pytest.raises(LimitError, match="10,000"):
        stopping_time(0.5, 10_001, samples=10)
