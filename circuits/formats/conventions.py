"""What tools disagree on, and how to tell from a file that a convention is likely the wrong one."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circuits.errors import PolarWarning


def bit_reversal(length: int) -> NDArray[np.intp]:
    """
    >>> bit_reversal(8)
    array([0, 4, 2, 6, 1, 5, 3, 7])
    """
    return np.arange(length).reshape([2] * (length.bit_length() - 1)).T.ravel()


def doubt(message: str) -> None:
    warnings.warn(message, PolarWarning, stacklevel=3)


def review(quality: NDArray[Any], source: object, inverting_option: str, bit_reversed: bool) -> None:
    """Warn if the leaves' qualities, higher for better, go against what holds on every channel.

    Turning a ♭ into a ♯ improves a leaf, and so does moving a ♯ toward the root.
    """
    cube = quality.reshape([2] * (len(quality).bit_length() - 1)).astype(np.int32)
    sharps_help = earlier_helps = 0
    for axis in range(cube.ndim):
        flat, sharp = np.moveaxis(cube, axis, 0)
        sharps_help += np.sign(sharp - flat).sum()
        if axis + 1 < cube.ndim:
            earlier_helps += np.sign(sharp.take(0, axis) - flat.take(1, axis)).sum()
    if sharps_help < 0:
        doubt(f"{source} looks inverted: it prefers the worse leaves; check {inverting_option}")
    elif earlier_helps < 0:
        advice = "leave out" if bit_reversed else "add"
        doubt(f"the indices of {source} look bit-reversed as read; if so, {advice} --bit-reversed")
