"""The batch engine's exact rule, which runs on likelihood ratios, against the automata."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from automata.batch import decode, encode, error_rate
from automata.batch.layout import layout_of
from automata.batch.subtrees import path_of, subtrees
from automata.batch.tally import MOST_GUESSES, WRONG
from automata.decoders.sc.batch import exact
from automata.decoders.sc.deciding import decide
from automata.decoders.sc.kernels.exact.rules import limits, to_odds
from automata.decoders.sc.kernels.noise.decoders import decode_values
from automata.decoders.sc.kernels.noise.mistakes import count_mistakes
from circuits import Code
from circuits.channels import AWGN, BSC
from tests.support import codes

INF = np.inf
MODE = {"exact": True, "order": "paper", "systematic": False}


def sprinkled(random, shape):
    special = random.choice([0, 1e-300, 1e-12, 699, 701, 1e300, INF], shape)
    return np.where(random.random(shape) < 0.2, special, random.exponential(3, shape))


SIZES = {
    "moderate": lambda random, shape: random.exponential(3, shape),
    "any": lambda random, shape: 10 ** random.uniform(-300, 300, shape),
    "small": lambda random, shape: 10 ** random.uniform(-12, 0, shape),
    "large": lambda random, shape: random.uniform(0, 10 ** random.uniform(1.5, 3.2), shape),
    "equal": lambda random, shape: np.full(shape, BSC(0.11).unit),
    "nearly equal": lambda random, shape: 2 + random.normal(size=shape) * 10 ** random.uniform(-15, -7),
    "sprinkled": sprinkled,
}


def drawn(kind, seed, shape):
    random = np.random.default_rng(seed)
    wrong = random.random(shape) < random.choice([0.02, 0.1, 0.5], (shape[0], 1))
    return SIZES[kind](random, shape) * np.where(wrong, -1, 1)


def wires_of(code, ratios):
    wires = np.zeros((2, code.length, len(ratios)))
    wires[1, layout_of(code).channel_rows] = ratios.T
    return wires.reshape(-1)


def counted(code, ratios):
    ties, first = np.empty((2, len(ratios)), np.int64)
    exact.exact_counter(subtrees(code), wires_of(code, ratios))(ties, first)
    return ties, first


@pytest.fixture
def retried(monkeypatch):
    """The blocks that were decoded a second time."""
    blocks, narrowed = [], exact._narrowed

    def noting(arrived, some, room):
        blocks.extend(some)
        return narrowed(arrived, some, room)

    monkeypatch.setattr(exact, "_narrowed", noting)
    return blocks


@pytest.mark.parametrize("kind", SIZES)
@settings(max_examples=8)
@given(codes() | st.sampled_from([Code.classical(64, 40), Code.classical(64, 24).prune()]), st.integers(0))
def test_decisions_and_losses_are_those_of_the_automata(kind, code, seed):
    ratios = drawn(kind, seed, (6, code.length))
    messages, (ties, _) = decode(code, ratios, soft=True, exact=True), counted(code, ratios)
    for row, message, verdict in zip(ratios.tolist(), messages, ties, strict=True):
        assert "".join(map(str, message)) == decide(code, row, **MODE).message
        heard = [each.value for each in decide(code, row, told="0" * code.bits, **MODE).heard]
        assert verdict == (WRONG if min(heard, default=0) < 0 else min(heard.count(0), MOST_GUESSES))


@pytest.mark.parametrize("kind", SIZES)
@pytest.mark.parametrize(
    ("length", "bits", "blocks"),
    [(2, 1, 500), (8, 7, 500), (16, 5, 500), (256, 200, 50), (1024, 300, 3)]
    + [pytest.param(2**n, 2**n // 2, 2 ** (18 - n), marks=pytest.mark.thorough) for n in (3, 10, 16)],
)
def test_many_and_long_blocks_end_as_on_log_likelihood_ratios(kind, length, bits, blocks):
    code, ratios = Code.classical(length, bits), drawn(kind, 1, (blocks, length))
    tree, wires = subtrees(code), wires_of(code, ratios)
    quick, slow = np.zeros((2, -(-ratios.size // 8)), np.uint64)
    exact.exact_decoder(tree, wires, quick)()
    decode_values(tree, wires, True, slow.view(np.uint8), slow)
    assert np.array_equal(quick, slow)
    (ties, first), expected = counted(code, ratios), np.empty((2, blocks), np.int64)
    count_mistakes(tree, wires, True, *expected)
    assert np.array_equal(ties, expected[0]) and np.array_equal(first[ties > 0], expected[1, ties > 0])


def test_a_parity_check_does_not_always_flip_its_weakest_input(retried):
    code, ratios = Code("22FU2UU"), [1.0, -9.0, 1.1, 1.2]
    codeword = encode(code, decode(code, ratios, soft=True, exact=True))
    assert "".join(map(str, codeword)) == decide(code, ratios, **MODE).codeword == "0110" and not retried


def test_large_ratios_that_disagree_are_still_told_apart():
    sizes = [0, 1e-300, 1, 300, 650, 699, 701, 800, 1e300, INF]
    ratios = np.array([(y, -z) for y, z in product(sizes, repeat=2)])
    y, z = np.abs(ratios.T)
    assert np.array_equal(decode(Code("2FU"), ratios, soft=True, exact=True)[:, 0], z > y)
    ties, first = counted(Code("2FU"), ratios)
    assert np.array_equal(ties, np.where(z > y, WRONG, z == y))
    assert {path_of(Code("2FU"), leaf) for leaf in first[ties > 0]} == {"+"}


@pytest.mark.parametrize("ebn0", [2, 10, 30])
def test_ordinary_blocks_need_no_second_try(ebn0, retried):
    code, channel = Code.classical(1024, 512, AWGN(ebn0=2)), AWGN(ebn0=ebn0).at_rate(0.5)
    ratios = np.random.default_rng(1).normal(1, channel.sigma, (200, 1024)) * 2 / channel.sigma**2
    assert decode(code, ratios, soft=True, exact=True).any() == (ebn0 == 2)
    assert bool(error_rate(code, channel, exact=True, max_blocks=256, seed=1).errors) == (ebn0 == 2)
    assert not retried
    decode(code, np.zeros(1024), soft=True, exact=True)
    assert retried == [0]


def test_odds_are_within_half_of_the_margin_that_a_decision_needs():
    ratios, odds = np.linspace(-699.9, 699.9, 100_000), np.empty(100_000)
    to_odds(ratios, odds)
    assert np.abs(np.log(odds * np.sign(ratios)) + np.abs(ratios)).max() < (1 - limits(1)[0]) / 2
