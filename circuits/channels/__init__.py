"""Channels, and how they split. A plain number is the Z of an erasure channel."""

from circuits.channels.erasure import (
    Bools,
    Channels,
    Floats,
    capacity,
    exact,
    exact_erasure,
    leanings,
    log2_erasure_at,
    rank_channels,
)
from circuits.channels.noise import AWGN, BSC, Channel, Noise, at_rate, channel_of, read_channel

__all__ = [
    "AWGN",
    "BSC",
    "Bools",
    "Channel",
    "Channels",
    "Floats",
    "Noise",
    "at_rate",
    "capacity",
    "channel_of",
    "exact",
    "exact_erasure",
    "leanings",
    "log2_erasure_at",
    "rank_channels",
    "read_channel",
]
