"""The best decoder on erasures. It runs only on the blocks in which successive cancellation fails."""

from collections.abc import Iterator

import numpy as np

from automata.batch.layout import ERASED, Bytes, Layout, Rows, Words
from automata.batch.subtrees import Numbers, subtrees
from circuits import Code
from circuits.support import limits

LONGEST = 2**16  # the elimination is cubic in the number of unknowns
MOST_FREE = 64  # a guesser's chance 2^−d is nothing beside 1 from here on

_CALL_SYMBOLS = 2**16  # in one call of a kernel, which Ctrl-C cannot stop


def require_ml_length(length: int) -> None:
    limits.require_length(length, LONGEST, "the batch engine with ml", "the decoder sc takes longer codes")


def solve(layout: Layout, symbols: Bytes, positions: Rows, systematic: bool, messages: Bytes) -> None:
    """Mend the `messages` of successive cancellation, so that only bits that nothing settles stay erased."""
    from automata.batch.unknowns import solve_blocks

    require_ml_length(layout.code.length)
    tree, rows = subtrees(layout.code), layout.systematic_rows if systematic else layout.leaf_rows
    failed = np.flatnonzero(messages.max(axis=1, initial=0) == ERASED)
    for call in _calls(layout.code, len(failed)):
        solve_blocks(tree, symbols, failed[call], positions, bool(systematic), rows, messages)


def free_unknowns(code: Code, erased: Words, blocks: Rows) -> Numbers:
    """The d of some blocks, up to `MOST_FREE`: 2^d messages fit what is delivered.

    `erased` has N rows in the natural order, with block b in bit b mod 64 of word b // 64.

    >>> erased = np.array([[0b110], [0b010], [0b011], [0b010]], np.uint64)
    >>> free_unknowns(Code("22FU2FU"), erased, np.arange(3))
    array([0, 2, 0])
    """
    from automata.batch.unknowns import count_free

    free = np.empty(len(blocks), np.int64)
    for call in _calls(code, len(blocks)):
        count_free(subtrees(code), erased, blocks[call], MOST_FREE, free[call])
    return free


def _calls(code: Code, blocks: int) -> Iterator[slice]:
    step = max(1, _CALL_SYMBOLS // code.length)
    return (slice(start, start + step) for start in range(0, blocks, step))
