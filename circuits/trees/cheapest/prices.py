"""Lower bounds by Lagrangian relaxation.

At a price λ for a bit and μ for the whole target, one pass from the leaves up finds the tree with the least
cost − λ·(bits − K) + μ·(load − 1). No tree that keeps the promise costs less than that. The best prices are
found by column generation: they are the dual solution for the cheapest mixture of the trees seen so far.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from circuits.channels.rows import Floats
from circuits.trees.cheapest.choices import FULL_LOAD, ROLES, Choices
from circuits.trees.notation import FROZEN, SPLIT, UTILIZED, Letters

#: Pairs of a vertex and a role that it may not take.
Bans = tuple[tuple[int, int], ...]

_PASSES = 80  # for one pair of prices; about twenty are usual
_PIVOTS = 60
_REMEMBERED = 10  # trees that a relaxation hands on


class Prices(NamedTuple):
    bit: float
    load: float


class Tree(NamedTuple):
    letters: Letters
    cost: float
    bits: float
    load: float


class Relaxation(NamedTuple):
    """The best prices for the trees that obey some bans."""

    bans: Bans
    bound: float
    prices: Prices
    mixture: list[tuple[float, Tree]]  # the shares of up to three trees, which keep the promise on average
    trees: list[Tree]  # the last few that were seen


def appraise(choices: Choices, prices: Prices, bans: Bans) -> tuple[Floats, Floats]:
    """The least priced cost of each vertex's subtree: for each of its `ROLES`, and for the best of them."""
    worth = np.zeros((3, len(choices.bits)))
    worth[1] = choices.load * max(prices.load, 1e-300) - prices.bit * choices.bits  # 0·∞ has no value
    worth[2] = choices.cost
    for vertex, role in bans:
        worth[ROLES.index(role), vertex] = np.inf
    best, split = np.minimum(worth[0], worth[1]), worth[2]
    for parents, children in reversed(choices.steps):
        under = best[children]
        split[parents] = total = split[parents] + under[0::2] + under[1::2]
        best[parents] = np.minimum(best[parents], total)
    return worth, best


def best_roles(worth: Floats, best: Floats) -> Letters:
    letters = np.full(len(best), SPLIT, np.uint8)
    letters[worth[1] == best] = UTILIZED
    letters[worth[0] == best] = FROZEN
    return letters


def bound_at(prices: Prices, root: float, bits: int, length: int) -> float:
    """The lower bound that follows from the priced cost of the root, less what rounding may have added."""
    rounding = 1e-13 * (prices.bit * length + prices.load + abs(root))
    return root + prices.bit * bits - prices.load * FULL_LOAD - rounding


def relax(
    choices: Choices, bits: int, bans: Bans, known: Sequence[Tree], enough: float, see: Callable[[Tree], None]
) -> Relaxation:
    """Raise the lower bound as far as prices can, or until it passes `enough`. `see` is shown each tree."""
    trees = [tree for tree in known if all(tree.letters[vertex] != role for vertex, role in bans)]
    master, bound, chosen = _Master(bits, 2 * enough + 2), -np.inf, Prices(0, 0)
    for tree in trees:
        master.add(tree)
    for _ in range(_PASSES):
        value, prices = master.solve()
        if value - bound < 1e-3:
            break
        worth, best = appraise(choices, prices, bans)
        if best[0] == np.inf:
            return Relaxation(bans, np.inf, prices, [], [])
        if (found := bound_at(prices, float(best[0]), bits, int(choices.bits[0]))) > bound:
            bound, chosen = found, prices
        letters = choices.reached(best_roles(worth, best))
        used = np.flatnonzero(letters == UTILIZED)
        sums = choices.cost[letters == SPLIT].sum(), choices.bits[used].sum(), choices.load[used].sum()
        see(tree := Tree(letters, *map(float, sums)))
        if bound > enough or any(tree[1:] == each[1:] for each in trees):
            break
        trees.append(tree)
        master.add(tree)
    mixture = [(share, trees[index]) for index, share in master.shares()]
    kept = {id(tree): tree for tree in [*trees[-_REMEMBERED:], *(tree for _, tree in mixture)]}
    return Relaxation(bans, bound, chosen, mixture, list(kept.values()))


class _Master:
    """The cheapest mixture of trees that keeps the promise on average, by the simplex method.

    The three rows say that the shares sum to 1, that the bits reach K, and that the load is at most 1. The
    first three columns are a dear imaginary tree that just keeps the promise, and the two slack variables.
    """

    def __init__(self, bits: int, dear: float) -> None:
        self._bits, self._basis = bits, [0, 1, 2]
        self._columns = np.array([[1.0, 0, 0], [0, -1, 0], [0, 0, 1]])
        self._costs = np.array([dear, 0, 0])
        self._wanted = np.array([1, -1e-14, 1e-14])  # not quite 0, so that no pivot is degenerate
        self._inverse = np.linalg.inv(self._columns)

    def add(self, tree: Tree) -> None:
        column = 1, tree.bits / self._bits - 1, tree.load - FULL_LOAD
        self._columns = np.column_stack([self._columns, column])
        self._costs = np.append(self._costs, tree.cost)

    def solve(self) -> tuple[float, Prices]:
        for _ in range(_PIVOTS):
            reduced = self._costs - self._costs[self._basis] @ self._inverse @ self._columns
            reduced[self._basis] = 0
            if reduced[entering := int(reduced.argmin())] > -1e-6:
                break
            step = self._inverse @ self._columns[:, entering]
            if not (rows := np.flatnonzero(step > 1e-11 * np.abs(step).max())).size:
                break
            basis = self._basis.copy()
            basis[rows[((self._inverse @ self._wanted)[rows] / step[rows]).argmin()]] = entering
            try:
                self._inverse, self._basis = np.linalg.inv(self._columns[:, basis]), basis
            except np.linalg.LinAlgError:
                break  # any prices give a true bound, so these will do
        value, bit, load = (self._costs[self._basis] @ self._inverse).tolist()
        return value, Prices(max(bit / self._bits, 0), max(-load, 0))

    def shares(self) -> list[tuple[int, float]]:
        """The real trees of the mixture, numbered as they were added, each with its share."""
        shares = zip(self._basis, (self._inverse @ self._wanted).tolist(), strict=True)
        return [(column - 3, share) for column, share in shares if column >= 3 and share > 1e-9]
