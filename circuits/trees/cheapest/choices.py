"""The part of the full tree in which there is something to choose, as flat arrays from the root down."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from circuits.trees.cheapest.goal import ROUNDING, Goal
from circuits.trees.notation import FROZEN, SPLIT, UTILIZED, Letters, spell

#: The rows of an array that has a value for each role of each vertex. Of equal roles, the first is taken.
ROLES = FROZEN, UTILIZED, SPLIT

#: The search lets a tree's load reach this, so that rounding rules out no tree that `Goal` would admit.
FULL_LOAD = 1 + ROUNDING


class Choices:
    """Every vertex that a cheapest tree may need. A tree is an array of their letters, with 0 for absent.

    A vertex is not split if no leaf under it could be utilized, or if its own Z is too small to count.

    Attributes:
        bits: The bits that each vertex carries if it is utilized, which is its number of copies.
        load: The share of the target that it then uses, or infinity if that is more than the whole.
        cost: What it costs to split, or infinity if it is never split.
        flat: Its ♭ child, which the ♯ child follows.
        parent: Its parent.
        steps: For each depth with splits, the vertices that may be split and the slice of their children.
    """

    def __init__(self, goal: Goal) -> None:
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            loads = [np.where(z > 0, z * (goal.length // len(z)) / goal.target, 0) for z in goal.z]
        hopeful = [np.zeros(goal.length, bool)]
        for load in reversed(loads[1:]):
            useful = hopeful[0] | (load <= FULL_LOAD)
            hopeful.insert(0, useful[0::2] | useful[1::2])

        self.steps: list[tuple[NDArray[np.intp], slice]] = []
        rows, paths, start = [], np.zeros(1, np.intp), 0
        for depth, cost in enumerate(goal.costs):
            load = loads[depth][paths]
            splits = hopeful[depth][paths] & (load * (1 << depth) > ROUNDING / 1000)
            rows.append((np.full(len(paths), goal.length >> depth), load, np.where(splits, cost, np.inf)))
            if not splits.any():
                break
            stop, paths = start + len(paths), (2 * paths[splits, np.newaxis] + (0, 1)).ravel()
            self.steps.append((start + np.flatnonzero(splits), slice(stop, stop + len(paths))))
            start = stop
        self.bits, self.load, self.cost = map(np.concatenate, zip(*rows, strict=True))
        self.load[self.load > FULL_LOAD] = np.inf
        self.flat, self.parent = np.zeros((2, len(self.bits)), np.intp)
        for parents, children in self.steps:
            self.flat[parents] = np.arange(children.start, children.stop, 2)
            self.parent[children] = parents.repeat(2)

    def reached(self, letters: Letters) -> Letters:
        """The tree that grows from the root, if each vertex takes its role from `letters`."""
        tree = letters.copy()
        for parents, children in self.steps:
            tree[children] *= (tree[parents] == SPLIT).repeat(2)
        return tree

    def totals(self, letters: Letters) -> NDArray[Any]:
        """The cost, bits and load of the subtree at each vertex, as three rows."""
        splits, utilized = letters == SPLIT, letters == UTILIZED
        totals = np.where([splits, utilized, utilized], [self.cost, self.bits, self.load], 0.0)
        for parents, children in reversed(self.steps):
            under = totals[:, children]
            totals[:, parents] += np.where(splits[parents], under[:, 0::2] + under[:, 1::2], 0)
        return totals

    def text(self, tree: Letters) -> str:
        rows = [tree[:1], *(tree[children] for _, children in self.steps)]
        return spell([row[row > 0] for row in rows if row.any()])
