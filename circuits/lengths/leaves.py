"""Choosing the mother code, the fit and the utilized leaves for a length E."""

from __future__ import annotations

from bisect import bisect_left
from collections import deque
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from circuits.channels import Bools, Floats, Medium, rank_channels
from circuits.channels.sureness import sureness
from circuits.code import Code
from circuits.lengths import patterns
from circuits.lengths.matching import Matching
from circuits.lengths.patterns import Fit, Indices
from circuits.lengths.reliability import rows, through_fit
from circuits.support import limits
from circuits.support.errors import InputError
from circuits.support.orders import Order, bit_reversal
from circuits.support.text import values
from circuits.support.text.words import small_number
from circuits.trees import sizing
from circuits.trees.full import doubt_inverted, full_tree, ranked_leaves


class Plan(NamedTuple):
    size: int  #: N
    length: int  #: E
    fit: Fit

    def slots(self, order: Order) -> Indices:
        """For each sent bit, its channel's number, and N more for each time that it has been sent before."""
        bits, rounds = patterns.selected(*self), np.arange(self.length) // self.size
        return (bit_reversal(self.size)[bits] if order == "paper" else bits) + rounds * self.size

    def sources(self, order: Order) -> Indices:
        """The channel behind each position of a word in this order."""
        return np.sort(self.slots(order)) % self.size

    def matching(self, order: Order) -> Matching:
        """The rate matching of a word in this order, with the mother's channels numbered by circuit row."""
        sources = self.sources(order)
        return Matching(
            self.size, self.fit, sources if order == "paper" else bit_reversal(self.size)[sources]
        )


def designed_mother(
    length: int,
    bits: int | None,
    medium: Medium,
    fit: str | None,
    target: float | str | None,
    ranking: Iterable[int] | None,
) -> tuple[Code, Fit]:
    """The full tree for `bits` bits in `length`, or for as many as meet `target`, and its fit."""
    length = values.whole(length, "length", 1, limits.CODE_LEAVES)
    asked = None if fit is None else patterns.read_fit(fit)
    if asked in ("puncturing", "shortening") and length.bit_count() == 1:
        raise InputError(f"the length {length:,} is a power of two, so {asked} has no bits to leave out")
    design = _Design(length, medium, asked, None if ranking is None else values.permutation(ranking))
    count = values.whole(bits, "bits", most=length) if target is None else design.most_bits(target)
    return design.mother(count), design.plan(count).fit


class _Design(NamedTuple):
    length: int
    medium: Medium
    fit: Fit | None
    ranking: list[int] | None

    def plan(self, bits: int) -> Plan:
        """5G's choice of N and of the fit. A power of two needs no fit, and a ranking bounds N as in 5G."""
        is_whole = self.length.bit_count() == 1 and self.fit is None
        size = self.length if is_whole else patterns.mother_length(self.length, bits, self.fit)
        if self.ranking and self.fit in (None, "repetition") and bits <= len(self.ranking) and not is_whole:
            size = min(size, 1 << len(self.ranking).bit_length() - 1)
        return Plan(size, self.length, self.fit or patterns.usual_fit(size, self.length, bits))

    def mother(self, bits: int) -> Code:
        plan = self.plan(bits)
        if self.ranking is not None:
            utilized = _first(self._ranked(plan), bits, plan)
            if plan.fit == "repetition":
                doubt_inverted(utilized, "the ranking", "reverse it, so that the best leaf is first")
            return Code(full_tree(utilized))
        if bits == 0:
            return Code(full_tree(np.zeros(plan.size, bool)))
        matching = plan.matching(self.medium.order)
        medium = through_fit(self.medium.at_rate(Fraction(bits, self.length)), matching)
        utilized = _first(best_first(medium, plan, matching), bits, plan)

        def changed(other: Medium) -> Bools:
            return _first(best_first(other, plan, matching), bits, plan) ^ utilized

        code = Code(full_tree(utilized))
        vars(code)["sampling"] = sureness(medium, code.depth, changed)
        return code

    def most_bits(self, target: float | str) -> int:
        """N and the fit change with K, so each plan is tried on its own range of K, from the highest down."""
        most, top = sizing.bound_of(target), self.length
        self.medium.require_no_rate("a target chooses K")
        top = min(top, len(self.ranking)) if self.ranking else top
        if self.ranking and self.length.bit_count() == 1:
            self._ranked(self.plan(top))  # refuses one that is too short
        while top:
            plan = self.plan(top)
            least = bisect_left(range(top), True, lo=1, key=lambda bits: self.plan(bits) == plan)
            log2_z = self._figures(plan)
            bits = min(top, int(np.searchsorted(np.cumsum(np.exp2(log2_z)), most, side="right")))
            if bits >= least:
                return bits
            top = least - 1
        raise InputError(
            f"no K meets the target {most:g} at E = {self.length:,} and {self.medium.setting}: "
            f"even K = 1 has a union bound of {small_number(log2_z[0])}; "
            "take a longer code, a better channel or a larger target"
        )

    def _figures(self, plan: Plan) -> Floats:
        """log₂ Z of the usable leaves, in the order in which they are taken."""
        matching = plan.matching(self.medium.order)
        medium = through_fit(self.medium, matching)
        order = best_first(medium, plan, matching) if self.ranking is None else self._ranked(plan)
        figures: Floats = deque(rows(medium, matching), 1)[0].log2_z[order, 0]
        return figures

    def _ranked(self, plan: Plan) -> Indices:
        assert self.ranking is not None
        if len(self.ranking) < plan.size != self.length:
            raise InputError(
                f"the ranking has only {len(self.ranking):,} leaves, and this code of length "
                f"{self.length:,} needs a mother code of N = {plan.size:,}"
            )
        leaves = np.array(ranked_leaves(plan.size, self.ranking))
        return leaves[~np.isin(leaves, patterns.barred_leaves(*plan))]


def best_first(medium: Medium, plan: Plan, matching: Matching) -> Indices:
    """The leaves that can carry a bit. Among equals the lower index comes first, as in `rank_channels`."""
    if plan.size == plan.length:
        return rank_channels(medium, plan.size.bit_length() - 1)
    leaves = deque(rows(medium, matching, for_ranking=True), 1)[0]
    order = np.argsort((leaves.log_z - leaves.log_y)[:, 0], kind="stable")
    return order[~np.isin(order, patterns.unsent(*plan))]


def _first(leaves: Indices, bits: int, plan: Plan) -> Bools:
    if bits > len(leaves):
        other = "puncturing or shortening" if plan.fit == "repetition" else "shortening"
        raise InputError(
            f"{plan.fit} from N = {plan.size:,} to E = {plan.length:,} has room for {len(leaves):,} bits, "
            f"not K = {bits:,}; take {other} as the fit"
        )
    utilized = np.zeros(plan.size, bool)
    utilized[leaves[:bits]] = True
    return utilized
