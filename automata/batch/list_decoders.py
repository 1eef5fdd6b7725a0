"""The decoders of a list, with the wires of soft_rules.py. A row holds one wire of one block on every path.

Under min-sum two kinds of subtree are taken whole, with the outcome that their receivers would reach. A frozen
one costs a path the sum of its negative inputs. In one with no frozen bit, no receiver hears less than the
weakest input, so the signs decide if that is too strong for any path to go against.
"""

import math

from numpy import uint64

from automata.batch.compiling import kernel
from automata.batch.layout import Bytes, Words
from automata.batch.list_paths import (
    MOVED,
    SENT,
    Paths,
    align,
    fork,
    freeze,
    is_settled,
    pay_for_doubt,
    sort,
)
from automata.batch.soft_decoders import add
from automata.batch.soft_rules import rule_1, rule_2
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, UNCODED, Numbers
from circuits.channels import Floats


@kernel(_nrt=False)
def decode_paths(
    tree: Numbers,
    wires: Floats,
    exact: bool,
    coins: Bytes,
    paths: Paths,
    replies: Bytes,
    words: Words,
    spare: Bytes,
) -> None:
    """Fill the N rows of `replies` with each path's codeword. `words` is the same memory.

    `coins` has, for each of the K bits, the one that comes first where L is 0.
    """
    length, width = tree[COPIES, 0], len(paths.lanes)
    vertex = start = depth = bit = 0
    while True:
        kind, copies = tree[KIND, uint64(vertex)], tree[COPIES, uint64(vertex)]
        size, place = copies * width, start * width
        align(paths, depth)
        if exact:
            whole = False
        elif kind == FROZEN:
            whole = _frozen(wires, size, paths)
        else:
            whole = kind in (LEAF, UNCODED) and _uncoded(wires, size, paths, replies, place)
        if not whole:
            if tree[AFTER, uint64(vertex)] > vertex + 1:
                vertex, depth = vertex + 1, depth + 1
                rule_1(wires, size // 2, exact)
                continue
            _leaf(wires, copies, exact, coins[bit:], paths, vertex, kind, depth, replies[place:], spare)
        if kind == FROZEN:
            for i in range(uint64(size)):
                replies[uint64(place) + i] = 0
        else:
            bit += copies
        while start & copies:
            start, depth = start - copies, depth - 1
            if paths.counts[MOVED] >> depth & 1:
                _gather(replies, start * width, copies * width, paths, depth, spare)
            add(replies, words, start * width, (start + copies) * width, copies * width)
            copies *= 2
        if copies == length:
            return
        vertex = tree[AFTER, uint64(vertex)]
        rule_2(wires, copies * width, replies, start * width)
        if paths.counts[MOVED] >> depth - 1 & 1:
            _rule_2_of_moved(wires, copies * width, replies, start * width, paths, depth - 1)
            align(paths, depth - 1)
        start += copies


@kernel(_nrt=False, forceinline=True)
def _frozen(wires: Floats, size: int, paths: Paths) -> bool:
    """Take a frozen subtree whole, if that can be done."""
    heard, width = paths.heard, len(paths.lanes)
    for lane in range(width):
        against = 0.0
        for i in range(size + lane, 2 * size, width):
            against += wires[uint64(i)] if wires[uint64(i)] < 0 else 0.0
        heard[uint64(lane)] = against
    return freeze(paths, True)


@kernel(_nrt=False, forceinline=True)
def _uncoded(wires: Floats, size: int, paths: Paths, replies: Bytes, place: int) -> bool:
    """Reply by the signs, if no path forks or dies for it, and the path of zeros stays one."""
    heard, width, sent = paths.heard, len(paths.lanes), paths.counts[SENT]
    for lane in range(width):
        weakest = math.inf
        for i in range(size + lane, 2 * size, width):
            weakest = abs(wires[uint64(i)]) if abs(wires[uint64(i)]) < weakest else weakest
        heard[uint64(lane)] = weakest
    if not is_settled(paths):
        return False
    for i in range(size + sent, 2 * size if sent >= 0 else 0, width):
        if wires[uint64(i)] < 0:
            return False
    for i in range(uint64(size)):
        replies[uint64(place) + i] = wires[uint64(size) + i] < 0
    sort(paths)
    return True


@kernel(_nrt=False, forceinline=True)
def _leaf(
    wires: Floats,
    copies: int,
    exact: bool,
    coins: Bytes,
    paths: Paths,
    leaf: int,
    kind: int,
    depth: int,
    replies: Bytes,
    parents: Bytes,
) -> None:
    """The receivers of a leaf, copy by copy. Then each path's replies are traced back through its parents."""
    width, origins, row = len(paths.lanes), paths.origins, 0
    own, below = depth * width, (depth + 1) * width
    for copy in range(copies):
        for lane in range(width):
            paths.heard[uint64(lane)] = wires[uint64((copies + row) * width + origins[uint64(own + lane)])]
        if exact:
            pay_for_doubt(paths)
        if kind == FROZEN:
            freeze(paths, False)
        else:
            if copies > 1:
                align(paths, depth + 1)
            fork(paths, leaf, depth + 1, coins[uint64(copy)], replies, row * width)
            for lane in range(width if copies > 1 else 0):
                parents[uint64(row * width + lane)] = origins[uint64(below + lane)]
        row = _next_row(row, copies)
    if kind != FROZEN and copies > 1:
        _trace(copies, paths, replies, parents)


@kernel(_nrt=False, forceinline=True)
def _next_row(row: int, copies: int) -> int:
    """The copies stand in bit-reversed order, so this adds 1 from the top."""
    step = copies >> 1
    while row & step:
        row, step = row ^ step, step >> 1
    return row | step


@kernel(_nrt=False)
def _trace(copies: int, paths: Paths, replies: Bytes, parents: Bytes) -> None:
    width, ancestors, bits, row = len(paths.lanes), paths.before, paths.taken, 0
    for lane in range(width):
        ancestors[lane] = lane
    for _ in range(copies):
        first = (copies - 1 - row) * width
        for lane in range(width):
            bits[lane], ancestors[lane] = replies[first + ancestors[lane]], parents[first + ancestors[lane]]
        for lane in range(width):
            replies[first + lane] = bits[lane]
        row = _next_row(row, copies)


@kernel(_nrt=False, forceinline=True)
def _rule_2_of_moved(wires: Floats, size: int, replies: Bytes, start: int, paths: Paths, depth: int) -> None:
    """Rule 2 again, for the paths whose y and z are in another lane."""
    width = len(paths.lanes)
    for lane in range(width):
        shift = paths.origins[uint64(depth * width + lane)] - lane
        for i in range(lane, size if shift else 0, width):
            y, z = wires[uint64(2 * size + shift + i)], wires[uint64(3 * size + shift + i)]
            total = y * (1 - 2 * replies[uint64(start + i)]) + z
            wires[uint64(size + i)] = total if total == total else 0.0


@kernel(_nrt=False, forceinline=True)
def _gather(replies: Bytes, start: int, size: int, paths: Paths, depth: int, spare: Bytes) -> None:
    """Bring each path's û into its own lane."""
    width = len(paths.lanes)
    for i in range(uint64(size)):
        spare[i] = replies[uint64(start) + i]
    for lane in range(width):
        shift = paths.origins[uint64(depth * width + lane)] - lane
        for i in range(lane, size if shift else 0, width):
            replies[uint64(start + i)] = spare[uint64(shift + i)]
