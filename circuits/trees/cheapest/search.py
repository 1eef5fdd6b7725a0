"""The search: known codes first, then branch and bound on prices, then tables for the last few devices."""

import heapq
import math
from collections.abc import Iterator
from itertools import count

import numpy as np

from circuits.support.running.work import working
from circuits.trees.cheapest import EXACT_DEPTH, Cheapest
from circuits.trees.cheapest.choices import FULL_LOAD, ROLES, Choices
from circuits.trees.cheapest.goal import Goal
from circuits.trees.cheapest.prices import Bans, Relaxation, Tree, relax
from circuits.trees.cheapest.tables import Beam, Tables
from circuits.trees.growth import GrowthRule
from circuits.trees.notation import FROZEN, UTILIZED

# The effort is counted in steps and not in seconds, so that a goal gives the same tree on a slow machine.
_BRANCHINGS = 24, 96  # for the largest trees, and for small ones
_BRANCHED_VERTICES = 2**21  # between those: the branchings times the vertices
_REPAIRS = 3
_BEAM = Beam(vertices=160, width=160)


class Search:
    """The state of a search, which holds the cheapest tree found so far that meets the goal."""

    def __init__(self, goal: Goal) -> None:
        self._goal, self._choices = goal, Choices(goal)
        self._text = ""
        self._cost = 2 + sum(cost << depth for depth, cost in enumerate(goal.costs[:-1]))  # above any tree's
        self._branchings = int(np.clip(_BRANCHED_VERTICES // len(self._choices.bits), *_BRANCHINGS))
        self._steps = 0

    def run(self) -> Cheapest:
        goal = self._goal
        if goal.bits == 0:
            return Cheapest("F", 0, 0, True)
        steps = 1 + self._branchings + _REPAIRS
        with working("searching for the cheapest tree", lambda: self._steps / steps):
            self._try_known_codes()
            if not self._text and goal.floor > goal.target * FULL_LOAD:
                raise goal.refusal()
            root = self._relax((), [])
            bound = self._exhaust(root) if goal.depth <= EXACT_DEPTH else self._branch(root)
            if not self._text:
                raise goal.refusal()
        lower_bound = 2 * math.ceil(min(max(bound, 0), self._cost) / 2)  # every cost is even
        return Cheapest(self._text, self._cost, lower_bound, lower_bound == self._cost)

    def _try_known_codes(self) -> None:
        """Start from the classical code and the paper's trees."""
        goal = self._goal
        texts = [goal.classical(), GrowthRule(goal.medium, goal.depth, None).grow()]
        if 0 < goal.target < 1:
            texts.append(GrowthRule(goal.medium, goal.depth, goal.target).grow())
        for text in texts:
            self._offer(text)
        self._steps += 1

    def _offer(self, text: str) -> None:
        """Keep this tree or its pruned form, if it keeps the promise at less cost."""
        for each, levels in self._goal.forms(text):
            if (cost := self._goal.cost(levels)) < self._cost and self._goal.admits(levels):
                self._text, self._cost = each, cost

    def _see(self, tree: Tree) -> None:
        if tree.cost < self._cost and tree.bits >= self._goal.bits and tree.load <= FULL_LOAD:
            self._offer(self._choices.text(tree.letters))

    def _relax(self, bans: Bans, known: list[Tree]) -> Relaxation:
        return relax(self._choices, self._goal.bits, bans, known, self._cost - 2, self._see)

    def _exhaust(self, root: Relaxation) -> float:
        """Find the cheapest tree, and give the least cost. Tables are smaller once a good tree is known."""
        self._repair(root, Beam(vertices=64, width=48))
        return self._repair(root, None)

    def _repair(self, relaxation: Relaxation, beam: Beam | None) -> float:
        """Look for a cheaper tree in the tables. Gives the least cost that is in them or was known before."""
        least = self._cost
        if relaxation.bound > self._cost - 2:
            return least
        for cost, tree in Tables(self._choices, self._goal.bits, relaxation, self._cost - 2, beam).trees():
            least = min(least, cost)
            if cost < self._cost:
                self._offer(self._choices.text(tree))  # refused only if it misses the target by rounding
        self._steps += 1
        return least

    def _branch(self, root: Relaxation) -> float:
        """Divide the trees into families, always the one with the least bound. Gives the least that is left.

        Prices alone leave a wide gap where their mixture is undecided about a vertex with many copies.
        """
        order = count()
        families = [(root.bound, next(order), root)]
        for _ in range(self._branchings):
            bound, _, family = families[0]
            if bound > self._cost - 2 or not (halves := list(self._halves(family))):
                break
            heapq.heappop(families)
            for bans in halves:
                half = self._relax(family.bans + bans, family.trees)
                heapq.heappush(families, (max(bound, half.bound), next(order), half))
            self._steps += 1
        self._steps = 1 + self._branchings
        for _, _, family in heapq.nsmallest(_REPAIRS, families):
            self._repair(family, _BEAM)
        return families[0][0]

    def _halves(self, family: Relaxation) -> Iterator[Bans]:
        """Split a family in two at the highest vertex where its trees differ: without one role, and with."""
        trees = np.array([tree.letters for _, tree in family.mixture])
        if len(trees) < 2 or not (disputed := (trees != trees[0]).any(axis=0)).any():
            return
        vertex = int(disputed.argmax())
        role = int(trees[:, vertex].max())
        yield ((vertex, role),)
        bans = [(vertex, other) for other in ROLES if other != role]
        while vertex:
            vertex = int(self._choices.parent[vertex])
            bans += (vertex, FROZEN), (vertex, UTILIZED)
        yield tuple(ban for ban in bans if ban not in family.bans)
