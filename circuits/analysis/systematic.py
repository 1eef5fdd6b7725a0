"""Systematic coding: what the senders must send for the message itself to appear in the codeword."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from circuits.analysis.encoding import utilized_rows
from circuits.code import Code
from circuits.support.orders import Order, bit_reversal
from circuits.trees.notation import FROZEN, UTILIZED


def message_channels(code: Code, order: Order = "paper") -> NDArray[np.intp]:
    """The K channels that carry a systematic message, from its first bit to its last.

    They are the ones reached from the utilized senders by going straight through each encoder, from
    upper pin to upper pin and from lower to lower. Pruning does not move them, and `order` only renames them.

    >>> message_channels(Code("222FF2FU22FU2UU"))
    array([3, 5, 6, 7])
    """
    rows = np.flatnonzero(utilized_rows(code)[bit_reversal(code.length)])
    return rows if order == "paper" else bit_reversal(code.length)[rows]


def precode(code: Code, message: NDArray[Any]) -> NDArray[Any]:
    """The senders' bits whose codeword shows `message` on the message channels.

    The first axis is the message bit. Further axes, and the bits of a machine word, are separate blocks.

    >>> precode(Code("2UU"), np.array([0, 1]))
    array([1, 1])
    """
    wanted = np.zeros((code.length, *message.shape[1:]), message.dtype)
    wanted[message_channels(code)] = message
    # The system is triangular: a ♯ subtree alone fixes the lower pins, and then the ♭ subtree the upper
    # ones. Each call turns its rows of `wanted` into what they really carry, so ♯ is solved before ♭.
    text, found = str(code).encode(), [message[:0]]
    ends = _subtree_ends(text)

    def solve(place: int, rows: NDArray[Any]) -> None:
        if text[place] == FROZEN:
            rows[:] = 0
        elif text[place] == UTILIZED:
            found.append(rows.copy())
        else:
            upper, lower = rows[0::2], rows[1::2]
            solve(ends[place + 1], lower)
            upper ^= lower
            solve(place + 1, upper)
            upper ^= lower

    solve(0, wanted)
    return np.concatenate(found[::-1])


def _subtree_ends(text: bytes) -> list[int]:
    ends = list(range(1, len(text) + 1))
    for place in reversed(range(len(text))):
        if text[place] not in (FROZEN, UTILIZED):
            ends[place] = ends[ends[place + 1]]
    return ends
