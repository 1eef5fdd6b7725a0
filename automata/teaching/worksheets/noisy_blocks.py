"""Blocks on noise whose numbers a pencil can add, for the dealer to choose from."""

from collections.abc import Callable, Iterator
from itertools import count
from statistics import NormalDist

from automata.model.blocks.block import Block
from circuits import AWGN, BSC, Code, InputError
from circuits.channels import Medium
from circuits.support.orders import Order

Chance = Callable[[], float]

_OWN_DRAWS = 2_000  # from the channel itself; later ones have noise of any strength


def require_channel(channel: Medium) -> None:
    """Refuse a channel on which nobody could decode by hand."""
    if isinstance(channel, BSC):
        if channel.crossover in (0, 0.5):
            raise InputError("a worksheet needs a crossover between 0 and 1/2, where L is finite and not 0")
    elif isinstance(channel, AWGN):
        if not 0.05 <= channel.snr <= 10:
            raise InputError("a worksheet needs Es/N0 from -13 to 10 dB, where L is a number to add by hand")
    elif channel.erasure is None:
        raise InputError(f"there are no worksheets on {channel}; choose erasures, flips or Gaussian noise")
