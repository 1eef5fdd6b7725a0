"""The three forms of an answer, and how each is judged.

A key is plain data. So a page with no server looks up the same verdict that `judge` gives here.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

_NUMBER = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?"
_ROUNDING = 1e-12  # a union bound that equals its target is within it
EMPTY = "Fill in every blank first."
NO_NUMBER = "Type a number there, such as 3, 0.25 or 1/4."


class Verdict(NamedTuple):
    right: bool
    words: str  #: a hint, or why the answer is right
    at: str | None = None  #: the name of the choice or the blank that the words are about


class Case(NamedTuple):
    """The verdict on every set that has all of `has`, none of `lacks`, and from `least` to `most` members."""

    verdict: Verdict
    has: tuple[str, ...] = ()
    lacks: tuple[str, ...] = ()
    least: int = 0
    most: int | None = None

    def fits(self, chosen: set[str]) -> bool:
        sized = self.least <= len(chosen) and (self.most is None or len(chosen) <= self.most)
        return sized and chosen.issuperset(self.has) and chosen.isdisjoint(self.lacks)


@dataclass(frozen=True)
class Choice:
    """The key to an answer that is a set of names. The first case that fits decides; the last fits all."""

    names: tuple[str, ...]
    cases: tuple[Case, ...]

    def judge(self, answer: Iterable[str]) -> Verdict:
        chosen = set(answer)
        if strangers := chosen.difference(self.names):
            return Verdict(False, f"{min(strangers)} is not among the choices.")
        return next(case.verdict for case in self.cases if case.fits(chosen))


class Blank(NamedTuple):
    """One value to fill in: a number, or one of `symbols` if there are any."""

    name: str
    value: float | str
    hint: str
    slips: tuple[tuple[float | str, str], ...] = ()  #: the values of common mistakes, each with its own hint
    symbols: str = ""
    tolerance: float = 1e-9

    def fault(self, typed: str) -> str | None:
        """The hint for what was typed, or None if it is right."""
        given = typed.strip() if self.symbols else read_number(typed)
        if given is None:
            return NO_NUMBER
        for value, hint in ((self.value, None), *self.slips):
            if isinstance(given, str) or isinstance(value, str):
                if given == value:
                    return hint
            elif abs(given - value) <= self.tolerance:
                return hint
        return self.hint


@dataclass(frozen=True)
class Blanks:
    """The key to a task whose answer fills in blanks. They are in the order in which they are worked out."""

    blanks: tuple[Blank, ...]
    praise: str

    def judge(self, answer: Mapping[str, str]) -> Verdict:
        for blank in self.blanks:
            typed = answer.get(blank.name, "")
            if fault := (blank.fault(typed) if typed.strip() else EMPTY):
                return Verdict(False, fault, blank.name)
        return Verdict(True, self.praise)


class Node(NamedTuple):
    """A vertex that a student may make frozen (F), utilized (U) or, if it has children, split (2)."""

    start: str  #: its letter before the student changes it
    copies: int
    share: float  #: what it adds to the union bound if it is utilized: its copies times its Z
    children: tuple[str, ...]


@dataclass(frozen=True)
class Shape:
    """The key to an answer that is a tree, which must carry `bits` with a union bound within `target`."""

    nodes: Mapping[str, Node]  #: by name; the root is W
    bits: int
    target: float
    few: str  #: the hint for too few bits
    risky: str  #: the hint for too large a bound
    #: The verdicts on a tree that keeps both. The first decides whose number of devices the tree reaches.
    verdicts: tuple[tuple[int, Verdict], ...]

    def judge(self, answer: Mapping[str, str]) -> Verdict:
        """Judge the letter of each vertex by its name. A vertex that is left out keeps its first letter."""
        devices, utilized, waiting = 0, dict[str, Node](), ["W"]
        while waiting:
            node = self.nodes[name := waiting.pop()]
            letter = answer.get(name, node.start)
            if letter == "2" and node.children:
                devices += node.copies
                waiting += reversed(node.children)
            elif letter == "U":
                utilized[name] = node
            elif letter != "F":
                return Verdict(False, f"{name} cannot be {letter}.", name)
        if sum(node.share for node in utilized.values()) > self.target + _ROUNDING:
            return Verdict(False, self.risky, max(utilized, key=lambda name: utilized[name].share))
        if sum(node.copies for node in utilized.values()) < self.bits:
            return Verdict(False, self.few)
        return next(verdict for least, verdict in self.verdicts if devices >= least)


def read_number(typed: str) -> float | None:
    """A number as students type one, or None.

    >>> [read_number(each) for each in ("0,25", "1/4", "25 %", "−1.5", "half", "1/0")]
    [0.25, 0.25, 0.25, -1.5, None, None]
    """
    text = typed.strip().lower().replace(",", ".").replace("−", "-").replace("–", "-")
    if not (match := re.fullmatch(rf"({_NUMBER}) *(?:(%)|/ *({_NUMBER}))?", text)):
        return None
    divisor = 100 if match[2] else float(match[3] or 1)
    return float(match[1]) / divisor if divisor else None
