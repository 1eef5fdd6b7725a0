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
    """An estimate of the block error rate (BLER) of one code and decoder on one channel.

    Attributes:
        channel: The channel, or for a BEC its erasure probability.
        erasure: The erasure probability Z, or None on any other channel than a BEC.
        decoder: The name of the decoder, with its settings.
        method: "direct" or "rare", as in `error_rate`.
        blocks: How many blocks were drawn.
        errors: How many failed. With "rare" all fail, and this many were kept as a fair sample.
        block_error_rate: The estimate. A bit that is lost to an erasure or a tie counts as an error.
        low: The lower end of its 95% confidence interval.
        high: The upper end of that interval.
        guessing_error_rate: The block error rate of a decoder that guesses each bit that it lacks.
        union_bound: The sum of Z over the information bits. It is None except for successive cancellation in
            floating point, on one of our channels.
        log2_block_error_rate: log₂ of the estimate, which stays finite where that underflows. It is −inf with
            no errors.
        log2_union_bound: log₂ of the union bound.
        length: How many bits are sent: N, or the E of a `FittedCode`.
        bits: K, the number of information bits.
        seed: The seed of the draws.
        reached: Whether the count reached its goal, rather than stopping at `max_blocks`.
        first_failures: The leaves that most often fail first. Each has `leaf`, `errors`, `copies`, `erasure`
            and `log2_erasure`.
        bit_errors: How many message bits came out wrong, or None if they were not counted.
        bit_error_rate: The bit error rate (BER).
        bit_low: The lower end of its 95% confidence interval.
        bit_high: The upper end of that interval.
        mean_passes: The mean number of passes over all blocks, if the decoder can make several.

    Examples:
        >>> from automata.batch import error_rate
        >>> from circuits import Code
        >>> point = error_rate(Code("2FU"), 0.5, method="rare", seed=1)
        >>> point.block_error_rate, point.guessing_error_rate, point.first_failures[0].leaf
        (0.25, 0.125, '+')
    """

    erasure: float | None
    method: str
    blocks: int
    errors: int
    block_error_rate: float
    low: float
    high: float
    guessing_error_rate: float
    union_bound: float | None
    log2_block_error_rate: float
    log2_union_bound: float | None
    length: int
    bits: int
    seed: int
    reached: bool
    first_failures: tuple[FailingLeaf, ...]
    noise: Medium | None = None  #: the channel, unless it is the erasure channel
    decoder: str = DEFAULT
    bit_errors: int | None = None
    bit_error_rate: float | None = None
    bit_low: float | None = None
    bit_high: float | None = None
    mean_passes: float | None = None
    fitted: FittedCode | None = field(default=None, repr=False)  #: the code, if it is one of any length

    @property
    def channel(self) -> Channel | float:
        """The channel, or for the erasure channel its Z."""
        return (self.noise and self.noise.given) or self.erasure or 0.0

    def as_dict(self) -> dict[str, Any]:
        """Convert the point to plain values.

        Returns:
            What `sweep --json` prints for this point.

        Examples:
            >>> from automata.batch import error_rate
            >>> from circuits import Code
            >>> error_rate(Code("2FU"), 0.5, method="rare", seed=1).as_dict()["block_error_rate"]
            0.25
        """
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
