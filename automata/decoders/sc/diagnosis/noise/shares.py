"""One receiver's ratio as a formula of the channels, while all feedback is right.

Every value here is a *support*: a ratio, negated where the true bit is 1. So it is positive if it is right.
"""

from __future__ import annotations

import math

from automata.decoders.sc.diagnosis.noise.repairs import MOST_CORRECTED, fewest_corrections
from automata.decoders.sc.diagnosis.noise.supports import at_channels, joined
from automata.diagnosis.findings import Link, Share
from automata.diagnosis.mending import Corrections, corrections
from automata.diagnosis.portions import portions
from automata.model.alphabets.appendix import RULE_1, RULE_2
from automata.model.blocks.block import Block
from automata.model.soft import shown
from circuits.support.orders import channel_numbers
from circuits.support.text.names import Place


def in_words(support: float) -> str:
    return "a tie" if support == 0 else f"{shown(support)[1:]} {'right' if support > 0 else 'wrong'}"


class Sum:
    """The wires between one receiver and its 2^depth channels."""

    def __init__(self, block: Block, leaf: str, copy: int) -> None:
        self.leaf, self.copy, self.ratios, self.exact = leaf, copy, block.ratios, block.exact
        self.block = block
        #: What each channel's ratio is multiplied by on its way to the receiver. `trace` fills it in.
        self.weights: dict[int, float] = {}
        self.clipped = 0  #: how many sums on the way were clipped. `trace` counts them.
        supports, arithmetic = at_channels(block)
        self.rule_1, self.unit, self.most = arithmetic.rule_1, arithmetic.unit, arithmetic.most
        self.rows = rows = slice(copy << len(leaf), copy + 1 << len(leaf))
        self.numbers = channel_numbers(block.code.length, block.order)[rows]
        self.layers = [supports[rows]]
        for turn in leaf:
            below = self.layers[-1]
            self.layers.append(joined(turn, below[0::2], below[1::2], block.exact, self.most))
        self.support = float(self.layers[-1][0]) * self.unit

    def trace(self, sent: str) -> tuple[list[Share], list[Link]]:
        """Follow both inputs at each ♯, and the weaker at each ♭. `sent` is the receiver's true bit."""
        shares: list[Share] = []
        links: list[Link] = []
        sign, codeword = -1 if sent == "1" else 1, self.block.codeword

        def follow(depth: int, k: int, carried: float, to: str) -> list[int]:
            """Wire k of this layer reaches the receiver `carried` times over."""
            distance, value = len(self.leaf) - depth + 1, float(self.layers[depth][k]) * self.unit
            if depth == 0:
                number, share = self.numbers[k], sign * carried * value if carried else 0.0
                shares.append(Share(number, self.ratios[number], share + 0.0, carried < 0))
                self.weights[number] = sign * carried * (-1 if codeword[number] == "1" else 1)
                name = Place("channel", "", number).name
                links.append(Link(name, "channel", in_words(value), to, distance, (number,)))
                return [number]
            name = Place("decoder", self.leaf[: depth - 1], (self.copy << distance - 1) + k).name
            y, z = self.layers[depth - 1][2 * k : 2 * k + 2].tolist()
            inputs = f"y is {in_words(y * self.unit)} and z is {in_words(z * self.unit)}"
            is_clipped = self.leaf[depth - 1] == "+" and abs(y + z) > self.most
            if self.leaf[depth - 1] == "+":
                rule, reason, ways = RULE_2, f"{inputs}, and they add up", [(0, 1.0), (1, 1.0)]
                reason += f" to {in_words(y + z)}, which is clipped to {self.most}" if is_clipped else ""
            else:
                pin = int((abs(z), z) < (abs(y), y))  # of two equal sizes, the wrong one
                rule, reason = RULE_1, f"{inputs}, and it follows {'yz'[pin]}"
                ways = [(pin, self._factor((y, z)[pin], (z, y)[pin]))]
            place = len(links)
            links.append(Link(name, rule.name, reason, to, distance, ()))
            fed = [each for pin, by in ways for each in follow(depth - 1, 2 * k + pin, carried * by, name)]
            links[place] = links[place]._replace(channels=tuple(sorted(fed)))
            if is_clipped:
                self.clipped += 1
                own = shares[-len(fed) :]
                parts = portions([each.share for each in own], sign * carried * value)
                shares[-len(fed) :] = (
                    each._replace(share=part) for each, part in zip(own, parts, strict=True)
                )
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
        """The channels of the fewest corrections that make the support positive; None if a few cannot."""
        supports, useful = corrections(self.block, MOST_CORRECTED)
        places = fewest_corrections(
            self.leaf, Corrections(supports[:, self.rows], useful[self.rows]), self.exact, self.most
        )
        return None if places is None else tuple(sorted(self.numbers[place] for place in places))
