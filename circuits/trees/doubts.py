"""Which leaves of a design would change their role on another estimate of a sampled channel."""

import numpy as np

from circuits.channels import Bools, Medium
from circuits.support.errors import InputError
from circuits.trees.full import designed_leaves
from circuits.trees.growth import GrowthRule
from circuits.trees.notation import SPLIT, Level


def regrown(levels: tuple[Level, ...], rule: GrowthRule, channel: Medium) -> Bools:
    """Mark the leaves of a grown tree that its rule would treat differently on this channel."""
    rule, channels, marks = rule.on(channel), channel.row(rule.depth), []
    for depth, level in enumerate(levels):
        splits = level.letters == SPLIT
        marks.append((rule.letters(channels, level.paths, depth) != level.letters)[~splits])
        channels = channels[splits].children()
    return np.concatenate(marks)


def redesigned(utilized: Bools, bits: int | None, target: float | str | None, channel: Medium) -> Bools:
    """Mark the leaves of a full tree that a design for this channel would give the other role."""
    try:
        return designed_leaves(len(utilized).bit_length() - 1, channel, bits, target) ^ utilized
    except InputError:
        if target is None:
            raise
        return utilized  # by this estimate, no leaf meets the target
