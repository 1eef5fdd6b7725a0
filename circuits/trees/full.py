"""The full tree, whose leaves are chosen by a mask, a ranking or a channel."""

import warnings
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circuits.channels import Bools, Medium, leanings, rank_channels
from circuits.support import limits
from circuits.support.errors import InputError, PolarWarning
from circuits.support.text import values
from circuits.trees import sizing
from circuits.trees.notation import FROZEN, SPLIT, UTILIZED, spell


def designed_leaves(depth: int, channel: Medium, bits: int | None, target: float | str | None) -> Bools:
    """A mask of the leaves that are best on this channel: `bits` of them, or as many as meet `target`."""
    utilized = np.zeros(1 << depth, bool)
    if target is not None:
        channel.require_no_rate("a target chooses K")
        ranking = rank_channels(channel, depth)
        utilized[ranking[: sizing.bits_within(target, channel, depth, ranking)]] = True
    elif bits := values.whole(bits, "bits", most=1 << depth):
        utilized[rank_channels(channel.at_rate(Fraction(bits, 1 << depth)), depth)[:bits]] = True
    return utilized


def full_tree(utilized: Bools) -> str:
    """The text of the full tree with these leaves utilized."""
    splits = [np.full(1 << depth, SPLIT, np.uint8) for depth in range(len(utilized).bit_length() - 1)]
    return spell([*splits, np.where(utilized, np.uint8(UTILIZED), np.uint8(FROZEN))])


def ranked_leaves(length: int, ranking: Iterable[int]) -> list[int]:
    """The leaves below `length` in a ranking, which must have them all."""
    length = 1 << full_depth(length)
    leaves = [leaf for leaf in values.permutation(ranking) if leaf < length]
    if len(leaves) < length:
        raise InputError(f"the ranking has only {len(leaves):,} leaves; length {length:,} needs a longer one")
    return leaves


def best_leaves(length: int, bits: int, ranking: Iterable[int]) -> Bools:
    """A mask of the first `bits` leaves below `length` in a ranking."""
    leaves = ranked_leaves(length, ranking)
    utilized = np.zeros(len(leaves), bool)
    utilized[leaves[: values.whole(bits, "bits", most=len(leaves))]] = True
    return utilized


def looks_shortened(quality: NDArray[Any]) -> bool:
    """Whether both the first leaf and the last are among the worse, by qualities that are higher for better.

    Shortening freezes the last leaves, which are otherwise the best. An inverted code freezes them too, but
    it prefers the first leaf.

    >>> looks_shortened(np.array([0, 1, 1, 0])), looks_shortened(np.array([1, 1, 0, 0]))
    (True, False)
    """
    first = quality[0]
    return bool(quality[-1] <= first and (quality > first).sum() > (quality < first).sum())


def doubt_inverted(utilized: Bools, given: str, remedy: str) -> None:
    if leanings(utilized)[0] < 0 and not looks_shortened(utilized):
        message = f"{given} looks inverted: it prefers the worse leaves; if so, {remedy}"
        warnings.warn(message, PolarWarning, stacklevel=3)


def refuse_odd_length(length: int, call: str) -> None:
    """Refuse a length that is no power of two, and name the `call` that takes it."""
    if values.whole(length, "length", 1) <= limits.CODE_LEAVES:
        try:
            values.power_of_two(length)
        except InputError as error:
            raise InputError(f"{error}; {call} makes a code of any length") from None


def full_depth(length: int) -> int:
    """The depth of the full tree of this length, which must be within the limit."""
    depth = values.power_of_two(length)
    if 1 << depth > limits.CODE_LEAVES:
        raise limits.too_many_leaves()
    return depth
