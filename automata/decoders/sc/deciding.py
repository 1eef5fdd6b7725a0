"""What successive cancellation decides on given ratios, without a run: for questions about a block."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from automata.decoders.sc.arrays import Floats, rule_1, totals
from automata.model.fixed import Format
from automata.model.soft import Arithmetic, Soft
from automata.model.symbols import BITS, ONE, ZERO, Symbol
from circuits import Code
from circuits.analysis.encoding import as_word
from circuits.analysis.systematic import message_channels
from circuits.support.orders import Order, channel_numbers

_SHORTEST_ARRAY = 16


class Decided(NamedTuple):
    heard: list[Soft]  #: by the utilized receivers
    replies: str
    codeword: str
    message: str


def decide(
    code: Code,
    ratios: Sequence[float],
    *,
    exact: bool,
    order: Order,
    systematic: bool,
    fixed: Format | None = None,
    told: str | None = None,
    tie: Symbol = ZERO,
    inverted: int | None = None,
    implied: Mapping[int, Sequence[int]] | None = None,
) -> Decided:
    """The receivers keep going, and reply their decisions, or else the bits that they are `told`.

    The utilized receiver of number `inverted` replies the other bit. One that is `implied` has a
    parity-check bit, and replies the sum of those earlier replies.

    >>> decide(Code("2FU"), [1.0, -3.0], exact=False, order="paper", systematic=False)
    Decided(heard=[-2.0], replies='1', codeword='11', message='1')
    """
    arithmetic = Arithmetic.of(ratios, exact, fixed)
    heard: list[Soft] = []
    replies: list[Symbol] = []

    def reply(role: str, symbol: Soft) -> Symbol:
        if role == "F":
            return ZERO
        replies.append(BITS[told[len(heard)]] if told else tie if symbol.value == 0 else symbol.decision)
        if implied and len(heard) in implied:
            replies[-1] = sum((replies[each] for each in implied[len(heard)]), ZERO)
        if len(heard) == inverted:
            replies[-1] += ONE
        heard.append(symbol)
        return replies[-1]

    roles = iter(str(code))

    def sent_back(values: Floats) -> NDArray[np.uint8]:
        """`walk`, on arrays for as long as they are the quicker."""
        role = next(roles)
        if role == "F":
            return np.zeros(len(values), np.uint8)
        if role == "U" or len(values) < _SHORTEST_ARRAY:
            back = walk(chain(role, roles), list(map(arithmetic.of_value, values.tolist())), reply)
            return np.array([bit is ONE for bit in back], np.uint8)
        y, z = values[0::2], values[1::2]
        upper = sent_back(rule_1(y, z, exact))
        lower = sent_back(totals(np.where(upper, -y, y), z, arithmetic.most))
        return np.stack([upper ^ lower, lower], axis=1).ravel()

    numbers = channel_numbers(code.length, order)
    rows = sent_back(arithmetic.arrived(ratios)[numbers])
    codeword, bits = as_word(rows[numbers]), "".join("01"[bit is ONE] for bit in replies)
    message = "".join(codeword[each] for each in message_channels(code, order)) if systematic else bits
    return Decided(heard, bits, codeword, message)


def walk(roles: Iterator[str], symbols: list[Any], reply: Callable[[str, Any], Any]) -> list[Any]:
    """What the next vertex of the tree sends back, for symbols of any kind."""
    if (role := next(roles)) in "FU":
        return [reply(role, each) for each in symbols]
    pairs = list(zip(symbols[0::2], symbols[1::2], strict=True))
    upper = walk(roles, [y - z for y, z in pairs], reply)
    lower = walk(roles, [(y - u) | z for (y, z), u in zip(pairs, upper, strict=True)], reply)
    return [pin for u, v in zip(upper, lower, strict=True) for pin in (u + v, v)]
