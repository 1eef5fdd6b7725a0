"""Successive cancellation that holds each value against a file's, until one differs."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import NamedTuple

from automata.model.decoding.base import Scheme
from automata.model.fixed import Format
from automata.model.soft import box_plus, min_sum, total
from circuits.support.errors import InputError

Rows = list[list[float]]
_MOST_RETRIES = 32


class Rules(NamedTuple):
    """How a decoder works. With only `exact` and `fixed` given, it is ours."""

    exact: bool
    fixed: Format | None
    signs: tuple[tuple[int, int], ...] = ((1, 1), (-1, 1))  #: of y and z in g, for û = 0 and for û = 1
    feedback: str = "sums"  #: or "swapped", "unsummed" or "listed"; see `_fed_back`
    overflow: str = "clip"  #: or "grow" or "wrap"
    thawed: frozenset[int] = frozenset()  #: the frozen leaves that are decided like the others
    tie: int = 0  #: the bit that a ratio of 0 gives


class Evidence(NamedTuple):
    """A block and a file, in one layout."""

    channel: list[float]  #: our values
    unclipped: list[float]  #: the same, before fixed point clips them
    doubt: list[float]  #: how far each of those may be from what their decoder was given
    theirs: Rows
    slack: Rows  #: how far each of those may be from what their decoder held
    frozen: list[bool]
    epsilon: float  #: the relative error of one operation of their decoder


class Difference(NamedTuple):
    """A value of the file that is not ours."""

    depth: int
    vertex: int  #: its number at that depth, so an odd one comes from g
    copy: int
    ours: float
    theirs: float
    inputs: tuple[float, ...]  #: y and z, and û for g. The channel has none
    others: int  #: how many more of the same vertex differ
    leaf: int  #: the first leaf under the vertex
    last_agreed: int  #: the first leaf under the last vertex that agreed, or −1


class Course(NamedTuple):
    """The outcome of comparing one run of the decoder with the file."""

    difference: Difference | None  #: the first
    before: int  #: how many values agreed before it
    agreed: int
    compared: int
    ties: list[int]  #: the leaves whose ratio is 0, or too near to it to tell, and that were decided as 1
    unsure: list[int]  #: the leaves whose ratio is too near to 0 to tell
    negative: list[int]  #: the frozen leaves whose ratio points to 1

    @property
    def reach(self) -> tuple[float, int]:
        """A key for sorting runs, which is greater the longer the file agrees with the run."""
        return (self.before, -self.difference.others) if self.difference else (math.inf, 0)


def require_followed(scheme: Scheme) -> None:
    """Refuse a decoder whose values `follow` does not compute."""
    if scheme.crc and scheme.crc.implied:
        raise InputError("--against does not follow parity-check bits, which this code of 5G has")
    if scheme.name != "sc" and (scheme.name, scheme.keys.get("list")) != ("scl", 1):  # SC with a CRC
        raise InputError(
            f"--against follows only successive cancellation, and the decoder here is {scheme.name}"
        )


def follow(evidence: Evidence, rules: Rules, *, to_the_end: bool = False) -> Course:
    """Run the decoder, and compare each of its values with the file's.

    Where rounding hides a decision, the bit is taken with which the file agrees for longer.
    """
    inverted: frozenset[int] = frozenset()
    course = _Run(evidence, rules, inverted, to_the_end).course()
    for _ in range(_MOST_RETRIES):
        if course.difference is None:
            break
        for leaf in [each for each in course.unsure if each < course.difference.leaf][:-3:-1]:
            other = _Run(evidence, rules, inverted ^ {leaf}, to_the_end).course()
            if other.reach > course.reach:
                course, inverted = other, inverted ^ {leaf}
                break
        else:
            break
    return course


class _Parted(Exception):
    """The file and the run differ."""


class _Run:
    """One run against the file. Each value has a bound on how far rounding alone may move theirs from it."""

    def __init__(self, evidence: Evidence, rules: Rules, inverted: frozenset[int], to_the_end: bool) -> None:
        self.evidence, self.rules, self.inverted, self.to_the_end = evidence, rules, inverted, to_the_end
        self.first: Difference | None = None
        self.before = self.agreed = self.compared = 0
        self.last_agreed = -1
        self.ties: list[int] = []
        self.unsure: list[int] = []
        self.negative: list[int] = []

    def course(self) -> Course:
        values, errors = list(self.evidence.channel), list(self.evidence.doubt)
        with suppress(_Parted):
            self._check(0, 0, values, errors, [], [])
            self._vertex(0, 0, values, errors)
        before = self.before if self.first else self.agreed
        return Course(self.first, before, self.agreed, self.compared, self.ties, self.unsure, self.negative)

    def _vertex(self, depth: int, leaf: int, values: list[float], errors: list[float]) -> list[int]:
        """The bits that a vertex sends back. `leaf` is the first under it."""
        if len(values) == 1:
            return [self._decide(leaf, values[0], errors[0])]
        if self._ends_here(depth, leaf, len(values)):
            return [int(value < 0) if value else self._tie(leaf) for value in values]
        ys, zs, pairs = values[0::2], values[1::2], list(zip(errors[0::2], errors[1::2], strict=True))
        epsilon, half = self.evidence.epsilon, len(ys)

        out = list(map(box_plus if self.rules.exact else min_sum, ys, zs))
        off = list(map(max, pairs))
        if self.rules.exact:  # near ±1, a tanh keeps few of the digits of its argument
            off = [e + min(4 * epsilon * math.exp(min(abs(v), 50)), 1) for v, e in zip(out, off, strict=True)]
        self._check(depth + 1, leaf, out, off, values, [])
        upper = self._vertex(depth + 1, leaf, out, off)

        out = list(map(self._g, ys, zs, upper))
        off = [a + b + epsilon * min(abs(v), 1e300) for v, (a, b) in zip(out, pairs, strict=True)]
        self._check(depth + 1, leaf + half, out, off, values, upper)
        return self._fed_back(upper, self._vertex(depth + 1, leaf + half, out, off))

    def _ends_here(self, depth: int, leaf: int, size: int) -> bool:
        """Whether their decoder takes the signs of a rate-1 subtree. At a tie, entering it may differ."""
        span = slice(leaf, leaf + size)
        return not any(self.evidence.frozen[span]) and all(
            math.isnan(value) for row in self.evidence.theirs[depth + 1 :] for value in row[span]
        )

    def _g(self, y: float, z: float, bit: int) -> float:
        a, b = self.rules.signs[bit]
        value = total(a * y, b * z)
        if self.rules.fixed is None or self.rules.overflow == "grow":
            return value
        most = self.rules.fixed.most_inner
        if self.rules.overflow == "wrap":
            return (value + most + 1) % (2 * most + 2) - most - 1
        return min(max(value, -most), most)

    def _fed_back(self, upper: list[int], lower: list[int]) -> list[int]:
        pairs = zip(upper, lower, strict=True)
        match self.rules.feedback:
            case "listed":
                return upper + lower
            case "unsummed":
                return [bit for pair in pairs for bit in pair]
            case "swapped":
                return [bit for u, v in pairs for bit in (v, u ^ v)]
        return [bit for u, v in pairs for bit in (u ^ v, v)]

    def _tie(self, leaf: int) -> int:
        self.ties += [leaf] * self.rules.tie
        return self.rules.tie

    def _decide(self, leaf: int, value: float, error: float) -> int:
        if self.evidence.frozen[leaf] and leaf not in self.rules.thawed:
            self.negative += [leaf] * (value < 0)
            return 0
        theirs = self.evidence.theirs[-1][leaf]
        if abs(value) > error:
            return int(value < 0)
        if abs(theirs) > 0:
            bit = int(theirs < 0)
        else:
            self.unsure += [leaf] * (error > 0)
            bit = (int(value < 0) if value else self.rules.tie) ^ (leaf in self.inverted)
        self.ties += [leaf] * (bit and value >= 0)
        return bit

    def _check(
        self,
        depth: int,
        leaf: int,
        ours: list[float],
        errors: list[float],
        above: list[float],
        bits: list[int],
    ) -> None:
        """Compare our values at one vertex with the file's.

        Where the file agrees and is the more precise, its value is taken, so that errors do not add up.
        """
        span = slice(leaf, leaf + len(ours))
        theirs, wrong, agreed = self.evidence.theirs[depth][span], [], 0
        for copy, (value, slack) in enumerate(zip(theirs, self.evidence.slack[depth][span], strict=True)):
            if math.isnan(value):
                continue
            if value != ours[copy] and not abs(value - ours[copy]) <= slack + errors[copy]:
                wrong.append(copy)
                continue
            agreed += 1
            if value and slack < errors[copy]:
                ours[copy], errors[copy] = value, slack
        if wrong and self.first is None:
            copy = wrong[0]
            inputs = (*above[2 * copy : 2 * copy + 2], *bits[copy : copy + 1])
            place = depth, leaf // len(ours), copy
            more = len(wrong) - 1, leaf, self.last_agreed
            self.first, self.before = Difference(*place, ours[copy], theirs[copy], inputs, *more), self.agreed
            if not self.to_the_end:
                raise _Parted
        self.agreed += agreed
        self.compared += agreed + len(wrong)
        if agreed and depth:
            self.last_agreed = leaf
