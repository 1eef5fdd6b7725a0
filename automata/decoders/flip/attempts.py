"""The decisions in order of doubt, and which of them the passes have inverted."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class Attempts:
    """What the passes of one run have tried. A *bit* is the number of a utilized receiver, from the top.

    >>> attempts = Attempts(heard=(-3.0, 0.5, math.inf, -1.0), decisions=("1001", "1101"))
    >>> attempts.order, attempts.tried, attempts.upcoming, attempts.first_error("1000")
    ((1, 3, 0), (1,), 3, 3)
    """

    heard: tuple[float, ...] = ()  #: the K ratios of the first pass
    decisions: tuple[str, ...] = ()  #: the K bits of each pass
    winner: int | None = None  #: the pass that satisfied the CRC
    implied: tuple[int, ...] = ()  #: the parity-check bits, which are not decided and so never inverted

    @cached_property
    def order(self) -> tuple[int, ...]:
        """The bits from the smallest |L| upward, and equal ones from the top. A sure one is in no doubt."""
        doubts = sorted((abs(ratio), bit) for bit, ratio in enumerate(self.heard) if math.isfinite(ratio))
        return tuple(bit for _, bit in doubts if bit not in self.implied)

    @property
    def tried(self) -> tuple[int, ...]:
        """The bit that each pass after the first has inverted."""
        return self.order[: max(len(self.decisions) - 1, 0)]

    @property
    def upcoming(self) -> int | None:
        """The bit that the next pass would invert, or None if no doubt is left."""
        place = len(self.decisions) - 1
        return self.order[place] if 0 <= place < len(self.order) else None

    def first_error(self, sent_bits: str) -> int | None:
        """The topmost wrong decision of the first pass. No other flip than this one can mend that pass."""
        pairs = enumerate(zip(self.decisions[0], sent_bits, strict=True))
        return next((bit for bit, (got, sent) in pairs if got != sent), None)
