"""Cyclic redundancy checks as 5G has them: no initial value, no reflection, the first bit highest."""

from __future__ import annotations

import operator
import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from circuits.analysis.known_crcs import unreflected, with_top_bit
from circuits.support.errors import InputError, PolarWarning, quote

NAMED = {
    "crc6": 0x61,
    "crc11": 0xE21,
    "crc16": 0x1_1021,
    "crc24a": 0x186_4CFB,
    "crc24b": 0x180_0063,
    "crc24c": 0x1B2_B117,
    "crc32": 0x1_04C1_1DB7,
}
LONGEST = 32


class Syndromes(NamedTuple):
    """A check as a table. A word passes if the entries of its ones add up, by XOR, to the `constant`."""

    of_bits: list[int]
    constant: int = 0


@dataclass(frozen=True)
class Crc:
    """A cyclic redundancy check (CRC).

    Args:
        polynomial: Its coefficients over GF(2) as the bits of a number, with the top bit included.

    >>> crc = Crc.of("0x61")
    >>> str(crc), crc.length, crc.check("101"), crc.passes(crc.append("101"))
    ('crc6', 6, '000110', True)
    """

    polynomial: int

    def __post_init__(self) -> None:
        if self.polynomial < 2 or self.length > LONGEST:
            raise InputError(f"a CRC has from 1 to {LONGEST} bits, so its polynomial cannot be {self}")
        if self.polynomial % 2 == 0:
            raise InputError(f"a CRC's polynomial has both its top bit and its 1, so it is odd; got {self}")

    @classmethod
    def of(cls, given: Crc | str | int) -> Crc:
        """Make a CRC from its name or its polynomial, which is a number or digits after 0x or 0b.

        Args:
            given: A name such as "crc11", a polynomial with its top bit, or a `Crc`.

        >>> Crc.of("CRC-11"), Crc.of(0xE21)
        (Crc.of('crc11'), Crc.of('crc11'))
        """
        if isinstance(given, Crc):
            return given
        if isinstance(given, str) and (named := NAMED.get(given.strip().lower().replace("crc-", "crc"))):
            return cls(named)
        if (number := _number(given)) is not None:
            return cls(number)
        raise InputError(
            f"crc must be {', '.join(NAMED)} or a polynomial with its top bit, such as 0xE21; "
            f"got {quote(given)}"
        )

    @property
    def degree(self) -> int:
        """The degree of its polynomial."""
        return self.polynomial.bit_length() - 1

    @property
    def length(self) -> int:
        """How many bits it adds to a message."""
        return self.degree

    @property
    def implied(self) -> Mapping[int, tuple[int, ...]]:
        """The parity-check bits, which a decoder need not guess: for each, the earlier bits that it sums."""
        return {}

    @property
    def label(self) -> str:
        """The CRC's name for display. A polynomial with no name gets "CRC" in front.

        >>> Crc.of("0xE21").label, Crc.of("0xB").label
        ('crc11', 'CRC 0xB')
        """
        return str(self) if self.polynomial in NAMED.values() else f"CRC {self}"

    def check(self, bits: str) -> str:
        """The bits that follow this message."""
        register, length = 0, self.length
        for bit in bits + "0" * length:
            register = register << 1 | (bit == "1")
            if register >> length:
                register ^= self.polynomial
        return f"{register:0{length}b}"

    def append(self, bits: str) -> str:
        return bits + self.check(bits)

    def passes(self, bits: str) -> bool:
        """Whether these bits end in the check of those before."""
        return self.check(bits[: -self.length]) == bits[-self.length :]

    def message_places(self, bits: int) -> Sequence[int]:
        """Where each bit of the message stands in a checked word of so many `bits`."""
        return range(bits - self.length)

    def message_of(self, bits: str) -> str:
        """The message in a checked word."""
        return "".join(map(bits.__getitem__, self.message_places(len(bits))))

    def syndromes(self, bits: int) -> Syndromes:
        """The remainder of each bit alone, in a checked word of so many `bits`."""
        remainders = [1]
        for _ in range(bits - 1):
            doubled = remainders[-1] << 1
            remainders.append(doubled ^ self.polynomial if doubled >> self.degree else doubled)
        return Syndromes(remainders[::-1])

    def __str__(self) -> str:
        names = (name for name, polynomial in NAMED.items() if polynomial == self.polynomial)
        return next(names, f"{self.polynomial:#X}".replace("X", "x"))

    def __repr__(self) -> str:
        return f"Crc.of({str(self)!r})"


def _number(given: object) -> int | None:
    if isinstance(given, str):
        text = given.strip().lower()
        return int(text, 0) if re.fullmatch("0x[0-9a-f]{1,16}|0b[01]{1,64}", text) else None
    if hasattr(given, "__index__") and getattr(given, "ndim", 0) == 0 and not isinstance(given, bool | type):
        return operator.index(given)
    return None


def doubt_top_bit(given: Crc | str | int | None) -> None:
    """Warn if a number that the user typed is a well-known polynomial without its top bit.

    A name or a `Crc` is never doubted. Nor are 0x3, 0x5, 0x7 and 0x9, which are the usual short CRCs as they
    stand, unless they are written with a leading zero, as tables write them.
    """
    number = _number(given)
    if number is None or (number < 0x10 and not re.match(r"\s*0[xb]0", str(given), re.IGNORECASE)):
        return
    straight = with_top_bit(number)
    meant = [Crc(polynomial) for polynomial in straight or unreflected(number)]
    if not meant:
        return
    meant = [crc for crc in meant if crc.polynomial in NAMED.values()] or meant
    what = meant[0] if meant[0].polynomial in NAMED.values() else "a well-known polynomial"
    reflected = "" if straight else ", and with its bits reversed"
    length = number.bit_length() - 1
    taken = f", so it is taken for a CRC of {length} bit{'s' * (length > 1)}" if number % 2 else ""
    remedy = " or ".join(f"{crc} for {crc.length} bits" for crc in meant)
    typed = given.strip() if isinstance(given, str) else f"0x{number:X}"
    message = f"the CRC {typed} is {what} without its top bit{reflected}{taken}; give {remedy}"
    warnings.warn(message, PolarWarning, stacklevel=4)
