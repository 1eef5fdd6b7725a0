"""Z on noise, held against a table, exact sums, closed forms and a simulation."""

import math
from collections import Counter
from decimal import Decimal, localcontext

import numpy as np
import pytest

from circuits import AWGN, BSC, Code, InputError, stopping_time
from circuits.channels import leanings, log2_erasure_at
from circuits.channels.evolution import Evolution, NoisyChannels
from circuits.code import log2_union_bound

HALF = [BSC(0.11), AWGN(esn0=-2.82)]  # both of capacity 1/2


def descend(row, depth):
    for _ in range(depth):
        row = row.children()
    return row


def test_the_table_at_p_011():
    table = {"-": 0.79363, "+": 0.39160, "--": 0.92897, "-+": 0.62985, "+-": 0.57262, "++": 0.15335}
    table["++-"] = 0.25930
    found = Code.classical(8, 4).erasures(BSC(0.11))
    assert {path: found[path] for path in table} == pytest.approx(table, abs=1e-5)


def exact_leaves(channel, depth):
    """The Z of each leaf, for a channel given as the chances of some crossover probabilities."""
    if depth == 0:
        return [sum(2 * weight * (p * (1 - p)).sqrt() for p, weight in channel.items())]
    flat, sharp = Counter(), Counter()
    for p, first in channel.items():
        for q, second in channel.items():
            odd = p * (1 - q) + q * (1 - p)
            flat[odd] += first * second
            sharp[p * q / (1 - odd)] += first * second * (1 - odd)
            sharp[min(p * (1 - q), q * (1 - p)) / odd] += first * second * odd
    return exact_leaves(flat, depth - 1) + exact_leaves(sharp, depth - 1)


@pytest.mark.parametrize("p", ["1e-30", "1e-9", "0.01", "0.11", "0.4", "0.49999"])
def test_z_and_one_less_z_keep_their_digits(p):
    with localcontext(prec=200):
        exact = [float(min(z, 1 - z).ln()) for z in exact_leaves({Decimal(p): 1}, 4)]
    assert descend(BSC(p).row(0), 4).log2_y * math.log(2) == pytest.approx(exact, abs=1e-3)


def test_gaussian_noise_at_both_ends():
    strong, weak = AWGN(esn0=40), AWGN(esn0=-100)
    assert log2_erasure_at(strong, "+++", 3) == pytest.approx(-8e4 / math.log(2), abs=1e-6)
    assert log2_erasure_at(strong, "---", 3) == pytest.approx(3 - 1e4 / math.log(2), abs=1e-3)
    # Weak ratios multiply: E[tanh²(L/2)] = 2·(1 − Z), and ♭ squares it.
    assert descend(weak.row(0), 3).log2_y[0] == pytest.approx(8 * math.log2(2e-10) - 1, abs=1e-3)


def heard(ratios):
    """What reaches each leaf with the exact rule, when zeros are sent and all feedback is right."""
    wires = ratios[np.newaxis]
    while wires.shape[1] > 1:
        y, z = wires[:, 0::2], wires[:, 1::2]
        flat = np.logaddexp(0, y + z) - np.logaddexp(y, z)
        wires = np.stack([flat, y + z], axis=1).reshape(-1, *y.shape[1:])
    return wires[:, 0]


@pytest.mark.thorough
@pytest.mark.parametrize("noise", HALF, ids=repr)
def test_each_leaf_fits_a_simulation_at_256(noise):
    random, shape = np.random.default_rng(1), (256, 4000)
    if isinstance(noise, BSC):
        ratios = heard(np.where(random.random(shape) < noise.crossover, -noise.unit, noise.unit))
    else:
        ratios = heard(2 * random.normal(1, noise.sigma, shape) / noise.sigma**2)

    evolution = Evolution(noise)
    z = descend(NoisyChannels.of(noise, evolution=evolution), 8).erasure
    evolution.softness(8)
    weight, each_z, _ = map(np.exp, evolution.deepest)
    rate = (weight * (1 - np.sqrt(1 - each_z**2)) / 2).sum(axis=1)
    wrong = np.where(np.abs(ratios) < 1e-12, 0.5, ratios < 0)
    for expected, drawn in ((z, 1 / np.cosh(ratios / 2)), (rate, wrong)):
        error = np.maximum(drawn.std(axis=1), 0.05) / math.sqrt(shape[1])
        assert np.abs((drawn.mean(axis=1) - expected) / error).max() < 4.5
    assert np.all(rate <= z / 2 * 1.001)


def test_the_gaussian_approximation_is_exact_on_a_gaussian_channel():
    for decibels in (-60, -12, -1.6, -1.55, 0, 4, 9, 30):
        noise = AWGN(esn0=decibels)
        approximate = NoisyChannels.of(noise, evolution=Evolution(noise, depth=0)).children()
        assert approximate.log2_y == pytest.approx(noise.row(0).children().log2_y, abs=2e-3)


@pytest.mark.parametrize("noise", [*HALF, BSC(0), BSC(0.5), AWGN(esn0=40), AWGN(esn0=-100)], ids=repr)
def test_a_ranking_follows_the_laws_of_every_channel(noise):
    quality = -np.argsort(Code.classical(32, 32).ranking(noise))
    assert leanings(quality) == (5 * 16, 4 * 8)


def test_perfect_and_useless_channels():
    assert (Code.grow(BSC(0), 10), Code.grow(BSC(0.5), 10)) == (Code("U"), Code("F"))
    code = Code.classical(8, 4)
    assert (code.union_bound(BSC(0)), code.union_bound(BSC(0.5))) == (0, 4)
    assert log2_union_bound(code, AWGN(esn0=40)) == pytest.approx(-4e4 / math.log(2), abs=5)


def test_growing_past_the_evolved_depth_follows_the_rule():
    noise, threshold = HALF[0], 2 ** (-6 * 14 / 5)
    code, law = Code.grow(noise, 14), stopping_time(noise, 14)
    z = code.erasures(noise)
    for path, role, *_ in code.vertices():
        splits = len(path) < 14 and min(z[path], 1 - z[path]) > threshold
        assert role == ("split" if splits else "utilized" if z[path] <= threshold else "frozen")
    assert (law.expected_tau, law.rate) == (code.expected_tau, code.rate)
    assert law.expected_capacity == pytest.approx(noise.capacity, abs=0.02)
    sampled = stopping_time(noise, 14, samples=20_000, seed=1)
    assert abs(sampled.expected_tau - law.expected_tau) < 4 * sampled.standard_error


def test_a_target_takes_the_largest_k():
    noise = AWGN(esn0=0)
    code = Code.classical(64, erasure=noise, target=1e-3)
    assert code.union_bound(noise) <= 1e-3 < Code.classical(64, code.bits + 1, noise).union_bound(noise)


def test_ebn0_is_at_the_rate_of_the_code():
    given, same = AWGN(ebn0=2), AWGN(esn0=2 + 10 * math.log10(1 / 4))
    code = Code.classical(128, 32, given)
    assert code == Code.classical(128, 32, same) != Code.classical(128, 32, AWGN(esn0=2))
    assert code.union_bound(given) == pytest.approx(code.union_bound(same))
    for unknown in (lambda: Code.grow(given, 4), lambda: Code.classical(8, erasure=given, target=0.1)):
        with pytest.raises(InputError, match="give Es/N0"):
            unknown()
