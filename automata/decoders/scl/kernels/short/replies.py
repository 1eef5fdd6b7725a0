"""The paths' replies, with 32 of them in each lane of an octet. The first is in the lowest bit.

A vertex whose first channel is `start` has its replies from the row `row_of(start)` on. If it has fewer than
32 copies, the higher bits of that row are 0.
"""

from functools import lru_cache

import numpy as np
from numpy import uint64

from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, REPETITION, subtrees
from automata.decoders.scl.kernels.paths import inner
from automata.decoders.scl.kernels.short.octets import Octet, all_of, load, store, taken
from automata.decoders.scl.kernels.short.plain_octets import Octets
from circuits import Code

WORD = 32


@inner
def row_of(start: int) -> int:
    """The first 32 rows are for vertices that begin inside a word. The whole words follow."""
    inside = start & WORD - 1
    return inside if inside else WORD + (start >> 5)


@inner
def words_of(copies: int) -> int:
    return copies + WORD - 1 >> 5


@inner
def lowest(word: Octet) -> Octet:
    """The mask of the lowest bit."""
    return word << all_of(WORD - 1) >> all_of(WORD - 1)


@inner
def reply_at(replies: Octets, channel: int) -> Octet:
    """As a mask, once the root has replied."""
    return lowest(load(replies, WORD + (channel >> 5)) >> all_of(channel & WORD - 1))


@inner
def fill(replies: Octets, start: int, copies: int, bits: Octet) -> None:
    """Give every copy the bit of this mask."""
    row, word = row_of(start), bits & all_of((1 << copies) - 1 if copies < WORD else -1)
    store(replies, row, word)
    for more in range(1, copies >> 5):
        store(replies, row + more, word)


@inner
def combine(replies: Octets, start: int, copies: int, parents: Octet) -> None:
    """From the replies of two children with so many copies to û + v̂ and v̂. `parents` come from the second."""
    flat, sharp = row_of(start), row_of(start + copies)
    if copies < WORD:
        v = load(replies, sharp)
        store(replies, flat, taken(load(replies, flat), parents) ^ v | v << all_of(copies))
    else:
        for row in range(flat, sharp):
            store(replies, row, taken(load(replies, row), parents) ^ load(replies, row + sharp - flat))


@lru_cache(maxsize=2)
def butterflies(code: Code) -> Octets:
    """For `unencode`: row k marks the first half of each vertex of depth k that is to be taken apart.

    >>> butterflies(Code("22FUU"))
    array([[3],
           [0]], dtype=int32)
    """
    tree = subtrees(code)
    kinds, copies = tree[KIND], tree[COPIES]
    owned = np.where(tree[AFTER] == np.arange(1, len(kinds) + 1), copies, 0)
    starts, is_split = owned.cumsum() - owned, ~np.isin(kinds, (FROZEN, LEAF, REPETITION))
    marks = np.zeros((code.length.bit_length() - 1, max(WORD, code.length)), bool)
    for depth, row in enumerate(marks):
        size = code.length >> depth
        row.reshape(-1, size)[starts[is_split & (copies == size)] // size, : size // 2] = True
    return np.packbits(marks, axis=1, bitorder="little").view("<i4").astype(np.int32)


@inner
def unencode(marks: Octets, replies: Octets) -> None:
    """Turn the codewords into the bits of the leaves."""
    depths, words = marks.shape
    for depth in range(depths):
        half = 1 << depths - 1 - depth
        for word in range(words):
            mark = all_of(marks[uint64(depth), uint64(word)])
            other = load(replies, WORD + (word | half >> 5)) >> all_of(half & WORD - 1)
            store(replies, WORD + word, load(replies, WORD + word) ^ other & mark)
