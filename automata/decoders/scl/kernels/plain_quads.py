"""The functions of `quads` in NumPy, for kernels that run as Python under NUMBA_DISABLE_JIT."""

import numpy as np

from automata.batch.layout import Bytes
from circuits.channels import Floats

QUAD = 4


def all_of(value: float) -> Floats:
    return np.full(QUAD, value, float)


def load(array: Floats, place: int) -> Floats:
    return array[place : place + QUAD].copy()


def pick(array: Floats, row: int, *lanes: int) -> Floats:
    return array[row:][list(lanes)]


def store(array: Floats, place: int, quad: Floats) -> Floats:
    array[place : place + QUAD] = quad
    return quad


def plus(a: Floats, b: Floats) -> Floats:
    return a + b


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
