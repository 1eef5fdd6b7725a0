from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from circuits import InputError
from circuits.support.text import values
from circuits.support.text.names import vertex_path
from circuits.support.text.words import ranges

typed = st.text("0123456789 ,;.-–%/[]enoaif\n²٣", max_size=12) | st.text(max_size=6)


@pytest.mark.parametrize("text", ["0.35", " .35 ", "35%", "35 %", "0,35", "3.5e-1", "7/20"])
def test_probabilities(text):
    assert values.probability(text) == 0.35


def test_the_golden_channel():
    assert values.probability("Golden") == 0.3819660112501051


@pytest.mark.parametrize("value", ["nan", float("nan"), "inf", "-0.1", 1.5, "35", "1/0", "", None, 10**400])
def test_what_is_no_probability(value):
    with pytest.raises(InputError, match="from 0 to 1"):
        values.probability(value)


@pytest.mark.parametrize("value", ["1011", "1 0 1 1", "1,0,1,1", "[1, 0, 1, 1]", np.array([1, 0, 1, 1])])
def test_messages(value):
    assert values.bit_string(value, 4) == "1011"


@pytest.mark.parametrize("value", ["4-7", "[4, 5, 6, 7]", "7;6 4 - 5", "4-6,5-7,6", np.arange(4, 8)])
def test_channel_lists(value):
    assert values.channel_list(value, 8) == (4, 5, 6, 7)


@pytest.mark.parametrize(
    ("value", "complaint"),
    [("8", "from 0 to 7"), ("0-99999999999", "from 0 to 7"), ("5-2", "reversed"), ("-1", "cannot read")],
)
def test_bad_channel_lists(value, complaint):
    with pytest.raises(InputError, match=complaint):
        values.channel_list(value, 8)


@given(st.sets(st.integers(0, 31)))
def test_printed_ranges_read_back(channels):
    assert values.channel_list(ranges(sorted(channels)), 32) == tuple(sorted(channels))


@given(typed)
def test_damaged_values_give_a_value_or_our_own_error(text):
    with suppress(InputError):
        assert 0 <= values.probability(text) <= 1
    with suppress(InputError):
        assert set(values.bit_string(text, 2)) <= {"0", "1"}
    with suppress(InputError):
        assert set(values.channel_list(text, 8)) <= set(range(8))
    with suppress(InputError):
        assert set(vertex_path(text)) <= {"-", "+"}


def test_a_float_is_whole_only_where_it_is_exact():
    assert repr(values.whole(1e4, "samples")) == "10000"
    for value in (1.5, float("inf"), float("nan"), 1e23, True):
        with pytest.raises(InputError, match="whole number"):
            values.whole(value, "samples")


def test_boolean_masks_and_masked_arrays():
    assert values.channel_list(np.arange(8) > 5, 8) == (6, 7)
    assert values.bit_string(np.array([True, False]), 2) == values.bit_string([1.0, 0.0], 2) == "10"
    with pytest.raises(InputError, match="masked items"):
        values.bit_string(np.ma.array([1, 0], mask=[0, 1]), 2)
    with pytest.raises(InputError, match="one row of bits"):
        values.bit_string(np.ones((2, 2)), 4)
