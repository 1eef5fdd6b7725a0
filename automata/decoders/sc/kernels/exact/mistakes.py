"""Which blocks of zeros fail. The walk is that of `noise.mistakes`.

With zeros sent, a ratio L is hardly ever far below 0. So a wire holds plain e^−L, whose rule 1 is that of
odds and whose rule 2 is a product. A value above 1/`least` becomes NaN, which both rules pass on.
"""

import math

from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, UNCODED, Numbers
from automata.batch.tally import WRONG
from automata.decoders.sc.kernels.exact.rules import falling, limits, rule_1
from circuits.channels import Floats

DOUBTFUL = 1  #: stands for any number of ties, which cannot be told from small ratios


@kernel(_nrt=False)
def find_mistakes(tree: Numbers, ratios: Floats, wires: Floats, ties: Numbers, first: Numbers) -> int:
    """Set each block's `ties` to 0, `WRONG` or `DOUBTFUL`, and return the number of doubtful blocks.

    `ratios` has the N rows that arrived, and `wires` is room for 2N.
    The first receiver that does not surely hear more than 0 settles which, and `first` gets its leaf.
    """
    width = len(ties)
    sure, least = limits(tree[COPIES, 0])
    _load(ratios, math.log(least), wires[len(ratios) :])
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
            _rule_2(wires, tree[COPIES, vertex] * width, 1 / least)
    doubts = 0
    for block in range(width):
        doubts += ties[block] == DOUBTFUL
    return doubts


@kernel(_nrt=False, fastmath={"contract"})
def _load(ratios: Floats, lowest: float, root: Floats) -> None:
    for i in range(uint64(len(ratios))):
        root[i] = falling(ratios[i], 1.0) if ratios[i] > lowest else math.nan


@kernel(inline="always")
def _rule_2(wires: Floats, size: int, most: float) -> None:
    """y | z."""
    out, y, z = uint64(size), uint64(2 * size), uint64(3 * size)
    for i in range(out):
        product = wires[y + i] * wires[z + i]
        wires[out + i] = product if product < most else math.nan


@kernel(inline="always")
def _all_positive(wires: Floats, size: int, sure: float) -> bool:
    others = 0
    for i in range(uint64(size)):
        others += not wires[uint64(size) + i] < sure
    return others == 0


@kernel(inline="always")
def _note(wires: Floats, copies: int, leaf: int, sure: float, ties: Numbers, first: Numbers) -> None:
    for row in range(copies, 2 * copies):
        for block in range(uint64(len(ties))):
            heard, before = wires[uint64(row * len(ties)) + block], ties[block]
            verdict = 0 if heard < sure else WRONG if heard * sure > 1 else DOUBTFUL
            first[block] = first[block] if before else leaf
            ties[block] = before if before else verdict
