from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from circuits import Code, InputError, PolarWarning, read_frozen, write_frozen
from tests.support import ENCODINGS, HAMMING, codes, damaged


def read(text, length=8, encoding="utf-8", **conventions):
    Path("frozen.txt").write_bytes(text.encode(encoding))
    return read_frozen("frozen.txt", length, **conventions)


@pytest.mark.parametrize(
    ("text", "conventions"),
    [
        ("11101000", {"marks": "frozen"}),
        ("00010111", {"marks": "utilized"}),
        ("[ True  True  True False  True False False False]", {"marks": "frozen"}),
        ("array([0., 0., 0., 1., 0., 1., 1., 1.])", {"marks": "utilized"}),
        ("index,frozen\n0,1\n1,1\n2,1\n3,0\n4,1\n5,0\n6,0\n7,0", {"marks": "frozen"}),
        ("0 1 2 4", {}),
        ("frozen = [4, 2, 1, 0]", {}),
        ("Frozen set of the (8, 4) code\r\n\r\n0;\t1; 2;4\r\n", {}),
        ("ans =\n\n     1     2     3     5\n", {"count_from": 1}),
        (">> F\n\nF =\n\n  1×4 uint16 row vector\n\n   1   2   3   5\n\n>> ", {"count_from": 1}),
        ("%{\nonce 4 6\n%}\nF = [1; 2; 3; 5];", {"count_from": 1}),
        ("# name: F\n# type: matrix\n# rows: 1\n# columns: 4\n 1 2 3 5\n", {"count_from": 1}),
        ("% frozen\n0 1 2 4\n% info\n3 5 6 7", {}),
        ('{"code": {"N": 8, "frozen": "0-2, 4"}}', {}),
        ("4 6 7 8", {"marks": "utilized"}),
    ],
)
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_frozen_set_as_people_keep_it(text, conventions, encoding):
    assert read(text, encoding=encoding, **conventions) == HAMMING


@pytest.mark.parametrize(("mask", "marks"), [("11101000", "frozen"), ("00010111", "utilized")])
def test_a_mask_with_no_option_is_never_read_in_silence(mask, marks):
    with pytest.warns(PolarWarning, match=f'read as marks="{marks}"'):
        assert read(mask) == HAMMING


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("01101000", "give marks="),
        ("1 2 3 5", r"give count_from=0 or 1 \(likely 1, as in MATLAB"),
        ("3 5 6 7", r"give count_from=0 or 1 \(likely 0"),
        ("2 3 5", "give count_from=0 or 1$"),
        ("0 1\n2 1", "line 2: index 1 is repeated"),
        ("0 1\n9", "line 2: index 9"),
        ("0 1 2 x 4", "line 1: 'x' is not an index"),
        ("[0 1 ... 4]", "save all of it"),
        ("1110100", "mask of 7 bits"),
        ("\n", "no indices"),
    ],
)
def test_what_a_file_does_not_settle_is_refused(text, complaint):
    with pytest.raises(InputError, match=complaint):
        read(text)


def test_a_result_that_looks_inverted_or_bit_reversed_is_warned_of():
    with pytest.warns(PolarWarning, match="looks inverted.*marks="):
        assert read("3 5 6 7", count_from=0).frozen == (3, 5, 6, 7)
    write_frozen(Code.classical(64, 30), "reversed.txt", bit_reversed=True)
    with pytest.warns(PolarWarning, match="add bit_reversed=True"):
        read_frozen("reversed.txt", 64)


@pytest.mark.filterwarnings("ignore::circuits.PolarWarning")
@given(codes(), st.sampled_from(["frozen", "utilized"]), st.sampled_from([None, 0, 1]), st.booleans())
def test_every_form_reads_back(code, marks, first, reverse):
    write_frozen(code, "set", mask=first is None, marks=marks, count_from=first or 0, bit_reversed=reverse)
    assert (
        read_frozen("set", code.length, marks=marks, count_from=first, bit_reversed=reverse).frozen
        == code.frozen
    )


@pytest.mark.filterwarnings("ignore::circuits.PolarWarning")
@given(damaged(b"frozen = [0, 1, 2, 4]\n") | damaged(b"1 1 1 0\n1 0 0 0\n"))
def test_a_damaged_file_gives_a_code_or_our_own_error(data):
    Path("set").write_bytes(data)
    with suppress(InputError):
        assert read_frozen("set", 8).length == 8
