"""A message that 5G sends as two segments. Its block is lost if either of them is."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

from automata.batch.counting import Chunk, Counted
from automata.batch.tally import GUESSED, MOST_GUESSES, WRONG, Tally

_APART = 2**64  # between the starts of the streams of a chunk, beyond the number of any block


def joint_blind(first: Any, second: Any) -> Any:
    """The c of a block, from those of its segments.

    >>> joint_blind(np.array([0, 2, GUESSED]), np.array([1, 3, WRONG])).tolist()
    [1, 5, 1024]
    """
    worse = np.maximum(first, second)
    return np.where(worse >= GUESSED, worse, np.minimum(first + second, MOST_GUESSES))


def count_both(chunk: Chunk, count: Callable[[Chunk], Counted]) -> Counted:
    """Count the lost blocks on a memoryless channel, where the two segments fare independently.

    So the second is counted afresh for each outcome of the first, unless that is wrong already.
    """
    first = count(chunk).tally
    blind, leaves = Counter({WRONG: first.blind.get(WRONG, 0)}), Counter(first.leaves)
    for c, blocks in first.blind.items():
        if c != WRONG:
            second = count(chunk._replace(start=chunk.start + (c + 1) * _APART, blocks=blocks)).tally
            for other, number in second.blind.items():
                blind[int(joint_blind(c, other))] += number
            leaves.update({} if c else second.leaves)
    return Counted(Tally() + Tally(blind, chunk.blocks - blind[0], leaves), [])
