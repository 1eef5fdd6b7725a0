"""The binary symmetric channel (BSC)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from circuits.channels.base import Axis
from circuits.channels.densities import Mixtures
from circuits.channels.evolution import Evolved
from circuits.channels.laws import Struck, information
from circuits.channels.rows import Channels
from circuits.support.text import values


@dataclass(frozen=True, init=False)
class BSC(Evolved):
    """The binary symmetric channel.

    Args:
        crossover: The probability p that a bit is flipped. It may be text, such as "11%".

    Attributes:
        capacity: The capacity I(W), in bits.
        bhattacharyya: The Bhattacharyya parameter Z = 2·√(p·(1 − p)).

    Raises:
        InputError: The probability is not between 0 and 1/2.

    Examples:
        >>> channel = BSC("11%")
        >>> channel, round(channel.capacity, 4), round(channel.bhattacharyya, 4)
        (BSC(crossover=0.11), 0.5001, 0.6258)
    """

    crossover: float
    kind = "bsc"
    is_far_from_gaussian = True
    axes = (
        Axis(
            "crossover",
            kind,
            lambda level: BSC(level),
            values.crossover,
            symbol="p",
            title="crossover probability p",
            ends=(0.5, 0),
            metavar="P",
            help="Flip bits with this chance, up to 1/2.",
            sweep_help="Flip bits: 0.02:0.1:0.01.",
            menu="Binary symmetric",
            example="0.11",
            prefix="p",
        ),
    )

    def __init__(self, crossover: float | str) -> None:
        object.__setattr__(self, "crossover", values.crossover(crossover))

    @property
    def unit(self) -> float:
        """ln((1 − p)/p), the size of every log-likelihood ratio that arrives."""
        p = self.crossover
        if p == 0:
            return math.inf
        return math.log1p((1 - 2 * p) / p) if p > 0.25 else math.log1p(-p) - math.log(p)

    @property
    def capacity(self) -> float:
        """I(W), in bits."""
        return float(information(self.unit)) if self.crossover else 1.0

    @property
    def bhattacharyya(self) -> float:
        """Z = 2·√(p·(1 − p))."""
        return 2 * math.sqrt(self.crossover * (1 - self.crossover))

    @property
    def law(self) -> Struck:
        return Struck(self.crossover, self.unit, erases=False)

    def root(self) -> Channels:
        z = self.bhattacharyya
        return Channels.one((1 - 2 * self.crossover) ** 2 / (1 + z) if z > 0.5 else z, bad=z > 0.5)

    def mixture(self) -> Mixtures:
        # p = 0 and p = 1/2 stand in as their neighbours.
        return Mixtures.of(np.zeros((1, 1)), np.clip([[self.unit]], 1e-20, 1000))

    def __str__(self) -> str:
        return f"a binary symmetric channel with {self.setting}"
