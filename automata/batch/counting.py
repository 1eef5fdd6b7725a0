"""The unit of a sweep's work: one chunk of blocks, and what is counted in it."""

from collections import Counter
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from automata.batch.choices import Decoding
from automata.batch.subtrees import COPIES, KIND, LEAF, Numbers, path_of, subtrees
from automata.batch.tally import Tally
from circuits import Code
from circuits.channels import Medium
from circuits.lengths.fitted import FittedCode

_path_of = lru_cache(maxsize=4096)(path_of)


class Chunk(NamedTuple):
    """Some consecutive blocks of one point. Its counts are fixed by these fields, wherever it runs."""

    code: str
    channel: Medium
    decoding: Decoding
    rare: bool  #: on the erasure channel only
    seed: int
    start: int
    blocks: int
    keep: int = 0  #: how many failing blocks to hand back
    unrated: Medium | None = None  #: the channel before `at_rate`, which a rival may meet at another rate
    fitted: FittedCode | None = None  #: the code of any length whose mother `code` is


class Counted(NamedTuple):
    tally: Tally
    failures: list[Any]  #: the first few failing blocks, as their kind's `failing_block` takes them


def paths_of(code: Code, columns: Numbers) -> list[str]:
    """The paths of the vertices in these columns of `subtrees`."""
    return [_path_of(code, column) for column in columns.tolist()]


def first_leaves(code: Code, marks: NDArray[Any]) -> list[str]:
    """For each row of K `marks`, the path of the leaf that holds the topmost bit whose mark is not 0.

    >>> first_leaves(Code("22FUU"), np.array([[0, 0, 1], [1, 0, 1]]))
    ['+', '-+']
    """
    if not len(marks):
        return []
    tree = subtrees(code)
    leaves = np.flatnonzero(tree[KIND] == LEAF)
    return paths_of(code, leaves.repeat(tree[COPIES, leaves])[(marks != 0).argmax(axis=1)])


def direct_tally(
    code: Code, blocks: int, failed: Counter[int], leaves: Counter[int], wrong_bits: Counter[int]
) -> Tally:
    """Build a tally from the failing blocks, counted by c, by their first failing leaf and by wrong bits."""
    errors, paths = failed.total(), {_path_of(code, leaf): count for leaf, count in leaves.items()}
    wrong = {bits: count for bits, count in wrong_bits.items() if bits}  # a tie may be guessed right
    return Tally() + Tally({0: blocks - errors, **failed}, errors, paths, wrong)
