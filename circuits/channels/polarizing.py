"""The Z of one vertex, and the ranking of a full tree's leaves, on any channel."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from circuits.channels.registry import AnyChannel, medium_of
from circuits.channels.rows import Channels, Floats


def log2_erasure_at(channel: AnyChannel, path: str, depth: int) -> float:
    """The logarithm of one vertex's Z, in a tree of this depth.

    >>> log2_erasure_at(0.5, "+" * 20, 20)
    -1048576.0
    """
    row = medium_of(channel).row(depth)
    for turn in path:
        row = row.child(turn == "+")
    return float(row.log2_erasure[0])


def rank_channels(channel: AnyChannel, depth: int) -> NDArray[np.intp]:
    """The leaves of the full tree from the best to the worst. Z = 0 and Z = 1 rank as their limits do.

    >>> rank_channels(0.5, 3)
    array([7, 6, 5, 3, 4, 2, 1, 0])
    """
    channels = medium_of(channel).row(depth)
    if channels.mantissa[0] == 0:
        channels = replace(channels, mantissa=np.array([0.5]), exponent=np.array([-(2.0**20)]))
    key = _badness(channels, depth)
    order = np.argsort(key)
    # Far from 1/2 different paths can agree to leading order, and so to every digit of a double: ♭♯♯♭♭ and
    # ♯♭♭♭♯ both give 64·Z⁴. The next term always favours the path that turns ♭ first: the lower index.
    key = key[order]
    tie_groups = np.cumsum(np.diff(key, prepend=key[0]) > 4e-15 * np.abs(key), dtype=np.int64)
    return (np.sort(tie_groups << depth | order) % (1 << depth)).astype(np.intp, copy=False)


def _badness(channels: Channels, depth: int) -> Floats:
    """For each descendant at this depth, a number that grows with Z. Halving keeps the work in the cache."""
    if depth == 0:
        return np.where(channels.bad, -channels.log2_y, channels.log2_y)
    if len(channels) < 2**13:
        return _badness(channels.children(), depth - 1)
    half = len(channels) // 2
    return np.concatenate([_badness(channels[:half], depth), _badness(channels[half:], depth)])
