from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from circuits import Code, InputError, LimitError
from circuits.trees.growth import GrowthRule
from tests.support import EXAMPLE


def grow_exactly(z, room, threshold):
    if room and min(z, 1 - z) > threshold:
        return (
            "2" + grow_exactly(2 * z - z * z, room - 1, threshold) + grow_exactly(z * z, room - 1, threshold)
        )
    return "U" if z <= threshold else "F"


@given(
    st.sampled_from(["0", "0.01", "0.1", "0.25", "0.3", "0.5", "0.75", "0.9", "1"]),
    st.integers(0, 8),
    st.sampled_from(["0.001", "0.04", "0.08", "0.25", "0.5", "1"]),
)
def test_the_rule_agrees_with_exact_arithmetic(z, depth, epsilon):
    assert str(Code.grow(z, depth, epsilon)) == grow_exactly(Fraction(z), depth, Fraction(epsilon) / 2**depth)


@given(st.floats(0, 1) | st.floats(0, 0.01), st.integers(3, 10), st.floats(0.001, 1))
def test_the_length_is_known_before_growing(z, depth, epsilon):
    assert GrowthRule.of(z, depth, epsilon).least_length == Code.grow(z, depth, epsilon).length


def test_a_leaf_exactly_on_the_threshold_is_not_split():
    assert Code.grow(0.5, 3, 0.5) == EXAMPLE
    assert Code.grow(0.5, 3, 0.4999999) == Code("222FF2FF22FF2FU")
    assert Code.grow(0.1, 3, 0.08).leaves[-1].path == "+"  # 0.1² is 0.01, though not in doubles


def test_either_of_depth_and_epsilon_gives_the_other():
    assert Code.grow(0.4, depth=10) == Code.grow(0.4, epsilon=0.25) == Code.grow(0.4, 10, 0.25)
    assert Code.grow(0.4, epsilon=0.3) == Code.grow(0.4, 9, 0.3)


def test_a_tree_may_stop_short():
    assert (Code.grow(0, 20), Code.grow(1, 20)) == (Code("U"), Code("F"))


@pytest.mark.parametrize(("depth", "devices"), [(14, 157_860), (16, 678_084)])
def test_device_counts_on_the_papers_channel(depth, devices):
    assert Code.grow("golden", depth).devices == devices


@pytest.mark.parametrize(
    ("arguments", "error", "complaint"),
    [
        ({}, InputError, "a depth, an epsilon or both"),
        ({"depth": -1}, InputError, "at least 0"),
        ({"depth": 2.5}, InputError, "whole number"),
        ({"epsilon": 0}, InputError, "above 0"),
        ({"depth": 10**9}, LimitError, "depth 64"),
        ({"epsilon": 1e-300}, LimitError, "depth 64"),
    ],
)
def test_bad_parameters(arguments, error, complaint):
    with pytest.raises(error, match=complaint):
        Code.grow(**arguments)
