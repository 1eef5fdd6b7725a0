"""What a wire carries after a noisy channel: a log-likelihood ratio, L = ln(P(0)/P(1))."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from automata.model.fixed import Format
from automata.model.symbols import ONE, ZERO, Symbol, bit_of

SEPARATOR = " | "  #: between the values of a list's paths, in the text of a symbol
_SMALLEST, _MOST_SHOWN = math.ulp(0.0), 4


def min_sum(y: float, z: float) -> float:
    """The min-sum form of rule 1 (the function f): the smaller magnitude, with the product of the signs.

    >>> min_sum(-3, 2), min_sum(-3, -math.inf)
    (-2, 3)
    """
    size = min(abs(y), abs(z))
    return -size if (y < 0) != (z < 0) else size


def box_plus(y: float, z: float) -> float:
    """The exact rule 1 (f): 2·artanh(tanh(y/2)·tanh(z/2)). It never overflows or rounds to a false tie.

    >>> round(box_plus(-3, 2), 4), round(box_plus(1000, 1000), 4), box_plus(1e-300, 1e-300) > 0
    (-1.6935, 999.3069, True)
    """
    a, b = sorted((abs(y), abs(z)))
    if a == 0 or b == math.inf:
        size = a
    elif a > 40:
        size = a - math.log1p(math.exp(a - b))
    else:
        size = max(math.log1p(math.expm1(a) * -math.expm1(-b) / (1 + math.exp(a - b))), _SMALLEST)
    return -size if (y < 0) != (z < 0) else size


def total(a: float, b: float) -> float:
    """The sum in rule 2 (the function g). Opposite infinities give 0, a tie."""
    return 0.0 if a == -b else a + b


class Arithmetic(NamedTuple):
    """What all the ratios of one run share."""

    rule_1: Callable[[float, float], float] = min_sum
    unit: float = 1.0  #: a symbol's value is in multiples of this
    fixed: Format | None = None  #: in fixed point, a symbol's value is the whole number on the wire

    @classmethod
    def of(cls, ratios: Sequence[float], exact: bool, fixed: Format | None = None) -> Arithmetic:
        """Choose the arithmetic for a block with these channel ratios.

        Under min-sum, ratios of one magnitude are held as whole multiples of it, so that their ties are
        exact.
        """
        if exact:
            return cls(box_plus)
        if fixed:
            return cls(fixed=fixed)
        sizes = set(map(abs, ratios)) - {0, math.inf}
        return cls(min_sum, sizes.pop() if len(sizes) == 1 else 1.0)

    @property
    def most(self) -> float:
        """The size to which a sum is clipped."""
        return self.fixed.most_inner if self.fixed else math.inf

    def arrived(self, ratios: ArrayLike) -> NDArray[np.float64]:
        """The values of the symbols that the channels send for these ratios."""
        return self.fixed.quantized(ratios) if self.fixed else np.asarray(ratios, float) / self.unit

    def symbol(self, ratio: float) -> Soft:
        """The symbol that reads as this number. In fixed point it is rounded and clipped, but not scaled."""
        if self.fixed:
            return Whole(round(min(max(ratio, -self.most), self.most)), self)
        return Soft(ratio / self.unit, self)

    def of_value(self, value: float) -> Soft:
        return (Whole if self.fixed else Soft)(value, self)


class Soft:
    """A log-likelihood ratio, with the operators of the appendix's decoder. Feedback is still a bit.

    >>> y, z = map(Arithmetic().symbol, [1.5, -4])
    >>> y - z, (y - ONE) | z, (y - z).decision
    (-1.5, -5.5, 1)
    """

    __slots__ = ("arithmetic", "value")

    def __init__(self, value: float, arithmetic: Arithmetic) -> None:
        self.value, self.arithmetic = value, arithmetic

    def __sub__(self, other: Soft | Symbol) -> Soft:
        if isinstance(other, Soft):
            return self.__class__(self.arithmetic.rule_1(self.value, other.value), self.arithmetic)
        if other is ONE:
            return self.__class__(-self.value, self.arithmetic)
        if isinstance(other, Symbol):
            return self
        return NotImplemented if (bit := bit_of(other)) is None else self - bit

    def __or__(self, other: Soft) -> Soft:
        return Soft(total(self.value, other.value), self.arithmetic)

    def resized(self, size: Callable[[float], float]) -> Soft:
        """The ratio of this sign whose magnitude is `size(|L|)`, or 0 if that is negative.

        >>> Arithmetic().symbol(-4).resized(lambda size: 0.75 * size)
        -3.0
        """
        if self.value == 0 or math.isinf(self.value):  # as on erasures, where these are all there is
            return self
        if math.isnan(magnitude := size(abs(float(self)))):
            raise ValueError("the function given to resized gave NaN")
        return self.arithmetic.symbol(math.copysign(max(magnitude, 0), self.value))

    @property
    def decision(self) -> Symbol:
        """The likelier bit, and 0 for a tie."""
        return ONE if self.value < 0 else ZERO

    def misses(self, sent: Symbol) -> bool:
        """Whether it is a tie, or points away from the bit that was sent."""
        return self.value == 0 or self.decision is not sent

    def __float__(self) -> float:
        return self.value * self.arithmetic.unit + 0.0

    @property
    def text(self) -> str:
        """The ratio as text that `float` reads back exactly. Its sign is always written, unlike a bit's."""
        return f"{float(self):+}"

    def __repr__(self) -> str:
        return self.text


