"""The binary erasure channel (BEC), which is the paper's."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

from circuits.channels.base import Axis, Medium
from circuits.channels.laws import Struck
from circuits.channels.rows import Channels, exact, exact_erasure
from circuits.support.text import values


@dataclass(frozen=True, init=False)
class BEC(Medium):
    """The binary erasure channel. Wherever a channel is wanted, a plain number stands for this one.

    Args:
        erasure: The erasure probability Z. It may be text, such as "35%", or "golden" for the paper's value.

    Attributes:
        capacity: The capacity I(W) = 1 − Z, in bits.
        bhattacharyya: The Bhattacharyya parameter, which is Z.

    Raises:
        InputError: The probability is not between 0 and 1.

    Examples:
        >>> channel = BEC("25%")
        >>> channel, channel.capacity, channel.bhattacharyya
        (BEC(erasure=0.25), 0.75, 0.25)
    """

    erasure: float
    kind = "bec"
    symmetric = erases = True
    axes = (
        Axis(
            "erasure",
            kind,
            lambda level: BEC(level),
            values.probability,
            symbol="Z",
            title="erasure probability Z",
            ends=(1, 0),
            metavar="Z",
            help="Erase bits: 0.35 or golden (the paper's). Default 0.5.",
            sweep_help="Erase bits: 0.3,0.4 or 0.1:0.5:0.1. Default 0.5.",
            menu="Erasure",
            example="0.5",
            prefix="z",
        ),
    )

    def __init__(self, erasure: float | str) -> None:
        object.__setattr__(self, "erasure", values.probability(erasure))

    @property
    def law(self) -> Struck:
        return Struck(self.erasure, math.inf, erases=True)

    @property
    def capacity(self) -> float:
        """I(W) = 1 − Z, in bits."""
        return float(self.exact_capacity)

    @property
    def exact_capacity(self) -> Fraction:
        return 1 - exact(self.erasure)

    @property
    def bhattacharyya(self) -> float:
        """Z, which on this channel is the chance of an erasure."""
        return self.erasure

    def row(self, depth: int, copies: int = 1) -> Channels:
        return Channels.root(self.erasure, copies)

    def exact_z(self, path: str) -> Fraction:
        return exact_erasure(self.erasure, path)

    def __str__(self) -> str:
        return f"an erasure channel with {self.setting}"
