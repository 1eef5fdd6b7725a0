"""The decoders and receivers in fixed point, in keep-going mode.

Ties are common here, and some lane nearly always has one. So the only subtrees that are decided directly
are the frozen ones, and those of `uncoded`, which allows for a tie.
"""

from numpy import int64, uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.kernels.plain_rows import PIECE, STRIP, RowArray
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
from automata.batch.layout import Rows, Wholes
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, UNCODED, Numbers
from automata.decoders.sc.kernels.fixed.rules import min_sum, rule_1, rule_2, rule_2_of_zeros, total
from automata.decoders.sc.kernels.fixed.small import eight
from automata.decoders.sc.kernels.fixed.uncoded import decide_uncoded

#: 2N rows of wires, N/8 for the replies, which have eight bits in each lane, and N for the decided bits.
Room = tuple[RowArray, RowArray, RowArray]

_CACHE_LINE = 64  # bytes


@kernel(_nrt=False)
def decode_blocks(
    tree: Numbers,
    shapes: Numbers,
    limits: tuple[int, int],
    systematic: bool,
    room: Room,
    sources: Rows,
    blocks: Wholes,
    places: Rows,
    shown: Rows,
    messages: Wholes,
) -> None:
    """Decode whole rows' worth of blocks. Both they and the messages are at least one `PIECE` long.

    Args:
        tree, shapes: The `subtrees` of a code with N ≥ 16, and the shape of each for `small`.
        limits: The largest size of a channel's value, and of a sum.
        systematic: Whether the messages are read from the codeword, and not from the leaves.
        room: The arrays to work in.
        sources: The wire that holds each channel of the natural order.
        blocks, places: The channels' values, with column i for the wire `places[i]`.
        shown, messages: Column i of the messages gets row `shown[i]` of the bits.
    """
    wires, replies, bits = room
    side, line = PIECE // blocks.itemsize, _CACHE_LINE // blocks.itemsize
    lanes, strip = wires.itemsize // blocks.itemsize, STRIP // blocks.itemsize
    for first in range(0, len(blocks), lanes):
        for lane in range(0, lanes, strip):
            for column in range(0, len(places), side):
                from_blocks(wires, places, blocks, first, lane, column, limits[0])
                ahead = (first + lanes + lane) * len(places) + column * strip
                for place in range(ahead, ahead + side * strip, line):
                    prefetch(blocks, place)
        _root(tree, shapes, limits[1], sources, room)
        if systematic:
            _join(replies, 0, len(replies) // 2)
            for row in range(len(bits)):
                store(bits, row, has(load(replies, row >> 3), 1 << (row & 7)))
        for lane in range(0, lanes, strip):
            for column in range(0, len(shown), side):
                to_blocks(bits, shown, messages, first, lane, min(column, len(shown) - side))


@kernel(_nrt=False)
def _root(tree: Numbers, shapes: Numbers, most: int, sources: Rows, room: Room) -> None:
    """The root reads the channels where they stand, since scattered writes are far slower than reads."""
    wires, replies, _ = room
    half, limit = len(sources) // 2, all_of(wires, most)
    for i in range(half):
        store(wires, half + i, min_sum(load(wires, sources[i]), load(wires, sources[half + i])))
    _walk(tree, shapes, most, int(int64(1)), int(int64(0)), room)  # not literals, so one version is compiled
    for octet in range(half >> 3):
        bits = load(replies, octet)
        for k in range(8):
            i = 8 * octet + k
            y, z = load(wires, sources[uint64(i)]), load(wires, sources[uint64(half + i)])
            store(wires, half + i, total(y, z, has(bits, 1 << k), limit))
    _walk(tree, shapes, most, tree[AFTER, 1], half >> 3, room)


@kernel(inline="always")
def _join(replies: RowArray, start: int, size: int) -> None:
    """û + v̂, in the place of û."""
    for i in range(start, start + size):
        store(replies, i, xor(load(replies, i), load(replies, i + size)))


@kernel(_nrt=False)
def _walk(tree: Numbers, shapes: Numbers, most: int, vertex: int, start: int, room: Room) -> None:
    """Decode a child of the root. `start` and `octets` count rows of the replies."""
    wires, replies, bits = room
    limit, zeros = all_of(wires, most), all_of(wires, 0)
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
        elif (
            kind == UNCODED
            and tree[AFTER, vertex] - vertex == 2 * copies - 1  # nothing in it is pruned
            and decide_uncoded(wires, octets, replies, start, bits)
        ):
            pass
        elif copies == 8:
            store(replies, start, eight(shapes[vertex], wires, limit, bits, 8 * start))
        else:
            vertex += 1
            if tree[KIND, vertex] != FROZEN:
                rule_1(wires, copies >> 1)
            continue
        while start & octets and 2 * octets < len(replies):
            start -= octets
            _join(replies, start, octets)
            octets *= 2
        if 2 * octets == len(replies):
            return
        vertex = tree[AFTER, vertex]
        if tree[KIND, vertex] != FROZEN:
            if kind == FROZEN and 8 * octets == copies:
                rule_2_of_zeros(wires, copies, limit)
            else:
                rule_2(wires, 8 * octets, replies, start, limit)
        start += octets
