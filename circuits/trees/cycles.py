"""How long the decoders of one split take when they share a few processors."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

_Copies = TypeVar("_Copies", int, NDArray[np.int64])


def split_cycles(copies: _Copies, processors: int) -> _Copies:
    """2·⌈c/2p⌉: the c/2 decoders of a split apply rule 1 (f), p at a time, and later rule 2 (g).

    >>> split_cycles(16, 1), split_cycles(16, 3), split_cycles(np.array([2, 64]), 4).tolist()
    (16, 6, [2, 16])
    """
    return 2 * -(-copies // (2 * processors))
