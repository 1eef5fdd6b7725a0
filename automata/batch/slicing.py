"""Bit slicing: between arrays with a row for each block, and words with a bit for each block."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Words = NDArray[np.unsignedinteger[Any]]
Bytes = NDArray[np.uint8]

_CACHE_BYTES = 2**20
_LARGEST_BYTES = 2**25


def batch_blocks(length: int) -> int:
    """How many blocks to work on at once: a multiple of 64.

    Enough that an array fills the cache. But a long code has many short vertices, whose cost is that of
    the calls, so it takes more while memory allows.

    >>> batch_blocks(1024), batch_blocks(2**22)
    (8192, 64)
    """
    return 8 * max(_CACHE_BYTES // length, min(256, _LARGEST_BYTES // length))


def slice_blocks(bits: Bytes) -> Bytes:
    """Turn rows of 0 and 1 into columns, eight to a byte. With w bytes in a row, block b is in byte b mod w.

    >>> slice_blocks(np.array([[1, 0], [1, 1], [0, 1]], np.uint8))
    array([[3],
           [6]], dtype=uint8)
    """
    width = -(-len(bits) // 8)
    packed = np.zeros((width, bits.shape[1]), np.uint8)
    for start in reversed(range(0, len(bits), width)):
        part = bits[start : start + width]
        packed += packed
        packed[: len(part)] |= part
    return np.ascontiguousarray(packed.T)


def unslice_blocks(words: Words, out: Bytes) -> None:
    """The inverse of `slice_blocks`, for as many blocks as `out` has rows."""
    packed = np.array(words.T, order="C")
    for start in range(0, len(out), len(packed)):
        part = out[start : start + len(packed)]
        np.bitwise_and(packed[: len(part)], 1, part)
        packed >>= 1
