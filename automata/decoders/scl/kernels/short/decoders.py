"""Whole blocks through a short list. The wires are those of noise/rules.py, with an octet in each row."""

from typing import Any

import numpy as np
from numpy import int64, uint64
from numpy.typing import NDArray

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Bytes, Rows
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, MIXED, PARITY, REPETITION, Numbers
from automata.decoders.scl.kernels.paths import inner, next_row
from automata.decoders.scl.kernels.short.octets import (
    OCTET,
    all_of,
    below,
    count,
    counting,
    first,
    in_order,
    least,
    load,
    size_of,
    store,
    taken,
)
from automata.decoders.scl.kernels.short.paths import (
    EMPTY,
    LOST_AT,
    METRICS,
    MOST,
    SIZE,
    STACK,
    begin,
    clipped,
    living,
    receive,
    trace,
    turned,
)
from automata.decoders.scl.kernels.short.plain_octets import Octets
from automata.decoders.scl.kernels.short.shortcuts import by_signs, pay_for_zeros, repeat


@kernel(_nrt=False)
def decode_blocks(
    tree: Numbers,
    rows: Rows,
    syndromes: Numbers,
    constant: int,
    masks: Numbers,
    systematic: bool,
    room: tuple[int, int, Octets, Octets, Octets],
    blocks: NDArray[np.int16],
    coins: Bytes,
    outcomes: tuple[Bytes, Bytes, Numbers],
) -> None:
    """As `blocks.decode_blocks`, but for the doubts and the partial results, which only erasures have.

    `room` begins with the list's size, and the size to which a sum is clipped.
    """
    size, limit, paths, wires, replies = room
    bits, _, facts = outcomes
    length = blocks.shape[1]
    store(paths, SIZE, all_of(size))
    store(paths, MOST, all_of(limit))
    for block in range(uint64(len(blocks))):
        for row in range(length):
            store(wires, length + row, all_of(blocks[block, uint64(row)]))
        begin(paths)
        _decode_paths(tree, wires, coins[block], masks, paths, replies)
        if not systematic:
            _unencode(tree, replies)
        winner = _choose(rows, syndromes, constant, paths, replies, facts[block])
        for i in range(uint64(len(rows))):
            bits[block, i] = replies[uint64(rows[i] * OCTET + winner)] & 1


@inner
def _decode_paths(
    tree: Numbers, wires: Octets, coins: Bytes, masks: Numbers, paths: Octets, replies: Octets
) -> None:
    """Fill the N rows of `replies` with each path's codeword."""
    length, limit = tree[COPIES, 0], load(paths, MOST)
    zero: Any = int64(0)  # a literal would have each callee compiled twice
    vertex = start = depth = bit = zero
    while True:
        kind, copies = tree[KIND, uint64(vertex)], tree[COPIES, uint64(vertex)]
        leaf = tree[AFTER, uint64(vertex)] - 1
        done, parents, heard = False, counting(), copies if leaf == vertex else zero
        if kind in (FROZEN, REPETITION):
            done = pay_for_zeros(wires, copies, leaf == vertex, paths)
            if done and kind == REPETITION:
                repeat(wires, copies, paths)
                done, heard = False, 1
            for row in range(start, start + copies * done):
                store(replies, row, all_of(0))
        elif kind != MIXED and bit >= masks.shape[1]:
            done, parents = by_signs(wires, copies, kind, paths, replies, start)
        if not done and not heard:
            vertex, depth = vertex + 1, depth + 1
            _rule_1(wires, copies >> 1)
            continue
        if not done:  # the receivers of a leaf, copy by copy. Each leaves its parents in place of its input
            parents, row = counting(), zero
            for copy in range(bit, bit + heard):
                values = taken(load(wires, heard + row), parents)
                bits, step = receive(paths, values, coins[uint64(copy)], leaf, masks, copy)
                store(wires, heard + row, step)
                store(replies, start + row, bits)
                parents, row = taken(parents, step), next_row(row, heard)
            if heard > 1:
                trace(copies, replies, start, wires)
            for row in range(start + heard, start + copies):
                store(replies, row, load(replies, start))
        bit += 0 if kind == FROZEN else 1 if kind == REPETITION else copies - (kind == PARITY)
        while start & copies:
            start, depth = start - copies, depth - 1
            for row in range(start, start + copies):
                store(replies, row, taken(load(replies, row), parents) ^ load(replies, row + copies))
            parents, copies = taken(load(paths, STACK + depth), parents), 2 * copies
        if copies == length:
            return
        store(paths, STACK + depth - 1, parents)
        for row in range(copies):
            y, z = (
                taken(load(wires, 2 * copies + row), parents),
                taken(load(wires, 3 * copies + row), parents),
            )
            store(wires, copies + row, clipped(turned(y, load(replies, start + row)) + z, limit))
        vertex, start = leaf + 1, start + copies


@inner
def _rule_1(wires: Octets, copies: int) -> None:
    for row in range(copies, 2 * copies):
        y, z = load(wires, row + copies), load(wires, row + 2 * copies)
        store(wires, row, turned(least(size_of(y), size_of(z)), below(y ^ z, all_of(0))))


@inner
def _unencode(tree: Numbers, replies: Octets) -> None:
    """Turn the rows of the codewords into those of the leaves."""
    vertex = start = 0
    while vertex < tree.shape[1]:
        kind, copies = tree[KIND, uint64(vertex)], tree[COPIES, uint64(vertex)]
        if kind in (FROZEN, LEAF, REPETITION):
            vertex, start = tree[AFTER, uint64(vertex)], start + copies
        else:
            for row in range(start, start + (copies >> 1)):
                store(replies, row, load(replies, row) ^ load(replies, row + (copies >> 1)))
            vertex += 1


@inner
def _choose(
    rows: Rows, syndromes: Numbers, constant: int, paths: Octets, replies: Octets, facts: Numbers
) -> int:
    """The lane of the best path that passes the CRC, or else of the best. Fill the block's `facts`."""
    low, high, zero = all_of(constant), all_of(constant >> 32), all_of(0)
    for i in range(uint64(len(syndromes))):
        ones = load(replies, rows[i])
        low, high = low ^ ones & all_of(syndromes[i]), high ^ ones & all_of(syndromes[i] >> 32)
    failed = below(low | high, zero) | below(zero, low | high)
    passed = count((failed ^ all_of(-1)) & living(paths)) > 0
    metrics = least(load(paths, METRICS), all_of(EMPTY)) | failed & all_of(EMPTY if passed else 0)
    best = first(in_order(metrics << all_of(4) | counting()))
    winner, lost_at = best & OCTET - 1, first(load(paths, LOST_AT))
    right = True
    for i in range(uint64(len(rows))):
        if replies[uint64(rows[i] * OCTET + winner)]:
            right = False
            break
    tied = passed and count(below(metrics, all_of((best >> 4) + 1))) > 1
    facts[0], facts[1], facts[2], facts[3], facts[4] = passed, 0, right, tied or lost_at >= 0, lost_at
    return int64(winner)  # type: ignore[return-value]
