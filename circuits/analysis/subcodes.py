"""Subtrees that amount to a repetition code or a single-parity-check code."""

from typing import NamedTuple

import numpy as np

from circuits.code import Code, levels
from circuits.trees.notation import FROZEN, SPLIT, UTILIZED, path_text

REPETITION, PARITY = "repetition", "single parity check"

# What a subtree amounts to, as flags. A lone leaf is where each of the two chains starts.
_ALL_FROZEN, _ALL_UTILIZED, _REPETITION, _PARITY = 1, 2, 4, 8


class Subcode(NamedTuple):
    path: str  #: of the subtree's root
    kind: str  #: "repetition" or "single parity check"
    length: int  #: of each of its codewords
    devices: int  #: encoders and decoders in the subtree, over all its copies


def subcodes(code: Code) -> list[Subcode]:
    """The largest such subtrees, from top to bottom. A decoder made for them needs none of their devices.

    A repetition subtree utilizes only its lowest leaf, and a single-parity-check subtree freezes only its
    topmost one. `2FU` is both, and is called a repetition.

    >>> for subcode in subcodes(Code("222FF2FU22FU2UU")):
    ...     print(subcode)
    Subcode(path='-', kind='repetition', length=4, devices=8)
    Subcode(path='+', kind='single parity check', length=4, devices=8)
    """
    tree = levels(code)
    flags = [
        (each.letters == FROZEN) * _ALL_FROZEN | (each.letters == UTILIZED) * _ALL_UTILIZED for each in tree
    ]
    chains = [np.zeros(len(level.letters), int) for level in tree]  # log₂ of the subcode's length
    devices = [np.zeros(len(level.letters), object if code.depth > 50 else np.int64) for level in tree]
    for depth in reversed(range(code.depth)):
        splits = tree[depth].letters == SPLIT
        flat, sharp = flags[depth + 1][0::2], flags[depth + 1][1::2]
        repeats = (flat == _ALL_FROZEN) & (sharp & (_ALL_UTILIZED | _REPETITION) > 0)
        checks = (flat & (_ALL_FROZEN | _PARITY) > 0) & (sharp == _ALL_UTILIZED)
        flags[depth][splits] = (
            flat & sharp & (_ALL_FROZEN | _ALL_UTILIZED) | repeats * _REPETITION | checks * _PARITY
        )
        chains[depth][splits] = 1 + np.where(repeats, chains[depth + 1][1::2], chains[depth + 1][0::2])
        chains[depth][flags[depth] < _REPETITION] = 0
        devices[depth][splits] = devices[depth + 1][0::2] + devices[depth + 1][1::2] + (code.length >> depth)

    found, inside = [], np.zeros(1, bool)
    for depth, level in enumerate(tree):
        special = flags[depth] >= _REPETITION
        for k in np.flatnonzero(special & ~inside):
            kind = REPETITION if flags[depth][k] & _REPETITION else PARITY
            path = path_text(level.paths[k], depth)
            found.append(Subcode(path, kind, 1 << int(chains[depth][k]), int(devices[depth][k])))
        inside = (inside | special)[level.letters == SPLIT].repeat(2)
    return sorted(found, key=lambda subcode: subcode.path.replace("+", "|"))  # ♭ sorts before ♯
