"""Prefix notation, to and from the levels of a tree. Nothing here recurses or loops over vertices."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from circuits.support import limits
from circuits.support.errors import InputError, quote
from circuits.support.text.words import count

SPLIT, FROZEN, UTILIZED = b"2FU"

Letters = NDArray[np.uint8]
Paths = NDArray[np.uint64]

_TURNS = str.maketrans("01", "-+")


class Level(NamedTuple):
    """The vertices of one depth, from top to bottom. The next level holds two for each SPLIT here."""

    letters: Letters  # SPLIT, FROZEN or UTILIZED
    paths: Paths  # a bit for each turn, 1 for ♯, with the root's turn highest
    places: NDArray[np.int32]  # where each letter stands in the text


def path_text(path: int, depth: int) -> str:
    """
    >>> path_text(0b011, 3)
    '-++'
    """
    return bin(1 << depth | int(path))[3:].translate(_TURNS)


def path_number(path: str) -> int:
    """
    >>> path_number("-++")
    3
    """
    return int("0" + path.replace("-", "0").replace("+", "1"), 2)


def child_paths(paths: Paths) -> Paths:
    return _interleave(2 * paths, 2 * paths + 1)


def parse(typed: str) -> tuple[str, tuple[Level, ...]]:
    """Check a code as typed, and give its plain spelling and its levels."""
    text = _clean(typed)
    letters = np.frombuffer(text.encode(), np.uint8)
    # The ♯ child of a split is the next letter with as many subtrees still owed as the split itself.
    by_owed = np.argsort(_subtrees_owed(letters, typed), kind="stable").astype(np.int32)
    sharp_child = np.zeros_like(by_owed)
    sharp_child[by_owed[:-1]] = by_owed[1:]

    levels: list[Level] = []
    places, paths = np.zeros(1, np.int32), np.zeros(1, np.uint64)
    while places.size:
        if len(levels) > limits.CODE_DEPTH:
            raise limits.too_deep(f"the vertex at position {_position(typed, places[0]):,}")
        levels.append(Level(letters[places], paths, places))
        for array in levels[-1]:
            array.flags.writeable = False
        splits = levels[-1].letters == SPLIT
        places = _interleave(places[splits] + 1, sharp_child[places[splits]])
        paths = child_paths(paths[splits])
    return text, tuple(levels)


def spell(levels: Sequence[Letters]) -> str:
    """The prefix notation of a tree given by the letters of each level.

    >>> spell([np.array([SPLIT]), np.array([FROZEN, UTILIZED])])
    '2FU'
    """
    sizes = [np.ones(len(letters), np.int32) for letters in levels]
    for depth in reversed(range(len(levels) - 1)):
        sizes[depth][levels[depth] == SPLIT] += sizes[depth + 1][0::2] + sizes[depth + 1][1::2]
    text = np.empty(sizes[0][0], np.uint8)
    places = np.zeros(1, np.int32)
    for depth, letters in enumerate(levels):
        if depth:
            flat = places[levels[depth - 1] == SPLIT] + 1
            places = _interleave(flat, flat + sizes[depth][0::2])
        text[places] = letters
    return text.tobytes().decode()


def _clean(typed: str) -> str:
    if not isinstance(typed, str):
        raise InputError(f"a code must be a string in prefix notation, such as '2FU'; got {quote(typed)}")
    if wrong := re.search(r"[^2FUfu0\s]", typed):
        raise InputError(
            f"the code has {quote(wrong[0])} at position {wrong.start() + 1:,}; "
            "write 2 for a split, F for a frozen leaf and U for a utilized one"
        )
    text = "".join(typed.split()).upper().replace("0", "F")
    if not text:
        raise InputError("the code is empty; the smallest codes are F, U and 2FU")
    if len(text) >= 2 * limits.CODE_LEAVES:
        raise limits.too_many_leaves()
    return text


def _subtrees_owed(letters: Letters, typed: str) -> NDArray[np.uint8]:
    """How many subtrees are owed before each letter: one at the start, and none after the last."""
    steps = np.where(letters == SPLIT, np.int8(1), np.int8(-1))
    after = 1 + np.cumsum(steps, dtype=np.int32)
    end = int(np.argmax(after == 0)) if after.min() <= 0 else len(letters)
    if end < len(letters) - 1:
        raise InputError(
            f"the code has extra letters from position {_position(typed, end + 1):,}: "
            "the tree is complete before them, so remove them or add a 2"
        )
    if after.max() > limits.CODE_DEPTH + 1:
        place = int(np.argmax(after > limits.CODE_DEPTH + 1))
        raise limits.too_deep(f"the split at position {_position(typed, place):,}")
    if after[-1]:
        raise InputError(
            f"the code ends at position {len(typed.rstrip()):,} with {count(int(after[-1]), 'subtree')} "
            "missing: every 2 needs two subtrees after it"
        )
    return (after - steps).astype(np.uint8)


def _position(typed: str, place: int) -> int:
    """The position of a letter in the text as it was typed, counting from 1 and including spaces."""
    characters = np.frombuffer(typed.encode("ascii", "replace"), np.uint8)
    return int(np.flatnonzero(np.isin(characters, list(b"2FUfu0")))[place]) + 1


def _interleave(flat: NDArray[Any], sharp: NDArray[Any]) -> NDArray[Any]:
    return np.stack([flat, sharp], axis=1).ravel()
