"""The formula of `circuits.analysis.losses` on words: how many receivers of each block are blind."""

import numpy as np

from automata.batch.kernels.compiling import kernel
from automata.batch.kernels.draws.randomness import Words
from automata.batch.subtrees import Numbers


@kernel
def count_blind(wires: Words, rows: Numbers, sizes: Numbers, blind: Numbers, first: Numbers) -> None:
    """Set each block's number of `blind` receivers, and where it has any, the `first` part that has one.

    `wires` holds the erasures, and is used up. It has N rows in the natural order, end to end, with block b
    in bit b mod 64 of a row's word b // 64. A part owns as many rows as its size, from its entry in `rows`.

    >>> blind, first = np.empty(64, np.int64), np.empty(64, np.int64)
    >>> count_blind(np.array([0b011, 0b110], np.uint64), np.array([1]), np.array([1]), blind, first)
    >>> blind[:3]
    array([0, 1, 0])
    """
    width = len(blind) // 64
    for block in range(len(blind)):
        blind[block] = 0
    previous = -1
    for part in range(len(rows)):
        size = len(wires) // width
        while size > sizes[part]:
            top = rows[part] & -size
            if top > previous:  # or this ancestor was split on the way to the previous part
                _split(wires[top * width : (top + size) * width])
            size //= 2
        previous = rows[part]
        for row in range(previous, previous + size):
            words = wires[row * width : (row + 1) * width]
            for column in range(width):
                if words[column]:
                    _note(words[column], part, blind[64 * column :], first[64 * column :])


@kernel
def _split(wires: Words) -> None:
    """A ♭ wire is erased when either input is, and a ♯ wire when both are."""
    upper, lower = wires[: len(wires) // 2], wires[len(wires) // 2 :]
    for i in range(len(upper)):
        upper[i], lower[i] = upper[i] | lower[i], upper[i] & lower[i]


@kernel
def _note(word: np.uint64, part: int, blind: Numbers, first: Numbers) -> None:
    for bit in range(64):
        first[bit] = first[bit] if blind[bit] else part
        blind[bit] += np.int64(word >> np.uint64(bit) & np.uint64(1))
