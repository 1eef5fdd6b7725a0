"""What each function of `rows` does, in NumPy. These serve under NUMBA_DISABLE_JIT.

An array of rows has a record for each row, so that Numba knows the number of lanes from its type.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from automata.batch.layout import Wholes

RowArray = NDArray[np.void]

PIECE = 16  #: the bytes within which processors shuffle quickly
STRIP = 32  #: the bytes of a row that are transposed at once, so that AVX2 has registers for them
LINE = 64  #: the values that `find` looks at


def load(array: RowArray, place: int) -> Wholes:
    row: Wholes = array["lanes"][place].copy()
    return row


def store(array: RowArray, place: int, row: Wholes) -> None:
    array["lanes"][place] = row


def all_of(array: RowArray, value: int) -> Wholes:
    """A row for this array with the same value in each lane."""
    row: Wholes = np.full_like(array["lanes"][0], value)
    return row


def least(a: Wholes, b: Wholes) -> Wholes:
    return np.minimum(a, b)


def most(a: Wholes, b: Wholes) -> Wholes:
    return np.maximum(a, b)


def negated(a: Wholes) -> Wholes:
    return -a


def minus(a: Wholes, b: Wholes) -> Wholes:
    return a - b


def plus(a: Wholes, b: Wholes) -> Wholes:
    """The sum, which stops at the ends of the type."""
    ends = np.iinfo(a.dtype)
    row: Wholes = (a.astype(int) + b).clip(ends.min, ends.max).astype(a.dtype)
    return row


def xor(a: Wholes, b: Wholes) -> Wholes:
    return a ^ b


def common(a: Wholes, b: Wholes) -> Wholes:
    """The bits that are set in both."""
    return a & b


def below(a: Wholes, b: Wholes) -> Wholes:
    """−1 where a < b, and otherwise 0."""
    return -(a < b).astype(a.dtype)


def masked(a: Wholes, bits: int) -> Wholes:
    """Only these bits of each value."""
    row: Wholes = a & np.array(bits).astype(a.dtype)
    return row


def has(a: Wholes, bits: int) -> Wholes:
    """−1 where all these bits are set, and otherwise 0."""
    row: Wholes = -(masked(~a, bits) == 0).astype(a.dtype)
    return row


def signs(a: Wholes) -> np.uint64:
    """A bit for each lane, which is set where the value is negative."""
    return np.uint64(sum(1 << lane for lane in np.flatnonzero(a < 0).tolist()))


def find(values: Wholes, start: int, wanted: int) -> int:
    """How far from `start` the value first stands among the next `LINE`, or `LINE` if it does not."""
    return int(np.append(values[start : start + LINE] == wanted, True).argmax())


def from_blocks(
    array: RowArray, places: Any, blocks: Wholes, first: int, lane: int, column: int, most: int
) -> None:
    """Transpose a `PIECE` of some blocks into a `STRIP` of some rows, and clip it to ±`most`.

    They begin at `column` and at `lane`. Column i goes to row `places[i]`, and block `first` to lane 0.
    """
    lanes, columns = _tile(blocks, lane, column)
    some = blocks[first : first + array["lanes"].shape[1]]
    array["lanes"][places[columns], lanes] = some[lanes, columns].T.clip(-most, most)


def to_blocks(array: RowArray, places: Any, blocks: Wholes, first: int, lane: int, column: int) -> None:
    """The way back, which keeps only the lowest bit of each value."""
    lanes, columns = _tile(blocks, lane, column)
    some = blocks[first : first + array["lanes"].shape[1]]
    some[lanes, columns] = array["lanes"][places[columns], lanes].T & 1


def _tile(blocks: Wholes, lane: int, column: int) -> tuple[slice, slice]:
    return slice(lane, lane + STRIP // blocks.itemsize), slice(column, column + PIECE // blocks.itemsize)


def prefetch(blocks: Wholes, place: int) -> None:
    """Ask for this place of the flattened array to be cached. It may lie past the end."""
