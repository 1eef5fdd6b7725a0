"""A code's minimum distance, and for a short code its exact failures on the erasure channel."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from circuits.analysis.losses import Formula
from circuits.analysis.recovery import hidden_words
from circuits.channels import Bools, exact
from circuits.code import Code, levels
from circuits.support import limits
from circuits.trees.notation import SPLIT, UTILIZED

#: The greatest N at which all 2^N erasure patterns are tried.
COUNTED_LENGTH = 16


def minimum_distance(code: Code) -> int | None:
    """2 to the fewest ♯ on the path of a utilized leaf, or None if no leaf is utilized.

    >>> minimum_distance(Code("22F2FF22FFU")), minimum_distance(Code("2FF"))
    (4, None)
    """
    sharps, fewest = np.zeros(1, np.uint8), []
    for level in levels(code):
        if (utilized := sharps[level.letters == UTILIZED]).size:
            fewest.append(int(utilized.min()))
        sharps = sharps[level.letters == SPLIT].repeat(2)
        sharps[1::2] += 1
    return 1 << min(fewest) if fewest else None


def failing_patterns(code: Code, *, optimal: bool = False) -> list[int]:
    """How many patterns of 0, 1, …, N erasures defeat successive cancellation, or else the `optimal` decoder.

    >>> failing_patterns(Code("22F2FF22FFU"))
    [0, 0, 0, 0, 2, 8, 12, 8, 1]
    """
    fails, weights = defeating(code, optimal), _patterns(code.length).sum(axis=0, dtype=np.uint8)
    return [int(each) for each in np.bincount(weights[fails], minlength=code.length + 1)]


def defeating(code: Code, optimal: bool) -> Bools:
    """Mark the erasure patterns on which the decoder fails. Bit k of an index means channel k is erased."""
    limits.require_length(code.length, COUNTED_LENGTH, "counting failing patterns", "`sweep` measures a rate")
    if optimal:
        return _hides_a_codeword(code)
    return np.asarray(Formula(code).blind(_patterns(code.length)).any(axis=0))


def _patterns(length: int) -> Bools:
    patterns = np.arange(1 << length, dtype=np.uint32)
    return np.array([patterns & (1 << channel) != 0 for channel in range(length)])


def _hides_a_codeword(code: Code) -> Bools:
    """For each pattern, with channel k as bit k, whether it erases all the ones of some nonzero codeword."""
    codewords = np.zeros(1, np.intp)
    for _, word in hidden_words(code, range(code.length)):
        codewords = np.concatenate([codewords, codewords ^ word])
    hides = np.zeros(1 << code.length, bool)
    hides[codewords[1:]] = True
    for channel in range(code.length):
        pairs = hides.reshape(-1, 2, 1 << channel)
        pairs[:, 1] |= pairs[:, 0]
    return hides


def block_error_probability(failing: Sequence[int], erasure: float) -> Fraction:
    """The chance of a failing pattern, from their number at each weight.

    >>> block_error_probability([0, 0, 0, 0, 2, 8, 12, 8, 1], 0.5)
    Fraction(31, 256)
    """
    z, length = exact(erasure), len(failing) - 1
    return sum((count * z**w * (1 - z) ** (length - w) for w, count in enumerate(failing)), Fraction())
