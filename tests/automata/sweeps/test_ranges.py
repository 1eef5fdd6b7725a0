from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from automata.sweeps.axes import EBN0
from automata.sweeps.ranges import level_list
from circuits import InputError
from circuits.support.text.values import GOLDEN


@pytest.mark.parametrize(
    "typed",
    [
        "0.3:0.5:0.1",
        "0.3 : 0.55 : 0.1",
        "30%:50%:10%",
        "0,3:0,5:0,1",
        "0.3,0.4,0.5",
        "[0.3, 0.4, 0.5]",
        "0,3; 0,4; 0,5",
        "0,3 0,4 0,5",
        "30 %,40%,1/2",
        "0.3,0.3:0.5:0.1",
        [0.3, "0.4:0.5:0.1"],
        np.array([0.3, 0.4, 0.5]),
    ],
)
def test_ways_to_type_the_same_list(typed):
    assert level_list(typed) == [0.3, 0.4, 0.5]


def test_a_range_gives_the_decimals_that_were_meant():
    assert level_list("0.3:0.5:0.01") == [number / 100 for number in range(30, 51)]


def test_single_values_and_the_order_typed():
    assert level_list(0.25) == level_list("0,25") == level_list("0.25:0.25:0.1") == [0.25]
    assert level_list("1,golden,0") == [1, GOLDEN, 0]
    assert level_list("0,0.5,1") == level_list("0,1/2,1") == level_list("0,50%,1") == [0, 0.5, 1]


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("", "empty"),
        ([], "empty"),
        ("0.5:0.3:0.01", "reversed.*0.3:0.5:0.01"),
        ("0.3:0.01:0.5", "as in 0.3:0.5:0.01"),
        ("0.01:0.02:0.5", "as in 0.01:0.5:0.02"),
        ("0.3:0.5:0", "step of 0"),
        ("0.3:0.5:-0.1", "step of a range"),
        ("0.3:0.5", "START:STOP:STEP"),
        ("0:1:1e-300", "limit of 10,000"),
        ("0.3,1.5", "1.5"),
        ("0,1", "one value or two"),
        ("1,5%", "one value or two"),
        ("0.3,0.3000000000001", "too close"),
        (None, "probability"),
    ],
)
def test_bad_lists_are_refused(typed, words):
    with pytest.raises(InputError, match=words):
        level_list(typed)


@settings(max_examples=400)
@given(st.lists(st.sampled_from([*"0159.,:;%/e- [", "0.1", "nan", "golden"]) | st.characters()).map("".join))
def test_any_text_gives_probabilities_or_our_error(typed):
    with suppress(InputError):
        assert all(0 <= erasure <= 1 for erasure in level_list(typed))


@pytest.mark.parametrize(
    "typed",
    [
        "-1.5:1.5:1.5",
        "−1.5 dB : 1.5 dB : 1.5dB",
        "[-1.5, 0, 1.5]",
        "-1,5; 0; 1,5",
        "-1,5 0 1,5",
        [-1.5, "0:2:1.5"],
    ],
)
def test_ways_to_type_the_same_decibels(typed):
    assert level_list(typed, EBN0) == [-1.5, 0, 1.5]


@pytest.mark.parametrize("typed", ["0,1,2,3", "0, 1, 2, 3", "0:2:1,3", "0,1:3:1", "0,1 dB,2,3", range(4)])
def test_whole_decibels_may_be_parted_by_commas(typed):
    assert level_list(typed, EBN0) == [0, 1, 2, 3]


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("1,5", "one value or two"),
        ("0:3:0,5", "one value or two"),
        ("1,5:3:1", "one value or two"),
        ("1:0.5:4", "as in 1:4:0.5"),
        ("0:0.5:4", "as in 0:4:0.5"),
        ("4:1:-1", "step of -1"),
        ("nan", "number of dB"),
        ("1:1e9:1", "stop of a range"),
    ],
)
def test_bad_decibels_are_refused(typed, words):
    with pytest.raises(InputError, match=words):
        level_list(typed, EBN0)
