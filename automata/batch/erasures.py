"""Erasures drawn directly as words, each bit with exactly the probability that was asked for."""

import math

import numpy as np
from numpy.typing import NDArray

_PIECE = 2**13  # words at a time, so that all temporary arrays stay in the cache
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
            piece = flat[start : start + _PIECE]
            piece[:] = raw(len(piece)) if self.digits else 0
            for digit in self.digits[1:]:
                (np.bitwise_or if digit else np.bitwise_and)(piece, raw(len(piece)), piece)
            if count := random.poisson(self.strays * 64 * len(piece)):
                _set_bits(piece, random.integers(64 * len(piece), size=count))
            if self.flipped:
                np.invert(piece, piece)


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


def _set_bits(words: NDArray[np.uint64], places: NDArray[np.int64]) -> None:
    indices, bits = places >> 6, np.uint64(1) << (places & 63).view(np.uint64)
    # Of several strays in one word, an indexed assignment keeps only one. The others go round again.
    while len(indices):
        words[indices] |= bits
        missed = np.flatnonzero(words[indices] & bits == 0)
        indices, bits = indices[missed], bits[missed]
