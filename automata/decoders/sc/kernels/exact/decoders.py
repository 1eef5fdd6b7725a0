"""The decoders and receivers on odds, in keep-going mode. The walk is that of `noise.decoders`."""

from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Bytes, Words
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, MIXED, PARITY, REPETITION, Numbers
from automata.decoders.sc.kernels.exact.rules import is_one, limits, rule_1, rule_2, rule_2_of_zeros, to_odds
from automata.decoders.sc.kernels.noise.decoders import add
from circuits.channels import Bools, Floats


@kernel(_nrt=False)
def decode_odds(
    tree: Numbers, ratios: Floats, wires: Floats, replies: Bytes, words: Words, doubtful: Bools
) -> None:
    """Fill the N rows of `replies` with the codewords that are decided, and mark the `doubtful` blocks.

    `ratios` has the N rows that arrived, `wires` is room for 2N, and `words` is the memory of `replies`.
    """
    length, width = tree[COPIES, 0], len(doubtful)
    sure, least = limits(length)
    to_odds(ratios, wires[len(ratios) :])
    for block in range(width):
        doubtful[block] = False
    vertex = start = 0
    while True:
        kind, copies = tree[KIND, vertex], tree[COPIES, vertex]
        size, place = copies * width, start * width
        if kind == FROZEN:
            for i in range(uint64(size)):
                replies[uint64(place) + i] = 0
        elif kind != MIXED:
            heard = width if kind == REPETITION else size
            part = size
            while part > heard:
                part //= 2
                rule_2_of_zeros(wires, part, least)
            _decide(wires, heard, sure, replies, place, doubtful)
            while part < size:
                for i in range(uint64(part)):
                    replies[uint64(place + part) + i] = replies[uint64(place) + i]
                part *= 2
            if kind == PARITY:
                _mend_parity(wires, size, sure, least, replies, place, doubtful)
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


@kernel(inline="always")
def _mend_parity(
    wires: Floats, size: int, sure: float, least: float, replies: Bytes, place: int, doubtful: Bools
) -> None:
    """Where the signs of a parity check's inputs are odd, flip the reply that the devices would flip.

    The ♭ child is again a parity check, and flips one sum y − z. The ♯ child then follows the stronger of
    that y and z. So the flip goes up from the frozen leaf to the weaker of each pair, not to the weakest.
    """
    width, part = len(doubtful), size
    while part > width:
        part //= 2
        rule_1(wires, part)
    for block in range(width):
        if is_one(wires[uint64(width + block)]):
            flipped, part = block, width
            while part < size:
                y, z = abs(wires[uint64(2 * part + flipped)]), abs(wires[uint64(3 * part + flipped)])
                doubtful[block] |= not (max(y, z) > least and min(y, z) < sure * max(y, z))
                flipped += part * (z > y)
                part *= 2
            replies[uint64(place + flipped)] ^= 1
