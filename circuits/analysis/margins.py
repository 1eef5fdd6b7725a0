"""How close a code is to its limits: the leaves on either side of its cut, and the channel's capacity."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from circuits.channels import AnyChannel, Channels, Floats, medium_of
from circuits.code import Code, level_channels, levels
from circuits.trees.notation import FROZEN, UTILIZED, Level, path_text


@dataclass(frozen=True)
class RatedLeaf:
    path: str
    index: int  #: its path as a binary number, with 1 for ♯
    copies: int
    bits: range  #: of the message, that it carries
    erasure: float
    log2_erasure: float


class Margins(NamedTuple):
    capacity: float
    gap: float  #: capacity − R
    weakest: list[RatedLeaf]  #: utilized leaves, from the largest Z
    best_frozen: list[RatedLeaf]  #: from the smallest Z


def margins(code: Code, channel: AnyChannel, most: int = 5) -> Margins:
    """Up to `most` leaves of each role.

    >>> found = margins(Code.classical(8, 4), 0.5)
    >>> found.gap, found.weakest[0].path, found.weakest[0].bits, found.best_frozen[0].index
    (0.0, '-++', range(0, 1), 4)
    """
    channel = medium_of(channel).at_rate(code.rate)
    weakest, best = rated_leaves(code, level_channels(code, channel), most)
    return Margins(channel.capacity, float(channel.exact_capacity - code.rate), weakest, best)


def rated_leaves(
    code: Code, rows: Iterable[tuple[Level, Channels]], most: int = 5, spoiled: NDArray[np.intp] | None = None
) -> tuple[list[RatedLeaf], list[RatedLeaf]]:
    """The weakest utilized leaves, and the best frozen ones that hold none of the `spoiled` rows."""
    found: dict[int, list[tuple[float, RatedLeaf]]] = {UTILIZED: [], FROZEN: []}
    for depth, (level, channels) in enumerate(rows):
        for letter, sign in ((UTILIZED, -1), (FROZEN, 1)):
            places = np.flatnonzero(level.letters == letter)
            if letter == FROZEN and spoiled is not None:
                places = places[~np.isin(level.paths[places].astype(np.intp), spoiled >> code.depth - depth)]
            leaves, copies = channels[places], code.length >> depth
            keys = sign * np.where(leaves.bad, -leaves.log2_y, leaves.log2_y)  # Z itself rounds to 0 and 1
            for k in _least(keys, most):
                index, one = int(level.paths[places[k]]), leaves[k : k + 1]
                first = _bits_before(code, level.places[places[k]])
                bits = range(first, first + copies * (letter == UTILIZED))
                z = float(one.erasure[0]), float(one.log2_erasure[0])
                found[letter].append((keys[k], RatedLeaf(path_text(index, depth), index, copies, bits, *z)))
    weakest, best = (
        [leaf for _, leaf in sorted(pairs, key=lambda pair: pair[0])[:most]] for pairs in found.values()
    )
    return weakest, best


def _least(keys: Floats, most: int) -> NDArray[np.intp]:
    """The places of the smallest keys, without sorting them all. Of equal ones, the first."""
    if len(keys) <= most:
        return np.arange(len(keys))
    cut = np.partition(keys, most - 1)[most - 1]
    return np.concatenate([np.flatnonzero(keys < cut), np.flatnonzero(keys == cut)])[:most]


def _bits_before(code: Code, place: int) -> int:
    """The message bits of the leaves that stand before this place of the code's text."""
    return sum(
        int(np.count_nonzero(level.letters[: np.searchsorted(level.places, place)] == UTILIZED))
        * (code.length >> depth)
        for depth, level in enumerate(levels(code))
    )
