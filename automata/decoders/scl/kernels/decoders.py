"""The decoders of a list, with the wires of noise/rules.py. A row holds one wire on every path."""

import math
from typing import Any

from numpy import int64, uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Bytes, Words
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, PARITY, REPETITION, UNCODED, Numbers
from automata.decoders.sc.kernels.noise.decoders import add
from automata.decoders.sc.kernels.noise.rules import rule_1, rule_2, rule_2_of_zeros
from automata.decoders.scl.kernels.exact import MOST_COPIES, pay_for_doubt_quickly, quick_rule_1
from automata.decoders.scl.kernels.forks import fork
from automata.decoders.scl.kernels.paths import (
    EXACT,
    MIN_SUM,
    QUICK,
    Paths,
    add_to_sums,
    align,
    freeze,
    imply,
    inner,
    next_row,
    pay_for_doubt,
)
from automata.decoders.scl.kernels.quads import QUAD, pick, pick_of_eight, shuffle_bytes, store, total, turned
from automata.decoders.scl.kernels.shortcuts import by_signs, pay_for_frozen
from circuits.channels import Floats


@kernel(inline="always")  # an `inner` one is also compiled on its own, which for these two takes seconds
def decode_paths(
    tree: Numbers,
    wires: Floats,
    coins: Bytes,
    masks: Numbers,
    paths: Paths,
    replies: Bytes,
    words: Words,
    spare: Bytes,
) -> None:
    """Fill the N rows of `replies` with each path's codeword. `words` is the same memory.

    `coins` has, for each of the K bits, the one that comes first where L is 0. `masks` has the two rows of
    `parity_masks`. The bits that they cover are decided one by one, since the paths must add them up.
    """
    length, width = tree[COPIES, 0], paths.width
    zero: Any = int64(0)  # a literal would have each callee compiled twice
    vertex = start = depth = bit = zero
    while True:
        kind, copies = tree[KIND, uint64(vertex)], tree[COPIES, uint64(vertex)]
        size, place = copies * width, start * width
        align(paths, depth)
        is_weighed = paths.rule == MIN_SUM or (paths.rule == QUICK and copies <= MOST_COPIES)
        paid = is_weighed and kind in (FROZEN, REPETITION) and pay_for_frozen(wires, copies, kind, paths)
        signed = is_weighed and kind in (LEAF, UNCODED, PARITY) and bit >= masks.shape[1]
        if not (paid and kind == FROZEN) and not (
            signed and by_signs(wires, copies, kind, paths, replies, place)
        ):
            leaf, rows = tree[AFTER, uint64(vertex)] - 1, copies
            if leaf > vertex and not paid:
                vertex, depth = vertex + 1, depth + 1
                if paths.rule == QUICK:
                    quick_rule_1(wires, copies // 2, width, start == 0)
                else:
                    rule_1(wires, size // 2, paths.rule == EXACT)
                continue
            while paid and rows > 1:  # down to the one utilized leaf of a repetition code
                rows //= 2
                rule_2_of_zeros(wires, rows * width)
            _leaf(wires, rows, not paid, coins, masks, bit, paths, leaf, kind, depth, replies[place:], spare)
            while rows < copies:
                for i in range(uint64(rows * width)):
                    replies[uint64(place + rows * width) + i] = replies[uint64(place) + i]
                rows *= 2
        for i in range(uint64(size if kind == FROZEN else 0)):
            replies[uint64(place) + i] = 0
        bit += 0 if kind == FROZEN else 1 if kind == REPETITION else copies - (kind == PARITY)
        while start & copies:
            start, depth = start - copies, depth - 1
            if paths.moved >> depth & 1:
                _gather(replies, start, copies, paths, depth, spare)
            add(replies, words, start * width, (start + copies) * width, copies * width)
            copies *= 2
        if copies == length:
            return
        vertex = tree[AFTER, uint64(vertex)]
        if paths.moved >> depth - 1 & 1 and depth > 1:  # the channels are alike in every lane
            _rule_2_from_origins(wires, copies, replies, start, paths, depth - 1)
        else:
            rule_2(wires, copies * width, replies, start * width)
        if paths.most < math.inf:
            _clip(wires, copies * width, paths.most)
        align(paths, depth - 1)
        start += copies


@kernel(inline="always")
def _leaf(
    wires: Floats,
    copies: int,
    owes_doubt: bool,
    coins: Bytes,
    masks: Numbers,
    first_bit: int,
    paths: Paths,
    leaf: int,
    kind: int,
    depth: int,
    replies: Bytes,
    parents: Bytes,
) -> None:
    """The receivers of a leaf, copy by copy. Then each path's replies are traced back through its parents."""
    width, origins, row = paths.width, paths.origins, 0
    own, below = depth * width, (depth + 1) * width
    for copy in range(copies):
        for lane in range(width):
            paths.heard[uint64(lane)] = wires[uint64((copies + row) * width + origins[uint64(own + lane)])]
        if paths.rule == EXACT:
            pay_for_doubt(paths)
        elif paths.rule == QUICK and owes_doubt:
            pay_for_doubt_quickly(paths)
        bit = first_bit + copy
        is_summed = kind != FROZEN and bit < masks.shape[1]
        is_implied = is_summed and masks[1, bit] != 0
        if is_implied:
            imply(paths, masks[1, bit], replies, row * width)
        if kind == FROZEN or is_implied:
            freeze(paths)
        if kind != FROZEN:
            if copies > 1 or is_summed:
                align(paths, depth + 1)
            if not is_implied:
                fork(paths, leaf, depth + 1, coins[uint64(bit)], replies, row * width)
            if is_summed:
                add_to_sums(paths, masks[0, bit], depth + 1, replies, row * width)
            for lane in range(width if copies > 1 else 0):
                parents[uint64(row * width + lane)] = origins[uint64(below + lane)]
        row = next_row(row, copies)
    if kind != FROZEN and copies > 1:
        _trace(copies, paths, replies, parents)


@inner
def _clip(wires: Floats, size: int, most: float) -> None:
    for i in range(uint64(size), uint64(2 * size)):
        wires[i] = min(max(wires[i], -most), most)


@inner
def _trace(copies: int, paths: Paths, replies: Bytes, parents: Bytes) -> None:
    width, ancestors, bits, row = paths.width, paths.before, paths.taken, 0
    for lane in range(width):
        ancestors[lane] = lane
    for _ in range(copies):
        first = (copies - 1 - row) * width
        for lane in range(width):
            bits[lane], ancestors[lane] = replies[first + ancestors[lane]], parents[first + ancestors[lane]]
        for lane in range(width):
            replies[first + lane] = bits[lane]
        row = next_row(row, copies)


@inner
def _rule_2_from_origins(
    wires: Floats, copies: int, replies: Bytes, start: int, paths: Paths, depth: int
) -> None:
    """Rule 2, where a path's y and z may be in another lane."""
    width, size = paths.width, copies * paths.width
    if width == 8:
        a, b, c, d = _four_origins(paths, depth, 0)
        e, f, g, h = _four_origins(paths, depth, QUAD)
        for at in range(0, size, 8):
            y, z = (
                pick_of_eight(wires, 2 * size + at, a, b, c, d),
                pick_of_eight(wires, 3 * size + at, a, b, c, d),
            )
            low = total(turned(y, replies, start * 8 + at), z)
            y, z = (
                pick_of_eight(wires, 2 * size + at, e, f, g, h),
                pick_of_eight(wires, 3 * size + at, e, f, g, h),
            )
            store(wires, size + at + QUAD, total(turned(y, replies, start * 8 + at + QUAD), z))
            store(wires, size + at, low)
        return
    for lane in range(0, width, QUAD):
        a, b, c, d = _four_origins(paths, depth, lane)
        for row in range(copies):
            at = row * width
            y, z = pick(wires, 2 * size + at, a, b, c, d), pick(wires, 3 * size + at, a, b, c, d)
            store(wires, size + at + lane, total(turned(y, replies, start * width + at + lane), z))


@inner
def _gather(replies: Bytes, start: int, copies: int, paths: Paths, depth: int, spare: Bytes) -> None:
    """Bring each path's û into its own lane."""
    width = paths.width
    if width == 8:
        for row in range(start, start + copies):
            shuffle_bytes(replies, row * 8, paths.origins, depth * 8)
        return
    for i in range(uint64(copies * width)):
        spare[i] = replies[uint64(start * width) + i]
    for lane in range(0, width, QUAD):
        origins = _four_origins(paths, depth, lane)
        for row in range(copies):
            for k in range(QUAD):
                replies[uint64((start + row) * width + lane + k)] = spare[uint64(row * width + origins[k])]


@inner
def _four_origins(paths: Paths, depth: int, lane: int) -> tuple[int, int, int, int]:
    origins, at = paths.origins, depth * paths.width + lane
    return origins[uint64(at)], origins[uint64(at + 1)], origins[uint64(at + 2)], origins[uint64(at + 3)]
