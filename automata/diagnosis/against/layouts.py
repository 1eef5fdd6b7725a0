"""The ways in which decoders lay out their ratios, and how well a file fits each."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from automata.diagnosis.against.reading import NOT_A_NUMBER, Dump, Floats
from circuits import Code
from circuits.support.orders import Order, bit_reversal

Places = NDArray[np.intp]
_ORDERS: tuple[Order, ...] = ("natural", "paper")
_NO_YES = (False, True)


class Layout(NamedTuple):
    """Where a file keeps each value."""

    holds: Literal["stages", "leaves", "utilized leaves"]
    order: Order = "natural"  #: of the copies of a vertex, and so of the channel's row
    is_interleaved: bool = False  #: the vertices of a stage take turns, instead of lying one after another
    is_reversed: bool = False  #: the vertices, and so the leaves, are in bit-reversed order
    is_negated: bool = False
    is_upward: bool = False  #: the leaves come first
    is_across: bool = False  #: an unshaped list goes through all the stages of one position before the next
    is_pruned: bool = False  #: the leaves are those of our pruned tree, with their copies


def layouts(dump: Dump, code: Code) -> Iterator[Layout]:
    """Every layout that has the shape of this file, with the most usual first."""
    rows, width = dump.values.shape
    if width == code.length and rows >= code.depth:
        is_open = dump.shape == "flat" or rows == width
        for across, upward, negated, mixed, turned, order in product(
            _NO_YES[: 1 + is_open], _NO_YES, _NO_YES, _NO_YES, _NO_YES, _ORDERS
        ):
            yield Layout("stages", order, mixed, turned, negated, upward, across)
        return
    plain = Layout("leaves" if width == code.length else "utilized leaves")
    for negated in _NO_YES:
        yield from (plain._replace(is_negated=negated, is_reversed=each) for each in _NO_YES)
        if len(code.leaves) < code.length:
            yield from (plain._replace(is_negated=negated, is_pruned=True, order=each) for each in _ORDERS)


def places(layout: Layout, dump: Dump, code: Code, frozen: NDArray[np.bool_]) -> Places:
    """For each value of our matrix, its place among the file's values, or −1 if it has none."""
    length, depth = code.length, code.depth
    found = np.full((depth + 1, length), -1)
    if layout.holds == "stages":
        rows, numbers = len(dump.values), np.arange(dump.values.size)
        grid = numbers.reshape(length, rows).T if layout.is_across else numbers.reshape(rows, length)
        for stage, row in enumerate(grid[::-1] if layout.is_upward else grid, depth + 1 - rows):
            found[stage] = row[_columns(layout, 1 << stage, length >> stage)]
    elif layout.is_pruned:
        start = 0
        for leaf in code.leaves:
            first = start if layout.holds == "leaves" else leaf.first_bit
            if layout.holds == "leaves" or leaf.role == "utilized":
                found[len(leaf.path), start : start + leaf.copies] = first + _columns(layout, 1, leaf.copies)
            start += leaf.copies
    else:
        leaves = _columns(layout, length, 1)
        leaves = leaves if layout.holds == "leaves" else leaves[~frozen[leaves]]
        found[depth, leaves] = np.arange(len(leaves))
    return found


def _columns(layout: Layout, vertices: int, copies: int) -> Places:
    vertex = (bit_reversal(vertices) if layout.is_reversed else np.arange(vertices))[:, np.newaxis]
    copy = bit_reversal(copies) if layout.order == "natural" else np.arange(copies)
    return (copy * vertices + vertex if layout.is_interleaved else vertex * copies + copy).ravel()


def without_skipped(theirs: Floats, frozen: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Marks the values that count: all but the blanks of the subtrees that a decoder need not enter.

    Those are the frozen subtrees, and the insides of rate-1, repetition and single-parity-check subtrees.
    """
    depth = len(theirs) - 1
    blank = [((row == 0) | np.isnan(row)).reshape(1 << d, -1).all(1) for d, row in enumerate(theirs)]
    for d in reversed(range(depth)):
        blank[d] &= blank[d + 1].reshape(-1, 2).all(1)
    counts, skipped = np.ones(theirs.shape, bool), np.zeros(1, bool)
    for d in range(1, depth + 1):
        parents = frozen.reshape(1 << d - 1, -1)
        is_simple = ~parents[:, 1:].any(1) | parents[:, :-1].all(1)
        skipped = (skipped | is_simple & blank[d].reshape(-1, 2).all(1)).repeat(2)
        skipped |= blank[d] & frozen.reshape(1 << d, -1).all(1)
        counts[d] = ~skipped.repeat(len(frozen) >> d)
    return counts


class Fit(NamedTuple):
    """How many of a file's values follow from the two above them by some form of f or g."""

    score: int  #: the higher, the likelier the layout
    is_plausible: bool


def fit_of(theirs: Floats, slack: Floats, most: float) -> Fit:
    """The test ignores the decisions, so it also finds the layout of a decoder that has gone wrong.

    `theirs` has a channel's row, `slack` says how far each value may be off, and sums are clipped to `most`.
    """
    length = theirs.shape[1]
    good, seen, signs = np.zeros(2, int), np.zeros(2, int), 0
    with np.errstate(invalid="ignore", over="ignore"):
        for d in range(len(theirs) - 1):
            shape = (1 << d, 2, length >> d + 1)
            y, z = (theirs[d, k::2].reshape(1 << d, -1) for k in (0, 1))
            f, g = theirs[d + 1].reshape(shape).swapaxes(0, 1)
            taken = slack[d].reshape(1 << d, 1, -1, 2).sum(3)
            f_room, g_room = (slack[d + 1].reshape(shape) + taken).swapaxes(0, 1)
            least, wide, narrow = np.minimum(abs(y), abs(z)), abs(y) + abs(z), abs(abs(y) - abs(z))
            exact = least + np.log1p(np.exp(-wide)) - np.log1p(np.exp(-narrow))
            fits = (
                _is_among(f, f_room, least, exact),
                _is_among(g, g_room, wide, narrow, np.minimum(wide, most)),
            )
            good += [np.count_nonzero(each) for each in fits]
            seen += [np.count_nonzero(abs(each) > 0) for each in (f, g)]
            signs += int(np.count_nonzero((f * y * z > 0) & (abs(f) != NOT_A_NUMBER)))
    is_mostly_good = good.sum() >= min(0.7 * seen.sum(), max(seen.sum() - 1, 1))
    is_plausible = is_mostly_good or bool(((good >= 0.9 * seen) & (seen > 2)).any())
    return Fit(int(2 * good.sum() + signs), bool(is_plausible))


def _is_among(values: Floats, room: Floats, *sizes: Floats) -> NDArray[np.bool_]:
    size = abs(values)
    is_near = np.any([(abs(size - each) <= room) | (size == each) for each in sizes], 0)
    return np.asarray((size > 0) & (size != NOT_A_NUMBER) & is_near)
