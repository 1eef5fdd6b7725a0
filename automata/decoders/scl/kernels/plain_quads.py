"""The functions of `quads` in NumPy, for kernels that run as Python under NUMBA_DISABLE_JIT."""

import numpy as np

from automata.batch.layout import Bytes
from automata.batch.subtrees import Numbers
from circuits.channels import Floats

QUAD = 4
FAR = 200.0  # a product of three values of e^−FAR is still a normal double

size_of, log = np.abs, np.log


def all_of(value: float) -> Floats:
    return np.full(QUAD, value, float)


def load(array: Floats, place: int) -> Floats:
    return array[place : place + QUAD].copy()


def pick(array: Floats, row: int, *lanes: int) -> Floats:
    return array[row:][list(lanes)]


pick_of_eight = pick


def store(array: Floats, place: int, quad: Floats) -> Floats:
    array[place : place + QUAD] = quad
    return quad


def total(a: Floats, b: Floats) -> Floats:
    both = a + b
    return np.where(np.isnan(both), 0.0, both)


def least(a: Floats, b: Floats) -> Floats:
    return np.where(a < b, a, b)


def most(a: Floats, b: Floats) -> Floats:
    return np.where(a > b, a, b)


def signed(a: Floats, by: Floats) -> Floats:
    return np.where(by < 0, -a, a)


def turned(a: Floats, bits: Bytes, place: int) -> Floats:
    return np.where(bits[place : place + QUAD] & 1, -a, a)


def with_signs(a: Floats, y: Floats, z: Floats) -> Floats:
    return np.where(np.signbit(y) ^ np.signbit(z), -abs(a), abs(a))


def where_negative(by: Floats, a: Floats, b: Floats) -> Floats:
    return np.where(by < 0, a, b)


def decay(a: Floats) -> Floats:
    return np.exp(-np.where(a < FAR, a, FAR))


def twice_artanh(s: Floats) -> Floats:
    return 2 * np.arctanh(s)


def shuffle_bytes(array: Bytes, row: int, lanes: Bytes, place: int) -> int:
    array[row : row + 8] = array[row:][lanes[place : place + 8]]
    return row


def rank_sixteen(array: Floats, ranks: Numbers) -> int:
    ranks[:16] = array[:16].argsort(kind="stable").argsort()
    return 0
