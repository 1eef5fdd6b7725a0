"""The paper's order of the channels, and the natural one of textbooks, which has the bits reversed."""

from collections.abc import Iterable
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from circuits.support.text import values

Order = Literal["paper", "natural"]


def read_order(given: object, name: str = "order") -> Order:
    word = given.strip().lower() if isinstance(given, str) else given
    values.choice(word, name, "paper", "natural")
    return "natural" if word == "natural" else "paper"


def bit_reversal(length: int) -> NDArray[np.intp]:
    """
    >>> bit_reversal(8)
    array([0, 4, 2, 6, 1, 5, 3, 7])
    """
    return np.arange(length).reshape([2] * (length.bit_length() - 1)).T.ravel()


def channel_numbers(length: int, order: Order) -> list[int]:
    """The number of the channel in each row of the circuit. It is also the row of each channel."""
    return bit_reversal(length).tolist() if order == "natural" else list(range(length))


def renamed(channels: Iterable[int], length: int, order: Order) -> tuple[int, ...]:
    """Convert channel numbers from the paper's order to `order`, or back, and sort them.

    >>> renamed([1, 2, 3], 8, "natural")
    (2, 4, 6)
    """
    if order == "paper":
        return tuple(sorted(channels))
    return tuple(sorted(bit_reversal(length)[list(channels)].tolist()))
