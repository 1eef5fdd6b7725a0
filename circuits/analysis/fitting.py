"""A message that fits a received word, or the channels that show that none does.

This is successive cancellation that names an unknown for each lost bit and carries on. A symbol is then a
sum over GF(2), held as an integer: its low bits are constants, and each higher bit is an unknown. Whatever
reaches a frozen leaf must be 0, and elimination solves those equations.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from circuits.analysis.crc import Crc
from circuits.analysis.encoding import encoded
from circuits.analysis.systematic import message_channels
from circuits.code import Code
from circuits.support import limits
from circuits.support.errors import InputError, LimitError, quote
from circuits.support.orders import Order, bit_reversal, channel_numbers
from circuits.support.text import values
from circuits.support.text.words import ranges

_AT_ONCE = 2**13  # channels that are followed through the decoder in one pass


class Fit(NamedTuple):
    message: str
    is_only: bool  #: whether no other message fits


def read_word(word: str, length: int) -> str:
    """Read a received word of exactly `length` symbols.

    >>> read_word("0? 1,?", 4)
    '0?1?'
    """
    if not isinstance(word, str):
        raise InputError(f"the received word must be a string such as '0?1?'; got {quote(word)}")
    symbols = values.SEPARATORS.sub("", word)
    if wrong := symbols.lstrip("01?"):
        place = len(symbols) - len(wrong)
        culprit = f"symbol {place} is {quote(wrong[0])}{values.hex_advice(symbols, length)}"
        raise InputError(f"the received word must hold only 0, 1 and ?; {culprit}")
    if len(symbols) != length:
        raise InputError(
            f"the received word must have N = {length:,} symbols for this code; got {len(symbols):,}"
        )
    return symbols


def fit(
    code: Code,
    word: str,
    *,
    order: Order = "paper",
    systematic: bool = False,
    crc: Crc | None = None,
    positions: Sequence[int | None] | None = None,
    advice: str | None = None,
) -> Fit:
    """A message whose codeword agrees with `word` wherever that is not `?`.

    If there is none, the error ends in `advice`, or else in the usual one. It numbers the word's channels by
    `positions`, where they were sent in other places, and leaves out those that have None.

    >>> fit(Code("22F2FF22FFU"), "11??11?1"), fit(Code("22F2FF22FFU"), "0000????")
    (Fit(message='11', is_only=True), Fit(message='00', is_only=False))
    """
    names = channel_numbers(code.length, order)
    symbols = [None if word[name] == "?" else int(word[name]) for name in names]
    solved = _Solver(code, symbols, 1)
    if any(solved.checks):
        shown = names if positions is None else [positions[name] for name in names]
        blame = _blame(code, symbols, solved.checks, shown, advice or "check the code and the order")
        raise InputError(f"no codeword fits this word{blame}")
    sums = [solved.codeword[channel] for channel in message_channels(code)] if systematic else solved.sent
    if crc is not None:
        for total in _remainder(sums, crc):
            solved.require_zero(total)
        if any(solved.checks):
            advice = advice or "check the CRC, or leave it out"
            raise InputError(f"no codeword that fits this word passes {crc}; {advice}")
        sums = [sums[place] for place in crc.message_places(len(sums))]
    ones = 1  # the constant, and the unknowns that are 1 when each free one is 0
    for top, equation in sorted(solved.pivots.items()):
        ones |= ((equation & ones).bit_count() & 1) << top - 1
    message = "".join("01"[(each & ones).bit_count() & 1] for each in sums)
    return Fit(message, len(solved.pivots) == solved.unknowns)


def _remainder(sums: Sequence[int], crc: Crc) -> list[int]:
    """The checks of bits that are sums of unknowns. They pass the CRC where all of these are 0."""
    of_bits, constant = crc.syndromes(len(sums))
    totals = [constant >> k & 1 for k in range(crc.length)]
    for each, syndrome in zip(sums, of_bits, strict=True):
        if each:
            totals = [total ^ each if syndrome >> k & 1 else total for k, total in enumerate(totals)]
    return totals


def received_word(code: Code, sent_bits: str, erased: Sequence[int], order: Order = "paper") -> str:
    """What arrives when the utilized senders send these bits.

    >>> received_word(Code("2FU"), "1", [0])
    '?1'
    """
    symbols = encoded(code, sent_bits) | np.uint8(ord("0"))
    if order == "natural":
        symbols = symbols[bit_reversal(code.length)]
    symbols[list(erased)] = ord("?")
    return symbols.tobytes().decode()


def _joined(upper: list[int], lower: list[int]) -> list[int]:
    return [pin for u, v in zip(upper, lower, strict=True) for pin in (u ^ v, v)]


class _Solver:
    """One pass over `symbols`, which have `width` bits of constants each, or are None where erased."""

    def __init__(self, code: Code, symbols: Sequence[int | None], width: int) -> None:
        self.unknowns = 0
        self.sent: list[int] = []
        self.pivots: dict[int, int] = {}  # equations, by their last unknown
        self.checks: list[int] = []  # those with no unknown left. Their order follows from the erasures alone
        self._roles, self._width = iter(str(code)), width
        self._most = min(limits.UNKNOWNS, limits.UNKNOWNS_BY_LENGTH // code.length)
        self.codeword = self._decode(symbols)

    def _decode(self, heard: Sequence[int | None]) -> list[int]:
        role = next(self._roles)
        if role == "F":
            for symbol in heard:
                if symbol is not None:
                    self.require_zero(symbol)
            return [0] * len(heard)
        if role == "U":
            bits = [self._unknown() if symbol is None else symbol for symbol in heard]
            self.sent += bits
            return bits
        pairs = list(zip(heard[0::2], heard[1::2], strict=True))
        upper = self._decode([None if y is None or z is None else y ^ z for y, z in pairs])
        guesses = [
            y ^ u if z is None and y is not None else z for (y, z), u in zip(pairs, upper, strict=True)
        ]
        return _joined(upper, self._decode(guesses))

    def _unknown(self) -> int:
        if self.unknowns == self._most:
            raise LimitError(
                f"this word loses more than {self._most:,} bits, which is the limit for finding a codeword "
                "that fits; in Python, `decode` gives the bits that arrive without that check"
            )
        self.unknowns += 1
        return 1 << self._width + self.unknowns - 1

    def require_zero(self, total: int) -> None:
        while (top := total.bit_length()) in self.pivots:
            total ^= self.pivots[top]
        if top > self._width:
            self.pivots[top] = total
        else:
            self.checks.append(total)


def _blame(
    code: Code, symbols: Sequence[int | None], failed: list[int], names: Sequence[int | None], advice: str
) -> str:
    if code.length > limits.CONTRADICTION_LENGTH:
        return ""
    delivered = sum(1 << channel for channel, symbol in enumerate(symbols) if symbol is not None)
    wanted = [number for number, fails in enumerate(failed) if fails][:256]
    check = min(_checks(code, delivered, wanted), key=int.bit_count)
    ones = sum(1 << channel for channel, symbol in enumerate(symbols) if symbol)
    # A check within a failed one splits it in two, of which one fails.
    while code.length <= limits.UNKNOWNS and len(within := _checks(code, check)) > 1:
        parts = (part if (part & ones).bit_count() & 1 else part ^ check for part in within)
        check = min(parts, key=int.bit_count)
    channels = sorted(name for channel, name in enumerate(names) if check >> channel & 1 and name is not None)
    if len(channels) == 1:
        return f": channel {channels[0]} is 0 in every codeword, and here it is 1"
    listed = ranges(channels, most=32)
    size = f" ({len(channels):,} in all)" * listed.endswith("…")
    return (
        f": channels {listed}{size} contradict each other, since every codeword has an even number of 1s "
        f"on them; {advice}"
    )


def _checks(code: Code, delivered: int, wanted: Sequence[int] | None = None) -> list[int]:
    """Sets of delivered channels on which every codeword sums to 0, with channel k as bit k."""
    found: dict[int, int] = {}
    width = min(code.length, _AT_ONCE)
    for start in range(0, code.length, width):
        units = [
            (1 << channel - start if 0 <= channel - start < width else 0)
            if delivered >> channel & 1
            else None
            for channel in range(code.length)
        ]
        checks = _Solver(code, units, width).checks
        for number in range(len(checks)) if wanted is None else wanted:
            found[number] = found.get(number, 0) | checks[number] << start
    return list(found.values())
