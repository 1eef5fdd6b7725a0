"""The decoders and receivers on odds, in keep-going mode. The walk is that of `noise.decoders`."""

from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Bytes, Words
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, UNCODED, Numbers
from automata.decoders.sc.kernels.exact.rules import is_one, limits, rule_1, rule_2
from automata.decoders.sc.kernels.noise.decoders import add
from circuits.channels import Bools, Floats


@kernel(_nrt=False)
def decode_odds(tree: Numbers, wires: Floats, replies: Bytes, words: Words, doubtful: Bools) -> None:
    """Fill the N rows of `replies` with the codewords that are decided, and mark the `doubtful` blocks.

    `words` is the same memory as `replies`. No mark is ever removed.
    """
    length, width = tree[COPIES, 0], len(doubtful)
    sure, least = limits(length)
    vertex = start = 0
    while True:
        kind, copies = tree[KIND, vertex], tree[COPIES, vertex]
        size, place = copies * width, start * width
        if kind == FROZEN:
            for i in range(uint64(size)):
                replies[uint64(place) + i] = 0
        elif kind in (LEAF, UNCODED):
            _decide(wires, size, sure, replies, place, doubtful)
        else:
            vertex += 1
            if tree[KIND, vertex] != FROZEN:
                rule_1(wires, size // 2)
            continue
        while start & copies:
            start -= copies
            add(replies, words, start * width, (start + copies) * width, copies * width)
            copies *= 2
        if copies == length:
            return
        vertex = tree[AFTER, vertex]
        if tree[KIND, vertex] != FROZEN:
            rule_2(wires, copies * width, least, replies, start * width)
        start += copies


@kernel(inline="always")
def _decide(wires: Floats, size: int, sure: float, replies: Bytes, place: int, doubtful: Bools) -> None:
    """Reply by the signs of a vertex's inputs, as a subtree without frozen leaves does if none is a tie."""
    settled = 0
    for i in range(uint64(size)):
        odds = wires[uint64(size) + i]
        replies[uint64(place) + i] = is_one(odds)
        settled += abs(odds) < sure
    if settled < size:
        for row in range(size, 2 * size, len(doubtful)):
            for block in range(len(doubtful)):
                doubtful[block] |= not abs(wires[row + block]) < sure
