"""Whether the delivered symbols determine the message: linear algebra over GF(2), with rows as integers."""

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import compress
from operator import xor

from circuits.code import Code


def hidden_word(code: Code, erased: Iterable[int]) -> tuple[str, str] | None:
    """Senders' bits, not all 0, whose codeword is 0 on every delivered channel, and that codeword.

    Adding them to a block changes nothing that arrives. None means that the block is recoverable.

    >>> hidden_word(Code("22F2FF22FFU"), [4, 5, 6, 7])
    ('01', '00001111')
    >>> hidden_word(Code("222FF2FU22FU2UU"), [1, 2, 4, 6]) is None
    True
    """
    for bits, codeword in hidden_words(code, erased):
        return f"{bits:0{code.bits}b}"[::-1], f"{codeword:0{code.length}b}"[::-1]
    return None


def hidden_words(code: Code, erased: Iterable[int]) -> Iterator[tuple[int, int]]:
    """A basis of all such words, with sender k and channel k as bit k of each pair."""
    delivered = (1 << code.length) - 1 - sum(1 << channel for channel in erased)
    rows = list(_generator_rows(code))
    pivots: dict[int, int] = {}
    for bit, row in enumerate(rows):
        # Low bits: which message bits were added up. High bits: what that sum puts on delivered channels.
        total = (row & delivered) << len(rows) | 1 << bit
        while (top := total.bit_length()) in pivots:
            total ^= pivots[top]
        if top > len(rows):
            pivots[top] = total
        else:
            yield total, reduce(xor, compress(rows, map(int, f"{total:b}"[::-1])))


def _generator_rows(code: Code) -> Iterator[int]:
    """The codeword of each single message bit, with channel k as bit k."""
    for leaf in code.leaves:
        if leaf.role == "utilized":
            reach = 1  # a ♭ bit goes to the upper pin alone, and a ♯ bit to both
            for depth, turn in enumerate(leaf.path):
                reach |= reach << (1 << depth) if turn == "+" else 0
            yield from (reach << (copy << len(leaf.path)) for copy in range(leaf.copies))
