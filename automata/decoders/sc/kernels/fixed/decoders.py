"""The decoders and receivers in fixed point, in keep-going mode.

Ties are so common here that no subtree is decided directly: some lane would nearly always differ from the
devices. Only frozen subtrees are skipped.
"""

from automata.batch.kernels.compiling import kernel
from automata.batch.kernels.plain_rows import PIECE, RowArray
from automata.batch.kernels.rows import (
    all_of,
    below,
    from_blocks,
    has,
    load,
    masked,
    prefetch,
    store,
    to_blocks,
    xor,
)
from automata.batch.layout import Rows
from automata.batch.quantizing import Wholes
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, Numbers
from automata.decoders.sc.kernels.fixed.rules import rule_1, rule_2
from automata.decoders.sc.kernels.fixed.small import eight

_CACHE_LINE = 64  # bytes


@kernel(_nrt=False)
def decode_blocks(
    tree: Numbers,
    shapes: Numbers,
    limits: tuple[int, int],
    systematic: bool,
    room: tuple[RowArray, RowArray, RowArray],
    blocks: Wholes,
    places: Rows,
    shown: Rows,
    messages: Wholes,
) -> None:
    """Decode whole rows' worth of blocks. Both they and the messages are at least one `PIECE` long.

    Args:
        tree, shapes: The `subtrees` of a code with N ≥ 8, and the shape of each for `small`.
        limits: The largest size of a channel's value, and of a sum.
        systematic: Whether the messages are read from the codeword, and not from the leaves.
        room: 2N rows of wires, N/8 for the replies, which have eight bits in each lane, and N for the bits.
        blocks, places: The channels' values, with column i for the wire `places[i]`.
        shown, messages: Column i of the messages gets row `shown[i]` of the bits.
    """
    wires, replies, bits = room
    side, line = PIECE // blocks.itemsize, _CACHE_LINE // blocks.itemsize
    lanes, limit = wires.itemsize // blocks.itemsize, all_of(wires, limits[0])
    for first in range(0, len(blocks), lanes):
        for column in range(0, len(places), side):
            from_blocks(wires, places, blocks, first, column, limit)
            ahead = (first + lanes) * len(places) + column * lanes
            for place in range(ahead, ahead + side * lanes, line):
                prefetch(blocks, place)
        _walk(tree, shapes, limits[1], wires, replies, bits)
        for row in range(len(bits) if systematic else 0):
            store(bits, row, has(load(replies, row >> 3), 1 << (row & 7)))
        for column in range(0, len(shown), side):
            to_blocks(bits, shown, messages, first, min(column, len(shown) - side))


@kernel(_nrt=False)
def _walk(
    tree: Numbers, shapes: Numbers, most: int, wires: RowArray, replies: RowArray, bits: RowArray
) -> None:
    limit, zeros = all_of(wires, most), all_of(wires, 0)
    vertex = start = 0  # `start` and `octets` count rows of the replies
    while True:
        kind, copies = tree[KIND, vertex], tree[COPIES, vertex]
        octets = copies >> 3
        if kind == FROZEN:
            for octet in range(octets):
                store(replies, start + octet, zeros)
        elif kind == LEAF:
            for octet in range(octets):
                reply = zeros
                for k in range(8):
                    bit = below(load(wires, copies + 8 * octet + k), zeros)
                    store(bits, 8 * (start + octet) + k, bit)
                    reply = xor(reply, masked(bit, 1 << k))
                store(replies, start + octet, reply)
        elif copies == 8:
            store(replies, start, eight(shapes[vertex], wires, limit, bits, 8 * start))
        else:
            vertex += 1
            if tree[KIND, vertex] != FROZEN:
                rule_1(wires, copies >> 1)
            continue
        while start & octets:
            start -= octets
            for i in range(start, start + octets):
                store(replies, i, xor(load(replies, i), load(replies, i + octets)))
            octets *= 2
        if octets == len(replies):
            return
        vertex = tree[AFTER, vertex]
        if tree[KIND, vertex] != FROZEN:
            rule_2(wires, 8 * octets, replies, start, limit)
        start += octets
