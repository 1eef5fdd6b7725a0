"""A pass on erasures, with one block in each bit of a machine word.

Every decoder is computed, also in frozen subtrees, since a change on any wire calls for another pass.
"""

from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.kernels.encoders import clear, copy
from automata.batch.layout import Leaves, Words
from automata.batch.subtrees import Numbers

#: The arrays `value` and `lost`. Where `lost` has 1, the symbol is `?` and `value` means nothing.
Planes = tuple[Words, Words]


@kernel(_nrt=False)
def make_pass(
    leaves: Leaves,
    inputs: Planes,
    replies: Planes,
    heard: Planes,
    kept: Planes,
    blind: Words,
    news: Words,
    path: Numbers,
) -> None:
    """Fill the K rows of `heard` with what reaches the utilized receivers, and the N of `replies`.

    `inputs` has 2N rows, of which a vertex with M copies uses M to 2M. Each decoder has a row in `kept` for
    its v̂, and one in `blind` for whether its rule 1 sent `?`. Where that changes, the block gets a mark in
    one of the N rows of `news`. `path` is room for the first rows in `kept` of a vertex's ancestors.
    """
    copies = length = leaves.copies.sum()
    width = len(news) // length
    start = delivered = depth = slot = 0
    for leaf in range(len(leaves.copies)):
        while copies > leaves.copies[leaf]:
            copies //= 2
            _rule_1(inputs, kept, blind, news, slot, copies * width)
            path[depth] = slot
            depth, slot = depth + 1, slot + copies * width
        size, is_utilized = copies * width, leaves.utilized[leaf]
        if is_utilized:
            copy(inputs[0], size, heard[0], delivered, size)
            copy(inputs[1], size, heard[1], delivered, size)
            delivered += size
        clear(replies[0], start * width, size)
        lost, reply = replies[1], ~uint64(0) if is_utilized else uint64(0)
        for i in range(uint64(size)):
            lost[uint64(start * width) + i] = reply
        while start & copies:
            start, depth = start - copies, depth - 1
            _rule_3(inputs, replies, kept, start * width, path[depth], copies * width)
            copies *= 2
        if copies < length:
            _rule_2(inputs, replies, start * width, copies * width)
            start += copies


@kernel(inline="always")
def _either(a: uint64, a_lost: uint64, b: uint64) -> uint64:
    """The value of a ∨ b."""
    return a & ~a_lost | b & a_lost


@kernel(_nrt=False)
def _rule_1(inputs: Planes, kept: Planes, blind: Words, news: Words, slot: int, size: int) -> None:
    """y − (z ∨ v̂)."""
    (value, lost), (kept_value, kept_lost) = inputs, kept
    out, y, z, v = uint64(size), uint64(2 * size), uint64(3 * size), uint64(slot)
    for i in range(out):
        value[out + i] = value[y + i] ^ _either(value[z + i], lost[z + i], kept_value[v + i])
    for i in range(out):
        lost[out + i] = lost[y + i] | lost[z + i] & kept_lost[v + i]
    for i in range(out):
        news[i] |= blind[v + i] ^ lost[out + i]
        blind[v + i] = lost[out + i]


@kernel(_nrt=False)
def _rule_2(inputs: Planes, replies: Planes, start: int, size: int) -> None:
    """(y − û) ∨ z."""
    (value, lost), (reply, reply_lost) = inputs, replies
    out, y, z, u = uint64(size), uint64(2 * size), uint64(3 * size), uint64(start)
    for i in range(out):
        value[out + i] = _either(value[y + i] ^ reply[u + i], lost[y + i] | reply_lost[u + i], value[z + i])
    for i in range(out):
        lost[out + i] = (lost[y + i] | reply_lost[u + i]) & lost[z + i]


@kernel(_nrt=False)
def _rule_3(inputs: Planes, replies: Planes, kept: Planes, start: int, slot: int, size: int) -> None:
    """û − (v̂ ∨ z) in the place of û, and v̂ ∨ (y − û) in that of v̂, which is kept for the next pass."""
    (value, lost), (reply, reply_lost), (kept_value, kept_lost) = inputs, replies, kept
    y, z, u, below, v = uint64(2 * size), uint64(3 * size), uint64(start), uint64(start + size), uint64(slot)
    copy(reply, start + size, kept_value, slot, size)
    copy(reply_lost, start + size, kept_lost, slot, size)
    for i in range(uint64(size)):
        reply[below + i] = _either(kept_value[v + i], kept_lost[v + i], value[y + i] ^ reply[u + i])
        reply[u + i] ^= _either(kept_value[v + i], kept_lost[v + i], value[z + i])
    for i in range(uint64(size)):
        reply_lost[below + i] = kept_lost[v + i] & (lost[y + i] | reply_lost[u + i])
        reply_lost[u + i] |= kept_lost[v + i] & lost[z + i]
