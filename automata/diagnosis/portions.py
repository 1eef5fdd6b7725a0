"""Sharing out a whole number, so that the shares of a clipped or rounded sum still add up to it."""

from collections.abc import Sequence
from itertools import accumulate, pairwise


def portions(parts: Sequence[float], whole: float) -> list[float]:
    """Whole numbers that add up to `whole`. The parts that pull the way of their sum bear the difference.

    >>> portions([7, 7, -2], 7), portions([1.4, 2.2], 4)
    ([4.0, 5.0, -2.0], [2.0, 2.0])
    """
    side = sum(parts) or whole
    if pulling := sum(part for part in parts if part * side > 0):
        factor = (whole - sum(part for part in parts if part * side < 0)) / pulling
        parts = [part * factor if part * side > 0 else part for part in parts]
    # Rounding all halves down, unlike to even, leaves a part that is whole already as it is.
    edges = [(edge + 0.5 - 1e-9) // 1 for edge in accumulate(parts, initial=0.0)]
    return [after - before + 0.0 for before, after in pairwise(edges)]
