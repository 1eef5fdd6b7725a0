"""The error rates of one code on one channel."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NamedTuple


class FailingLeaf(NamedTuple):
    leaf: str  #: its path
    errors: int  #: in how many of the point's `errors` its receivers were the first to fail
    log2_erasure: float  #: the logarithm of its Z, which may be too small for a double
    copies: int

    @property
    def erasure(self) -> float:
        return float(2**self.log2_erasure)


@dataclass(frozen=True)
class Point:
    """An estimate of the block error rate, with a 95% interval from `low` to `high`.

    >>> from automata.batch import error_rate
    >>> from circuits import Code
    >>> point = error_rate(Code("2FU"), 0.5, method="rare", seed=1)
    >>> point.block_error_rate, point.guessing_error_rate, point.first_failures[0].leaf
    (0.25, 0.125, '+')
    """

    erasure: float
    method: str  #: "direct" or "rare"
    blocks: int  #: how many were drawn
    errors: int  #: how many failed; with "rare", how many were kept as a fair sample of failing blocks
    block_error_rate: float
    low: float
    high: float
    guessing_error_rate: float  #: the block error rate of a decoder that guesses each bit that it lacks
    union_bound: float
    log2_block_error_rate: float  #: still finite where the rate underflows to 0; −inf with no errors
    log2_union_bound: float
    length: int
    bits: int
    seed: int
    reached: bool  #: whether the count reached its goal, rather than stopping at `max_blocks`
    first_failures: tuple[FailingLeaf, ...]  #: the leaves that fail first most often

    def as_dict(self) -> dict[str, Any]:
        """What `sweep --json` prints for this point."""
        plain = {name: None if value == -math.inf else value for name, value in vars(self).items()}
        return plain | {
            "first_failures": [{**leaf._asdict(), "erasure": leaf.erasure} for leaf in self.first_failures],
        }
