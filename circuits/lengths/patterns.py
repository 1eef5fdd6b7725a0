"""Which mother code serves a length E, and which of its N bits are left out or repeated (rate matching).

Bits and leaves are numbered in the natural order here. The rules are those of 3GPP TS 38.212, without its
bounds on N.
"""

from typing import Literal, get_args

import numpy as np
from numpy.typing import NDArray

from circuits.lengths.tables import SUB_BLOCKS
from circuits.support.text import values

Fit = Literal["puncturing", "shortening", "repetition"]
FITS: tuple[Fit, ...] = get_args(Fit)
Indices = NDArray[np.intp]


def read_fit(given: object, name: str = "fit") -> Fit:
    word = given.strip().lower() if isinstance(given, str) else given
    values.choice(word, name, *FITS)
    return next(each for each in FITS if each == word)


def mother_length(length: int, bits: int, fit: Fit | None = None) -> int:
    """N for E = `length` and K = `bits`, by clause 5.3.1, or as near to that as a given `fit` allows.

    >>> mother_length(200, 100), mother_length(140, 40), mother_length(200, 100, "repetition")
    (256, 128, 128)
    """
    above = _power_from(length)
    if fit in ("puncturing", "shortening"):
        return above
    is_just_past = 16 * length <= 9 * above and 16 * bits < 9 * length
    is_below = is_just_past or (fit == "repetition" and above > length)
    return min(above // 2 if is_below else above, _power_from(8 * max(bits, 1)))


def usual_fit(mother: int, length: int, bits: int) -> Fit:
    """The choice of clause 5.4.1.2: low rates are punctured, and high ones shortened."""
    if length >= mother:
        return "repetition"
    return "puncturing" if 16 * bits <= 7 * length else "shortening"


def interleaved(mother: int) -> Indices:
    """The bits of a codeword after the sub-block interleaver. A code of under 32 bits has none."""
    bits = np.arange(mother)
    return bits if mother < len(SUB_BLOCKS) else bits.reshape(len(SUB_BLOCKS), -1)[list(SUB_BLOCKS)].ravel()


def selected(mother: int, length: int, fit: Fit) -> Indices:
    """The bit of the codeword behind each of the E that are sent, in the order of the bit selection.

    >>> selected(8, 6, "puncturing"), selected(4, 3, "shortening"), selected(4, 6, "repetition")
    (array([2, 3, 4, 5, 6, 7]), array([0, 1, 2]), array([0, 1, 2, 3, 0, 1]))
    """
    start = mother - length if fit == "puncturing" else 0
    return interleaved(mother)[(start + np.arange(length)) % mother]


def unsent(mother: int, length: int, fit: Fit) -> Indices:
    """The bits that are left out. The leaves with the same indices can carry nothing."""
    return np.setdiff1d(np.arange(mother), selected(mother, length, fit))


def barred_leaves(mother: int, length: int, fit: Fit) -> Indices:
    """The leaves that are frozen whatever a fixed ranking says of them, by clause 5.4.1.1.

    A ranking knows nothing of puncturing, which weakens the first leaves too.
    """
    weak = 0
    if fit == "puncturing" and mother >= len(SUB_BLOCKS):
        sixteenths = 12 * mother - 8 * length if 4 * length >= 3 * mother else 9 * mother - 4 * length
        weak = -(-sixteenths // 16)
    return np.union1d(unsent(mother, length, fit), np.arange(weak))


def _power_from(number: int) -> int:
    return 1 << (number - 1).bit_length()
