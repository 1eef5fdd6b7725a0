"""The codeword of one message, found a whole level of the tree at a time."""

import numpy as np
from numpy.typing import NDArray

from circuits.channels import Bools
from circuits.code import Code, levels
from circuits.trees.notation import SPLIT, UTILIZED


def as_bits(word: str) -> NDArray[np.uint8]:
    """A word of 0 and 1 as an array."""
    return np.frombuffer(word.encode(), np.uint8) & np.uint8(1)


def as_word(bits: NDArray[np.uint8]) -> str:
    """An array of 0 and 1 as a word."""
    return (bits | np.uint8(ord("0"))).tobytes().decode()


def utilized_rows(code: Code) -> Bools:
    """Which of the N senders, from the top, are utilized.

    >>> utilized_rows(Code("22FUU"))
    array([False,  True,  True,  True])
    """
    rows = np.zeros(code.length, bool)
    for depth, level in enumerate(levels(code)):
        rows.reshape(1 << depth, -1)[level.paths[level.letters == UTILIZED]] = True
    return rows


def encoded(code: Code, sent_bits: str) -> NDArray[np.uint8]:
    """The codeword, in the paper's order, when the utilized senders send these K bits.

    >>> as_word(encoded(Code("22F2FF22FFU"), "01"))
    '00001111'
    """
    wires = np.zeros(code.length, np.uint8)
    wires[utilized_rows(code)] = as_bits(sent_bits)
    for depth, level in reversed(list(enumerate(levels(code)))[:-1]):
        splits = level.paths[level.letters == SPLIT]
        children = wires.reshape(1 << depth, 2, -1)[splits]
        children[:, 0] ^= children[:, 1]
        wires.reshape(1 << depth, -1, 2)[splits] = children.transpose(0, 2, 1)
    return wires
