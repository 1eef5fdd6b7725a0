"""What a wire carries in a list decoder: a ratio or a bit for each path that is alive."""

from __future__ import annotations

from collections.abc import Iterable
from operator import xor
from typing import Any, Self

from automata.decoders.scl.paths import PathList
from automata.model.soft import SEPARATOR, box_plus, min_sum, total


class _PerPath:
    """An operation reads an older symbol through each path's ancestor, so a fork copies nothing."""

    __slots__ = ("paths", "stage", "values")

    def __init__(self, values: Iterable[Any], paths: PathList) -> None:
        self.values, self.paths, self.stage = tuple(values), paths, paths.stage

    @classmethod
    def on_all(cls, value: float, paths: PathList) -> Self:
        return cls([value] * len(paths.metrics), paths)

    def now(self) -> Self:
        """The same for the paths that are alive now."""
        if self.stage == self.paths.stage:
            return self
        return type(self)(map(self.values.__getitem__, self.paths.ancestors(self.stage)), self.paths)

    @property
    def text(self) -> str:
        return SEPARATOR.join(map(str, self.values))

    def __repr__(self) -> str:
        return self.text


class PathBits(_PerPath):
    """A feedback symbol, which holds one bit (a partial sum) for each path."""

    __slots__ = ()

    def __add__(self, other: PathBits) -> PathBits:
        return PathBits(map(xor, self.now().values, other.now().values), self.paths)


class PathRatios(_PerPath):
    """Log-likelihood ratios in the list's unit, with the operators of `Soft`."""

    __slots__ = ()

    def __sub__(self, other: PathRatios | PathBits) -> PathRatios:
        rule = _turned if isinstance(other, PathBits) else box_plus if self.paths.exact else min_sum
        return PathRatios(map(rule, self.now().values, other.now().values), self.paths)

    def __or__(self, other: PathRatios) -> PathRatios:
        sums = PathRatios(map(total, self.now().values, other.now().values), self.paths)
        if (fixed := self.paths.fixed) and max(map(abs, sums.values)) > (most := fixed.most_inner):
            return _Clipped((min(max(each, -most), most) for each in sums.values), self.paths)
        return sums

    @property
    def text(self) -> str:
        if self.paths.fixed:
            return SEPARATOR.join([f"{int(each):+}" for each in self.values])
        unit = self.paths.unit
        return SEPARATOR.join([f"{each * unit + 0.0:+}" for each in self.values])


class _Clipped(PathRatios):
    """Sums in fixed point, of which at least one was clipped."""

    __slots__ = ()

    is_clipped = True


def _turned(ratio: float, bit: float) -> float:
    return -ratio if bit else ratio
