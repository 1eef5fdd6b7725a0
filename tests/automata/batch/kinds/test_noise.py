"""Counting on the noisy channels, against the automata and against sums that can be done by hand."""

import math
from collections import Counter
from itertools import product

import numpy as np
import pytest

from automata import Block, Simulation
from automata.batch.kernels.draws.gaussian import fill_gaussian, transform
from automata.batch.kernels.draws.randomness import stream
from automata.batch.kinds import count_chunk
from automata.batch.tally import WRONG
from automata.decoders.sc.batch.noise import failing_block
from automata.decoders.sc.deciding import decide
from automata.diagnosis.failures import NoFailurePossible
from circuits import Code, InputError
from circuits.channels import AWGN, BSC
from tests.batching import chunk_of, decoding_by, failure_of
from tests.support import HAMMING

CODES = [Code.classical(32, 16), Code.classical(32, 20).prune(), Code("222UF2FU2U2FU"), Code("U")]


def count(code, channel, blocks, keep=0, start=0, **decoding):
    channel = channel.at_rate(Code(str(code)).rate)
    return count_chunk(chunk_of(str(code), channel, False, 1, start, blocks, keep, decoding_by(**decoding)))


def fits(seen, trials, chance):
    return abs(seen - trials * chance) <= 4 * math.sqrt(trials * chance * (1 - chance))


def tail(deviations):
    return math.erfc(deviations / math.sqrt(2)) / 2


def verdict(code, ratios, exact):
    """What a tally should say of a block of zeros."""
    decided = decide(code, ratios, exact=exact, order="paper", systematic=False, told="0" * code.bits)
    heard = [each.value for each in decided.heard]
    return WRONG if min(heard) < 0 else heard.count(0)


@pytest.mark.parametrize("code", CODES, ids=str)
@pytest.mark.parametrize("channel", [BSC(0.11), BSC(0.5), AWGN(esn0=-2)], ids=repr)
@pytest.mark.parametrize("exact", [False, True])
def test_every_failure_fails_on_the_automata_at_the_leaf_that_was_counted(code, channel, exact):
    tally, failures = count(code, channel, 30, keep=30, exact=exact)
    assert len(failures) == tally.errors > 0 and tally.blocks == 30
    assert Counter(verdict(code, each, exact) for each in failures) == Counter(tally.blind) - Counter({0: 30})
    leaves = Counter()
    for seed, noise in enumerate(failures):
        mode = {"order": ("paper", "natural")[seed % 2], "systematic": seed % 3 == 0}
        block = failing_block(Block.draw(code, channel=channel, exact=exact, seed=seed, **mode), noise)
        leaves[Simulation.of(block).finish().block_error.leaf] += 1
    assert leaves == tally.leaves


@pytest.mark.parametrize("exact", [False, True])
def test_ties_and_wrong_decisions_on_a_bsc_have_their_exact_chances(exact):
    channel, chances = BSC(0.11), Counter()
    for signs in product([1, -1], repeat=8):
        chance = 0.11 ** signs.count(-1) * 0.89 ** signs.count(1)
        chances[verdict(HAMMING, [sign * channel.unit for sign in signs], exact)] += chance
    tally = count(HAMMING, channel, 100_000, exact=exact).tally
    assert set(tally.blind) == set(chances) > {0, WRONG}
    assert all(fits(tally.blind[c], 100_000, chances[c]) for c in chances)


def test_repetition_and_no_code_have_the_rates_of_bpsk():
    channel, chance = AWGN(ebn0=3), tail(math.sqrt(2 * 10**0.3))
    assert fits(count("222FF2FF22FF2FU", channel, 200_000).tally.errors, 200_000, chance)
    wrong = count("2UU", channel, 200_000, bit_errors=True, systematic=True).tally.bit_errors
    assert fits(wrong[1], 200_000, 2 * chance * (1 - chance)) and fits(wrong[2], 200_000, chance**2)


