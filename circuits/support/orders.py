"""The paper's order of the channels, and the natural one of textbooks, which has the bits reversed."""

import numpy as np
from numpy.typing import NDArray


def bit_reversal(length: int) -> NDArray[np.intp]:
    """
    >>> bit_reversal(8)
    array([0, 4, 2, 6, 1, 5, 3, 7])
    """
    return np.arange(length).reshape([2] * (length.bit_length() - 1)).T.ravel()
