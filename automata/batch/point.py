"""The error rates of one code on one channel."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from automata.model.decoding.registry import DEFAULT
from circuits.channels import Channel, Medium
from circuits.lengths.fitted import FittedCode, fit_keys


class FailingLeaf(NamedTuple):
    leaf: str  #: its path
    errors: int  #: in how many of the point's `errors` its receivers were the first to fail
    #: The logarithm of its Z, which may be too small for a double. It is None on a user's channel.
    log2_erasure: float | None
    copies: int

    @property
    def erasure(self) -> float | None:
        return None if self.log2_erasure is None else float(2**self.log2_erasure)


@dataclass(frozen=True)
class Point:
    """An estimate of the block error rate, with a 95% interval from `low` to `high`.

    >>> from automata.batch import error_rate
    >>> from circuits import Code
    >>> point = error_rate(Code("2FU"), 0.5, method="rare", seed=1)
    >>> point.block_error_rate, point.guessing_error_rate, point.first_failures[0].leaf
    (0.25, 0.125, '+')
    """

    erasure: float | None  #: None on a noisy channel
    method: str  #: "direct" or "rare"
    blocks: int  #: how many were drawn
    errors: int  #: how many failed; with "rare", how many were kept as a fair sample of failing blocks
    block_error_rate: float
    low: float
    high: float
    guessing_error_rate: float  #: the block error rate of a decoder that guesses each bit that it lacks
    union_bound: float | None  #: None but for successive cancellation on real ratios, on one of our channels
    log2_block_error_rate: float  #: still finite where the rate underflows to 0; −inf with no errors
    log2_union_bound: float | None
    length: int  #: how many bits are sent: N, or the E of a `FittedCode`
    bits: int
    seed: int
    reached: bool  #: whether the count reached its goal, rather than stopping at `max_blocks`
    first_failures: tuple[FailingLeaf, ...]  #: the leaves that fail first most often, if the decoder has such
    noise: Medium | None = None  #: the channel, unless it is the erasure channel
    decoder: str = DEFAULT
    bit_errors: int | None = None  #: how many message bits came out wrong, if they were counted
    bit_error_rate: float | None = None
    bit_low: float | None = None  #: the ends of its 95% interval
    bit_high: float | None = None
    mean_passes: float | None = None  #: over all blocks, for a decoder that passes again
    fitted: FittedCode | None = field(default=None, repr=False)  #: the code, if it is one of any length

    @property
    def channel(self) -> Channel | float:
        """The channel, or for the erasure channel its Z."""
        return (self.noise and self.noise.given) or self.erasure or 0.0

    def as_dict(self) -> dict[str, Any]:
        """What `sweep --json` prints for this point."""
        plain = {
            name: None if value == -math.inf else value
            for name, value in vars(self).items()
            if name not in ("noise", "fitted")
            and (self.bit_errors is not None or not name.startswith("bit_"))
            if name != "mean_passes" or value is not None
        }
        plain |= fit_keys(self.fitted) if self.fitted else {}
        leaves = [{**leaf._asdict(), "erasure": leaf.erasure} for leaf in self.first_failures]
        return (self.noise.keys if self.noise else {"channel": "bec"}) | plain | {"first_failures": leaves}
