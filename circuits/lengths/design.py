"""Designing a code of any length, and the Z of its receivers."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from circuits.channels import AnyChannel, Floats, medium_of
from circuits.lengths.fitted import FittedCode, level_rows
from circuits.lengths.leaves import designed_mother
from circuits.trees.notation import SPLIT


def designed(
    length: int,
    bits: int | None,
    channel: AnyChannel,
    *,
    fit: str | None = None,
    target: float | str | None = None,
    ranking: Iterable[int] | None = None,
) -> FittedCode:
    """The code of `FittedCode.classical`. A `target` takes the place of `bits`.

    >>> designed(6, 3, 0.5)
    FittedCode(Code('222FF2FU22UU2FF'), 6, 'shortening')
    """
    mother, chosen = designed_mother(length, bits, medium_of(channel), fit, target, ranking)
    return FittedCode(mother, length, chosen)


def log2_z(code: FittedCode, medium: AnyChannel) -> Floats:
    """log₂ Z of each of the mother's N receivers, from the top. It is 0 for a useless one.

    >>> np.exp2(log2_z(designed(3, 1, 0.5), 0.5))
    array([1.   , 0.75 , 0.625, 0.125])
    """
    found = np.zeros(code.mother.length)
    for depth, (level, row) in enumerate(level_rows(code, medium)):
        leaves = level.letters != SPLIT
        found.reshape(1 << depth, -1)[level.paths[leaves]] = row.of(leaves).log2_z
    return found
