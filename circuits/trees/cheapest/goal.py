"""What is asked of a tree, whether a given tree keeps that promise, and what to say if none does."""

import math
from collections.abc import Sequence
from contextlib import suppress
from decimal import ROUND_CEILING, Context
from fractions import Fraction

import numpy as np

from circuits.channels import Medium
from circuits.channels.rows import Floats
from circuits.support import limits
from circuits.support.errors import InputError, quote
from circuits.support.text import values
from circuits.trees import surgery
from circuits.trees.cycles import split_cycles
from circuits.trees.full import designed_leaves, full_tree
from circuits.trees.notation import SPLIT, UTILIZED, Level, parse

#: Sums of Z that differ by less than this share may differ by rounding alone.
ROUNDING = 1e-13


class Goal:
    """What the search must reach: `bits` or more in 2^depth channels, with a union bound within `target`."""

    def __init__(
        self, medium: Medium, depth: int, bits: int, target: float | str, processors: int | None
    ) -> None:
        self.depth = values.whole(depth, "depth", most=limits.CODE_DEPTH)
        self.length = 1 << self.depth
        limits.require_length(self.length, limits.CODE_LEAVES, "the cheapest tree", "choose a shorter code")
        self.bits = values.whole(bits, "bits", most=self.length)
        self.target = _target(target)
        copies = [self.length >> depth for depth in range(self.depth + 1)]
        if processors is not None:
            processors = min(values.whole(processors, "processors", 1), self.length)
        #: What one split costs at each depth. Where there is a split, that is an even number.
        self.costs = [each if processors is None else int(split_cycles(each, processors)) for each in copies]
        self._given, self.medium = medium, medium.at_rate(Fraction(max(self.bits, 1), self.length))
        #: The Z of the full tree's vertices, a row for each depth.
        self.z = _rows(self.medium, self.depth)

    def classical(self) -> str:
        """The full tree with its K best leaves utilized."""
        return full_tree(designed_leaves(self.depth, self._given, self.bits, None))

    def forms(self, text: str) -> list[tuple[str, tuple[Level, ...]]]:
        """The tree pruned and, on a channel where pruning can raise the union bound, also as it is."""
        given = parse(text)
        pruned = parse(surgery.prune(given[1]))
        return [pruned, given] if self.medium.erasure is None else [pruned]

    def cost(self, levels: Sequence[Level]) -> int:
        splits = (int(np.count_nonzero(level.letters == SPLIT)) for level in levels)
        return sum(count * cost for count, cost in zip(splits, self.costs, strict=False))

    def bound(self, levels: Sequence[Level]) -> float:
        """The union bound of one of a tree's `forms` for N channels, rounded as by `Code.union_bound`."""
        return math.fsum(
            float(self.z[depth][level.paths[level.letters == UTILIZED]].sum()) * (self.length >> depth)
            for depth, level in enumerate(levels)
        )

    def admits(self, levels: Sequence[Level]) -> bool:
        leaves = (int(np.count_nonzero(level.letters == UTILIZED)) for level in levels)
        bits = sum(count * (self.length >> depth) for depth, count in enumerate(leaves))
        return bits >= self.bits and self.bound(levels) <= self.target

    @property
    def floor(self) -> float:
        """No tree with enough bits has a smaller union bound.

        A split never raises the sum of Z, so this is the classical code's bound. Only the estimates for a
        user's channel can break that law, and then each leaf is credited with the rise above it.
        """
        credited = self.z[-1].copy()
        for row in reversed(self.z[:-1]):
            under = credited.reshape(len(row), -1)
            means = under.mean(axis=1)
            risen = means > row * (1 + ROUNDING)
            under[risen] *= (row[risen] / means[risen])[:, np.newaxis]
        return float(np.sort(credited)[: self.bits].sum())

    def refusal(self) -> InputError:
        """The error for a promise that no tree keeps."""
        smallest = self._classical_bound()
        certain = self.floor >= min(self.target, smallest * (1 - 1e-9))
        shown = float(Context(4, ROUND_CEILING).create_decimal(repr(smallest)))  # so that it can be typed
        most = self._most_bits()
        other = f"the largest K for this target is {most:,}" if most else "even K = 1 misses this target"
        return InputError(
            f"no tree {'has' if certain else 'was found with'} K = {self.bits:,} and a union bound of "
            f"at most {self.target:g} at N = {self.length:,} and {self._given.setting}: {other}, "
            f"and the smallest bound for K = {self.bits:,} is {shown:g}"
        )

    def _most_bits(self) -> int:
        """The largest K below ours whose classical code meets the target, each at its own rate."""
        goal = self
        while True:
            # A lower rate never improves the channel, so no K between this one and the last can do.
            sums = np.cumsum(np.sort(goal.z[-1])[: goal.bits - 1])
            bits = int(np.searchsorted(sums, self.target * (1 + ROUNDING), side="right"))
            if bits == 0:
                return 0
            goal = Goal(self._given, self.depth, bits, self.target, None)
            if goal._classical_bound() <= self.target:
                return bits

    def _classical_bound(self) -> float:
        return min(self.bound(levels) for _, levels in self.forms(self.classical()))


def _rows(medium: Medium, depth: int) -> list[Floats]:
    channels = medium.row(depth)
    rows = [channels.erasure]
    for _ in range(depth):
        channels = channels.children()
        rows.append(channels.erasure)
    return rows


def _target(given: float | str) -> float:
    """A union bound is read as a probability is, but it may pass 1."""
    with suppress(InputError):
        return values.probability(given, "target")
    with suppress(TypeError, ValueError, OverflowError):
        if 1 < float(given) < math.inf:
            return float(given)
    raise InputError(f"target must be a union bound of 0 or more, such as 0.01 or 1e-6; got {quote(given)}")
