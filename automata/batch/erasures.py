"""Erasures drawn directly as words, each bit with exactly the probability that was asked for."""

import math

import numpy as np
from numpy.typing import NDArray

_PIECE = 2**15  # words at a time, so that all temporary arrays stay in the cache
_STRAY_COST = 4.0  # of setting one bit at a random place, in random words


class Erasures:
    """Fills words with independent bits that are 1 with probability Z.

    AND and OR of k random words give any multiple of 2^−k. The small rest is made up by *strays*: a Poisson
    number of bits at random places, which are set, or cleared if that multiple lies above Z.

    >>> words = np.empty(10_000, np.uint64)
    >>> Erasures(0.35).fill(words, np.random.default_rng(1))
    >>> print(f"{np.bitwise_count(words).mean() / 64:.2f}")
    0.35
    """

    def __init__(self, erasure: float) -> None:
        # Clearing bits is setting them in the complement, so each k has a plan for Z and one for 1 − Z.
        plans = [(*_plan(erasure, k, flipped), flipped) for k in range(12) for flipped in (False, True)]
        #: The multiple's binary digits from the lowest, the mean number of strays on a bit, and the side.
        self.digits, self.strays, self.flipped = min(
            plans, key=lambda plan: len(plan[0]) + 64 * _STRAY_COST * plan[1]
        )

    def fill(self, words: NDArray[np.uint64], random: np.random.Generator) -> None:
        """Overwrite a contiguous array."""
        flat, raw = words.reshape(-1), random.bit_generator.random_raw
        for start in range(0, len(flat), _PIECE):
            size = min(_PIECE, len(flat) - start)
            room = 1 << (size - 1).bit_length()  # a power of two, so that raw bits are a fair place in it
            piece = raw(room) if self.digits else np.zeros(room, np.uint64)
            for digit in self.digits[1:]:
                (np.bitwise_or if digit else np.bitwise_and)(piece, raw(room), piece)
            if count := random.poisson(self.strays * 64 * room):
                _set_bits(piece.view(np.uint8), raw(-(-count // 2)).view(np.uint32)[:count] & 64 * room - 1)
            flat[start : start + size] = ~piece[:size] if self.flipped else piece[:size]


def _plan(erasure: float, k: int, flipped: bool) -> tuple[list[int], float]:
    """The digits of the multiple of 2^−k just below Z, or 1 − Z, and the mean number of strays on a bit."""
    unit = 2.0**-k
    clear = erasure if flipped else 1 - erasure  # the chance that a bit stays 0
    if clear == 0:
        return [], math.inf
    if flipped:
        above = math.ceil(erasure / unit)
        multiple, rest = (1 << k) - above, above * unit - erasure
    else:
        multiple, rest = int(erasure / unit), erasure % unit
    digits = bin(multiple | 1 << k)[3:].rstrip("0")
    return [int(digit) for digit in reversed(digits)], math.log1p(rest / clear)


def _set_bits(octets: NDArray[np.uint8], places: NDArray[np.integer]) -> None:
    indices, bits = (places >> 3).astype(np.intp), (1 << (places & 7)).astype(np.uint8)
    # Of several strays in one byte, an indexed assignment keeps only one. The others go in one by one.
    octets[indices] = octets.take(indices) | bits
    missed = np.flatnonzero(octets.take(indices) & bits == 0)
    np.bitwise_or.at(octets, indices[missed], bits[missed])
