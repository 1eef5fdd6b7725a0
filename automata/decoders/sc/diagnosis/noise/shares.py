"""One receiver's ratio as a formula of the channels, while all feedback is right.

Every value here is a *support*: a ratio, negated where the true bit is 1. So it is positive if it is right.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple

from automata.diagnosis.findings import Link, Share
from automata.model.alphabets.appendix import RULE_1, RULE_2
from automata.model.blocks.block import Block
from automata.model.soft import Arithmetic, shown, total
from circuits.support.orders import channel_numbers
from circuits.support.text.names import Place

#: A larger repair is not looked for.
MOST_CORRECTED = 64

_VALUE = itemgetter(0)


class _Reach(NamedTuple):
    """The least and the most that a wire can be made, each with the channels to correct for it."""

    least: tuple[float, tuple[int, ...]]
    most: tuple[float, tuple[int, ...]]


def corrected_size(ratios: tuple[float, ...]) -> float:
    """A correction keeps a ratio's size. One of 0 has none, and gets the largest finite size of its block."""
    return max(set(map(abs, ratios)) - {0, math.inf}, default=1.0)


def in_words(support: float) -> str:
    return "a tie" if support == 0 else f"{shown(support)[1:]} {'right' if support > 0 else 'wrong'}"


class Sum:
    """The wires between one receiver and its 2^depth channels."""

    def __init__(self, block: Block, leaf: str, copy: int) -> None:
        self.leaf, self.copy, self.ratios = leaf, copy, block.ratios
        self.rule_1, self.unit = Arithmetic.of(self.ratios, block.exact)
        codeword, size = block.codeword, 1 << len(leaf)
        self.numbers = channel_numbers(block.code.length, block.order)[copy * size : (copy + 1) * size]
        self.layers = [[self.ratios[k] / self.unit * (1 - 2 * int(codeword[k])) for k in self.numbers]]
        for turn in leaf:
            below = self.layers[-1]
            self.layers.append(list(map(total if turn == "+" else self.rule_1, below[0::2], below[1::2])))
        self.support = self.layers[-1][0] * self.unit

    def trace(self, sent: str) -> tuple[list[Share], list[Link]]:
        """Follow both inputs at each ♯, and the weaker at each ♭. `sent` is the receiver's true bit."""
        shares: list[Share] = []
        links: list[Link] = []
        sign = -1 if sent == "1" else 1

        def follow(depth: int, k: int, carried: float, to: str) -> list[int]:
            """Wire k of this layer reaches the receiver `carried` times over."""
            distance, value = len(self.leaf) - depth + 1, self.layers[depth][k] * self.unit
            if depth == 0:
                number, share = self.numbers[k], sign * carried * value if carried else 0.0
                shares.append(Share(number, self.ratios[number], share + 0.0, carried < 0))
                name = Place("channel", "", number).name
                links.append(Link(name, "channel", in_words(value), to, distance, (number,)))
                return [number]
            name = Place("decoder", self.leaf[: depth - 1], (self.copy << distance - 1) + k).name
            y, z = self.layers[depth - 1][2 * k : 2 * k + 2]
            inputs = f"y is {in_words(y * self.unit)} and z is {in_words(z * self.unit)}"
            if self.leaf[depth - 1] == "+":
                rule, reason, ways = RULE_2, f"{inputs}, and they add up", [(0, 1.0), (1, 1.0)]
            else:
                pin = int((abs(z), z) < (abs(y), y))  # of two equal sizes, the wrong one
                rule, reason = RULE_1, f"{inputs}, and it follows {'yz'[pin]}"
                ways = [(pin, self._factor((y, z)[pin], (z, y)[pin]))]
            place = len(links)
            links.append(Link(name, rule.name, reason, to, distance, ()))
            fed = [each for pin, by in ways for each in follow(depth - 1, 2 * k + pin, carried * by, name)]
            links[place] = links[place]._replace(channels=tuple(sorted(fed)))
            return fed

        follow(len(self.leaf), 0, 1.0, Place("receiver", self.leaf, self.copy).name)
        return sorted(shares, key=lambda each: (sign * each.share, each.channel)), links

    def _factor(self, weaker: float, other: float) -> float:
        """What rule 1 multiplies its weaker input by. With min-sum it is the other's sign."""
        if other == 0 or math.isinf(weaker):
            return -1.0 if other < 0 else 1.0
        weaker = weaker or min(abs(other), 1e-9)
        return self.rule_1(weaker, other) / weaker

    def repair(self) -> tuple[int, ...] | None:
        """A smallest set of channels whose correction makes the support positive, or None if that is large.

        Both rules are monotone in each input, so a wire's extremes come from those of its two inputs.
        """
        size = corrected_size(self.ratios) / self.unit
        for budget in (2, 8, MOST_CORRECTED):
            wires = [
                [_Reach((value, ()), (value, ()))]
                + [_Reach((value, ()), (-value or size, (number,)))] * (value <= 0)
                for value, number in zip(self.layers[0], self.numbers, strict=True)
            ]
            for turn in self.leaf:
                pairs = zip(wires[0::2], wires[1::2], strict=True)
                wires = [list(self._joined(turn, y, z, budget)) for y, z in pairs]
            if found := next((reach.most[1] for reach in wires[0] if reach.most[0] > 0), None):
                return tuple(sorted(found))
        return None

    def _joined(self, turn: str, y: list[_Reach], z: list[_Reach], budget: int) -> Iterator[_Reach]:
        """Item k of each list is with at most k corrections."""
        rule = total if turn == "+" else self.rule_1
        for k in range(min(budget, len(y) + len(z) - 2) + 1):
            ways = [
                (rule(a[0], b[0]), a[1] + b[1])
                for i in range(max(0, k - len(z) + 1), min(k, len(y) - 1) + 1)
                for a in y[i]
                for b in z[k - i]
            ]
            yield _Reach(min(ways, key=_VALUE), max(ways, key=_VALUE))
