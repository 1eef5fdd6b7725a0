"""Codes are designed for a user's channel through its `transmit` alone."""

import copy
import math
import pickle
import runpy
from dataclasses import dataclass

import numpy as np
import pytest

from automata.batch import error_rate
from circuits import AWGN, BEC, BSC, Channel, Code, InputError, PolarWarning, stopping_time
from tests.support import ROOT

Rayleigh, GilbertElliott, Qam16 = (
    runpy.run_path(str(ROOT / "examples" / f"{file}.py"))[name]
    for file, name in [
        ("rayleigh_fading", "Rayleigh"),
        ("gilbert_elliott", "GilbertElliott"),
        ("qam16", "Qam16"),
    ]
)


@dataclass
class Flips(Channel):
    p: float
    scale: float = 1

    def transmit(self, codewords, rng):
        heard = codewords ^ (rng.random(codewords.shape) < self.p)
        return (1 - 2 * heard) * self.scale * math.log(1 / self.p - 1)


@dataclass
class Gaussian(Channel):
    esn0: float

    def transmit(self, codewords, rng):
        mean = 4 * 10 ** (self.esn0 / 10)
        return rng.normal((1 - 2 * codewords) * mean, math.sqrt(2 * mean))


@dataclass
class Erases(Channel):
    chance: object  # one number, or one for each position
    order: str = "paper"

    def transmit(self, codewords, rng):
        return np.where(rng.random(codewords.shape) < self.chance, 0, np.where(codewords, -np.inf, np.inf))


@pytest.mark.parametrize(
    ("own", "ours"), [(Flips(0.06), BSC(0.06)), (Gaussian(-1), AWGN(esn0=-1)), (Erases(0.4), BEC(0.4))]
)
def test_a_copy_of_our_channel_gets_our_codes(own, ours):
    for size in ({"bits": 8}, {"rate": 0.5}, {"bits": 240}, {"target": 1e-6}):
        mine, theirs = (Code.classical(256, channel=each, **size) for each in (own, ours))
        assert len(set(mine.frozen) ^ set(theirs.frozen)) <= 2
        assert mine.sampling.doubtful <= 4
    found, true = (np.log(list(mine.erasures(each).values())) for each in (own, ours))
    assert true.min() < -100
    assert found == pytest.approx(true, rel=0.01, abs=0.005)
    assert mine.ranking(own)[:8] == mine.ranking(ours)[:8]
    grown = Code.grow(channel=own, depth=8)
    assert grown.devices == pytest.approx(Code.grow(channel=ours, depth=8).devices, rel=0.01)
    assert stopping_time(channel=own, depth=8).expected_tau == grown.expected_tau


def test_a_tree_deeper_than_any_block(monkeypatch):
    monkeypatch.setattr("circuits.channels.own._STAND_IN_DEPTH", 6)
    mine, theirs = (stopping_time(each, 60, samples=5000, seed=1) for each in (Erases(0.4), 0.4))
    assert mine.expected_tau == pytest.approx(theirs.expected_tau, abs=5 * theirs.standard_error)
    with pytest.warns(PolarWarning, match="sampled only to depth 6"):
        stopping_time(GilbertElliott(0.2, 8), 60, samples=10)


def test_an_asymmetric_channel_is_sampled_with_random_words():
    class Decays(Channel):
        def transmit(self, codewords, rng):
            return np.where(codewords & (rng.random(codewords.shape) > 0.25), -np.inf, math.log(4))

    assert Code.classical(16, 8).erasures(Decays())[""] == pytest.approx(math.sqrt(0.25), abs=0.005)


@pytest.mark.parametrize("order", ["paper", "natural"])
def test_each_position_counts_in_the_channels_order(order):
    chances = np.array([0.9, 0.9, 0.6, 0.5, 0.2, 0.1, 0.0, 0.3])
    rows = {"": chances if order == "paper" else chances[[0, 4, 2, 6, 1, 5, 3, 7]]}
    for path, z in Code.classical(8, 4).erasures(Erases(chances, order)).items():
        assert z == pytest.approx(rows[path].mean(), abs=0.01)
        a, b = rows[path][0::2], rows[path][1::2]
        rows |= {path + "-": a + b - a * b, path + "+": a * b}


def test_unmarked_bursts_of_flips_get_a_better_code_than_the_bsc_gives():
    class Bursts(Channel):
        def transmit(self, codewords, rng):
            struck = (rng.random((len(codewords), 32)) < 0.15).repeat(4, axis=1)
            return (1 - 2 * (codewords ^ (struck & (rng.random(struck.shape) < 0.4)))) * math.log(0.94 / 0.06)

    mine, theirs = (
        error_rate(Code.classical(128, 48, channel=each), channel=Bursts(), seed=1).block_error_rate
        for each in (Bursts(), BSC(0.06))
    )
    assert mine < theirs / 2


