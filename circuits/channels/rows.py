"""The Z of a row of vertices, and how it splits on erasures, with no loss of precision near 0 or 1."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]

_IN_CACHE = 4096  # channels, whose temporary arrays still fit the processor's cache


@dataclass(frozen=True)
class Channels:
    """A row of erasure channels.

    In doubles Z rounds to 1 from N = 64 and to 0 from N = 2048. So each channel is held as the paper's
    Y = min(Z, 1 − Z) = mantissa·2^exponent, which cannot underflow, and a flag for which of the two Y is.

    >>> Channels.root(0.5).children().children().erasure
    array([0.9375, 0.5625, 0.4375, 0.0625])
    """

    mantissa: Floats
    exponent: Floats  # whole numbers, but at depth 64 too large for an integer type
    bad: Bools  # Z > 1/2, so that Y = 1 − Z

    @classmethod
    def root(cls, erasure: float, copies: int = 1) -> Channels:
        y = float(min(exact(erasure), 1 - exact(erasure)))
        return cls._scaled(np.full(copies, y), np.zeros(copies), np.full(copies, erasure > 0.5))

    @classmethod
    def one(cls, y: float, bad: bool, exponent: float = 0.0) -> Channels:
        """A single channel whose min(Z, 1 − Z) is y·2^exponent."""
        return cls._scaled(np.array([y]), np.array([exponent]), np.array([bad]))

    @classmethod
    def _scaled(cls, factor: Floats, exponent: Floats, bad: Bools) -> Channels:
        mantissa, shift = np.frexp(factor)
        return cls(mantissa, exponent + shift, bad)

    def __len__(self) -> int:
        return len(self.bad)

    def __getitem__(self, which: slice | NDArray[Any]) -> Channels:
        return Channels(self.mantissa[which], self.exponent[which], self.bad[which])

    def child(self, sharp: Bools | bool) -> Channels:
        """W♯, with Z², where `sharp` is true, and elsewhere W♭, with 2Z − Z²."""
        y = self.y
        squares = self.bad != sharp  # Y becomes Y²; otherwise 2Y − Y², which may cross 1/2
        crosses = ~squares & (y * (2 - y) > 0.5)
        factor = np.where(crosses, (1 - y) ** 2, self.mantissa * np.where(squares, self.mantissa, 2 - y))
        exponent = np.where(crosses, 0.0, self.exponent * (1 + squares))
        return self._scaled(factor, exponent, self.bad ^ crosses)

    def children(self) -> Channels:
        """Both children of every channel, ♭ before ♯."""
        if len(self) > _IN_CACHE:
            pieces = [self[at : at + _IN_CACHE].children() for at in range(0, len(self), _IN_CACHE)]
            columns = zip(*((each.mantissa, each.exponent, each.bad) for each in pieces), strict=True)
            return Channels(*map(np.concatenate, columns))
        twice = Channels(self.mantissa.repeat(2), self.exponent.repeat(2), self.bad.repeat(2))
        sharp = np.zeros(len(twice), bool)
        sharp[1::2] = True
        return twice.child(sharp)

    @property
    def y(self) -> Floats:
        """min(Z, 1 − Z), or 0 where that is too small for a double."""
        return np.ldexp(self.mantissa, np.maximum(self.exponent, -1100).astype(np.int32))

    @property
    def log2_y(self) -> Floats:
        with np.errstate(divide="ignore"):
            return self.exponent + np.log2(self.mantissa)

    @property
    def erasure(self) -> Floats:
        """Each channel's Bhattacharyya parameter Z, which on a BEC is its erasure probability."""
        y = self.y
        return np.where(self.bad, 1 - y, y)

    @property
    def log2_erasure(self) -> Floats:
        return np.where(self.bad, np.log1p(-self.y) / np.log(2), self.log2_y)


def exact(number: float) -> Fraction:
    """The decimal that was typed, rather than the double nearest to it."""
    return Fraction(repr(float(number)))


def exact_erasure(erasure: float, path: str) -> Fraction:
    """The Z of one vertex as a fraction, whose size doubles with each level.

    >>> exact_erasure(0.1, "+-")
    Fraction(199, 10000)
    """
    z = exact(erasure)
    for turn in path:
        z = z * z if turn == "+" else 2 * z - z * z
    return z


def leanings(quality: NDArray[Any]) -> tuple[int, int]:
    """How far the qualities of a full tree's leaves, higher for better, follow two laws of every channel.

    Turning a ♭ into a ♯ improves a leaf, and so does moving a ♯ toward the root. Each figure is the number
    of pairs of leaves that follow the law, less the number that go against it.

    >>> leanings(np.array([0, 1, 2, 3])), leanings(np.array([3, 1, 2, 0]))
    ((4, 1), (-4, 1))
    """
    cube = quality.reshape([2] * (len(quality).bit_length() - 1)).astype(np.int32)
    sharps_help = earlier_helps = 0
    for axis in range(cube.ndim):
        flat, sharp = np.moveaxis(cube, axis, 0)
        sharps_help += int(np.sign(sharp - flat).sum())
        if axis + 1 < cube.ndim:
            earlier_helps += int(np.sign(sharp.take(0, axis) - flat.take(1, axis)).sum())
    return sharps_help, earlier_helps
