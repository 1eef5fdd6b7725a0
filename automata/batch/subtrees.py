"""A tree as the kernels that take shortcuts read it: every vertex, with the kind of its subtree."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from automata.batch.layout import vertices
from circuits import Code
from circuits.trees.notation import SPLIT, UTILIZED

Numbers = NDArray[np.int64]

#: A subtree has no message bit; is one utilized leaf; has no frozen bit; has only its last bit utilized;
#: has only its first bit frozen; or is none of these.
FROZEN, LEAF, UNCODED, REPETITION, PARITY, MIXED = range(6)

#: The rows of `subtrees`: a vertex's kind, its copies, and the first vertex past its subtree.
KIND, COPIES, AFTER = range(3)

_WIRES, _LEAST_WIDTH, _MOST_WIRES = 2**14, 16, 2**21  # in the N rows of a batch


@lru_cache(maxsize=2)
def subtrees(code: Code) -> Numbers:
    """A column for each letter of the code's text, so a vertex is followed by its ♭ child.

    >>> table = subtrees(Code("22F2FU22FUU"))
    >>> table[KIND, [0, 1, 6]].tolist() == [MIXED, REPETITION, PARITY], table[AFTER, [0, 1, 6]]
    (True, array([11,  6, 11]))
    """
    text, copies = vertices(code)
    owned = np.where(text == SPLIT, 0, copies)
    first = owned.cumsum() - owned
    utilized = (text == UTILIZED).repeat(owned)
    above = np.append(0, utilized.cumsum())
    bits = above[first + copies] - above[first]
    kinds = {
        FROZEN: bits == 0,
        LEAF: text == UTILIZED,
        UNCODED: bits == copies,
        REPETITION: (bits == 1) & utilized[first + copies - 1],
        PARITY: (bits == copies - 1) & ~utilized[first],
    }
    kind = np.select(list(kinds.values()), list(kinds), MIXED)
    return np.array([kind, copies, np.searchsorted(first, first + copies)], np.int64)


def path_of(code: Code, vertex: int) -> str:
    """The turns from the root to the vertex in this column."""
    after, at, path = subtrees(code)[AFTER], 0, ""
    while at != vertex:
        sharp = int(after[at + 1])
        at, path = (sharp, path + "+") if vertex >= sharp else (at + 1, path + "-")
    return path


def blocks_at_once(length: int) -> int:
    """The values in a row: enough to fill the processor's vectors, and few enough to stay in its cache."""
    return max(1, _WIRES // length, min(_LEAST_WIDTH, _MOST_WIRES // length))
