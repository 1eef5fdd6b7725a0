"""A ranking from a score for each leaf, such as its Z or a count of its errors."""

import math
from typing import NamedTuple

import numpy as np

from circuits.channels import Floats, rank_channels
from circuits.formats.conventions import doubt
from circuits.formats.lines import Row
from circuits.support.errors import InputError, quote
from circuits.support.orders import bit_reversal


class Scores(NamedTuple):
    rows: list[Row]
    role: str | None  # whether its name says that "lower" or "higher" is better, or only that it is a "score"


def are_scores(rows: list[Row], named: bool) -> bool:
    """Whether these are scores, and not a ranking with a few mistakes in it or a part of a longer one."""
    found = np.array([_number(word) for row in rows for word in row.words])
    whole = found[(found == np.round(found)) & (found >= 0) & (found < math.inf)]
    if len(found) < 2 or 2 * np.isnan(found).sum() >= len(found):
        return False
    indices = len(np.unique(whole[whole <= len(found)]))
    if named:
        return indices < len(found)
    if 2 * (len(whole) + np.isnan(found).sum()) <= len(found):
        return True
    falls = found[0] > np.median(found) >= found[-1] and found[0] > 4 * found[-1]
    return bool(falls and 2 * indices <= len(found) and not len(found) & (len(found) - 1))


def ranked(scores: Scores, source: object, bit_reversed: bool) -> list[int]:
    """The leaves, best first. On every channel the last leaf is the best, which tells the better end."""
    badness = _numbers(scores.rows, source)
    if bit_reversed:
        badness = badness[bit_reversal(len(badness))]
    better = "lower" if badness[0] > badness[-1] else "higher"
    if badness[0] == badness[-1] or scores.role not in (None, "score", better):
        raise InputError(
            f"{source} does not score its last leaf above its first; list the leaves from leaf 0"
        )
    badness = badness if better == "lower" else -badness
    distinct = len(np.unique(badness))
    if len(badness) >= 8 and 4 * distinct > 3 * len(badness) and (badness[1:] <= badness[:-1]).all():
        raise InputError(f"{source} holds scores that are sorted, which names no leaf; list them from leaf 0")
    if scores.role is None:
        doubt(
            f"{source} is read as a score for each leaf, and by its ends {better} is better; "
            "a first line `score` confirms that"
        )
    if distinct < len(badness):
        doubt(f"{source} gives some leaves the same score; those are ranked as at --erasure 0.5")
    ties = rank_channels(0.5, len(badness).bit_length() - 1)
    leaves: list[int] = ties[np.argsort(badness[ties], kind="stable")].tolist()
    return leaves


def _numbers(rows: list[Row], source: object) -> Floats:
    found = []
    for line, words in rows:
        for word in words:
            found.append(_number(word))
            if math.isnan(found[-1]):
                raise InputError(f"{source}, line {line}: {quote(word)} is not a score; correct it")
    if len(found) & (len(found) - 1):
        raise InputError(f"{source} holds {len(found):,} scores; a full tree's leaves are a power of two")
    return np.array(found)


def _number(word: str) -> float:
    try:
        return float(word.replace("−", "-"))
    except ValueError:
        return math.nan
