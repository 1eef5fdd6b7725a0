"""The decoders and receivers on machine words, in keep-going mode. The walk is that of encoders.py.

Every decoder of the tree is computed, whether or not pruning could have spared it.
"""

from typing import NamedTuple

from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.kernels.encoders import clear, copy
from automata.batch.layout import Leaves, Words


class Symbols(NamedTuple):
    """0, 1 and `?` as two arrays. Where `lost` has 1, the symbol is `?` and `value` means nothing."""

    value: Words
    lost: Words


@kernel
def decode_words(leaves: Leaves, width: int, inputs: Symbols, replies: Symbols, heard: Symbols) -> None:
    """Fill the K rows of `heard` with what reaches the utilized receivers, and the N of `replies` with what
    the root's decoders send back.

    `inputs` has 2N rows. One vertex of each depth is at work at a time, and one with M copies has its input
    in rows M to 2M. So the caller puts the received word in the second half.
    """
    copies = length = len(replies.value) // width
    start = delivered = 0
    for leaf in range(len(leaves.copies)):
        while copies > leaves.copies[leaf]:
            copies //= 2
            _rule_1(inputs.value, inputs.lost, copies * width)
        size = copies * width
        if leaves.utilized[leaf]:
            copy(inputs.value, size, heard.value, delivered * width, size)
            copy(inputs.lost, size, heard.lost, delivered * width, size)
            copy(inputs.value, size, replies.value, start * width, size)
            copy(inputs.lost, size, replies.lost, start * width, size)
            delivered += copies
        else:
            clear(replies.value, start * width, size)
            clear(replies.lost, start * width, size)
        while start & copies:
            start -= copies
            _rule_3(replies.value, replies.lost, start * width, copies * width)
            copies *= 2
        if copies < length:
            _rule_2(inputs.value, inputs.lost, replies.value, replies.lost, start * width, copies * width)
            start += copies


@kernel(inline="always")
def _rule_1(value: Words, lost: Words, size: int) -> None:
    """y − z."""
    out, y, z = uint64(size), uint64(2 * size), uint64(3 * size)
    for i in range(out):
        value[out + i] = value[y + i] ^ value[z + i]
        lost[out + i] = lost[y + i] | lost[z + i]


@kernel(inline="always")
def _rule_2(value: Words, lost: Words, reply: Words, reply_lost: Words, start: int, size: int) -> None:
    """(y − û) ∨ z."""
    out, y, z, u = uint64(size), uint64(2 * size), uint64(3 * size), uint64(start)
    for i in range(out):
        useless = lost[y + i] | reply_lost[u + i]
        value[out + i] = (value[y + i] ^ reply[u + i]) & ~useless | value[z + i] & useless
        lost[out + i] = useless & lost[z + i]


@kernel(inline="always")
def _rule_3(reply: Words, reply_lost: Words, start: int, size: int) -> None:
    """û + v̂ above. v̂ is below already."""
    u, v = uint64(start), uint64(start + size)
    for i in range(uint64(size)):
        reply[u + i] ^= reply[v + i]
        reply_lost[u + i] |= reply_lost[v + i]
