"""`decode` on log-likelihood ratios, against the automata."""

import json
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from automata import Block, Simulation
from automata.batch import decode, encode
from automata.batch.subtrees import subtrees
from automata.decoders.sc.deciding import decide
from automata.decoders.sc.kernels.noise.decoders import decode_values
from automata.decoders.sc.kernels.noise.rules import rule_1
from automata.model.soft import box_plus, min_sum
from circuits import Code, InputError
from circuits.channels import BSC
from tests.support import DATA, EXAMPLE, HAMMING, codes

INF = np.inf
SIZES = [0, 5e-324, 1e-300, 1e-9, 0.3, 1, 2.5, 39.9, 40.1, 800, 1e308, INF]
KINDS = {
    "gaussian": lambda random, shape: random.normal(0.5, 2, shape),
    "bsc": lambda random, shape: random.choice([-1, 1], shape) * BSC(0.11).unit,
    "quantized": lambda random, shape: random.integers(-3, 4, shape).astype(float),
    "extreme": lambda random, shape: random.choice([-1, 1], shape) * random.choice(SIZES, shape),
}


def texts(messages):
    return ["".join(map(str, row)) for row in messages.tolist()]


@settings(max_examples=60)
@given(codes(), st.sampled_from(list(KINDS)), st.sampled_from(["paper", "natural"]), *[st.booleans()] * 2)
def test_it_decides_as_the_automata_do(code, kind, order, systematic, exact):
    mode = {"order": order, "systematic": systematic, "exact": exact}
    ratios = KINDS[kind](np.random.default_rng(1), (2, code.length))
    blocks = [Block(code, "0" * code.bits, llr=row, keep_going=True, **mode) for row in ratios]
    delivered = [Simulation.of(block).finish().decoded for block in blocks]
    assert texts(decode(code, ratios, soft=True, **mode)) == delivered


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("code", [Code.classical(64, 40), Code.classical(64, 24).prune()])
@pytest.mark.parametrize("exact", [False, True])
def test_a_block_is_decided_alike_alone_and_among_others(code, kind, exact):
    mode = {"order": "paper", "systematic": False, "exact": exact}
    ratios = KINDS[kind](np.random.default_rng(2), (300, code.length))
    together = texts(decode(code, ratios, soft=True, **mode))[-60:]
    assert together == texts(np.array([decode(code, row, soft=True, **mode) for row in ratios[-60:]]))
    assert together == [decide(code, row, **mode).message for row in ratios[-60:].tolist()]


@pytest.mark.parametrize("text", ["22FF2FU", "22FU2UU", "22FUU", "22UU2UU"])
def test_each_direct_subtree_on_every_small_input(text):
    code, mode = Code(text), {"order": "paper", "systematic": False, "exact": False}
    for row in product([-2.0, -1.0, 0.0, 1.0, 3.0], repeat=4):
        assert texts(decode(code, [row], soft=True)) == [decide(code, row, **mode).message]


def test_a_parity_check_is_decided_without_walking_down():
    wires, words = np.array([0, 0, 0, 0, 3, -2, 5, 4], float), np.zeros(1, np.uint64)
    decode_values(subtrees(Code("22FU2UU")), wires, False, words.view(np.uint8), words)
    assert not words.any() and wires[2:4].tolist() == [3, -2]  # where rule 2 would have left its sums


@pytest.mark.parametrize("rule", [min_sum, box_plus])
def test_rule_1_rounds_as_the_devices_do(rule):
    sizes = [*SIZES, *np.random.default_rng(1).exponential(5, 40).tolist()]
    y, z = zip(*product([*sizes, -0.7, -INF], repeat=2), strict=True)
    wires = np.array([*y, *y, *y, *z], float)
    rule_1(wires, len(y), rule is box_plus)
    assert wires[len(y) : 2 * len(y)].tolist() == list(map(rule, y, z))


def test_the_rows_of_the_reference_model():
    for row in map(json.loads, (DATA / "soft.jsonl").read_text().splitlines()):
        for key, exact in (("heard", False), ("heard_exact", True)):
            if all(row[key]):
                decided = decode(Code(row["code"]), row["llr"], soft=True, exact=exact)
                assert decided.tolist() == [int(each < 0) for each in row[key]]


def test_arrays_of_any_type_and_shape_are_read_and_left_as_they_were():
    messages = np.random.default_rng(1).integers(2, size=(3, 5, 4))
    signs = 1 - 2 * encode(HAMMING, messages).astype(np.int8)
    for ratios in (
        signs,
        signs.astype("f2"),
        signs.astype(">f8"),
        np.asfortranarray(signs * INF),
        signs * 2.5,
    ):
        before = ratios.copy()
        assert np.array_equal(decode(HAMMING, ratios, soft=True), messages)
        assert np.array_equal(ratios, before) and ratios.flags.writeable
    assert decode(HAMMING, np.empty((0, 8)), soft=True).shape == (0, 4)
    assert decode(Code("2FU"), np.ma.array([np.nan, -1], mask=[1, 0]), soft=True).tolist() == [1]


@pytest.mark.parametrize(
    ("received", "says"),
    [
        ([[1] * 8, [1, 1, np.nan, 1, 1, 1, 1, 1]], r"received\[1, 2\] is NaN"),
        ([1.0] * 7, "N = 8 values"),
        ([[1.0] * 8, [1.0]], "rows differ"),
        ([1j] * 8, "log-likelihood ratios"),
        ("01010101", "log-likelihood ratios"),
        (np.ones(8, np.uint8), "holds no sign"),
    ],
)
def test_bad_ratios_are_refused(received, says):
    with pytest.raises(InputError, match=says):
        decode(EXAMPLE, received, soft=True)


def test_exact_needs_soft():
    with pytest.raises(InputError, match="soft=True"):
        decode(EXAMPLE, "00000000", exact=True)
