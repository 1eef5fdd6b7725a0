"""The task of belief propagation on erasures: fill in what the sums allow, and find the stopping set."""

from random import Random
from typing import Any

from automata.teaching.tasks.judging import Case, Choice, Verdict
from automata.teaching.tasks.pictures import Picture, cell, note
from automata.teaching.tasks.task import Task, listed

_WIRES = "abcdef"
_SUMS = 6


class Stopping(Task):
    """Find the wires that stay erased when a sum can fill in only its last unknown."""

    def draw(self, random: Random) -> bool:
        bits = {wire: random.randint(0, 1) for wire in _WIRES}
        #: The three wires of each device, u + v = x. A wire that is known is written as its bit.
        self.sums: list[list[str]] = []
        for unknowns in random.sample((1, 2, 2, 2, 3, 3), _SUMS):
            wires = random.sample(_WIRES, unknowns)
            known = [random.randint(0, 1) for _ in range(3 - unknowns)]
            if (sum(known) + sum(bits[wire] for wire in wires)) % 2:
                return False
            self.sums.append(random.sample([*wires, *map(str, known)], 3))
        self.found, passes = self._propagate()
        self.stuck = [wire for wire in _WIRES if wire not in self.found]
        are_distinct = len({frozenset(self._wires(row)) for row in range(_SUMS)}) == _SUMS
        are_used = all(any(wire in terms for terms in self.sums) for wire in _WIRES)
        return are_distinct and are_used and passes > 1 and 2 <= len(self.stuck) <= 4

    def _wires(self, row: int) -> list[str]:
        return sorted(term for term in self.sums[row] if term in _WIRES)

    def _propagate(self) -> tuple[dict[str, int], int]:
        """The sum that fills in each wire, in the order of finding, and how many passes find any."""
        found: dict[str, int] = {}
        passes = 0
        while True:
            before = len(found)
            for row in range(_SUMS):
                if len(left := [wire for wire in self._wires(row) if wire not in found]) == 1:
                    found[left[0]] = row
            if len(found) == before:
                return found, passes
            passes += 1

    def givens(self) -> dict[str, Any]:
        return {"sums": self.sums}

    def prompt(self) -> str:
        return (
            "Each line is the sum of one device, and each letter is a wire that is still erased. Pass over "
            "the sums until nothing changes. Then tap the wires that stay erased."
        )

    def picture(self) -> Picture:
        boxes = []
        for row, (u, v, x) in enumerate(self.sums):
            y = row + 0.5
            boxes += [note(1.5, y, 1.4, f"sum {row + 1}"), cell(4.2, y, 3.2, "plain", f"{u} + {v} = {x}")]
        for column, wire in enumerate(_WIRES):
            box = cell(0.2 + 1.3 * column, _SUMS + 1, 1.15, "utilized", wire, wire)
            boxes.append(box._replace(chosen=("erased", f"{wire} ?")))
        return Picture(boxes, [])

    def key(self) -> Choice:
        cases = []
        for wire, row in self.found.items():
            others = [each for each in self._wires(row) if each != wire]
            after = f" once {listed(others)} {'are' if others[1:] else 'is'} known" if others else ""
            words = f"Sum {row + 1} fills in {wire}, which is its only unknown{after}."
            cases.append(Case(Verdict(False, words, wire), has=(wire,)))
        praise = f"No sum involves exactly one of {listed(self.stuck)}, so they are a stopping set."
        more = "More wires stay erased. Start at the sum with one letter, and see how far that leads."
        right = Case(Verdict(True, praise), has=tuple(self.stuck))
        return Choice(tuple(_WIRES), (*cases, right, Case(Verdict(False, more))))
