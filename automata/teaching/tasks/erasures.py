"""Tasks in which the student taps channels: to send copies, to break a code, and to repair a block."""

from collections.abc import Sequence
from itertools import combinations
from random import Random
from typing import Any, ClassVar

import numpy as np

from automata.teaching.tasks.judging import Case, Choice, Verdict
from automata.teaching.tasks.pictures import Box, Picture, Wire, bit_name, cell, half_circuit
from automata.teaching.tasks.task import Task, counted, figure, some_code
from circuits import Code
from circuits.analysis.losses import count_blind, first_loss
from circuits.drawing.layout import Node

Channels = tuple[int, ...]


def _names(channels: Sequence[int]) -> tuple[str, ...]:
    return tuple(f"channel {number}" for number in channels)


def _subsets(channels: Sequence[int]) -> list[Channels]:
    """All subsets of the channels, with the smaller ones first."""
    return [each for size in range(len(channels) + 1) for each in combinations(channels, size)]


def _fail(code: Code, patterns: Sequence[Sequence[int]]) -> list[bool]:
    """Whether successive cancellation loses the block, for each set of erased channels."""
    erased = np.zeros((code.length, len(patterns)), bool)
    for block, pattern in enumerate(patterns):
        erased[list(pattern), block] = True
    return [bool(blind) for blind in count_blind(code, erased)]


def _minimal(sets: Sequence[Channels]) -> list[Channels]:
    """The sets that contain no other. They must be given with the smaller ones first."""
    found: list[Channels] = []
    for each in sets:
        if not any(set(each).issuperset(smaller) for smaller in found):
            found.append(each)
    return found


class Repeat(Task):
    """Find how many copies of a bit bring its risk down to a given one."""

    _CHANNELS = 8

    def draw(self, random: Random) -> bool:
        self.erasure = random.choice((0.1, 0.2, 0.3, 0.4, 0.5, 0.6))
        self.risk = random.choice((0.05, 0.02, 0.01, 0.005, 0.002))
        risks = {copies: self.erasure**copies for copies in range(2, self._CHANNELS)}
        self.copies = min((copies for copies, risk in risks.items() if risk <= self.risk), default=0)
        return self.copies > 0 and all(abs(risk / self.risk - 1) > 0.02 for risk in risks.values())

    def givens(self) -> dict[str, Any]:
        return {"erasure": self.erasure, "risk": self.risk}

    def prompt(self) -> str:
        return (
            f"Each channel erases with probability {self.erasure}. Tap channels to send a copy of the bit on "
            f"them. Use the fewest that lose it with a probability of at most {self.risk}."
        )

    def picture(self) -> Picture:
        middle = self._CHANNELS / 2
        picture = Picture(
            [cell(0, middle, 1.2, "utilized", "bit"), cell(7.25, middle, 2.4, "plain", "receiver")], []
        )
        picture.choosing = "shows"
        for row, name in enumerate(_names(range(self._CHANNELS))):
            y = row + 0.5
            unused = cell(3.3, y, 2.2, "plain", "unused", name)
            picture.boxes += [unused._replace(chosen=("utilized", "a copy"))]
            picture.wires.append(Wire(((0.6, middle), (2.2, y), (4.4, y), (6.05, middle)), name))
        return picture

    def key(self) -> Choice:
        cases = [Case(Verdict(False, "Send at least one copy."), most=0)]
        for copies in range(1, self.copies + 1):
            sent = "1 copy" if copies == 1 else f"{copies} copies"
            words = f"With {sent}, the bit is lost with probability {figure(self.erasure**copies)}. "
            if copies < self.copies:
                words += f"That is too much. Each further copy multiplies it by {self.erasure}."
            else:
                words += f"The price is a rate of only 1/{copies}."
            cases.append(Case(Verdict(copies == self.copies, words), most=copies))
        spare = "That is safe enough, but fewer copies are too. The bit is lost only if every copy is erased."
        return Choice(_names(range(self._CHANNELS)), (*cases, Case(Verdict(False, spare))))


