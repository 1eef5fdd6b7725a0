import csv
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from circuits import Circuit, Code, InputError, LimitError, PolarWarning
from circuits.channels import exact_erasure
from circuits.code import log2_union_bound
from circuits.support.text.names import DEVICES
from tests.support import DATA, EXAMPLE, HAMMING, codes

GALLERY = list(csv.DictReader((DATA / "gallery.csv").read_text().splitlines()))


def utilized(code):
    return set(range(code.length)) - set(code.frozen)


def test_the_worked_example():
    assert (EXAMPLE.length, EXAMPLE.bits, EXAMPLE.rate) == (8, 2, Fraction(1, 4))
    assert EXAMPLE.tau_distribution == {2: Fraction(1, 2), 3: Fraction(1, 2)}
    assert (EXAMPLE.expected_tau, EXAMPLE.devices) == (Fraction(5, 2), 20)
    erasures = EXAMPLE.erasures(0.5)
    printed = [0.9375, 0.80859375, 0.31640625, 0.68359375, 0.19140625, 0.0625]
    assert [erasures[leaf.path] for leaf in EXAMPLE.leaves] == printed


@pytest.mark.parametrize("row", GALLERY, ids=lambda row: row["tree"])
def test_the_gallery(row):
    code = Code(row["tree"])
    in_graph = sum(kind in DEVICES for _, kind in Circuit(code).graph.nodes(data="kind"))
    assert (code.length, code.devices, in_graph) == (int(row["length"]), *[int(row["devices"])] * 2)


@given(codes())
def test_text_repr_and_pickle_round_trip(code):
    assert Code(str(code)) == eval(repr(code)) == pickle.loads(pickle.dumps(code)) == code
    assert hash(Code(str(code).lower())) == hash(code)


def test_a_code_is_immutable():
    with pytest.raises(AttributeError, match="immutable"):
        EXAMPLE.bits = 3


@given(codes())
def test_the_leaves_share_out_the_block_and_the_message(code):
    assert sum(leaf.copies for leaf in code.leaves) == code.length
    bits = [leaf.first_bit + k for leaf in code.leaves if leaf.role == "utilized" for k in range(leaf.copies)]
    assert bits == list(range(code.bits))
    assert code.devices == sum(leaf.copies * len(leaf.path) for leaf in code.leaves)


@given(codes(), st.sampled_from([0, 0.001, 0.3, 0.5, 0.999, 1]))
def test_erasures_and_the_union_bound_equal_exact_fractions(code, z):
    exact = {vertex.path: exact_erasure(z, vertex.path) for vertex in code.vertices()}
    assert code.erasures(z) == pytest.approx({path: float(z) for path, z in exact.items()}, rel=1e-12, abs=0)
    bound = float(sum(exact[leaf.path] * leaf.copies for leaf in code.leaves if leaf.role == "utilized"))
    assert code.union_bound(z) == pytest.approx(bound, rel=1e-12, abs=0)
    assert 2 ** log2_union_bound(code, z) == pytest.approx(bound, rel=1e-12, abs=0)


def test_the_union_bound_keeps_its_logarithm_where_doubles_underflow():
    assert log2_union_bound(Code.classical(4096, 1), 0.5) == -4096


def test_classical_codes():
    assert utilized(Code.classical(32, 6, 0.3)) == {15, 23, 27, 29, 30, 31}
    assert utilized(Code.classical(4, 2, 0.3)) == {2, 3}
    assert [str(Code.classical(*size)) for size in [(1, 0), (1, 1), (2, 0), (2, 2)]] == [
        "F",
        "U",
        "2FF",
        "2UU",
    ]
    assert Code.classical(1024, 512, 0.35).union_bound(0.35) == pytest.approx(4.598e-2, rel=2e-4)
    assert Code.classical(1024, 512, 0.1).union_bound(0.1) == pytest.approx(2.606e-17, rel=2e-4, abs=0)


