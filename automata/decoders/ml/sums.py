"""What a wire carries when lost bits are named: a sum over GF(2) of a constant and unknowns."""

from __future__ import annotations

from functools import cached_property, lru_cache
from itertools import compress

from automata.model.symbols import ERASURE, ONE, ZERO, Symbol, Unsettled, bit_of

#: The paper has a use for u, v, x, y and z, and l and o look like bits.
_LETTERS = "abcdefghijkmnpqrst"
_MOST_SHOWN = 8


def name_of(number: int) -> str:
    """
    >>> name_of(0), name_of(17), name_of(18), name_of(37)
    ('a', 't', 'a2', 'b3')
    """
    lap, letter = divmod(number, len(_LETTERS))
    return _LETTERS[letter] + (str(lap + 1) if lap else "")


class Sum(Unsettled):
    """A sum with at least one unknown. Bit 0 of `terms` is the constant, and bit k + 1 is unknown k.

    >>> a, b = unknown(0), unknown(1)
    >>> ONE + a - b, a + a, a - ERASURE, ERASURE | a, (a + b) | ONE
    (1 + a + b, 0, ?, a, 1)
    """

    def __init__(self, terms: int) -> None:
        self.terms = terms

    def __add__(self, other: Symbol) -> Symbol:
        return ERASURE if other is ERASURE else symbol_of(self.terms ^ terms_of(other))

    __radd__ = __sub__ = __rsub__ = __add__

    def __or__(self, other: Symbol) -> Symbol:
        """Two guesses at one bit differ only by equations already learnt, so the shorter will do."""
        return self if other is ERASURE or _size(self) <= _size(other) else other

    def __ror__(self, other: Symbol) -> Symbol:
        return self if other is ERASURE else other

    @cached_property
    def text(self) -> str:  # type: ignore[override]
        return written(self.terms)

    def __reduce__(self) -> tuple[type[Sum], tuple[int]]:
        return Sum, (self.terms,)


def unknown(number: int) -> Sum:
    return Sum(2 << number)


def terms_of(symbol: Symbol) -> int:
    if isinstance(symbol, Sum):
        return symbol.terms
    if symbol is ONE:
        return 1
    if symbol is ZERO or symbol is ERASURE:
        return 0
    if (bit := bit_of(symbol)) is None:
        raise TypeError(f"a sum of unknowns takes bits and other sums; got {symbol!r}")
    return terms_of(bit)


def symbol_of(terms: int) -> Symbol:
    return Sum(terms) if terms > 1 else ONE if terms else ZERO


def _size(symbol: Symbol) -> int:
    return (terms_of(symbol) >> 1).bit_count()


@lru_cache
def _words(log2_count: int) -> list[str]:
    return ["1", *map(name_of, range(1 << log2_count))]


def written(terms: int) -> str:
    present = f"{terms:b}"[::-1].encode().replace(b"0", b"\0")
    return " + ".join(compress(_words(len(present).bit_length()), present)) or "0"


def brief(text: str) -> str:
    """A sum that fits in a sentence.

    >>> brief("1 + a"), brief(written(2**12 - 1))
    ('1 + a', '1 + a + b + … + k (12 terms)')
    """
    if (terms := text.count(" + ") + 1) <= _MOST_SHOWN:
        return text
    return " + ".join([*text.split(" + ", 3)[:3], "…", text.rpartition(" ")[2]]) + f" ({terms:,} terms)"
