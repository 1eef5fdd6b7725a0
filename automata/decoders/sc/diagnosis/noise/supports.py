"""The ratios on the decoders' wires while all feedback is right, for a whole level of the tree at a time.

Every value here is a *support*: a ratio, negated where the true bit is 1. So it is positive if it is right,
and the feedback drops out of rule 2.
"""

import math

from automata.decoders.sc.arrays import Floats, rule_1, totals
from automata.model.blocks.block import Block, arithmetic_of
from automata.model.soft import Arithmetic
from circuits.analysis.encoding import as_bits, utilized_rows
from circuits.code import levels
from circuits.support.orders import bit_reversal
from circuits.trees.notation import SPLIT


def at_channels(block: Block, arithmetic: Arithmetic | None = None) -> tuple[Floats, Arithmetic]:
    """The channels' supports from the top row down, in the unit of this arithmetic, or of the run's."""
    ratios = block.ratios
    arithmetic = arithmetic or arithmetic_of(block)
    supports = arithmetic.arrived(ratios) * (1 - 2.0 * as_bits(block.codeword))
    return supports[bit_reversal(len(ratios))] if block.order == "natural" else supports, arithmetic


def joined(turn: str, y: Floats, z: Floats, exact: bool, most: float = math.inf) -> Floats:
    """What decoders with these inputs send to their ♭ child, for the turn "-", or to their ♯ child."""
    return totals(y, z, most) if turn == "+" else rule_1(y, z, exact)


def at_receivers(block: Block, arithmetic: Arithmetic | None = None) -> tuple[Floats, float]:
    """The supports that reach the K utilized receivers, and the unit of which they are multiples."""
    wires, arithmetic = at_channels(block, arithmetic)
    for depth, level in list(enumerate(levels(block.code)))[:-1]:
        splits = level.paths[level.letters == SPLIT]
        y, z = wires.reshape(1 << depth, -1)[splits].reshape(-1, 2).T
        children = wires.reshape(1 << depth, 2, -1)
        for child, turn in enumerate("-+"):
            values = joined(turn, y, z, block.exact, arithmetic.most)
            children[splits, child] = values.reshape(len(splits), -1)
    return wires[utilized_rows(block.code)], arithmetic.unit
