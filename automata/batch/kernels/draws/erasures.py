"""Erasures drawn directly as words, each bit with exactly the probability that was asked for."""

import numpy as np

from automata.batch.kernels.compiling import kernel
from automata.batch.kernels.draws.randomness import LANES, Words, next_word

_DIGITS = 4  # of Z in one pass, for which a lane's state stays in registers


@kernel
def fill_erasures(words: Words, erasure: float, state: Words) -> None:
    """Overwrite a flat array with independent bits that are 1 with probability Z.

    Each bit tosses a coin until it shows heads, and if that takes k tosses, it becomes the kth binary digit
    of Z. The chance of a 1 is then the sum of digit k times 2^−k, which is Z itself, with nothing rounded.

    >>> from automata.batch.kernels.draws.randomness import stream
    >>> words = np.empty(10_000, np.uint64)
    >>> fill_erasures(words, 0.35, stream(1))
    >>> print(f"{np.bitwise_count(words).mean() / 64:.2f}")
    0.35
    """
    erased, tossing = np.empty(LANES, np.uint64), np.empty(LANES, np.uint64)
    for start in range(0, len(words), LANES):
        for lane in range(LANES):
            erased[lane], tossing[lane] = 0, ~np.uint64(0)
        rest, any_tossing = erasure, ~np.uint64(0)
        while any_tossing and rest:
            digits = min(int(rest * 2**_DIGITS), 2**_DIGITS - 1)  # so that 1 is 0.111…
            rest, any_tossing = rest * 2**_DIGITS - digits, np.uint64(0)
            for lane in range(LANES):
                ones, left = erased[lane], tossing[lane]
                for k in range(_DIGITS):
                    heads = left & next_word(state, lane)
                    if digits >> _DIGITS - 1 - k & 1:
                        ones |= heads
                    left ^= heads
                erased[lane], tossing[lane] = ones, left
                any_tossing |= left
        row = words[start : start + LANES]
        for lane in range(len(row)):
            row[lane] = erased[lane]
