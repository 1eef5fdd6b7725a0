"""Gaussian noise by Box and Muller's method, in sums and products that a processor does several at a time.

One word gives two values. 41 of its bits choose the radius, so the tails are right out to 7.6 standard
deviations, past which lies 2·10⁻¹⁴ of a Gaussian. No library function is called, so a seed gives the same
noise on every machine. The values have single precision.
"""

import math

import numpy as np
from numpy import float32, int32, uint64
from numpy.typing import NDArray

from automata.batch.kernels.compiling import kernel
from automata.batch.kernels.draws.randomness import LANES, Words, next_word
from circuits.channels import Floats

_WORDS = 512  # at a time, which stay in the nearest cache
_ROOT_HALF = int(float32(math.sqrt(0.5)).view(int32))
# Taylor's series, from the highest power: of −2·ln((1 + s)/(1 − s))/s, sin(x)/x and cos(x), in s² or x².
_LOG = tuple(float32(-4 / n) for n in (9, 7, 5, 3, 1))
_SINE = tuple(float32((-1) ** (n // 2) / math.factorial(n)) for n in (9, 7, 5, 3, 1))
_COSINE = tuple(float32((-1) ** (n // 2) / math.factorial(n)) for n in (8, 6, 4, 2, 0))


@kernel
def fill_gaussian(values: Floats, mean: float, deviation: float, state: Words) -> None:
    """Overwrite a flat array with independent values.

    >>> from automata.batch.kernels.draws.randomness import stream
    >>> values = np.empty(200_000)
    >>> fill_gaussian(values, 3.0, 2.0, stream(1))
    >>> print(f"{values.mean():.1f} {values.std():.1f}")
    3.0 2.0
    """
    words, pairs = np.empty(_WORDS, np.uint64), np.empty(2 * _WORDS, np.float32)
    for start in range(0, len(values), 2 * _WORDS):
        for first in range(0, _WORDS, 4 * LANES):
            for lane in range(LANES):  # whose state stays in registers for the four steps
                a, b = next_word(state, lane), next_word(state, lane)
                c, d = next_word(state, lane), next_word(state, lane)
                for step, word in enumerate((a, b, c, d)):
                    words[uint64(first + step * LANES + lane)] = word
        transform(words.view(np.int32), pairs)
        for i in range(uint64(min(2 * _WORDS, len(values) - start))):
            values[uint64(start) + i] = mean + deviation * np.float64(pairs[i])


@kernel(_nrt=False)
def transform(bits: NDArray[int32], pairs: NDArray[float32]) -> None:
    """The 64 fair bits in place i of both halves of `bits` give the standard values there in `pairs`.

    It takes three loops, since a processor overlaps the turns of a short loop.
    """
    half = uint64(len(bits) // 2)
    for i in range(half):
        fine = (float32(int32(bits[half + i] & 1023)) + float32(0.5)) * float32(2**-10)
        uniform = float32((float32(int32(bits[i] & 0x7FFFFFFF)) + fine) * float32(2**-31)).view(int32)
        exponent = int32(int32(uniform - _ROOT_HALF) >> 23)
        mantissa = int32(uniform - (exponent << 23)).view(float32)  # from √½ to √2
        pairs[i] = (mantissa - float32(1)) / (mantissa + float32(1))
        pairs[half + i] = float32(exponent) * float32(2 * math.log(2))
    for i in range(half):
        radius = np.sqrt(pairs[i] * _series(_LOG, pairs[i] * pairs[i]) - pairs[half + i])
        pairs[i] = -radius if bits[i] < 0 else radius
    # An angle within ±45°, which that sign and a swap of the axes take round the circle.
    for i in range(half):
        angle = (float32(int32(bits[half + i] >> 11)) + float32(0.5)) * float32(math.pi / 2**22)
        x, y = pairs[i] * _series(_COSINE, angle * angle), pairs[i] * (angle * _series(_SINE, angle * angle))
        swapped = int32(bits[half + i] & 1024) != 0
        pairs[i], pairs[half + i] = y if swapped else x, x if swapped else y


@kernel(inline="always")
def _series(terms: tuple[float32, ...], x: float32) -> float32:
    return (((terms[0] * x + terms[1]) * x + terms[2]) * x + terms[3]) * x + terms[4]
