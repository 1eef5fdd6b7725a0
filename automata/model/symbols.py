"""What a wire carries: a bit, or the erasure symbol `?`."""

from __future__ import annotations

from collections.abc import Callable
from numbers import Integral, Real
from typing import Any, NoReturn

import numpy as np

from circuits.support.errors import InputError


class NoNumberError(InputError, TypeError):
    """A symbol whose bit is not known was used as a number or as a truth value."""


class Symbol:
    """0, 1 or `?`, with the appendix's arithmetic. The plain numbers 0 and 1 may stand for the bits.

    >>> ONE + ONE, ONE - ERASURE, ERASURE | ONE, ONE + 1
    (0, ?, 1, 0)
    """

    __slots__ = ()

    text: str

    def __add__(self, other: Any) -> Any:
        """The sum in GF(2), or `?` if either is."""
        raise NotImplementedError

    def __sub__(self, other: Any) -> Any:
        """The difference, which in GF(2) equals the sum."""
        raise NotImplementedError

    def __or__(self, other: Any) -> Any:
        """The paper's ∨: whichever operand is a bit, else `?`."""
        raise NotImplementedError

    def resized(self, size: Callable[[float], float]) -> Symbol:
        """Return the symbol unchanged. It mirrors `Soft.resized`, so one device can serve every channel."""
        return self

    def __repr__(self) -> str:
        return self.text


class Bit(Symbol, int):
    """`ZERO` or `ONE`. It is that integer, except that `+`, `-` and `|` between bits are the appendix's.

    >>> ONE == 1, bool(ZERO), 1 - 2 * ONE, "ab"[ONE]
    (True, False, -1, 'b')
    """

    def __init__(self, number: int) -> None:
        self.text = str(number)

    def __add__(self, other: Any) -> Any:
        if other is self:
            return ZERO
        if other is ERASURE:
            return ERASURE
        if other is ZERO or other is ONE:
            return ONE
        if isinstance(other, Symbol):
            return NotImplemented
        return self + bit_of(other) if _is_whole_bit(other) else int(self) + other

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        if other is self:
            return ZERO
        if other is ERASURE:
            return ERASURE
        if other is ZERO or other is ONE:
            return ONE
        return self + other if isinstance(other, Symbol) or _is_whole_bit(other) else int(self) - other

    def __rsub__(self, other: Any) -> Any:
        return self + other if _is_whole_bit(other) else other - int(self)

    def __or__(self, other: Any) -> Any:
        return self

    def __ror__(self, other: Any) -> Any:
        return bit_of(other) if _is_whole_bit(other) else other | int(self)

    def __reduce__(self) -> str:
        """Make copies and pickles give back the same object, so that `is` still compares bits."""
        return "ONE" if self else "ZERO"


class Unsettled(Symbol):
    """A symbol whose bit is not known. It refuses to be a number, since either answer would be a guess."""

    __slots__ = ()

    def __bool__(self) -> NoReturn:
        raise NoNumberError(
            f"the symbol {self.text} is neither 0 nor 1, so it is no number and has no truth value; "
            "check `symbol in (0, 1)` first"
        )

    __int__ = __float__ = __bool__


class Erasure(Unsettled):
    """The class of `ERASURE`."""

    __slots__ = ()

    text = "?"

    def __add__(self, other: Any) -> Any:
        return self if isinstance(other, Symbol) or _is_whole_bit(other) else NotImplemented

    __radd__ = __sub__ = __rsub__ = __add__

    def __or__(self, other: Any) -> Any:
        return other if isinstance(other, Symbol) else self.__ror__(other)

    def __ror__(self, other: Any) -> Any:
        return bit_of(other) if _is_whole_bit(other) else NotImplemented

    def __reduce__(self) -> str:
        return "ERASURE"


def bit_of(value: object) -> Symbol | None:
    """The bit that a number of Python or NumPy is equal to, or None for anything else."""
    if not isinstance(value, Real | np.bool_):
        return None
    return ONE if value == 1 else ZERO if value == 0 else None


def _is_whole_bit(value: object) -> bool:
    """Whether `value` is the integer 0 or 1. A float is never a bit, even if noise happens to be 1.0."""
    return isinstance(value, Integral | np.bool_) and bit_of(value) is not None


#: The symbol 0, as a device of your own takes and sends it. It equals the integer 0, and `+` is modulo 2.
ZERO = Bit(0)
#: The symbol 1. It equals the integer 1, and `ONE + ONE` is `ZERO`.
ONE = Bit(1)
#: The symbol `?`. A sum with it is `ERASURE`, and `ERASURE | ONE` is `ONE`. It has no truth value.
ERASURE: Symbol = Erasure()
BITS: dict[str, Symbol] = {"0": ZERO, "1": ONE}
