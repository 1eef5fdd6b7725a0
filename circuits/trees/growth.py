"""The paper's two framed rules: which channels to split, and which leaves to utilize."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from circuits.channels import BEC, AnyChannel, Channels, Medium, exact, medium_of
from circuits.support import limits
from circuits.support.errors import InputError, LimitError, quote
from circuits.support.text import values
from circuits.trees.notation import FROZEN, SPLIT, UTILIZED, Letters, Paths, child_paths, path_text, spell

# Deeper down, the denominator of Z is larger than that of any threshold, so the two cannot be equal.
_DEEPEST_TIE = 11


@dataclass(frozen=True)
class GrowthRule:
    """Split w while depth(w) < n and min(Z, 1 − Z) > ε·2⁻ⁿ; utilize a leaf where Z ≤ ε·2⁻ⁿ."""

    channel: Medium
    depth: int
    epsilon: float | None  # None stands for 2^(−n/5), which may be too small for a double

    @classmethod
    def of(cls, erasure: AnyChannel, depth: int | None, epsilon: float | str | None) -> GrowthRule:
        """Check the parameters, and take the missing one of n and ε from n = −5·log₂ε."""
        channel = medium_of(erasure)
        channel.require_no_rate("growing a tree")
        if epsilon is None:
            if depth is None:
                raise InputError("growing a tree takes a depth, an epsilon or both")
            return cls(channel, values.whole(depth, "depth"), None)
        epsilon = values.probability(epsilon, "epsilon")
        if epsilon == 0:
            raise InputError("epsilon must be above 0; for a tree with no pruning, give a length and bits")
        if depth is None:
            depth = math.ceil(round(-5 * math.log2(epsilon), 9))
        return cls(channel, values.whole(depth, "depth"), epsilon)

    @property
    def erasure(self) -> float:
        """The Z of the root."""
        return self.channel.bhattacharyya

    @property
    def log2_epsilon(self) -> float:
        return -self.depth / 5 if self.epsilon is None else math.log2(self.epsilon)

    @cached_property
    def threshold(self) -> Fraction:
        """The growth rule's threshold ε·2⁻ⁿ, as an exact fraction."""
        halvings, fifths = divmod(self.depth, 5)
        epsilon = exact(2 ** (-fifths / 5)) / 2**halvings if self.epsilon is None else exact(self.epsilon)
        return epsilon / (1 << self.depth)

    @property
    def least_length(self) -> int:
        """A bound on N, without growing. Under a threshold below 1/4, a split has a child to split."""
        z = exact(self.erasure)
        return (
            1 << self.depth if 3 <= self.depth <= limits.CODE_DEPTH and min(z, 1 - z) > self.threshold else 1
        )

    def letters(self, channels: Channels, paths: Paths, depth: int) -> Letters:
        """What becomes of these vertices of one depth: SPLIT, FROZEN or UTILIZED."""
        excess = channels.log2_y - (self.log2_epsilon - self.depth)
        polarized = excess <= 0
        utilized = polarized & ~channels.bad
        if self.log2_epsilon - self.depth > -1:  # only at n = 0 can a channel above 1/2 be utilized
            utilized = channels.erasure <= float(self.threshold)
        for path in set(paths[np.abs(excess) < 1e-9].tolist()) if depth <= _DEEPEST_TIE else ():
            if (z := self.channel.exact_z(path_text(path, depth))) is not None:
                polarized[paths == path] = min(z, 1 - z) <= self.threshold
                utilized[paths == path] = z <= self.threshold
        letters = np.where(utilized, np.uint8(UTILIZED), np.uint8(FROZEN))
        if depth < self.depth:
            letters[~polarized] = SPLIT
        return letters

    def on(self, channel: Medium) -> GrowthRule:
        """The same rule on another estimate of its channel."""
        return replace(self, channel=channel)

    def too_many_leaves(self, depth: int) -> LimitError:
        """The refusal of a tree whose splits at this depth give it more leaves than a code may have."""
        return limits.too_many_leaves()

    def grow(self) -> str:
        """The whole tree, in prefix notation."""
        if self.depth > limits.CODE_DEPTH:
            raise limits.too_deep(f"n = {quote(self.depth)}")
        levels: list[Letters] = []
        channels, paths = self.channel.row(self.depth), np.zeros(1, np.uint64)
        leaves = 1
        while len(channels):
            levels.append(self.letters(channels, paths, len(levels)))
            splits = levels[-1] == SPLIT
            leaves += int(splits.sum())
            if leaves > limits.CODE_LEAVES:
                raise self.too_many_leaves(len(levels) - 1)
            channels, paths = channels[splits].children(), child_paths(paths[splits])
        return spell(levels)


#: The rule of the paper's worked example, which grows 22F2FF22FFU.
WORKED_EXAMPLE = GrowthRule(BEC(0.5), depth=3, epsilon=0.5)
