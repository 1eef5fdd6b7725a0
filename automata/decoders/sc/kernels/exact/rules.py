"""The decoders' exact rules on *odds*: a log-likelihood ratio L is held as e^−|L|, with the sign of L.

So ±1 is a tie and ±0 is a certainty, and nothing overflows. Each rule takes one division and no branch, so a
processor does several at a time. The wires are laid out as in `noise.rules`.

Odds hold L to a fixed number of decimal places, and only up to 708. That settles nearly every decision, and
`limits` says which it does not. A block with such a decision is *doubtful*, and must be decoded again with
`noise.rules`.
"""

import math

import numpy as np
from numpy import uint64
from numpy.polynomial import Chebyshev, Polynomial

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Bytes
from circuits.channels import Floats

_CERTAIN = 709.0  # e^−709 is nearest to 2^−1023, whose exponent field is that of 0
_ROUNDER = 1.5 * 2**52 + 1023  # a sum with it has a double's exponent field in its lowest bits
_SIGN, _ONES = uint64(2**63), uint64(2**64 - 1)
_LOG2_E = 1 / math.log(2)
#: 2^x within ±½ to a relative 6·10⁻¹¹, from the lowest power.
_POWER = tuple(map(float, Chebyshev.interpolate(np.exp2, 7, [-0.5, 0.5]).convert(kind=Polynomial).coef))


@kernel(_nrt=False)
def limits(length: int) -> tuple[float, float]:
    """For a code of this length, the odds below which a sign is `sure`, and the `least` that rule 2 accepts.

    Rounding, here and in the automata, moves L by less than N·2⁻³³. Underflow moves odds by at most 10⁻³⁰⁴,
    and each of the log₂N rules on the way to a leaf multiplies that by at most 2/`least`.
    """
    return 1 - length * 2.0**-33, 2 * 10 ** (-280 / max(1.0, math.log2(length)))


@kernel(inline="always")
def _bits(value: float) -> uint64:
    return np.float64(value).view(uint64)


@kernel(inline="always")
def _double(bits: uint64) -> float:
    return uint64(bits).view(np.float64)


@kernel(inline="always")
def falling(ratio: float, sign: float) -> float:
    """e^−ratio, with the sign of `sign`, for a ratio above −708. It is 0 from 709 on."""
    ratio = ratio if ratio < _CERTAIN else _CERTAIN
    rounded = _ROUNDER - ratio * _LOG2_E
    x = (_ROUNDER - rounded) - ratio * _LOG2_E
    square = x * x
    low = (_POWER[0] + _POWER[1] * x) + (_POWER[2] + _POWER[3] * x) * square
    high = (_POWER[4] + _POWER[5] * x) + (_POWER[6] + _POWER[7] * x) * square
    whole = _double(_bits(rounded) << uint64(52) | _bits(sign) & _SIGN)
    return (low + high * (square * square)) * whole


@kernel(inline="always")
def is_one(odds: float) -> bool:
    """Whether the odds point to 1, as −0 does."""
    return bool(np.float64(odds).view(np.int64) < 0)


@kernel(inline="always")
def odds_f(y: float, z: float) -> float:
    """Rule 1."""
    product = y * z
    return math.copysign((abs(y) + abs(z)) / (1 + abs(product)), product)


@kernel(inline="always")
def odds_g(y: float, z: float, least: float) -> float:
    """The sum in rule 2. It is NaN where both are below `least` and they disagree. Both rules pass NaN on."""
    a, b = abs(y), abs(z)
    strong, weak = z if a > b else y, a if a > b else b
    quotient = _double(_bits(strong / weak) | (uint64(0) if weak > least else _ONES))
    return quotient if is_one(_double(_bits(y) ^ _bits(z))) else strong * weak


@kernel(_nrt=False, fastmath={"contract"})
def to_odds(ratios: Floats, odds: Floats) -> None:
    """Fill one flat array from another."""
    for i in range(uint64(len(ratios))):
        odds[i] = falling(abs(ratios[i]), ratios[i])


@kernel(_nrt=False, fastmath={"contract"})
def rule_1(wires: Floats, size: int) -> None:
    """y − z."""
    out, y, z = uint64(size), uint64(2 * size), uint64(3 * size)
    for i in range(out):
        wires[out + i] = odds_f(wires[y + i], wires[z + i])


@kernel(_nrt=False)
def rule_2(wires: Floats, size: int, least: float, replies: Bytes, start: int) -> None:
    """(y − û) | z, where û begins at `start`."""
    out, y, z, u = uint64(size), uint64(2 * size), uint64(3 * size), uint64(start)
    for i in range(out):
        turned = _double(_bits(wires[y + i]) ^ uint64(replies[u + i]) << uint64(63))
        wires[out + i] = odds_g(turned, wires[z + i], least)


@kernel(_nrt=False)
def rule_2_of_zeros(wires: Floats, size: int, least: float) -> None:
    """y | z, which is rule 2 where every û is 0."""
    out, y, z = uint64(size), uint64(2 * size), uint64(3 * size)
    for i in range(out):
        wires[out + i] = odds_g(wires[y + i], wires[z + i], least)
