"""How blocks are decoded, and what is counted in them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from circuits.analysis.crc import Crc


@dataclass(frozen=True)
class Decoding:
    """The choices of a sweep that belong to neither the code nor the channel."""

    exact: bool = False  #: the exact rule 1, where the default is min-sum
    bit_errors: bool = False  #: send random messages through the real decoder, and count the wrong bits
    systematic: bool = False  #: those bits, and a CRC, are read off the codeword
    decoder: Literal["sc", "ml"] = "sc"
    list_size: int | None = None  #: None for plain successive cancellation; at least 1 with a CRC
    crc: Crc | None = None
    adaptive: bool = False  #: try lists of 1, 2, 4, … and stop at the first in which a path passes the CRC

    @property
    def name(self) -> str:
        """The decoder in a few lower-case words, as a sweep's file and a plot's legend give it."""
        words = [f"list{self.list_size}" if self.list_size else self.decoder]
        words += [str(self.crc).lower()] * (self.crc is not None)
        return " ".join(words + [name for name in ("adaptive", "exact", "systematic") if getattr(self, name)])
