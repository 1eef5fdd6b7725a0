"""What a wire carries: a bit, or the erasure symbol `?`."""

from __future__ import annotations


class Symbol:
    """0, 1 or `?`, with the appendix's arithmetic. The three below are the only ones.

    >>> ONE + ONE, ONE - ERASURE, ERASURE | ONE
    (0, ?, 1)
    """

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text

    def __add__(self, other: Symbol) -> Symbol:
        """The sum in GF(2), or `?` if either is."""
        if self is ERASURE or other is ERASURE:
            return ERASURE
        return ZERO if self is other else ONE

    __sub__ = __add__

    def __or__(self, other: Symbol) -> Symbol:
        """The paper's ∨: whichever operand is a bit, else `?`."""
        return other if self is ERASURE else self

    def __repr__(self) -> str:
        return self.text

    def __reduce__(self) -> str:
        """A copy is the symbol itself, so that `is` holds."""
        return {"0": "ZERO", "1": "ONE", "?": "ERASURE"}[self.text]


ZERO, ONE, ERASURE = Symbol("0"), Symbol("1"), Symbol("?")
BITS = {"0": ZERO, "1": ONE}
