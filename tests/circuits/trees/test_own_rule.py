"""A user's stopping rule, through public names alone."""

from dataclasses import dataclass

import pytest

from automata import verify
from circuits import AWGN, BEC, BSC, Channel, Circuit, Code, InputError, stopping_time


def lopsided(depth, z):
    if z < 0.01:
        return "utilized"
    return "frozen" if z > 0.8 or depth == 7 else "split"


def sampled(**keywords):
    return stopping_time(samples=10_000, seed=1, **keywords)


@pytest.mark.parametrize("channel", [BEC(0.4), BSC(0.05), AWGN(esn0=0)])
def test_the_devices_number_n_times_the_expected_tau(channel):
    code = Code.grow(channel=channel, rule=lopsided)
    found, tau = verify(Circuit(code), channel), stopping_time(channel=channel, rule=lopsided)
    assert found.ok
    assert found.activated_devices == 128 * tau.expected_tau < 128 * 7
    assert tau.rate == code.rate
    walks = sampled(channel=channel, rule=lopsided)
    assert abs(walks.expected_tau - found.activated_devices / 128) < 4 * walks.standard_error
    erasures = code.erasures(channel)
    assert all(each.role == lopsided(len(each.path), erasures[each.path]) for each in code.vertices())


def test_the_papers_rule_can_be_written_as_one():
    def papers(depth, z, threshold=2**-12):
        return "utilized" if z <= threshold else "frozen" if 1 - z <= threshold or depth == 10 else "split"

    assert Code.grow("golden", rule=papers) == Code.grow("golden", 10)
    assert sampled(rule=papers).tau_distribution == sampled(depth=10).tau_distribution


def test_depth_is_only_a_limit():
    assert Code.grow(depth=7, rule=lopsided) == Code.grow(depth=20, rule=lopsided)
    deep = stopping_time(depth=1200, samples=5, rule=lambda depth, z: "split" if depth < 1200 else "frozen")
    assert deep.expected_tau == 1200


@pytest.mark.parametrize("call", [Code.grow, stopping_time, sampled])
@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"rule": "split"}, "must be a function"),
        ({"rule": lambda depth, z: None}, "returned None at depth 0 and Z = 0.5"),
        ({"rule": lambda depth, z: ["split"]}, r"returned \['split'\]"),
        ({"rule": lambda depth, z: "U"}, 'must return "split", "frozen" or "utilized"'),
        ({"rule": lambda depth, z: 1 / depth}, "raised ZeroDivisionError at depth 0"),
        ({"rule": lambda z: "frozen"}, "raised TypeError"),
        ({"rule": lopsided, "epsilon": 0.1}, "epsilon belongs to the paper's rule"),
        ({"rule": lopsided, "depth": 3}, "still splits at depth 3"),
    ],
)
def test_a_faulty_rule_gets_one_error(call, keywords, words):
    with pytest.raises(InputError, match=words):
        call(**keywords)


@pytest.mark.parametrize(("call", "depth"), [(Code.grow, 10), (stopping_time, 32), (sampled, 64)])
def test_a_rule_that_never_stops(call, depth, monkeypatch):
    monkeypatch.setattr("circuits.support.limits.CODE_LEAVES", 1024)
    with pytest.raises(InputError, match=f"still splits at depth {depth}"):
        call(rule=lambda depth, z: "split")


@dataclass(frozen=True)
class Gaussian(Channel):
    def transmit(self, codewords, rng):
        return 2 * (1 - 2.0 * codewords + rng.normal(size=codewords.shape))


def test_a_channel_of_ones_own_needs_a_depth():
    with pytest.raises(InputError, match="rule needs a depth"):
        Code.grow(Gaussian(), rule=lopsided)
    code = Code.grow(Gaussian(), 7, rule=lopsided)
    assert code.sampling.leaves == len(code.leaves)
    assert code.expected_tau == stopping_time(Gaussian(), 7, rule=lopsided).expected_tau