@pytest.mark.filterwarnings("ignore:.*looks inverted")
@given(codes())
def test_a_frozen_set_and_a_ranking_give_the_code_back(code):
    full = Code.from_frozen(code.length, code.frozen)
    assert full.prune() == code.prune()
    assert Code.from_ranking(code.length, code.bits, code.ranking()) == full


@given(codes())
def test_pruning_leaves_a_split_only_above_both_roles(code):
    pruned = code.prune()
    assert "2FF" not in str(pruned)
    assert "2UU" not in str(pruned)
    assert pruned.rate == code.rate
    assert pruned.expected_tau <= code.expected_tau


def test_selective_polarization():
    assert Code("22FF2FU").split("-+") == Code("22F2FF2FU")
    assert Code("22FF2FU").split("W♭♯", "++").replace("-++", "U") == Code("22F2FU2F2UU")
    assert HAMMING.replace("", "U") == Code("U")
    assert HAMMING.replace("+", "F") == Code("222FF2FUF")
    with pytest.raises(InputError, match="split already"):
        HAMMING.split("+")
    with pytest.raises(InputError, match="no vertex W♯♯♭"):
        EXAMPLE.split("++-")


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "empty"),
        ("2FX", "'X' at position 3"),
        ("2 F\n U U", "extra letters from position 8"),
        ("22FU", "position 4 with 1 subtree missing"),
        (None, "must be a string"),
    ],
)
def test_a_malformed_code_is_refused_with_its_position(text, complaint):
    with pytest.raises(InputError, match=complaint):
        Code(text)


def test_depth_64_is_the_limit():
    deepest = Code("2F" * 64 + "U")
    assert (deepest.length, deepest.bits, deepest.devices) == (2**64, 1, 2**65 - 2)
    assert log2_union_bound(deepest, 0.5) == -(2**64)
    for text in ("2F" * 65 + "U", "2" * 65 + "F" * 66):
        with pytest.raises(LimitError, match="depth 64"):
            Code(text)


@given(st.text("22FU0fu \nX♭", max_size=12))
def test_any_text_is_a_code_or_our_own_error(text):
    letters = "".join(text.split()).upper().replace("0", "F")
    rest = letters.replace("U", "F")
    while "2FF" in rest:
        rest = rest.replace("2FF", "F")
    if rest == "F":
        assert str(Code(text)) == letters
    else:
        with pytest.raises(InputError):
            Code(text)


def test_masks_and_whole_floats_mean_what_they_say():
    mask = np.isin(range(8), HAMMING.frozen)
    assert Code.from_frozen(8.0, mask) == Code.from_frozen(8, mask.tolist()) == HAMMING
    assert Code.from_frozen(8, np.ma.array([0.0, 1, 2, 4])) == Code.classical(8.0, np.float32(4)) == HAMMING
    assert Code.from_ranking(8.0, 4.0, np.array(HAMMING.ranking(), float)) == HAMMING
    assert Code.grow(0.5, 3.0, 0.5) == EXAMPLE


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: Code.from_frozen(8, [True, False]), "must have N = 8 items"),
        (lambda: Code.from_frozen(8, [0, 1.5]), "whole number"),
        (lambda: Code.from_frozen(8, np.array(3)), "must be a list"),
        (lambda: Code.from_frozen(2, {0: True, 1: False}), "only the keys"),
        (lambda: Code.from_frozen(8, np.ma.masked_equal([0, 1, 2], 2)), "masked items"),
        (lambda: Code.from_ranking(4, 2, {3, 2, 1, 0}), "a set has no order"),
    ],
)
def test_a_list_that_is_not_clear_is_refused(call, complaint):
    with pytest.raises(InputError, match=complaint):
        call()


@pytest.mark.parametrize(
    "call",
    [lambda: Code.from_frozen(8, [3, 5, 6, 7]), lambda: Code.from_ranking(8, 4, HAMMING.ranking()[::-1])],
)
def test_an_inverted_code_is_warned_of_once_at_the_callers_line(call):
    with pytest.warns(PolarWarning, match="looks inverted") as caught:
        assert call().frozen == (3, 5, 6, 7)
    assert [warning.filename for warning in caught] == [__file__]
