"""Which wires belief propagation fills in on erasures, without a run. That does not depend on the bits.

The wires of a vertex are the bits of one integer, with 1 for known. They are in bit-reversed order, so the
upper pins of its devices are the low half. Several erasure patterns go side by side, as *lanes* of each wire.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from circuits import Code
from circuits.channels import Bools
from circuits.support.orders import bit_reversal


class Split(NamedTuple):
    number: int
    flat: Tree
    sharp: Tree


Tree = Split | str  #: a leaf is "F" or "U"


def tree_of(code: Code, merged: str = "FU") -> Tree:
    """A subtree whose leaves all have one of the `merged` roles replies as one leaf does, and becomes one."""
    roles = enumerate(str(code))

    def read() -> Tree:
        number, role = next(roles)
        if role in "FU":
            return role
        flat, sharp = read(), read()
        return (
            flat if isinstance(flat, str) and flat == sharp and flat in merged else Split(number, flat, sharp)
        )

    return read()


class Peeled(NamedTuple):
    saved: Bools  #: for each pattern, whether every utilized receiver got its bit
    unknown: Bools  #: for each row and pattern, whether that channel's bit is still unknown
    passes: int  #: that it took to save every pattern, or else to stop


def peel(tree: Tree, erased: Bools, most: int | None = None, wires: dict[str, Bools] | None = None) -> Peeled:
    """Pass until every pattern is saved, nothing changes, or `most` passes are made.

    Args:
        tree: From `tree_of`.
        erased: A row for each channel in the paper's order, and a column for each pattern.
        most: The limit on the passes, if there is one.
        wires: If given, it gets for each vertex the copies that are `?` in both directions.

    >>> erased = np.isin(np.arange(8), [1, 2, 4, 6])[:, np.newaxis]
    >>> peel(tree_of(Code.classical(8, 4)), erased).passes
    2
    """
    length, lanes = erased.shape
    delivered = int.from_bytes(
        np.packbits(~erased[bit_reversal(length)], bitorder="little").tobytes(), "little"
    )
    ones = {lanes << height: (1 << (lanes << height)) - 1 for height in range(length.bit_length())}
    kept: dict[int, int] = {}  # each vertex's v̂
    lost, has_changed = 0, True

    def reply(vertex: Tree, heard: int, width: int, path: str) -> int:
        nonlocal lost, has_changed
        back: int
        if isinstance(vertex, Split):
            half, before = width // 2, kept.get(vertex.number, 0)
            y, z = heard & ones[half], heard >> half
            u = reply(vertex.flat, y & (z | before), half, path + "-")
            v = kept[vertex.number] = reply(vertex.sharp, y & u | z, half, path + "+")
            has_changed |= v != before
            back = u & (v | z) | (v | y & u) << half
        elif vertex == "F":
            back = ones[width]
        else:
            back, missing, size = 0, heard ^ ones[width], width
            while missing and size > lanes:
                size //= 2
                missing = missing & ones[size] | missing >> size
            lost |= missing
        if wires is not None:
            wires[path] = _unknown(heard | back, width // lanes, lanes)
        return back

    passes = 0
    while True:
        lost, has_changed, passes = 0, False, passes + 1
        known = delivered | reply(tree, delivered, length * lanes, "")
        if not (lost and has_changed) or passes == most:
            return Peeled(_unknown(lost, 1, lanes)[0], _unknown(known, length, lanes), passes)


def _unknown(known: int, rows: int, lanes: int) -> Bools:
    data = np.frombuffer(known.to_bytes((rows * lanes + 7) // 8, "little"), np.uint8)
    bits = np.unpackbits(data, count=rows * lanes, bitorder="little").reshape(rows, lanes)
    unknown: Bools = bits[bit_reversal(rows)] == 0
    return unknown