def test_bit_errors_come_from_the_same_blocks_and_are_fewer_in_a_systematic_code():
    code, channel = Code.classical(128, 64), AWGN(ebn0=2)
    blocks = count(code, channel, 9001).tally
    plain, shown = (
        count(code, channel, 9001, bit_errors=True, systematic=each).tally for each in (False, True)
    )
    assert blocks.blind == plain.blind == shown.blind and not blocks.bit_errors
    assert sum(plain.bit_errors.values()) == sum(shown.bit_errors.values()) == blocks.errors
    wrong = [sum(w * n for w, n in each.bit_errors.items()) for each in (plain, shown)]
    assert wrong[0] > 1.5 * wrong[1]


def test_a_tie_is_a_wrong_bit_half_of_the_time():
    tally = count("2FU", BSC(0.5), 10_000, bit_errors=True).tally
    assert tally.blind == {1: 10_000} and fits(tally.bit_errors[1], 10_000, 0.5)


@pytest.mark.parametrize("channel", [BSC(0), AWGN(ebn0=40)], ids=repr)
@pytest.mark.parametrize("exact", [False, True])
def test_a_clean_channel_loses_nothing(channel, exact):
    assert count(CODES[0], channel, 1000, keep=1, exact=exact, bit_errors=True).tally.blind == {0: 1000}


def test_chunks_repeat_and_are_independent():
    first, again, later = (count(HAMMING, AWGN(esn0=-5), 50, 3, start).failures for start in (0, 0, 50))
    assert first == again and len(first) == 3 and not set(first[0]) & set(np.ravel(later))


@pytest.mark.parametrize("channel", [BSC(0.001), AWGN(ebn0=8)], ids=repr)
def test_a_rare_failure_is_found_and_fails_with_the_message_that_was_asked_for(channel):
    block = failure_of(HAMMING, channel, seed=1, message="1011", order="natural")
    assert block.message == "1011" and Simulation.of(block).finish().block_error
    assert block == failure_of(HAMMING, channel, seed=1, message="1011", order="natural")


def test_the_search_gives_up():
    with pytest.raises(InputError, match=r"none of 5,000 blocks failed .* too rare"):
        failure_of(HAMMING, AWGN(ebn0=10), seed=1, most_blocks=5000)
    with pytest.raises(InputError, match=r"union bound .* too rare"):
        failure_of(HAMMING, AWGN(ebn0=40))
    for code, channel in ((HAMMING, BSC(0)), (Code("2FF"), BSC(0.1))):
        with pytest.raises(NoFailurePossible):
            failure_of(code, channel)


def test_gaussian_values_have_their_tails_and_are_independent():
    values, state, seen, rounds = np.empty(2**20), stream(1), Counter(), 32
    for _ in range(rounds):
        fill_gaussian(values, 0.0, 1.0, state)
        seen.update({(edge, "above"): np.count_nonzero(values > edge) for edge in (0, 1, 2, 3, 4, 4.5)})
        seen.update({(edge, "below"): np.count_nonzero(values < -edge) for edge in (0.5, 3, 4, 4.5)})
    assert all(fits(number, rounds * len(values), tail(edge)) for (edge, _), number in seen.items())
    for lag, power in product((1, 32, 256, 512, 1024), (1, 2)):
        assert abs(np.corrcoef(values[lag:] ** power, values[:-lag] ** power)[0, 1]) < 4 / 2**10


def test_the_far_tail_is_box_and_mullers_to_single_precision():
    """No sample reaches it, so the bits are chosen."""
    random = np.random.default_rng(1)
    coarse = np.append(0, 2 ** random.uniform(-1, 30.9, 9999)).astype(np.int32)
    rest = np.append(0, random.integers(-(2**31), 2**31, 9999)).astype(np.int32)
    pairs = np.empty((2, len(rest)), np.float32)
    transform(np.append(coarse, rest), pairs.reshape(-1))
    radius = np.sqrt(-2 * np.log((coarse + ((rest & 1023) + 0.5) / 1024) / 2**31))
    point = radius * np.exp(1j * ((rest >> 11) + 0.5) * np.pi / 2**22)
    expected = np.where(rest & 1024, [point.imag, point.real], [point.real, point.imag])
    assert np.abs(pairs - expected).max() < 2e-6 and pairs.max() > 7.6
