"""Numbers that were given as log-likelihood ratios, but look like something else."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

ENOUGH = 2**12  # values to judge by
_FEWEST = 8  # with fewer, honest ratios too often have no minus sign
_SIGNED = "to read them as binary, give --fixed Qi,Qc,Qf with their number of digits as Qc"


def mistaken_ratios(ratios: NDArray[Any], for_bits: str) -> str | None:
    """What these `ratios` look like instead and what to do, or None. `for_bits` is the advice for bits.

    Only values with no negative one among them are doubted. They decode to zeros, as the all-zero codeword
    does in little noise, so their pattern must also be one that noise seldom makes.

    >>> mistaken_ratios(np.array([0, 1, 1, 0]), "leave out --soft")
    'the values look like bits, not log-likelihood ratios, since all are 0 or 1; leave out --soft'
    >>> mistaken_ratios(np.array([1, 1, 1, 1]), ""), mistaken_ratios(np.array([0, 1, -1, 0]), "")
    (None, None)
    """
    values = ratios.ravel()[:ENOUGH]
    if not values.size or ratios.min() < 0 or values.min() == values.max() or np.isinf(values).any():
        return None
    if np.isin(values, (0, 1)).all():
        return f"the values look like bits, not log-likelihood ratios, since all are 0 or 1; {for_bits}"
    if values.size < _FEWEST:
        return None
    if values.max() <= 1:
        return (
            "the values look like probabilities, not log-likelihood ratios, since all lie between 0 and 1; "
            "for each probability p of a 1, give ln((1 - p)/p)"
        )
    if (values % 1).any():
        return None
    is_whole = ratios.dtype in (np.int8, np.int16)  # as fixed-point words are read
    if (
        not is_whole
        and values.max() >= 100
        and not any(f"{value:.0f}"[:15].strip("01") for value in np.unique(values))
    ):
        return f"the values look like two's complement in binary digits, but are read as decimal; {_SIGNED}"
    if bits := _wrapping_bits(values):
        return (
            f"the values look like {bits}-bit two's complement read without its sign; "
            f"if so, subtract {2**bits:,} from each that is {2 ** (bits - 1):,} or more"
            + f", or for a memory file give --fixed a Qc of {bits}"
            * is_whole
        )
    return None


def fixed_remark(words: NDArray[Any], bits: int, fraction: int) -> str | None:
    """How these `words` are taken in fixed point, if a user may have meant something else.

    A channel's value has this many `bits`, of which `fraction` stand after the point.

    >>> fixed_remark(np.array([1.5, -2]), 5, 1), fixed_remark(np.array([15, -16], np.int8), 5, 1)
    (None, None)
    """
    most = (1 << bits - 1) - 1
    if words.dtype.kind == "i":
        if words.max(initial=0) > most or words.min(initial=0) < -most - 1:
            return (
                f"the whole numbers are taken as the channel's values, unscaled, and some do not fit in "
                f"Qc = {bits} bits; they are clipped to ±{most:,}"
            )
    elif fraction and words.size and (words == np.rint(words)).all() and np.isfinite(words).all():
        return (
            "the values are all whole, but are taken as real ratios and multiplied by "
            f"2^Qf = {2**fraction:,}; if they are quantized already, give --fixed a Qf of 0, "
            "or save them as int8, int16 or hexadecimal"
        )
    return None


def _wrapping_bits(values: NDArray[Any]) -> int | None:
    """The width of words that lie in two heaps, with a gap where two's complement wraps around."""
    bits = int(values.max()).bit_length()
    if not 5 <= bits <= 32 or values.size < 2 * _FEWEST:
        return None
    shares = values / 2**bits
    low, high = shares[shares < 0.5], shares[shares >= 0.5]
    if min(low.size, high.size) < values.size / 5:
        return None
    is_mirrored = abs(low.mean() + high.mean() - 1) < 0.1
    is_parted = high.mean() - low.mean() > 2.5 * (low.std() + high.std())
    return bits if is_mirrored and is_parted else None