class Whole(Soft):
    """A ratio in fixed point: a whole number, whose sums are clipped.

    >>> y, z = map(Arithmetic(fixed=Format(4, 4, 0)).symbol, [5, 6])
    >>> y | z, (y | z).is_clipped, (y - ONE) | z
    (+7, True, +1)
    """

    __slots__ = ("is_clipped",)

    def __init__(self, value: float, arithmetic: Arithmetic, is_clipped: bool = False) -> None:
        self.value, self.arithmetic, self.is_clipped = value, arithmetic, is_clipped

    def __or__(self, other: Soft) -> Soft:
        whole, most = self.value + other.value, self.arithmetic.most
        return Whole(min(max(whole, -most), most), self.arithmetic, abs(whole) > most)

    @property
    def text(self) -> str:
        return f"{int(self.value):+}"


def is_soft(text: str) -> bool:
    return text.startswith(("+", "-"))


def shown(symbol: str | float) -> str:
    """Format a ratio, or the text of any symbol, for display.

    >>> [shown(each) for each in ("-1.23456", "+inf", "+0.0", 1234.5, "1", "?")]
    ['−1.23', '+∞', '±0', '+1234', '1', '?']
    """
    if isinstance(symbol, str) and SEPARATOR in symbol:
        return abridged(
            list(map(shown, symbol.split(SEPARATOR, _MOST_SHOWN)[:_MOST_SHOWN])), symbol.count("|") + 1
        )
    if isinstance(symbol, str) and not is_soft(symbol):
        return symbol
    ratio = float(symbol)
    size = abs(ratio)
    digits = "∞" if size == math.inf else f"{size:.0f}" if 100 <= size < 1e6 else f"{size:.3g}"
    return ("±" if ratio == 0 else "−" if ratio < 0 else "+") + digits


def abridged(values: Sequence[str], paths: int) -> str:
    """Join the values of a list's first few paths, and end with "…" if it has more.

    >>> abridged("01", 2), abridged("01101", 5)
    ('0 | 1', '0 | 1 | 1 | 0 | …')
    """
    return SEPARATOR.join([*values[:_MOST_SHOWN], *"…" * (paths > _MOST_SHOWN)])


def leaning(ratio: float) -> str:
    """The bit that a ratio points to, or `?` for a tie."""
    return "?" if ratio == 0 else "1" if ratio < 0 else "0"


def for_json(ratio: float | None) -> float | str | None:
    """Write an infinite ratio, which JSON lacks, as a word that `float` and JavaScript's `Number` read."""
    if ratio is None or math.isfinite(ratio):
        return ratio
    return "Infinity" if ratio > 0 else "-Infinity"
