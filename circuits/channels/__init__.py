"""Channels, and how they split. A plain number is the Z of an erasure channel."""

from circuits.channels.noise import (
    AWGN,
    BSC,
    Channel,
    Noise,
    at_rate,
    channel_argument,
    channel_of,
    noise_of,
    read_channel,
    require_no_rate,
)
from circuits.channels.polarizing import (
    bhattacharyya,
    capacity,
    channel_keys,
    channel_text,
    log2_erasure_at,
    rank_channels,
    root_row,
    z_method,
)
from circuits.channels.rows import Bools, Channels, Floats, exact, exact_erasure, leanings

__all__ = [
    "AWGN",
    "BSC",
    "Bools",
    "Channel",
    "Channels",
    "Floats",
    "Noise",
    "at_rate",
    "bhattacharyya",
    "capacity",
    "channel_argument",
    "channel_keys",
    "channel_of",
    "channel_text",
    "exact",
    "exact_erasure",
    "leanings",
    "log2_erasure_at",
    "noise_of",
    "rank_channels",
    "read_channel",
    "require_no_rate",
    "root_row",
    "z_method",
]
