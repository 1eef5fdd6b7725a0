"""Bit slicing: between arrays with a row for each block, and words with a bit for each block."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

Words = NDArray[np.unsignedinteger[Any]]
Bytes = NDArray[np.uint8]

_CACHE_BYTES = 2**22
_LARGEST_BYTES = 2**25
_STRIP = 32


def batch_blocks(length: int) -> int:
    """How many blocks to work on at once: a multiple of 64.

    As many as let the arrays of a batch fit in the last cache. But a long code has many short vertices,
    whose cost is that of the calls, so it takes more while memory allows.

    >>> batch_blocks(1024), batch_blocks(2**22)
    (32768, 64)
    """
    return 8 * max(_CACHE_BYTES // length, min(256, _LARGEST_BYTES // length))


def keep_freed_memory() -> None:
    """Spare the batches that follow their page faults, which would take as long as their work.

    The GNU C library hands large arrays back to the system as soon as they are freed, but raises its mmap
    threshold to the largest size freed so far. This array is never touched, so it costs nothing.
    """
    np.empty(_LARGEST_BYTES - 2**16, np.uint8)


@contextmanager
def unbuffered() -> Iterator[None]:
    """Let NumPy work on long stretches of an array in place, which it would first copy to a buffer."""
    with np.errstate():  # whose end restores the size
        np.setbufsize(512)
        yield


def slice_blocks(symbols: Bytes, wanted: int) -> Bytes:
    """Mark where the rows have this symbol, as columns. With w bytes in a row, block b is in byte b mod w.

    >>> slice_blocks(np.array([[1, 0], [1, 1], [2, 1]], np.uint8), 1)
    array([[3],
           [6]], dtype=uint8)
    """
    width = -(-len(symbols) // 8)
    packed = np.zeros((width, symbols.shape[1]), np.uint8)
    for start in reversed(range(0, len(symbols), width)):
        part = symbols[start : start + width]
        packed += packed
        packed[: len(part)] |= (part == wanted).view(np.uint8)
    return _transposed(packed)


def unslice_blocks(out: Bytes, *digits: Words) -> None:
    """Fill the rows of `out` with the symbols that have these sliced binary digits, the highest first."""
    first, *others = (_transposed(digit) for digit in digits)
    for bit, start in enumerate(range(0, len(out), len(first))):
        part = out[start : start + len(first)]
        np.bitwise_and(first[: len(part)] >> bit, 1, part)
        for digit in others:
            part += part
            part |= digit[: len(part)] >> bit & 1


def _transposed(array: NDArray[Any]) -> NDArray[Any]:
    """A strip at a time, since a whole column of rows a power of two apart does not fit in the cache."""
    if min(array.shape) <= _STRIP:
        return np.array(array.T, order="C")
    result = np.empty(array.shape[::-1], array.dtype)
    for start in range(0, len(array), _STRIP):
        result[:, start : start + _STRIP] = array[start : start + _STRIP].T
    return result
