"""How far the reproduction goes, and the results that several of its sections share."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from circuits import Code, StoppingTime, stopping_time
from circuits.support.text.values import GOLDEN


@dataclass(frozen=True)
class Study:
    """Everything is on the paper's channel, with ε = 2^(−n/5)."""

    exact_depth: int = 32  #: the last n with an exact E[τ]
    noisy_depth: int = 27  #: the last n of the three channels
    samples: int = 100_000  #: walks for each sampled mean of τ
    code_depth: int = 20  #: the last n whose tree is built, timed and measured
    automata_depth: int = 13  #: the last n that is timed in the automata
    automata_bits: int = 512  #: the least that is sent through them: they are a thousand times slower
    timing_rounds: int = 10  #: of the paper's 1 Mibit at every n; the quickest counts
    tradeoff_depths: tuple[int, ...] = (8, 12, 16)  #: the n at which the cheapest trees are searched for
    tradeoff_rates: int = 10  #: the points of each of their curves
    seed: int = 1

    @cached_property
    def exact(self) -> list[StoppingTime]:
        return [stopping_time(GOLDEN, n) for n in range(self.exact_depth + 1)]

    @cached_property
    def codes(self) -> list[Code]:
        return [Code.grow(GOLDEN, n) for n in range(self.code_depth + 1)]


QUICK: dict[str, Any] = {
    "exact_depth": 25,
    "noisy_depth": 20,
    "samples": 10_000,
    "code_depth": 14,
    "automata_depth": 9,
    "automata_bits": 32,
    "timing_rounds": 1,
    "tradeoff_depths": (8, 10),
    "tradeoff_rates": 5,
}
