"""Channels, and how Z goes down a tree. A channel is one module here, with a line in `registry.py`."""

from circuits.channels.awgn import AWGN
from circuits.channels.base import Axis, Channel, Medium
from circuits.channels.bec import BEC
from circuits.channels.bsc import BSC
from circuits.channels.polarizing import log2_erasure_at, rank_channels
from circuits.channels.registry import AXES, AnyChannel, channel_of, medium_of
from circuits.channels.rows import Bools, Channels, Floats, exact, exact_erasure, leanings

__all__ = [
    "AWGN",
    "AXES",
    "BEC",
    "BSC",
    "AnyChannel",
    "Axis",
    "Bools",
    "Channel",
    "Channels",
    "Floats",
    "Medium",
    "channel_of",
    "exact",
    "exact_erasure",
    "leanings",
    "log2_erasure_at",
    "medium_of",
    "rank_channels",
]
