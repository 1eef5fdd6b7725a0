"""The time that successive cancellation takes on shared processors."""

import numpy as np

from circuits.code import Code, levels
from circuits.support.text import values
from circuits.trees.cycles import split_cycles
from circuits.trees.notation import SPLIT


def cycles(code: Code, processors: int) -> int:
    """The cycles in which some processor is busy, if `processors` of them do all of rules 1 and 2 (f and g).

    One split works at a time, so the splits' cycles add up. One processor takes N·E[τ] cycles.

    >>> cycles(Code("22F2FF22FFU"), 1), cycles(Code.classical(1024, 512), 64)
    (20, 2080)
    """
    processors = values.whole(processors, "processors", 1)
    return sum(
        int(np.count_nonzero(level.letters == SPLIT)) * split_cycles(code.length >> depth, processors)
        for depth, level in enumerate(levels(code))
    )