def test_how_sure_it_is_travels_with_the_code_but_is_no_part_of_it():
    code = Code.classical(256, 128, channel=Flips(0.06))
    assert (code.sampling.blocks, code.sampling.length, code.sampling.leaves) == (16384, 256, 256)
    assert pickle.loads(pickle.dumps(code)).sampling == copy.copy(code).sampling == code.sampling
    assert {code} == {Code(str(code))}
    assert Code(str(code)).sampling is Code.classical(8, 4).sampling is None


def test_a_choice_among_equal_leaves_is_doubtful():
    class AllOrNothing(Channel):
        def transmit(self, codewords, rng):
            return np.where(rng.random((len(codewords), 1)) < 0.1, 0, np.where(codewords, -np.inf, np.inf))

    with pytest.warns(PolarWarning, match="AllOrNothing is doubtful") as caught:
        code = Code.classical(64, 32, channel=AllOrNothing())
    assert caught[0].filename == __file__
    assert code.union_bound(AllOrNothing()) == pytest.approx(3.2, rel=0.1)


@pytest.mark.parametrize("scale", [0.25, 2])
def test_wrongly_scaled_ratios_are_named_and_put_right(scale):
    with pytest.warns(PolarWarning, match="Flips does not give true log-likelihood ratios") as caught:
        code = Code.classical(64, 32, channel=Flips(0.06, scale))
    assert caught[0].filename == __file__
    assert code.union_bound(Flips(0.06, scale)) == pytest.approx(code.union_bound(BSC(0.06)), rel=0.05)


def test_ratios_of_the_wrong_sign_are_refused():
    with pytest.raises(InputError, match="Flips gives ratios of which 94% favour the wrong bit"):
        Code.classical(64, 32, channel=Flips(0.06, -1))


def test_randomness_from_elsewhere_is_named():
    class Unseeded(Flips):
        def transmit(self, codewords, rng):
            return super().transmit(codewords, np.random.default_rng())

    with pytest.warns(PolarWarning, match="draw all randomness from rng"):
        Code.classical(8, 4, channel=Unseeded(0.1))


def test_a_channel_is_sampled_once_until_it_is_changed():
    class Counted(Flips):
        calls = 0

        def transmit(self, codewords, rng):
            self.calls += 1
            return super().transmit(codewords, rng)

    channel = Counted(0.1)
    code, calls = Code.classical(8, 4, channel=channel), channel.calls
    assert code.erasures(channel)[""] == pytest.approx(0.6)
    assert channel.calls == calls > 0
    channel.p = 0.2
    assert code.erasures(channel)[""] == pytest.approx(0.8)


@pytest.mark.parametrize(("chance", "text"), [(0, "U"), (1, "F")])
def test_a_perfect_or_useless_channel(chance, text):
    assert Code.grow(channel=Erases(chance), depth=5) == Code(text)
    assert Code.classical(32, 16, channel=Erases(chance)).frozen[:3] == (0, 1, 2)


def test_rayleigh_fading_has_the_textbooks_bit_error_rate_and_z():
    snr = 10**0.2
    ratios = Rayleigh(2).transmit(np.zeros((400, 1000), int), np.random.default_rng(1))
    assert (ratios < 0).mean() == pytest.approx((1 - math.sqrt(snr / (1 + snr))) / 2, rel=0.02)
    assert Code.classical(16, 8).erasures(Rayleigh(2))[""] == pytest.approx(1 / (1 + snr), rel=0.01)


def test_bursts_have_their_share_and_length():
    erased = GilbertElliott(0.2, 4).transmit(np.zeros((400, 1000), int), np.random.default_rng(1)) == 0
    assert erased.mean() == pytest.approx(0.2, rel=0.03)
    assert erased[:, :-1].sum() / (erased[:, :-1] & ~erased[:, 1:]).sum() == pytest.approx(4, rel=0.03)
    memoryless = Code.classical(64, 32, channel=GilbertElliott(0.2, 1.25))
    assert memoryless == Code.classical(64, 32, erasure=0.2)


def test_16_qam_has_the_textbooks_bit_error_rates():
    rng = np.random.default_rng(1)
    words = rng.integers(0, 2, (1000, 1000))
    wrong = (Qam16(10).transmit(words, rng) < 0) != words
    q1, q3, q5 = (math.erfc(k * math.sqrt(10 / 10)) / 2 for k in (1, 3, 5))
    assert wrong[:, 0::2].mean() == pytest.approx((q1 + q3) / 2, rel=0.03)
    assert wrong[:, 1::2].mean() == pytest.approx((2 * q1 + q3 - q5) / 2, rel=0.03)


@pytest.mark.thorough
@pytest.mark.parametrize("name", ["rayleigh_fading", "gilbert_elliott", "qam16"])
def test_each_example_designs_a_code_and_sweeps_toward_a_better_channel(name, capsys):
    runpy.run_path(str(ROOT / "examples" / f"{name}.py"), run_name="__main__")
    design, *lines = capsys.readouterr().out.splitlines()
    worst, middle, best = (float(line.split()[-1]) for line in lines)
    assert design.startswith("designed from 16,384 sampled blocks")
    assert worst > middle > best > 0
