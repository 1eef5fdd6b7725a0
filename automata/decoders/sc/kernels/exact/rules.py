"""The decoders' exact rules on *odds*: a log-likelihood ratio L is held as e^−|L|, with the sign of L.

So ±1 is a tie and ±0 is a certainty, and nothing overflows. Each rule takes one division and no branch, so a
processor does several at a time. The wires are laid out as in `noise.rules`.

Odds hold L to a fixed number of decimal places, and only up to 700. That settles nearly every decision, and
`limits` says which it does not. A block with such a decision is *doubtful*, and must be decoded again with
`noise.rules`.
"""

import math

import numpy as np
from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Bytes
from circuits.channels import Floats

_CERTAIN = 700.0  # e^−700 is near the least normal double
_ROUNDER = 1.5 * 2**52 + 1023  # a sum with it has a double's exponent field in its lowest bits
_LN_2, _LOG2_E = math.log(2), 1 / math.log(2)
_EXP = tuple(1 / math.factorial(n) for n in range(12))  # Taylor's series, to 10⁻¹⁴ within ±ln(2)/2


@kernel(_nrt=False)
def limits(length: int) -> tuple[float, float]:
    """For a code of this length, the odds below which a sign is `sure`, and the `least` that rule 2 accepts.

    Rounding, here and in the automata, moves L by less than N·2⁻⁴⁰. Underflow moves odds by at most 10⁻³⁰⁴,
    and each of the log₂N rules on the way to a leaf multiplies that by at most 2/`least`.
    """
    return 1 - length * 2.0**-40, 2 * 10 ** (-280 / max(1.0, math.log2(length)))


@kernel(inline="always")
def odds_of(ratio: float) -> float:
    """The odds for a log-likelihood ratio."""
    size = abs(ratio)
    rounded = np.float64(_ROUNDER - size * _LOG2_E)
    x = (_ROUNDER - rounded) * _LN_2 - size
    square = x * x
    low = (_EXP[0] + _EXP[1] * x) + (_EXP[2] + _EXP[3] * x) * square
    middle = (_EXP[4] + _EXP[5] * x) + (_EXP[6] + _EXP[7] * x) * square
    high = (_EXP[8] + _EXP[9] * x) + (_EXP[10] + _EXP[11] * x) * square
    fourth = square * square
    power = uint64(rounded.view(uint64) << uint64(52)).view(np.float64)
    odds = (low + (middle + high * fourth) * fourth) * power
    return math.copysign(odds if size < _CERTAIN else 0.0, ratio)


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
    stronger = abs(y) < abs(z)
    strong, weak = y if stronger else z, np.abs(z if stronger else y)
    quotient = strong / (weak if weak > least else np.float64(np.nan))
    return float(quotient if is_one(y * z) else strong * weak)


@kernel(_nrt=False, fastmath={"contract"})
def to_odds(ratios: Floats, odds: Floats) -> None:
    """Fill one flat array from another."""
    for i in range(uint64(len(ratios))):
        odds[i] = odds_of(ratios[i])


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
        wires[out + i] = odds_g(-wires[y + i] if replies[u + i] else wires[y + i], wires[z + i], least)


@kernel(_nrt=False)
def rule_2_of_zeros(wires: Floats, size: int, least: float) -> None:
    """y | z, which is rule 2 where every û is 0."""
    out, y, z = uint64(size), uint64(2 * size), uint64(3 * size)
    for i in range(out):
        wires[out + i] = odds_g(wires[y + i], wires[z + i], least)
