"""The whole numbers that a decoder in fixed point starts from, for blocks that a caller gives."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from automata.batch.layout import Wholes as Wholes
from automata.model.fixed import Format


def whole_type(fixed: Format) -> type[np.int8] | type[np.int16]:
    """The narrowest type that holds every value inside the decoder."""
    return np.int8 if fixed.inner <= 8 else np.int16


def is_whole(blocks: NDArray[Any]) -> bool:
    """Whether an array holds the channels' whole numbers, and not real ratios: it is int8 or int16."""
    return blocks.dtype.kind == "i" and blocks.dtype.itemsize <= 2


def clipped(values: NDArray[Any], fixed: Format) -> Wholes:
    """Whole numbers of any type, or infinities, within the range of a channel."""
    if values.dtype == np.int8:  # which may be too narrow for the bounds
        values = values.astype(np.int16)
    return values.clip(-fixed.most_channel, fixed.most_channel).astype(whole_type(fixed), order="C")


def as_whole(blocks: NDArray[Any], fixed: Format) -> Wholes | None:
    """The channels' values in a new array of `whole_type`, or None if a ratio is NaN.

    >>> fixed = Format(6, 5, 1)
    >>> as_whole(np.array([3, -128], np.int8), fixed), as_whole(np.array([3, -0.75]), fixed)
    (array([  3, -15], dtype=int8), array([ 6, -2], dtype=int8))
    """
    if is_whole(blocks):
        return clipped(blocks, fixed)
    from automata.batch.kernels.quantizing import quantize

    ratios = np.require(blocks, np.float64, ["C", "A", "E"]).reshape(-1)
    ratios.flags.writeable = False  # of this view alone, so that Numba compiles for one type of array
    values: Wholes = np.empty(blocks.shape, whole_type(fixed))
    sound = quantize(ratios, 2.0**fixed.fraction, float(fixed.most_channel), values.reshape(-1))
    return values if sound else None
