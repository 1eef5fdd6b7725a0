"""Successive cancellation in fixed point in the batch engine, held against the automata."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from automata import SC, Block, Simulation
from automata.batch import decode, encode
from automata.batch.layout import layout_of
from automata.batch.subtrees import path_of
from automata.batch.tally import WRONG
from automata.decoders.sc.batch import fixed as engine
from automata.decoders.sc.deciding import decide
from automata.model.fixed import Format
from circuits import Code, FittedCode, InputError
from tests.support import DATA

USUAL = SC(fixed=(6, 5, 1))

TREES = st.recursive(
    st.sampled_from("UUF"), lambda each: st.tuples(each, each).map("2{0[0]}{0[1]}".format), max_leaves=12
)
CODES = TREES.map(Code).filter(lambda code: code.bits and code.length <= 64)
FORMATS = st.sampled_from([2, 3, 4, 6, 7, 8, 8, 9, 15, 16, 16]).flatmap(
    lambda inner: st.integers(max(2, inner - 2), inner).flatmap(
        lambda channel: st.builds(Format, st.just(inner), st.just(channel), st.integers(0, channel))
    )
)


def at_the_edges(fixed, shape, random):
    """Whole numbers that tie, that are clipped, and whose sums are clipped or just are not."""
    most, half = fixed.most_channel, fixed.most_inner // 2
    sizes = [0, 1, 2, half, half + 1, most - 1, most, most, most + 1]
    return random.choice(sizes, shape) * random.choice([1, 1, -1], shape)


def texts(bits):
    return ["".join(map(str, row)) for row in bits.tolist()]


def decided(code, rows, fixed, order="paper", systematic=False, **more):
    return [
        decide(code, row, exact=False, order=order, systematic=systematic, fixed=fixed, **more)
        for row in rows
    ]


def test_every_vector():
    for row in map(json.loads, (DATA / "fixed.jsonl").read_text().splitlines()):
        bits = decode(Code(row["code"]), row["llr"], soft=True, decoder=SC(fixed=row["fixed"]))
        assert bits.tolist() == [int(each < 0) for each in row["heard"]]


@settings(max_examples=60, deadline=None, derandomize=True)
@given(CODES, FORMATS, st.sampled_from(["paper", "natural"]), st.booleans(), st.integers(0, 999))
def test_both_engines_agree(code, fixed, order, systematic, seed):
    random, decoder = np.random.default_rng(seed), SC(fixed=fixed)
    whole = at_the_edges(fixed, (4, code.length), random)
    ratios = (whole + random.choice([0, 0, 0.5, -0.5], whole.shape)) / 2**fixed.fraction
    mode = {"order": order, "systematic": systematic}
    found = texts(decode(code, ratios, soft=True, decoder=decoder, **mode))
    assert found == [each.message for each in decided(code, ratios, fixed, **mode)]
    block = Block.draw(code, llr=ratios[0], decoder=decoder, keep_going=True, seed=seed, **mode)
    heard = Simulation.of(block).finish().heard
    assert list(heard) == [each.value for each in decided(code, ratios[:1], fixed, **mode)[0].heard]
    for kind in (np.int8, np.int16):
        values = whole.clip(np.iinfo(kind).min, np.iinfo(kind).max)
        expected = [each.message for each in decided(code, values / 2**fixed.fraction, fixed, **mode)]
        assert texts(decode(code, values.astype(kind), soft=True, decoder=decoder, **mode)) == expected


@settings(max_examples=60, deadline=None, derandomize=True)
@given(CODES, FORMATS, st.integers(0, 999))
def test_a_count_finds_what_the_receivers_hear(code, fixed, seed):
    random = np.random.default_rng(seed)
    whole = at_the_edges(fixed, (5, code.length), random)
    ratios = np.where(random.random(whole.shape) < 0.8, abs(whole), whole) / 2**fixed.fraction
    ties, first = engine.mistakes(code, ratios, layout_of(code).channel_rows, fixed)
    leaves = [place for place, role in enumerate(str(code)) if role == "U"]
    owners = [leaf for leaf in leaves for _ in range(code.length >> len(path_of(code, leaf)))]
    for row, each in enumerate(decided(code, ratios, fixed, told="0" * code.bits)):
        heard = np.array([symbol.value for symbol in each.heard])
        assert ties[row] == (WRONG if heard.min() < 0 else (heard == 0).sum())
        assert not ties[row] or first[row] == owners[(heard <= 0).argmax()]


@pytest.mark.parametrize("fixed", [Format(8, 8, 1), Format(12, 7, 2)], ids=str)
@pytest.mark.parametrize("longest_wide", [64, pytest.param(8, marks=pytest.mark.thorough)])
def test_every_lane_of_many_blocks_in_any_kind_of_array(fixed, longest_wide, monkeypatch):
    monkeypatch.setattr(engine, "_LONGEST_WIDE", longest_wide)
    code, decoder = Code.classical(64, 37), SC(fixed=fixed)
    values = np.random.default_rng(1).integers(-128, 128, (135, 64), np.int8)
    before, ratios = values.copy(), values / 2**fixed.fraction
    expected = [each.message for each in decided(code, ratios, fixed)]
    forms = [values, np.asfortranarray(values), values.astype(">i2"), values.astype(np.int16), ratios]
    for form in [*forms, ratios.astype(np.float32), np.repeat(values, 2, axis=1)[:, ::2]]:
        assert texts(decode(code, form, soft=True, decoder=decoder)) == expected
    assert decode(code, values[:0], soft=True, decoder=decoder).shape == (0, 37)
    assert (values == before).all()


@pytest.mark.parametrize("fixed", [Format(5, 5, 0), Format(9, 9, 0)], ids=str)
@pytest.mark.parametrize("ties", [1, 2])
def test_subtrees_with_no_frozen_leaf_that_meet_few_ties(fixed, ties):
    code, random = Code.classical(64, 64), np.random.default_rng(ties)
    values = random.choice([-15, -3, -1, 1, 2, 15], (24, 64)).astype(np.int8)
    np.put_along_axis(values[4:], random.integers(64, size=(20, ties)), 0, axis=1)
    for systematic in (False, True):
        found = decode(code, values, soft=True, decoder=SC(fixed=fixed), systematic=systematic)
        assert texts(found) == [each.message for each in decided(code, values, fixed, systematic=systematic)]


def test_only_int8_and_int16_are_taken_as_they_are():
    code, decoder, values = Code("2FU"), SC(fixed=(4, 4, 2)), [2, -3]  # as ratios, both are clipped, and tie
    found = [decode(code, np.array(values, kind), soft=True, decoder=decoder)[0] for kind in "bhilfd"]
    assert found == [1, 1, 0, 0, 0, 0]
    assert decode(code, np.ma.array([9, -3], np.int8, mask=[1, 0]), soft=True, decoder=decoder) == [1]
    assert decoder.decode(code, np.zeros((1, 2))).tolist() == [[0]]


def test_a_code_with_no_message():
    assert decode(Code("2FF"), np.ones((70, 2), np.int8), soft=True, decoder=USUAL).shape == (70, 0)


def test_nan_is_refused_by_its_place():
    with pytest.raises(InputError, match=r"received\[1, 0\] is NaN"):
        decode(Code("2FU"), [[1, np.inf], [np.nan, 1]], soft=True, decoder=USUAL)


@pytest.mark.parametrize(
    ("length", "bits", "fit"), [(24, 6, "puncturing"), (24, 16, "shortening"), (35, 6, "repetition")]
)
def test_a_code_of_any_length_gathers_first(length, bits, fit):
    code, random = FittedCode.classical(length, bits), np.random.default_rng(2)
    assert code.fit == fit
    sent = encode(code, random.integers(2, size=(6, bits)))
    values = np.rint(6 - 12.0 * sent + random.normal(0, 14, sent.shape)).astype(np.int8)
    blocks = [Block.draw(code, llr=row / 2, decoder=USUAL, seed=1) for row in values]
    expected = [
        each.message for each in decided(code.mother, [block.ratios for block in blocks], USUAL.fixed)
    ]
    assert texts(decode(code, values, soft=True, decoder=USUAL)) == expected
    assert texts(decode(code, values / 2, soft=True, decoder=USUAL)) == expected
