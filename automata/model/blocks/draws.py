"""What a seed gives: a message, the channels that are struck, and uniform numbers for noise."""

import numpy as np
from numpy.typing import NDArray

from circuits.support.orders import Order, channel_numbers, renamed
from circuits.support.running.seeds import random_stream

_MESSAGE_STREAM, _NOISE_STREAM, FAILURE_STREAM = range(3)


def _uniform(seed: int, stream: int, count: int) -> NDArray[np.float64]:
    # NumPy keeps the raw bits of PCG64 the same in every version; it makes no such promise for Generator.
    raw = random_stream(seed, stream).bit_generator.random_raw(count)
    return (raw >> 11) * 2.0**-53


def message(seed: int, bits: int) -> str:
    return "".join("01"[bit] for bit in (_uniform(seed, _MESSAGE_STREAM, bits) < 0.5).tolist())


def struck(seed: int, length: int, chance: float, order: Order) -> tuple[int, ...]:
    return renamed(np.flatnonzero(_uniform(seed, _NOISE_STREAM, length) < chance).tolist(), length, order)


def noise(seed: int, length: int, order: Order) -> list[float]:
    by_row: list[float] = _uniform(seed, _NOISE_STREAM, length).tolist()
    return [by_row[row] for row in channel_numbers(length, order)]
