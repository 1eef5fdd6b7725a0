"""The decoders and receivers in fixed point, in keep-going mode.

Ties are so common here that no subtree is decided directly: some lane would nearly always differ from the
devices. Only frozen subtrees are skipped.
"""

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Rows
from automata.batch.quantizing import Wholes
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, Numbers
from automata.decoders.sc.kernels.fixed.plain_rows import PIECE, RowArray
from automata.decoders.sc.kernels.fixed.rows import (
    all_of,
    below,
    from_blocks,
    load,
    prefetch,
    store,
    to_blocks,
    xor,
)
from automata.decoders.sc.kernels.fixed.rules import rule_1, rule_2, within

_CACHE_LINE = 64  # bytes


@kernel(_nrt=False)
def decode_blocks(
    tree: Numbers,
    limits: tuple[int, int],
    room: tuple[RowArray, RowArray],
    blocks: Wholes,
    places: Rows,
    shown: Rows,
    messages: Wholes,
) -> None:
    """Decode whole rows' worth of blocks. Both they and the messages are at least one `PIECE` long.

    Args:
        tree: The code's `subtrees`.
        limits: The largest size of a channel's value, and of a sum.
        room: The 2N wires, and the bits: N rows for the codeword, and then K for the utilized leaves.
        blocks: The channels' values, with column i for the wire `places[i]`.
        places, shown: Rows of the wires and of the bits.
        messages: It gets row `shown[i]` of the bits in column i.
    """
    wires, bits = room
    length, side = len(wires) // 2, PIECE // blocks.itemsize
    lanes, line = wires.itemsize // blocks.itemsize, _CACHE_LINE // blocks.itemsize
    for first in range(0, len(blocks), lanes):
        for column in range(0, len(places), side):
            from_blocks(wires, places, blocks, first, column)
            ahead = (first + lanes) * len(places) + column * lanes
            for place in range(ahead, ahead + side * lanes, line):
                prefetch(blocks, place)
        limit = all_of(wires, limits[0])
        for row in range(length, 2 * length):
            store(wires, row, within(load(wires, row), limit))
        _walk(tree, limits[1], wires, bits)
        for column in range(0, len(shown), side):
            to_blocks(bits, shown, messages, first, min(column, len(shown) - side))


@kernel(_nrt=False)
def _walk(tree: Numbers, most: int, wires: RowArray, bits: RowArray) -> None:
    length, limit, zeros = len(wires) // 2, all_of(wires, most), all_of(wires, 0)
    vertex, start, decided = 0, 0, length
    while True:
        kind, copies = tree[KIND, vertex], tree[COPIES, vertex]
        if kind == FROZEN:
            for i in range(copies):
                store(bits, start + i, zeros)
        elif kind == LEAF:
            for i in range(copies):
                bit = below(load(wires, copies + i), zeros)
                store(bits, start + i, bit)
                store(bits, decided + i, bit)
            decided += copies
        else:
            vertex += 1
            if tree[KIND, vertex] != FROZEN:
                rule_1(wires, copies >> 1)
            continue
        while start & copies:
            start -= copies
            for i in range(start, start + copies):
                store(bits, i, xor(load(bits, i), load(bits, i + copies)))
            copies *= 2
        if copies == length:
            return
        vertex = tree[AFTER, vertex]
        if tree[KIND, vertex] != FROZEN:
            rule_2(wires, copies, bits, start, limit)
        start += copies
