"""Whole blocks through a short list. The wires are those of noise/rules.py, with an octet in each row."""

from typing import Any

from numpy import int64, uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Bytes, Rows
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, MIXED, PARITY, REPETITION, Numbers
from automata.decoders.scl.kernels.paths import inner
from automata.decoders.scl.kernels.short.octets import (
    OCTET,
    Octet,
    all_of,
    below,
    count,
    counting,
    first,
    in_order,
    least,
    load,
    most,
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
    receive_copies,
    trace,
    turned,
)
from automata.decoders.scl.kernels.short.plain_octets import Octets
from automata.decoders.scl.kernels.short.replies import (
    WORD,
    combine,
    fill,
    lowest,
    reply_at,
    row_of,
    unencode,
    words_of,
)
from automata.decoders.scl.kernels.short.shortcuts import by_signs, pay_for_zeros, repeat


@kernel(_nrt=False)
def decode_blocks(
    tree: Numbers,
    rows: Rows,
    syndromes: Numbers,
    constant: int,
    masks: Numbers,
    systematic: bool,
    room: tuple[int, int, Octets, Octets, Octets, Octets],
    blocks: Octets,
    coins: Bytes,
    outcomes: tuple[Bytes, Bytes, Numbers],
) -> None:
    """As `blocks.decode_blocks`, but for the doubts and the partial results, which only erasures have.

    `room` begins with the list's size, the size to which a sum is clipped, and the code's `butterflies`.
    """
    size, limit, marks, paths, wires, replies = room
    bits, _, facts = outcomes
    length = blocks.shape[1]
    store(paths, SIZE, all_of(size))
    store(paths, MOST, all_of(limit))
    for block in range(uint64(len(blocks))):
        for row in range(length if tree[KIND, 0] != MIXED else 0):  # the rules read the block itself
            store(wires, length + row, all_of(blocks[block, uint64(row)]))
        begin(paths)
        _decode_paths(tree, blocks[block], wires, coins[block], masks, paths, replies)
        if not systematic:
            unencode(marks, replies)
        winner = _choose(rows, syndromes, constant, paths, replies, facts[block])
        ones = 0
        for i in range(uint64(len(rows))):
            one = replies[uint64((WORD + (rows[i] >> 5)) * OCTET + winner)] >> (rows[i] & WORD - 1) & 1
            bits[block, i], ones = one, ones | one
        facts[block, 2] = not ones


@inner
def _decode_paths(
    tree: Numbers, block: Octets, wires: Octets, coins: Bytes, masks: Numbers, paths: Octets, replies: Octets
) -> None:
    """Fill `replies` with each path's codeword."""
    length, limit = tree[COPIES, 0], load(paths, MOST)
    zero: Any = int64(0)  # a literal would have each callee compiled twice
    vertex = start = depth = bit = zero
    while True:
        kind, copies = tree[KIND, uint64(vertex)], tree[COPIES, uint64(vertex)]
        leaf = tree[AFTER, uint64(vertex)] - 1
        done, parents = False, counting()
        if kind in (FROZEN, REPETITION):
            done = pay_for_zeros(wires, copies, leaf == vertex, paths)
        elif kind != MIXED and copies > 1 and bit >= masks.shape[1]:
            done, parents = by_signs(wires, copies, kind, paths, replies, start)
        if (copies == 1 and kind == LEAF) or (done and kind == REPETITION):
            heard = repeat(wires, copies, paths) if done else load(wires, 1)
            bits, parents = receive(paths, heard, coins[uint64(bit)], leaf, masks, bit)
            fill(replies, start, copies, bits)
        elif done:
            if kind == FROZEN:
                fill(replies, start, copies, all_of(0))
        elif kind == LEAF:
            parents = receive_copies(paths, wires, copies, coins, leaf, masks, bit)
            trace(wires, copies, replies, start)
        else:
            vertex, depth = vertex + 1, depth + 1
            _rule_1(block, wires, copies >> 1)
            continue
        bit += 0 if kind == FROZEN else 1 if kind == REPETITION else copies - (kind == PARITY)
        while start & copies:
            start, depth = start - copies, depth - 1
            combine(replies, start, copies, parents)
            parents, copies = taken(load(paths, STACK + depth), parents), 2 * copies
        if copies == length:
            return
        store(paths, STACK + depth - 1, parents)
        _rule_2(block, wires, copies, replies, start, parents, limit)
        vertex, start = leaf + 1, start + copies


@inner
def _rule_1(block: Octets, wires: Octets, copies: int) -> None:
    for row in range(copies, 2 * copies):
        if 2 * copies == len(block):
            y, z = all_of(block[uint64(row - copies)]), all_of(block[uint64(row)])
        else:
            y, z = load(wires, row + copies), load(wires, row + 2 * copies)
        store(wires, row, most(least(y, z), all_of(0) - most(y, z)))


@inner
def _rule_2(
    block: Octets, wires: Octets, copies: int, replies: Octets, start: int, parents: Octet, limit: Octet
) -> None:
    for word in range(words_of(copies)):
        bits, top = load(replies, row_of(start) + word), copies + word * WORD
        for row in range(top, top + min(copies, WORD)):
            if 2 * copies == len(block):
                y, z = all_of(block[uint64(row - copies)]), all_of(block[uint64(row)])
            else:
                y = taken(load(wires, row + copies), parents)
                z = taken(load(wires, row + 2 * copies), parents)
            store(wires, row, clipped(turned(y, lowest(bits)) + z, limit))
            bits = bits >> all_of(1)


@inner
def _choose(
    rows: Rows, syndromes: Numbers, constant: int, paths: Octets, replies: Octets, facts: Numbers
) -> int:
    """The lane of the best path that passes the CRC, or else of the best. Note the `facts` of the list."""
    low, high, zero = all_of(constant), all_of(constant >> 32), all_of(0)
    for i in range(uint64(len(syndromes))):
        ones = reply_at(replies, rows[i])
        low, high = low ^ ones & all_of(syndromes[i]), high ^ ones & all_of(syndromes[i] >> 32)
    failed = below(low | high, zero) | below(zero, low | high)
    passed = count((failed ^ all_of(-1)) & living(paths)) > 0
    metrics = least(load(paths, METRICS), all_of(EMPTY)) | failed & all_of(EMPTY if passed else 0)
    best = first(in_order(metrics << all_of(4) | counting()))
    winner, lost_at = best & OCTET - 1, first(load(paths, LOST_AT))
    tied = passed and count(below(metrics, all_of((best >> 4) + 1))) > 1
    facts[0], facts[1], facts[3], facts[4] = passed, 0, tied or lost_at >= 0, lost_at
    return int64(winner)  # type: ignore[return-value]
