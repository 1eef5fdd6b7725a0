"""A pass of successive cancellation that may invert one decision of each block, on log-likelihood ratios.

It goes down to every utilized receiver, since the next passes are chosen by what those hear.
"""

from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Bytes, Rows, Words
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, Numbers
from automata.decoders.sc.kernels.noise.decoders import add
from automata.decoders.sc.kernels.noise.rules import rule_1, rule_2
from circuits.channels import Floats


@kernel(_nrt=False)
def make_pass(
    tree: Numbers,
    wires: Floats,
    exact: bool,
    inverted: Rows,
    masks: Numbers,
    sums: Numbers,
    heard: Floats,
    replies: Bytes,
    words: Words,
) -> None:
    """Fill the N rows of `replies` with the codewords that are decided. `words` is the same memory.

    `inverted` has for each block the row of the decision to invert, or −1. What the utilized receivers hear
    goes to their rows among the N of `heard`. `masks` has the two rows of `parity_masks`, by row and not by
    bit, and `sums` has a 0 for each block.
    """
    length, width = tree[COPIES, 0], len(inverted)
    vertex = start = 0
    while True:
        kind, copies = tree[KIND, vertex], tree[COPIES, vertex]
        size, place = uint64(copies * width), uint64(start * width)
        if kind == FROZEN:
            for i in range(size):
                replies[place + i] = 0
        elif kind == LEAF:
            for row in range(copies):
                source, target = size + uint64(row * width), place + uint64(row * width)
                for block in range(uint64(width)):
                    heard[target + block] = value = wires[source + block]
                    replies[target + block] = (value < 0) != (inverted[block] == start + row)
            if start < masks.shape[1]:
                _reply_parities(masks, start, copies, sums, replies)
        else:
            vertex += 1
            if tree[KIND, vertex] != FROZEN:
                rule_1(wires, copies // 2 * width, exact)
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


@kernel(inline="always")
def _reply_parities(masks: Numbers, start: int, copies: int, sums: Numbers, replies: Bytes) -> None:
    """Add a leaf's decisions to the running sums, and then replace those of its parity-check bits."""
    width = len(sums)
    for row in range(start, start + copies):
        for block in range(width if masks[0, row] else 0):
            sums[block] ^= masks[0, row] if replies[row * width + block] else 0
    for row in range(start, start + copies):
        for block in range(width if masks[1, row] else 0):
            replies[row * width + block] = sums[block] & masks[1, row] != 0
