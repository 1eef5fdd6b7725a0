"""The modulation of another tool's results, and how it compares with the BPSK that a sweep sends."""

from __future__ import annotations

import math
from typing import NamedTuple

from circuits.support.text.words import abridge


class Modulation(NamedTuple):
    name: str  #: empty where a file only shows that a symbol carries several bits
    bits: int | None  #: for each symbol

    @classmethod
    def of(cls, kind: str, bits: int | None) -> Modulation:
        """Find the modulation from AFF3CT's modem type, which may be empty, and its bits per symbol.

        >>> [Modulation.of(*each).name for each in [("PAM", 1), ("QAM", 2), ("PSK", 3), ("OOK", 1)]]
        ['BPSK', 'QPSK', '8-PSK', 'OOK']
        """
        if kind in ("BPSK", "BPSK_FAST") or (kind in ("", "PAM", "PSK") and bits == 1):
            return BPSK
        if kind in ("QPSK", "4-QAM") or (kind in ("QAM", "PSK") and bits == 2):
            return QPSK
        sized = kind in ("PAM", "PSK", "QAM") and bits and bits <= 16
        return cls(f"{2**bits}-{kind}" if sized and bits else abridge(kind), bits)

    @property
    def is_binary(self) -> bool:
        """Whether each bit meets the channel that BPSK gives it. QPSK is two such channels side by side."""
        return self in (BPSK, QPSK)

    @property
    def shift(self) -> float:
        """What turns its Es/N0, in dB, into that of BPSK on the same channel."""
        return -10 * math.log10(2) if self == QPSK else 0.0

    def __str__(self) -> str:
        return self.name or f"{self.bits or 'several'} bits a symbol"


BPSK, QPSK = Modulation("BPSK", 1), Modulation("QPSK", 2)
