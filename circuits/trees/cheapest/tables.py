"""Dynamic programming: each vertex keeps the least load for each pair of bits and cost of its subtree.

At given prices, a subtree has an *excess* over the best one at its vertex. A tree costs at least the lower
bound plus the excess of its parts, so an entry with too much of it is dropped without loss.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from circuits.channels.rows import Floats
from circuits.trees.cheapest.choices import FULL_LOAD, Choices
from circuits.trees.cheapest.prices import Relaxation, appraise, best_roles, bound_at
from circuits.trees.notation import FROZEN, SPLIT, UTILIZED, Letters

# A table has a column for each subtree, and these rows. The last two give the columns of a split's children
# in their own tables. A leaf has the negative of its letter there.
_COST, _BITS, _LOAD, _EXCESS, _FLAT, _SHARP = range(6)

_PAIRS = 2**18  # that are formed at once
_PULL = 0.05  # how much a beam prefers subtrees that are like those of the best mixture


class Beam(NamedTuple):
    """The limits of a search that is not exhaustive."""

    vertices: int  # how many may leave their best role: those for which that has the least excess
    width: int  # of a table


class Tables:
    """The trees that obey a relaxation's bans and cost at most `most`. With a `beam`, only some of them."""

    def __init__(
        self, choices: Choices, bits: int, relaxation: Relaxation, most: float, beam: Beam | None = None
    ) -> None:
        self._choices, self._bits, self._most, self._beam = choices, bits, most, beam
        self._prices = relaxation.prices
        worth, best = appraise(choices, self._prices, relaxation.bans)
        self._letters = best_roles(worth, best)
        self._totals = choices.totals(self._letters)
        with np.errstate(invalid="ignore"):
            self._excess = np.where(np.isfinite(worth), worth - best, np.inf)
        #: The excess that is left for the subtree at each vertex, once the splits above it are paid for.
        self._room = np.full(len(best), most - bound_at(self._prices, best[0], bits, choices.bits[0]) + 1e-6)
        for parents, children in choices.steps:
            self._room[children] = (self._room[parents] - self._excess[2, parents]).repeat(2)
        self._mixed = np.zeros_like(self._totals)
        for share, tree in relaxation.mixture if beam else ():
            self._mixed += share * choices.totals(np.where(tree.letters > 0, tree.letters, FROZEN))
        self._tables: dict[int, Floats] = {}
        for vertex in self._open_vertices():
            self._tables[vertex] = self._build(vertex)

    def trees(self) -> Iterator[tuple[int, Letters]]:
        """The trees that keep the promise up to rounding, each with its cost, from the cheapest on."""
        root = self._tables[0]
        for column in np.argsort(root[_COST]).tolist():
            letters, pending = self._letters.copy(), [(0, column)]
            while pending:
                vertex, index = pending.pop()
                if vertex in self._tables:
                    flat, sharp = map(int, self._tables[vertex][_FLAT:, index])
                    letters[vertex] = -flat if flat < 0 else SPLIT
                    if flat >= 0:
                        child = int(self._choices.flat[vertex])
                        pending += (child, flat), (child + 1, sharp)
            yield int(root[_COST, column]), self._choices.reached(letters)

    def _open_vertices(self) -> list[int]:
        """The vertices that can afford a second role, and those above them, from the deepest up."""
        spare = self._room - np.sort(self._excess, axis=0)[1]
        vertices = np.flatnonzero(spare >= 0)
        if self._beam:
            vertices = vertices[np.argsort(-spare[vertices], kind="stable")[: self._beam.vertices]]
        marked = np.zeros(len(spare), bool)
        marked[vertices] = marked[0] = True
        for parents, children in reversed(self._choices.steps):
            marked[parents] |= marked[children].reshape(-1, 2).any(axis=1)
        return np.flatnonzero(marked)[::-1].tolist()  # type: ignore[no-any-return]

    def _table(self, vertex: int) -> Floats:
        if vertex in self._tables:
            return self._tables[vertex]
        return np.array([*self._totals[:, vertex], 0, 0, 0])[:, np.newaxis]

    def _build(self, vertex: int) -> Floats:
        frozen, utilized, split = self._excess[:, vertex]
        leaves = [
            [0, 0, 0, frozen, -FROZEN, 0],
            [0, self._choices.bits[vertex], self._choices.load[vertex], utilized, -UTILIZED, 0],
        ]
        parts = [np.array(leaves, float).T]
        for pairs in self._splits(vertex) if split <= self._room[vertex] else ():
            parts = [self._thinned(vertex, np.concatenate([*parts, pairs], axis=1))]
        return parts[0] if split <= self._room[vertex] else self._thinned(vertex, parts[0])

    def _splits(self, vertex: int) -> Iterator[Floats]:
        """Each affordable pair of the children's subtrees, in at least one batch."""
        child, excess = int(self._choices.flat[vertex]), self._excess[2, vertex]
        flat, sharp = self._table(child), self._table(child + 1)
        counts = np.searchsorted(sharp[_EXCESS], self._room[vertex] - excess - flat[_EXCESS], side="right")
        for rows in np.array_split(np.arange(len(counts)), 1 + counts.sum() // _PAIRS):
            each = counts[rows]
            left = rows.repeat(each)
            right = np.arange(len(left)) - (np.cumsum(each) - each).repeat(each)
            pairs = np.empty((6, len(left)))
            pairs[:_FLAT] = flat[:_FLAT].take(left, axis=1) + sharp[:_FLAT].take(right, axis=1)
            pairs[_COST] += self._choices.cost[vertex]
            pairs[_EXCESS] += excess
            pairs[_FLAT], pairs[_SHARP] = left, right
            yield pairs

    def _thinned(self, vertex: int, table: Floats) -> Floats:
        """The entries that can still be part of the cheapest tree, in order of their excess."""
        elsewhere = self._choices.bits[0] - self._choices.bits[vertex]
        fits = (table[_EXCESS] <= self._room[vertex]) & (table[_LOAD] <= FULL_LOAD)
        fits &= (table[_BITS] >= self._bits - elsewhere) & (table[_COST] <= self._most)
        table = table.compress(fits, axis=1)
        if vertex == 0:
            table[_BITS] = self._bits  # more are worth nothing
            table = _unbeaten(table)
        elif self._beam:
            table = _unbeaten(self._likeliest(vertex, table, 6 * self._beam.width))
            table = self._likeliest(vertex, table, self._beam.width)
        else:
            table = _unbeaten(table)
        return table.take(np.argsort(table[_EXCESS], kind="stable"), axis=1)

    def _likeliest(self, vertex: int, table: Floats, count: int) -> Floats:
        if table.shape[1] <= count:
            return table
        _, bits, load = self._mixed[:, vertex]
        away = self._prices.bit * abs(table[_BITS] - bits) + self._prices.load * abs(table[_LOAD] - load)
        score = table[_EXCESS] + _PULL * away
        return table.take(np.flatnonzero(score <= np.partition(score, count)[count])[: 2 * count], axis=1)


def _unbeaten(table: Floats) -> Floats:
    """Drop each entry for which another has no fewer bits, no more cost and no more load."""
    if table.shape[1] < 2:
        return table
    rows, columns = 1 + _ranks(-table[_BITS]), 1 + _ranks(table[_COST] / 2)
    width = int(columns.max()) + 1
    cells, least = rows * width + columns, np.full((int(rows.max()) + 1) * width, np.inf)
    np.minimum.at(least, cells, table[_LOAD])
    best = np.minimum.accumulate(np.minimum.accumulate(least.reshape(-1, width), axis=0), axis=1).ravel()
    kept = np.flatnonzero(table[_LOAD] == least[cells])
    kept = kept[table[_LOAD, kept] < np.minimum(best[cells[kept] - 1], best[cells[kept] - width])]
    unbeaten: Floats = table.take(kept[np.unique(cells[kept], return_index=True)[1]], axis=1)
    return unbeaten


def _ranks(numbers: Floats) -> NDArray[Any]:
    """For each whole number, how many distinct ones are smaller."""
    offsets: NDArray[np.intp] = (numbers - numbers.min()).astype(np.intp)
    if offsets.max() > 16 * len(offsets):
        return np.unique(offsets, return_inverse=True)[1]
    ranks: NDArray[np.intp] = np.cumsum(np.bincount(offsets) > 0) - 1
    return ranks.take(offsets)
