"""What the decoders decide on given ratios, without a run: for questions about a block."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from automata.decoders.scl.paths import PathList
from automata.decoders.scl.symbols import PathBits, PathRatios
from automata.model.soft import Arithmetic, Soft
from automata.model.symbols import BITS, ONE, ZERO, Symbol
from circuits import Code
from circuits.analysis.crc import Crc
from circuits.analysis.systematic import message_channels
from circuits.support.orders import Order, channel_numbers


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
    told: str | None = None,
    tie: Symbol = ZERO,
) -> Decided:
    """The receivers keep going, and reply their decisions, or else the bits that they are `told`.

    >>> decide(Code("2FU"), [1.0, -3.0], exact=False, order="paper", systematic=False)
    Decided(heard=[-2.0], replies='1', codeword='11', message='1')
    """
    arithmetic = Arithmetic.of(ratios, exact)
    heard: list[Soft] = []
    replies: list[Symbol] = []

    def reply(role: str, symbol: Soft) -> Symbol:
        if role == "F":
            return ZERO
        replies.append(BITS[told[len(heard)]] if told else tie if symbol.value == 0 else symbol.decision)
        heard.append(symbol)
        return replies[-1]

    numbers = channel_numbers(code.length, order)
    rows = _walk(iter(str(code)), [arithmetic.symbol(ratios[number]) for number in numbers], reply)
    codeword, bits = "".join(rows[row].text for row in numbers), "".join("01"[bit is ONE] for bit in replies)
    message = "".join(codeword[each] for each in message_channels(code, order)) if systematic else bits
    return Decided(heard, bits, codeword, message)


class _Lost(Exception):
    """Ends a walk early."""


def decide_by_list(
    code: Code,
    ratios: Sequence[float],
    size: int,
    crc: Crc | None,
    *,
    exact: bool,
    order: Order,
    systematic: bool,
    sent: str | None = None,
    keep_going: bool = True,
) -> PathList:
    """The list as the receivers leave it. It watches the path whose K bits are `sent`.

    >>> paths = decide_by_list(Code("2FU"), [1, -3], 2, None, exact=False, order="paper", systematic=False)
    >>> [(each.message, each.metric) for each in paths.candidates]
    [('1', 1.0), ('0', 3.0)]
    """
    unit = Arithmetic.of(ratios, exact).unit
    paths = PathList(code, size, crc, sent, unit=unit, exact=exact, order=order, systematic=systematic)

    def reply(_: str, symbol: PathRatios) -> PathBits:
        fork = paths.extend(symbol.now().values)
        if paths.loss and not keep_going:
            raise _Lost
        return PathBits((branch.bit for branch in fork.alive), paths)

    arrived = [PathRatios([ratios[number] / unit], paths) for number in channel_numbers(code.length, order)]
    with suppress(_Lost):
        _walk(iter(str(code)), arrived, reply)
    return paths


def _walk(roles: Iterator[str], symbols: list[Any], reply: Callable[[str, Any], Any]) -> list[Any]:
    """What the next vertex of the tree sends back, for symbols of any kind."""
    if (role := next(roles)) in "FU":
        return [reply(role, each) for each in symbols]
    pairs = list(zip(symbols[0::2], symbols[1::2], strict=True))
    upper = _walk(roles, [y - z for y, z in pairs], reply)
    lower = _walk(roles, [(y - u) | z for (y, z), u in zip(pairs, upper, strict=True)], reply)
    return [pin for u, v in zip(upper, lower, strict=True) for pin in (u + v, v)]
