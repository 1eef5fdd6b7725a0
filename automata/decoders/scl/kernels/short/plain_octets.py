"""The functions of `octets` in NumPy, for kernels that run as Python under NUMBA_DISABLE_JIT."""

import numpy as np
from numpy.typing import NDArray

OCTET = 8

Octets = NDArray[np.int32]

least, most, size_of, in_order, taken = np.minimum, np.maximum, np.abs, np.sort, np.take


def all_of(value: int) -> Octets:
    return np.full(OCTET, value, np.int32)


def counting() -> Octets:
    return np.arange(OCTET, dtype=np.int32)


def load(array: Octets, row: int) -> Octets:
    return array.reshape(-1, OCTET)[row].copy()  # type: ignore[no-any-return, unused-ignore]


def store(array: Octets, row: int, octet: Octets) -> Octets:
    array.reshape(-1, OCTET)[row] = octet
    return octet


def below(a: Octets, b: Octets) -> Octets:
    return -(a < b).astype(np.int32)


def largest(a: Octets) -> Octets:
    return all_of(a.max())


def lower_half(a: Octets, b: Octets) -> Octets:
    return np.sort(np.append(a, b))[:OCTET]


def count(mask: Octets) -> int:
    return int(np.count_nonzero(mask < 0))


def first(a: Octets) -> int:
    return int(a[0])
