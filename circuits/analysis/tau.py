"""The stopping time τ of the paper's rule or a user's, measured without building the tree."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from circuits.channels import AnyChannel, Channel, Channels, medium_of
from circuits.channels.sureness import warn_of_sample
from circuits.support import limits
from circuits.support.errors import LimitError, quote
from circuits.support.running.seeds import choose_seed, random_stream
from circuits.support.running.work import working
from circuits.support.text import values
from circuits.trees.growth import GrowthRule
from circuits.trees.notation import SPLIT, UTILIZED, Letters, Paths, child_paths
from circuits.trees.own_rule import Rule, rule_of

_CHUNK = 2**13  # vertices handled at once, so that the arrays stay in the cache

Batch = tuple[int, Channels, Letters]  # some vertices of one depth, and what the rule makes of them


@dataclass(frozen=True)
class StoppingTime:
    """The distribution of the stopping time τ, as `stopping_time` returns it.

    Attributes:
        tau_distribution: P(τ = i) for each depth i at which a walk ends.
        rate: The probability of ending on a utilized leaf, which is the rate of the code.
        expected_capacity: E[1 − Z_τ]. It equals I(W) on the erasure channel, and tends to it on noise.
        mean_utilized_erasure: The mean of Z_τ, with 0 for a frozen leaf. N times this is the union bound.
        samples: How many walks were taken, or None if every path was followed.
        seed: The seed of those walks.

    Examples:
        >>> stopping_time(0.5, depth=3, epsilon=0.5).tau_distribution
        {2: Fraction(1, 2), 3: Fraction(1, 2)}
    """

    tau_distribution: dict[int, Fraction]
    rate: Fraction
    expected_capacity: float
    mean_utilized_erasure: float
    samples: int | None = None
    seed: int | None = None

    @property
    def exact(self) -> bool:
        """Whether every path was followed, rather than a sample."""
        return self.samples is None

    @property
    def expected_tau(self) -> Fraction:
        """The mean E[τ]."""
        return sum((tau * chance for tau, chance in self.tau_distribution.items()), Fraction())

    @property
    def deviation(self) -> float:
        """The standard deviation of τ."""
        mean = self.expected_tau
        return math.sqrt(sum((tau - mean) ** 2 * chance for tau, chance in self.tau_distribution.items()))

    @property
    def standard_error(self) -> float:
        """The standard error of `expected_tau`, which is 0 if that is exact."""
        return 0.0 if self.samples is None else self.deviation / math.sqrt(self.samples - 1)

    def as_dict(self) -> dict[str, Any]:
        """Convert the result to plain values.

        Returns:
            What `tau --json` prints after the rule's parameters.

        Examples:
            >>> stopping_time(0.5, depth=3, epsilon=0.5).as_dict()["expected_tau"]
            2.5
        """
        return {
            "expected_tau": float(self.expected_tau),
            "rate": float(self.rate),
            "exact": self.exact,
            "standard_error": self.standard_error,
            "tau_distribution": {str(tau): float(chance) for tau, chance in self.tau_distribution.items()},
            "samples": self.samples,
            "seed": self.seed,
        }


def stopping_time(
    erasure: AnyChannel = 0.5,
    depth: int | None = None,
    epsilon: float | str | None = None,
    *,
    channel: Channel | None = None,
    samples: int | None = None,
    seed: int | None = None,
    rule: Rule | None = None,
) -> StoppingTime:
    """Find the distribution of the stopping time τ of `Code.grow`, without building the tree.

    τ is the depth at which a fair random walk from the root meets a leaf. On a channel of your own, each Z is
    an estimate as in `Code.grow`, so `exact` says only that every path was followed.

    Args:
        erasure: The erasure probability Z of the channel, or any channel.
        depth: n, the greatest depth of a leaf.
        epsilon: ε. A vertex is split while min(Z, 1 − Z) is above ε·2⁻ⁿ. Either of `depth` and `epsilon`
            gives the other.
        channel: The channel, in place of `erasure`.
        samples: How many random walks to take. By default every path is followed.
        seed: Fixes the walks. By default a new one is chosen, and the result holds it.
        rule: Your own stopping rule, as in `Code.grow`. It takes no `epsilon`, and must stop by `depth`,
            which is 32 by default, or 64 with `samples`.

    Returns:
        The distribution, with its mean and the rate of the code.

    Raises:
        InputError: An argument is out of range.
        LimitError: n is above 32, or with `samples` above 10,000, or `rule` does not stop by `depth`.

    Examples:
        >>> float(stopping_time("golden", depth=10).expected_tau)
        7.90625
        >>> round(stopping_time("golden", depth=240, samples=100_000, seed=1).expected_tau)
        19
    """
    deepest = limits.TAU_EXACT_DEPTH if samples is None else limits.CODE_DEPTH
    growth = rule_of(medium_of(erasure, channel), depth, epsilon, rule, deepest)
    if growth.depth > limits.TAU_SAMPLED_DEPTH:
        raise LimitError(
            f"n = {quote(growth.depth)} is past the limit of {limits.TAU_SAMPLED_DEPTH:,} for τ; "
            "choose a smaller n"
        )
    if samples is None:
        if growth.depth > limits.TAU_EXACT_DEPTH:
            raise LimitError(
                f"n = {growth.depth:,} is past the limit of {limits.TAU_EXACT_DEPTH} for exact τ; "
                "give a number of samples, such as --samples 100000"
            )
        warn_of_sample(growth.channel, growth.depth)
        return _tally(
            _every_path(growth, growth.channel.row(growth.depth), np.zeros(1, np.uint64), 0), None, None
        )
    samples, seed = values.whole(samples, "samples", least=2, most=10**10), choose_seed(seed)
    warn_of_sample(growth.channel, growth.depth)
    if rule is not None:  # a few walks soon find out a rule that never stops
        _tally(_random_paths(growth, 2, random_stream(seed)), 2, seed)
    return _tally(_random_paths(growth, samples, random_stream(seed)), samples, seed)


def _every_path(rule: GrowthRule, channels: Channels, paths: Paths, depth: int) -> Iterator[Batch]:
    """Depth first, a chunk at a time, so that memory holds a few chunks for each level and no more."""
    letters = rule.letters(channels, paths, depth)
    yield depth, channels, letters
    splits = np.flatnonzero(letters == SPLIT)
    for start in range(0, len(splits), _CHUNK):
        chunk = splits[start : start + _CHUNK]
        yield from _every_path(rule, channels[chunk].children(), child_paths(paths[chunk]), depth + 1)


def _random_paths(rule: GrowthRule, samples: int, random: np.random.Generator) -> Iterator[Batch]:
    for start in range(0, samples, 8 * _CHUNK):
        walkers = min(8 * _CHUNK, samples - start)
        channels, paths = rule.channel.row(rule.depth, walkers), np.zeros(walkers, np.uint64)
        for depth in range(rule.depth + 1):
            letters = rule.letters(channels, paths, depth)
            yield depth, channels, letters
            going = np.flatnonzero(letters == SPLIT)
            if not going.size:
                break
            sharp = random.random(len(going)) < 0.5
            channels, paths = channels[going].child(sharp), 2 * paths[going] + sharp


def _tally(batches: Iterable[Batch], samples: int | None, seed: int | None) -> StoppingTime:
    leaves: Counter[int] = Counter()
    utilized: Counter[int] = Counter()
    capacity = erasure = 0.0

    def ended() -> float:
        return sum(count / (samples or 2**depth) for depth, count in list(leaves.items()))

    # A user's rule may split a polarized vertex until the exponent of its Z is −∞, which rightly reads as 0.
    with working("following the paths", ended), np.errstate(over="ignore"):
        for depth, channels, letters in batches:
            ends, carries, z = letters != SPLIT, letters == UTILIZED, channels.erasure
            leaves[depth] += int(np.count_nonzero(ends))
            utilized[depth] += int(np.count_nonzero(carries))
            capacity += float(((1 - z) * ends).sum()) / (samples or 2**depth)
            erasure += float((z * carries).sum()) / (samples or 2**depth)
    distribution = {depth: Fraction(leaves[depth], samples or 2**depth) for depth in sorted(+leaves)}
    rate = sum((Fraction(count, samples or 2**depth) for depth, count in utilized.items()), Fraction())
    return StoppingTime(distribution, rate, capacity, erasure, samples, seed)