class Break(Task):
    """Erase the fewest channels that make successive cancellation lose a block."""

    OPTIONS: ClassVar = {"length": (8, 4)}

    def draw(self, random: Random) -> bool:
        self.code = some_code(random, self.length, spread=0.5).prune()
        if self.code.length < self.length or self.code.bits < self.length // 4:
            return False
        patterns = _subsets(range(self.length))
        self.causes = _minimal(
            [each for each, fails in zip(patterns, _fail(self.code, patterns), strict=True) if fails]
        )
        return 1 < len(self.causes[0]) <= self.length // 2 or self.length == 4

    def givens(self) -> dict[str, Any]:
        return {"code": str(self.code)}

    def prompt(self) -> str:
        return "Tap channels to erase them. Erase the fewest that make the decoder lose a message bit."

    def picture(self) -> Picture:
        def fill(node: Node, box: Box) -> Box:
            if node.place.kind != "channel":
                return box
            return box._replace(name=_names([node.place.number])[0], chosen=("erased", "?"))

        return half_circuit(self.code, 1, fill)

    def key(self) -> Choice:
        fewest, cases = len(self.causes[0]), []
        for cause in self.causes:
            if len(cause) == fewest and (lost := first_loss(self.code, cause)):
                words = f"{bit_name(lost.bit, True)} is lost, and any fewer erasures do no harm."
                cases.append(Case(Verdict(True, words), has=_names(cause), most=fewest))
        utilized = [leaf for leaf in self.code.leaves if leaf.role == "utilized"]
        weakest = bit_name(min(utilized, key=lambda leaf: leaf.path.count("+")).first_bit, True)
        spare = "That loses a bit, but fewer erasures can. Aim at the bit with the fewest lower (♯) turns."
        cases += [Case(Verdict(False, spare), has=_names(cause)) for cause in self.causes]
        survives = (
            f"The message still arrives. Work back from {weakest}: a decoder's upper "
            "output is erased when either input is, and its lower output only when both are."
        )
        return Choice(_names(range(self.length)), (*cases, Case(Verdict(False, survives))))


class Repair(Task):
    """Deliver the fewest erased channels that save a lost block."""

    OPTIONS: ClassVar = {"length": (8, 16)}

    def draw(self, random: Random) -> bool:
        self.code = some_code(random, self.length).prune()
        self.erased = sorted(random.sample(range(self.length), random.randint(3, 7)))
        if self.code.length < self.length or not (lost := first_loss(self.code, self.erased)):
            return False
        self.lost, choices = lost, _subsets(self.erased)
        fail = _fail(self.code, [self._left(each) for each in choices])
        self.repairs = _minimal([each for each, fails in zip(choices, fail, strict=True) if not fails])
        fewest = len(self.repairs[0])
        right = sum(len(each) == fewest for each in self.repairs)
        return fewest <= 2 and 3 * right <= 2 * sum(len(each) == fewest for each in choices)  # no sure guess

    def _left(self, delivered: Channels) -> list[int]:
        return [channel for channel in self.erased if channel not in delivered]

    def givens(self) -> dict[str, Any]:
        return {"code": str(self.code), "erased": self.erased}

    def prompt(self) -> str:
        return (
            f"This block fails at {bit_name(self.lost.bit, True)}. Tap erased channels to make them deliver. "
            "Use the fewest that save the whole message."
        )

    def picture(self) -> Picture:
        def fill(node: Node, box: Box) -> Box:
            if node.place.kind == "channel" and node.place.number in self.erased:
                name = _names([node.place.number])[0]
                return box._replace(look="erased", text="?", name=name, chosen=("repaired", "✓"))
            return box._replace(look="erased", text="?") if node.bit == self.lost.bit else box

        return half_circuit(self.code, 1, fill)

    def key(self) -> Choice:
        fewest = len(self.repairs[0])
        praise = f"With {counted(fewest, 'more channel')}, the whole message arrives."
        spare = (
            "That saves the message, but fewer channels can. A decoder's lower output needs only one input."
        )
        cases = [
            Case(Verdict(True, praise), _names(each), most=fewest)
            for each in self.repairs
            if len(each) == fewest
        ]
        cases += [Case(Verdict(False, spare), _names(each)) for each in self.repairs]
        # Each smallest set of erasures that loses a bit speaks for all the sets that contain it.
        causes: list[tuple[int, Channels]] = []
        for left in _subsets(self.erased):
            lost = first_loss(self.code, left)
            if lost and not any(bit <= lost.bit and set(left).issuperset(each) for bit, each in causes):
                causes.append((lost.bit, left))
        for bit, left in sorted(causes):
            news = "is still lost" if bit == self.lost.bit else "is lost now, further on"
            words = (
                f"{bit_name(bit, True)} {news}. Work back from it: a decoder's upper output needs both "
                "of its inputs, and its lower output needs one."
            )
            cases.append(Case(Verdict(False, words), lacks=_names(left)))
        return Choice(_names(self.erased), tuple(cases))
