"""Any channel at the root of a tree. Where Z is wanted, this is what tells erasures from noise."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circuits.channels.noise import Channel, Noise
from circuits.channels.rows import Channels, Floats, exact


def root_row(channel: Channel, copies: int = 1) -> Channels:
    """The row from which a tree on this channel splits."""
    if not isinstance(channel, Noise):
        return Channels.root(channel, copies)
    from circuits.channels.evolution import NoisyChannels

    return NoisyChannels.of(channel, copies)


def capacity(channel: Channel) -> Fraction:
    """I(W), which on the erasure channel is 1 − Z."""
    return Fraction(channel.capacity) if isinstance(channel, Noise) else 1 - exact(channel)


def bhattacharyya(channel: Channel) -> float:
    """Z(W)."""
    return channel.bhattacharyya if isinstance(channel, Noise) else channel


def channel_text(channel: Channel) -> str:
    """A channel in a few words, to follow "at".

    >>> from circuits import AWGN, BSC
    >>> channel_text(0.5), channel_text(BSC(0.11)), channel_text(AWGN(ebn0=2))
    ('Z = 0.5', 'p = 0.11', 'Eb/N0 = 2 dB')
    """
    return channel.setting if isinstance(channel, Noise) else f"Z = {channel:.6g}"


def channel_keys(channel: Channel) -> dict[str, Any]:
    """What JSON says of a channel. On noise, `erasure` is null."""
    return {"erasure": None, **channel.keys} if isinstance(channel, Noise) else {"erasure": channel}


def z_method(channel: Channel, depth: int) -> str | None:
    """How the Z of a tree this deep is found, or None where it is exact."""
    if not isinstance(channel, Noise):
        return None
    from circuits.channels.evolution import EVOLVED_DEPTH

    below = f" to depth {EVOLVED_DEPTH}, and the Gaussian approximation below"
    return "density evolution" + below * (depth > EVOLVED_DEPTH)


def log2_erasure_at(channel: Channel, path: str) -> float:
    """The logarithm of one vertex's Z.

    >>> log2_erasure_at(0.5, "+" * 20)
    -1048576.0
    """
    row = root_row(channel)
    for turn in path:
        row = row.child(turn == "+")
    return float(row.log2_erasure[0])


def rank_channels(channel: Channel, depth: int) -> NDArray[np.intp]:
    """The leaves of the full tree from the best to the worst. Z = 0 and Z = 1 rank as their limits do.

    >>> rank_channels(0.5, 3)
    array([7, 6, 5, 3, 4, 2, 1, 0])
    """
    channels = root_row(channel)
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
