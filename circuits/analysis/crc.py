"""Cyclic redundancy checks as 5G has them: no initial value, no reflection, the first bit highest."""

from __future__ import annotations

import operator
import re
from dataclasses import dataclass

from circuits.support.errors import InputError, quote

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


@dataclass(frozen=True)
class Crc:
    """A polynomial over GF(2), with its top bit.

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
        """From a name, or a polynomial: a number, or its digits after 0x or 0b.

        >>> Crc.of("CRC-11"), Crc.of(0xE21)
        (Crc.of('crc11'), Crc.of('crc11'))
        """
        if isinstance(given, Crc):
            return given
        if isinstance(given, str):
            text = given.strip().lower()
            if polynomial := NAMED.get(text.replace("crc-", "crc")):
                return cls(polynomial)
            if re.fullmatch("0x[0-9a-f]{1,16}|0b[01]{1,64}", text):
                return cls(int(text, 0))
        elif hasattr(type(given), "__index__") and getattr(given, "ndim", 0) == 0 and given is not True:
            return cls(operator.index(given))
        raise InputError(
            f"crc must be {', '.join(NAMED)} or a polynomial with its top bit, such as 0xE21; "
            f"got {quote(given)}"
        )

    @property
    def length(self) -> int:
        """How many bits it adds: the polynomial's degree."""
        return self.polynomial.bit_length() - 1

    @property
    def label(self) -> str:
        """For people, to whom a bare polynomial does not say what it is.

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

    def __str__(self) -> str:
        names = (name for name, polynomial in NAMED.items() if polynomial == self.polynomial)
        return next(names, f"{self.polynomial:#X}".replace("X", "x"))

    def __repr__(self) -> str:
        return f"Crc.of({str(self)!r})"
