"""Which blocks of zeros fail, found on odds. The walk is that of `noise.mistakes`."""

import numpy as np
from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, UNCODED, Numbers
from automata.batch.tally import WRONG
from automata.decoders.sc.kernels.exact.rules import is_one, limits, rule_1, rule_2_of_zeros
from circuits.channels import Floats

DOUBTFUL = 1  #: stands for any number of ties, which odds cannot tell from small ratios


@kernel(_nrt=False)
def find_mistakes(tree: Numbers, wires: Floats, ties: Numbers, first: Numbers) -> int:
    """Set each block's `ties` to 0, `WRONG` or `DOUBTFUL`, and return the number of doubtful blocks.

    The first receiver that does not surely hear more than 0 settles which, and `first` gets its leaf.
    """
    width = len(ties)
    sure, least = limits(tree[COPIES, 0])
    for block in range(width):
        ties[block] = 0
    vertex = 0
    while True:
        kind, copies = tree[KIND, vertex], tree[COPIES, vertex]
        # Both rules keep positive values positive.
        if kind != FROZEN and not (kind in (LEAF, UNCODED) and _all_positive(wires, copies * width, sure)):
            if kind != LEAF:
                vertex += 1
                if tree[KIND, vertex] != FROZEN:
                    rule_1(wires, copies // 2 * width)
                continue
            _note(wires, copies, vertex, sure, ties, first)
        vertex = tree[AFTER, vertex]
        if vertex == tree.shape[1]:
            break
        if tree[KIND, vertex] != FROZEN:
            rule_2_of_zeros(wires, tree[COPIES, vertex] * width, least)
    doubts = 0
    for block in range(width):
        doubts += ties[block] == DOUBTFUL
    return doubts


@kernel(inline="always")
def _all_positive(wires: Floats, size: int, sure: float) -> bool:
    others, bound = 0, np.float64(sure).view(uint64)
    for i in range(uint64(size)):  # as bits, NaN and the negative numbers are above all the others
        others += np.float64(wires[uint64(size) + i]).view(uint64) >= bound
    return others == 0


@kernel(inline="always")
def _note(wires: Floats, copies: int, leaf: int, sure: float, ties: Numbers, first: Numbers) -> None:
    for row in range(copies, 2 * copies):
        for block in range(uint64(len(ties))):
            heard, before = wires[uint64(row * len(ties)) + block], ties[block]
            verdict = (WRONG if is_one(heard) else 0) if abs(heard) < sure else DOUBTFUL
            first[block] = first[block] if before else leaf
            ties[block] = before if before else verdict
