"""Where each vertex of a code stands in the engine's arrays, and the order in which they are visited.

The engine keeps N rows in the natural order. The vertex with path p and M copies owns rows p·M to (p + 1)·M,
so a device joins a row of the upper half with the same row of the lower half, and the ♭ and ♯ children are
those halves. The price is that the copies of a vertex stand in bit-reversed order.
"""

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from automata.batch.slicing import Words
from circuits import Code
from circuits.code import levels
from circuits.support import limits, values
from circuits.support.orders import bit_reversal
from circuits.trees.notation import SPLIT, UTILIZED

Rows = NDArray[np.intp]


class Visit(NamedTuple):
    """A split whose children take turns, or a full subtree whose leaves all have one role."""

    letter: int  #: SPLIT, or the role of those leaves
    height: int  #: of that subtree: 0 for a leaf


class Layout:
    """The index arrays of one code.

    >>> Layout(Code("22F2FU22FUU")).message_rows
    array([3, 5, 6, 7])
    """

    def __init__(self, code: Code) -> None:
        self.code = code

    @cached_property
    def channel_rows(self) -> Rows:
        """The row of each channel, and equally the channel of each row."""
        return bit_reversal(self.code.length)

    @cached_property
    def message_rows(self) -> Rows:
        """The row of each message bit's sender and receiver."""
        source = np.full(self.code.length, -1)
        for depth, level in enumerate(levels(self.code)):
            if len(paths := level.paths[level.letters == UTILIZED].astype(np.intp)):
                copies = self.code.length >> depth
                source.reshape(-1, copies)[paths] = paths[:, np.newaxis] * copies + bit_reversal(copies)
        return source[source >= 0]

    @cached_property
    def systematic_rows(self) -> Rows:
        """The row of the codeword that shows each bit of a systematic message."""
        return self.channel_rows[np.sort(self.channel_rows[self.message_rows])]

    @cached_property
    def splits(self) -> list[Rows | slice]:
        """The paths of the splits at each depth; a slice where that is all of them, which copies nothing."""
        paths = [level.paths[level.letters == SPLIT] for level in levels(self.code)[:-1]]
        return [
            slice(None) if len(each) == 1 << depth else each.astype(np.intp)
            for depth, each in enumerate(paths)
        ]

    @cached_property
    def visits(self) -> list[Visit]:
        """The tree in the order of its text, with each full subtree of one role as a single visit."""
        tree = levels(self.code)
        letters = [level.letters.copy() for level in tree]
        heights = [np.zeros(len(level.letters), np.uint8) for level in tree]
        visited = [np.ones(len(level.letters), bool) for level in tree]
        for depth in reversed(range(self.code.depth)):
            letter, height = letters[depth + 1], heights[depth + 1]
            alike = (letter[0::2] == letter[1::2]) & (height[0::2] == height[1::2]) & (letter[0::2] != SPLIT)
            parents = np.flatnonzero(tree[depth].letters == SPLIT)[alike]
            letters[depth][parents], heights[depth][parents] = letter[0::2][alike], height[0::2][alike] + 1
            visited[depth + 1] = ~alike.repeat(2)
        kept = np.concatenate(visited)
        order = np.flatnonzero(kept)[np.concatenate([level.places for level in tree])[kept].argsort()]
        pairs = zip(*(np.concatenate(each)[order].tolist() for each in (letters, heights)), strict=True)
        return list(map(lru_cache(None)(Visit._make), pairs))


def pins(rows: Words, vertices: int) -> tuple[Words, Words]:
    """The upper and the lower pins of the devices of so many vertices side by side."""
    halves = rows.reshape(vertices, 2, -1)
    return (halves[0, 0], halves[0, 1]) if vertices == 1 else (halves[:, 0], halves[:, 1])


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
