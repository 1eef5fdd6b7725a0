"""Where each vertex of a code stands in the engine's arrays.

The engine keeps N rows in the natural order. The vertex with path p and M copies owns rows p·M to (p + 1)·M,
so a device joins a row of the upper half with the same row of the lower half, and the ♭ and ♯ children are
those halves. The price is that the copies of a vertex stand in bit-reversed order.

A row is `width` words, and an array of rows is flat, so the devices of a vertex are a single loop.
"""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from circuits import Code
from circuits.code import levels
from circuits.support import limits
from circuits.support.orders import bit_reversal
from circuits.support.text import values
from circuits.trees.notation import SPLIT, UTILIZED

Rows = NDArray[np.intp]
Bytes = NDArray[np.uint8]
Words = NDArray[np.unsignedinteger[Any]]
Wholes = NDArray[np.signedinteger[Any]]  #: values in fixed point

#: What stands for `?` in an array of symbols.
ERASED = 2

_WIDEST = 24  # words: three cache lines, since rows a power of two apart evict each other
_BATCH_WORDS = 2**20  # in N rows


class Leaves(NamedTuple):
    """A tree as the kernels read it: its leaves from top to bottom."""

    copies: Rows
    utilized: NDArray[np.bool_]


class Layout:
    """The index arrays of one code.

    >>> layout = Layout(Code("22F2FU22FUU"))
    >>> layout.leaves.copies, layout.systematic_rows
    (array([2, 1, 1, 1, 1, 2]), array([6, 5, 3, 7]))
    """

    def __init__(self, code: Code) -> None:
        self.code = code

    @cached_property
    def leaves(self) -> Leaves:
        text, copies = vertices(self.code)
        return Leaves(copies[text != SPLIT], text[text != SPLIT] == UTILIZED)

    @cached_property
    def channel_rows(self) -> Rows:
        """The row of each channel, and equally the channel of each row."""
        return bit_reversal(self.code.length)

    @cached_property
    def message_rows(self) -> Rows:
        """The row of each message bit, among the K rows of the utilized leaves, and the bit of each."""
        copies = self.leaves.copies[self.leaves.utilized]
        firsts = (copies.cumsum() - copies).repeat(copies)
        strides = (self.code.length // copies).repeat(copies)
        rows: Rows = firsts + self.channel_rows[(np.arange(self.code.bits) - firsts) * strides]
        return rows

    @cached_property
    def leaf_rows(self) -> Rows:
        """The row of each message bit, among all N rows of the leaves."""
        return np.flatnonzero(self.leaves.utilized.repeat(self.leaves.copies))[self.message_rows]

    @cached_property
    def systematic_rows(self) -> Rows:
        """The row of the codeword that shows each bit of a systematic message."""
        utilized = self.leaves.utilized.repeat(self.leaves.copies)
        return self.channel_rows[utilized[self.channel_rows]]

    @cached_property
    def systematic_bits(self) -> Rows:
        """The bit that each row shows. The other rows have the first, which the encoder overwrites."""
        bits = np.zeros(self.code.length, np.intp)
        bits[self.systematic_rows] = np.arange(self.code.bits)
        return bits

    def shown_rows(self, systematic: bool) -> Rows:
        """Where each message bit is read: among the rows of the codeword, or else those of the leaves."""
        return self.systematic_rows if systematic else self.leaf_rows

    def width(self, blocks: int) -> int:
        """The words in a row, for a batch of at most so many blocks."""
        return max(1, min(-(-blocks // 64), _WIDEST, _BATCH_WORDS // self.code.length))


def vertices(code: Code) -> tuple[Bytes, Rows]:
    """Each letter of the code's text, and the copies of its vertex."""
    text = np.frombuffer(str(code).encode(), np.uint8)
    copies = np.empty(len(text), np.intp)
    for depth, level in enumerate(levels(code)):
        copies[level.places] = code.length >> depth
    return text, copies


def empty_words(size: int) -> NDArray[np.uint64]:
    """Words that begin on a cache line, so that no vector straddles two."""
    words = np.empty(size + 7, np.uint64)
    return words[-words.ctypes.data // 8 % 8 :][:size]


def slices(total: int, step: int) -> Iterator[slice]:
    """Slices that cover `total` blocks, `step` at a time."""
    return (slice(start, start + step) for start in range(0, total, step))


def require_batch_code(code: Code) -> None:
    values.instance(code, Code, "the batch engine", "Code('2FU')")
    require_batch_length(code.length)


def require_batch_length(length: int) -> None:
    limits.require_length(
        length, limits.BATCH_LENGTH, "the batch engine", "`info` gives the union bound at any length"
    )


@lru_cache(maxsize=2)
def layout_of(code: Code) -> Layout:
    return Layout(code)
