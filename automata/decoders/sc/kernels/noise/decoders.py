"""The decoders and receivers on log-likelihood ratios, in keep-going mode, with the wires of rules.py.

Some subtrees are decided directly, as the paper's fourth section proposes. Where a tie could make that differ
from the devices, in any block of the batch, the walk goes down the subtree after all.
"""

import math

from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Bytes, Rows, Words
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, PARITY, REPETITION, UNCODED, Numbers
from automata.decoders.sc.kernels.noise.rules import rule_1, rule_2, rule_2_of_zeros
from circuits.channels import Floats


@kernel(_nrt=False)
def load(blocks: Floats, rows: Rows, width: int, exact: bool, wires: Floats) -> bool:
    """Put column i of `blocks` on the channel in row `rows[i]`, and say whether all are numbers."""
    length, last = len(rows), len(blocks) - 1
    whole = min(width, len(blocks)) // 8 * 8
    for first in range(0, whole, 8):  # a cache line of each row at a time
        for column in range(uint64(length)):
            place = uint64((length + rows[column]) * width + first)
            for step in range(8):
                wires[place + uint64(step)] = blocks[uint64(first + step), column]
    for column in range(uint64(length if whole < width else 0)):
        for block in range(whole, width):  # the last block also fills the places past it
            wires[uint64((length + rows[column]) * width + block)] = blocks[uint64(min(block, last)), column]
    others, size = 0, uint64(length * width)
    for i in range(size):
        others += math.isnan(wires[size + i])
    for block in range(0 if exact else width):
        unit = unit_of(blocks[min(block, last)])
        if unit:
            for row in range(length, 2 * length):
                wires[uint64(row * width + block)] /= unit
    return others == 0


@kernel(_nrt=False)
def unit_of(values: Floats) -> float:
    """The one size that all finite values but 0 have, as on a BSC, or else 0. Sums of ±1 are not rounded."""
    unit = 0.0
    for value in values:
        if 0 < abs(value) < math.inf:
            if unit and abs(value) != unit:
                return 0.0
            unit = abs(value)
    return unit


@kernel(_nrt=False)
def decode_values(tree: Numbers, wires: Floats, exact: bool, replies: Bytes, words: Words) -> None:
    """Fill the N rows of `replies` with the codewords that are decided. `words` is the same memory."""
    length = tree[COPIES, 0]
    width = len(wires) // (2 * length)
    vertex = start = 0
    while True:
        kind, copies = tree[KIND, vertex], tree[COPIES, vertex]
        size, place, decided = copies * width, start * width, True
        if kind == FROZEN:
            for i in range(uint64(size)):
                replies[uint64(place) + i] = 0
        elif kind in (LEAF, REPETITION):
            _repeat(wires, size, size if kind == LEAF else width, replies, place)
        elif kind == UNCODED:
            decided = not _decide(wires, size, replies, place)
        else:
            decided = kind == PARITY and not exact and _check_parity(wires, size, width, replies, place)
        if not decided:
            vertex += 1
            if tree[KIND, vertex] != FROZEN:
                rule_1(wires, size // 2, exact)
            continue
        while start & copies:
            start -= copies
            add(replies, words, start * width, (start + copies) * width, copies * width)
            copies *= 2
        if copies == length:
            return
        vertex = tree[AFTER, vertex]
        if tree[KIND, vertex] != FROZEN:
            rule_2(wires, copies * width, replies, start * width)
        start += copies


@kernel(_nrt=False)
def _decide(wires: Floats, size: int, replies: Bytes, place: int) -> int:
    """Reply by the signs of a vertex's inputs, and count the inputs that are 0."""
    zeros = 0
    for i in range(uint64(size)):
        value = wires[uint64(size) + i]
        replies[uint64(place) + i] = value < 0
        zeros += value == 0
    return zeros


@kernel(inline="always")
def _repeat(wires: Floats, size: int, heard: int, replies: Bytes, place: int) -> None:
    """Add the inputs in pairs until `heard` values are left, and reply with their signs over and over."""
    part = size
    while part > heard:
        part //= 2
        rule_2_of_zeros(wires, part)
    _decide(wires, heard, replies, place)
    while part < size:
        for i in range(uint64(part)):
            replies[uint64(place + part) + i] = replies[uint64(place) + i]
        part *= 2


@kernel(inline="always")
def _check_parity(wires: Floats, size: int, width: int, replies: Bytes, place: int) -> bool:
    """Reply by the signs, with the weakest input flipped where their parity is odd. False after a tie."""
    if _decide(wires, size, replies, place):
        return False
    part = size
    while part > width:  # which leaves the weakest size, with the sign of the parity
        part //= 2
        rule_1(wires, part, False)
    spare = 0
    for block in range(width):
        weakest = -wires[uint64(width + block)]
        if weakest > 0:
            spare -= 1
            for i in range(block, size, width):
                flipped = abs(wires[uint64(size + i)]) == weakest
                replies[uint64(place + i)] ^= flipped
                spare += flipped
    return spare == 0


@kernel(inline="always")
def add(bits: Bytes, words: Words, target: int, source: int, size: int) -> None:
    """û + v̂, in the place of û."""
    if size % 8:
        for i in range(uint64(size)):
            bits[uint64(target) + i] ^= bits[uint64(source) + i]
    else:
        for i in range(uint64(size >> 3)):
            words[uint64(target >> 3) + i] ^= words[uint64(source >> 3) + i]


@kernel(_nrt=False)
def unencode(tree: Numbers, width: int, bits: Bytes, words: Words) -> None:
    """Turn the rows of a codeword into those of the leaves. `words` is the same memory as `bits`."""
    vertex = place = 0
    while vertex < tree.shape[1]:
        kind, size = tree[KIND, vertex], tree[COPIES, vertex] * width
        if kind in (FROZEN, LEAF, REPETITION):
            vertex, place = tree[AFTER, vertex], place + size
        else:
            add(bits, words, place, place + size // 2, size // 2)
            vertex += 1


@kernel(_nrt=False)
def unload(bits: Bytes, rows: Rows, width: int, blocks: Bytes) -> None:
    """From row `rows[i]` to column i."""
    for block in range(len(blocks)):
        for column in range(len(rows)):
            blocks[block, column] = bits[uint64(rows[column] * width + block)]
