"""Gaussian noise by Box and Muller's method, in sums and products that a processor does several at a time.

One word gives two values. 41 of its bits choose the radius, so the tails are right out to 7.6 standard
deviations, past which lies 2·10⁻¹⁴ of a Gaussian. No library function is called, so a seed gives the same
noise on every machine. The values have single precision.
"""

import math

import numpy as np
from numpy import float32, int32, uint64

from automata.batch.compiling import kernel
from automata.batch.randomness import Words, fill
from circuits.channels import Floats

_WORDS = 512  # at a time, which stay in the nearest cache
_ROOT_HALF = int(float32(math.sqrt(0.5)).view(int32))
# Taylor's series, from the highest power: of −2·ln((1 + s)/(1 − s))/s, sin(x)/x and cos(x), in s² or x².
_LOG = tuple(float32(-4 / n) for n in (9, 7, 5, 3, 1))
_SINE = tuple(float32((-1) ** (n // 2) / math.factorial(n)) for n in (9, 7, 5, 3, 1))
_COSINE = tuple(float32((-1) ** (n // 2) / math.factorial(n)) for n in (8, 6, 4, 2, 0))


@kernel
def fill_gaussian(values: Floats, mean: float, deviation: float, state: Words) -> None:
    """Overwrite a flat array, whose length is even, with independent values.

    >>> from automata.batch.randomness import stream
    >>> values = np.empty(200_000)
    >>> fill_gaussian(values, 3.0, 2.0, stream(1))
    >>> print(f"{values.mean():.1f} {values.std():.1f}")
    3.0 2.0
    """
    words = np.empty(_WORDS, np.uint64)
    for start in range(0, len(values), 2 * _WORDS):
        fill(words, state)
        transform(words, mean, deviation, values[start : start + 2 * _WORDS])


@kernel
def transform(words: Words, mean: float, deviation: float, values: Floats) -> None:
    """Word i gives value i of each half of `values`."""
    half = uint64(len(values) // 2)
    for i in range(half):
        low, high = int32(words[i]), int32(words[i] >> uint64(32))
        fine = (float32(int32(high & 1023)) + float32(0.5)) * float32(2**-10)
        uniform = (float32(int32(low & 0x7FFFFFFF)) + fine) * float32(2**-31)

        exponent = int32(int32(float32(uniform).view(int32) - _ROOT_HALF) >> 23)
        mantissa = int32(float32(uniform).view(int32) - (exponent << 23)).view(float32)  # √½ to √2
        s = (mantissa - float32(1)) / (mantissa + float32(1))
        radius = np.sqrt(s * _series(_LOG, s * s) - float32(exponent) * float32(2 * math.log(2)))

        # An angle within ±45°. One bit swaps the axes and one turns the point round, which covers the circle.
        angle = (float32(int32(high >> 11)) + float32(0.5)) * float32(math.pi / 2**22)
        sine, cosine = angle * _series(_SINE, angle * angle), _series(_COSINE, angle * angle)
        radius = -radius if low < 0 else radius
        swapped = int32(high & 1024) != 0
        values[i] = mean + deviation * (radius * (sine if swapped else cosine))
        values[half + i] = mean + deviation * (radius * (cosine if swapped else sine))


@kernel(inline="always")
def _series(terms: tuple[float32, ...], x: float32) -> float32:
    return (((terms[0] * x + terms[1]) * x + terms[2]) * x + terms[3]) * x + terms[4]
