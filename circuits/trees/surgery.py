"""Cutting and grafting subtrees, on the text and the levels of a tree."""

from collections.abc import Mapping, Sequence

import numpy as np

from circuits.support.errors import InputError
from circuits.support.text.names import vertex_path
from circuits.support.text.words import abridge, vertex_label
from circuits.trees.notation import FROZEN, SPLIT, Level, path_number, spell

Span = tuple[int, int]


def prune(levels: Sequence[Level], frozen_only: bool = False) -> str:
    """The tree in which a split remains only if it has both frozen and utilized leaves under it.

    With `frozen_only` the utilized leaves stay as they are, so that each message keeps its codeword.
    """
    merged = [level.letters.copy() for level in levels]
    for depth in reversed(range(len(levels) - 1)):
        flat, sharp = merged[depth + 1][0::2], merged[depth + 1][1::2]
        merges = (flat == sharp) & (flat == FROZEN if frozen_only else True)
        merged[depth][levels[depth].letters == SPLIT] = np.where(merges, flat, SPLIT)
    kept, alive = [], np.ones(1, bool)
    for level, letters in zip(levels, merged, strict=True):
        kept.append(letters[alive])
        alive = (letters == SPLIT)[level.letters == SPLIT].repeat(2)
    return spell(kept)


def deepened(text: str, levels: Sequence[Level], depth: int) -> str:
    """The same codewords on a tree of this depth. One deepest leaf is split, and a frozen one if possible."""
    last, more = levels[-1], depth - (len(levels) - 1)
    place = int(last.places[np.argmax(last.letters == FROZEN)])
    return splice(text, {(place, place + 1): "2" * more + text[place] * (more + 1)})


def span(text: str, levels: Sequence[Level], path: str) -> Span:
    """Where the subtree at `path` starts and stops in the text."""
    path = vertex_path(path)
    start = _place(levels, path)
    if start is None:
        raise InputError(f"the tree has no vertex {abridge(vertex_label(path))}")
    ancestor = path.rstrip("+")  # the next subtree is the ♯ sibling of the nearest ♭ ancestor
    stop = _place(levels, ancestor[:-1] + "+") if ancestor else None
    return start, len(text) if stop is None else stop


def splice(text: str, grafts: Mapping[Span, str]) -> str:
    """Replace spans of the text that do not overlap."""
    pieces: list[str] = []
    done = 0
    for (start, stop), graft in sorted(grafts.items()):
        pieces += text[done:start], graft
        done = stop
    return "".join(pieces) + text[done:]


def _place(levels: Sequence[Level], path: str) -> int | None:
    if len(path) >= len(levels):
        return None
    level, number = levels[len(path)], np.uint64(path_number(path))
    k = np.searchsorted(level.paths, number)
    return int(level.places[k]) if k < len(level.paths) and level.paths[k] == number else None
