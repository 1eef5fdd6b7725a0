"""BPSK in additive white Gaussian noise (AWGN)."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from circuits.channels.base import Axis
from circuits.channels.densities import Mixtures
from circuits.channels.evolution import Evolved
from circuits.channels.laws import Normal, information
from circuits.channels.rows import Channels
from circuits.support.errors import InputError, quote
from circuits.support.text import values


def _decibels(key: str, symbol: str, per: str, example: str, levels: str) -> Axis:
    return Axis(
        key,
        "awgn",
        lambda level: AWGN(**{key: level}),
        values.decibels,
        symbol=symbol,
        title=f"{symbol} (dB)",
        ends=(-values.MOST_DECIBELS, values.MOST_DECIBELS),
        metavar="DB",
        help=f"Add Gaussian noise: {symbol}, per {per}.",
        sweep_help=f"Add Gaussian noise, by {symbol} in dB: {levels}.",
        menu=f"Gaussian, by {symbol}",
        example=example,
        prefix=key[:2],
        unit="dB",
    )


@dataclass(frozen=True, init=False, repr=False)
class AWGN(Evolved):
    """BPSK in additive white Gaussian noise.

    Give one of the two ratios. Since Es/N0 = R·Eb/N0, the rate of the code gives the other. The attributes
    below need Es/N0, so they raise `InputError` on a channel that was given only Eb/N0.

    Args:
        ebn0: Eb/N0, the signal-to-noise ratio per message bit, in dB.
        esn0: Es/N0, the signal-to-noise ratio per channel use, in dB.

    Attributes:
        sigma: The standard deviation of the noise on a signal of ±1.
        capacity: The capacity I(W), in bits.
        bhattacharyya: The Bhattacharyya parameter Z = exp(−Es/N0).

    Raises:
        InputError: Neither ratio is given, or one is out of range.

    Examples:
        >>> channel = AWGN(esn0=0)
        >>> round(channel.sigma, 4), round(channel.capacity, 4)
        (0.7071, 0.7215)
    """

    ebn0: float | None
    esn0: float | None
    kind = "awgn"
    axes = (
        _decibels("ebn0", "Eb/N0", "message bit", "2", "1:4:0.5"),
        _decibels("esn0", "Es/N0", "channel use", "-1", "-2:1:0.5"),
    )

    def __init__(self, *, ebn0: float | str | None = None, esn0: float | str | None = None) -> None:
        if ebn0 is None and esn0 is None:
            raise InputError("Gaussian noise takes ebn0 or esn0, in dB, such as AWGN(ebn0=2)")
        # With both, one was derived through a rate, which may take it past the range of typed values.
        most = values.MOST_DECIBELS * (1 if ebn0 is None or esn0 is None else 3)
        for name, value in (("ebn0", ebn0), ("esn0", esn0)):
            object.__setattr__(self, name, None if value is None else values.decibels(value, name, most))
        if self.ebn0 is not None and self.esn0 is not None and self.esn0 > self.ebn0:
            raise InputError("esn0 is above ebn0, which no rate allows; give only one of them")

    def at_rate(self, rate: float | Fraction) -> AWGN:
        """This noise for a code of this rate, with both figures. Where Es/N0 is known, it stays."""
        if not 0 <= rate <= 1:
            raise InputError(f"rate must be K/N, from 0 to 1; got {quote(rate)}")
        if rate == 0:
            if self.esn0 is None:
                raise InputError("Eb/N0 is for each message bit, and this code has none; give Es/N0 (esn0)")
            return AWGN(esn0=self.esn0)
        gap = 10 * math.log10(rate)
        if self.esn0 is None:
            assert self.ebn0 is not None
            return AWGN(ebn0=self.ebn0, esn0=self.ebn0 + gap)
        if self.ebn0 is not None and abs(self.ebn0 + gap - self.esn0) < 1e-9:
            return self
        return AWGN(ebn0=self.esn0 - gap, esn0=self.esn0)

    @property
    def snr(self) -> float:
        """Es/N0 as a plain ratio. What arrives has a mean of 4 times this, and a variance of 8 times."""
        if self.esn0 is None:
            raise InputError("Eb/N0 needs a code's rate, which is not known here; give Es/N0 (esn0) instead")
        return float(10 ** (self.esn0 / 10))

    @property
    def sigma(self) -> float:
        """The standard deviation of the noise on a signal of ±1."""
        return math.sqrt(0.5 / self.snr)

    @property
    def capacity(self) -> float:
        """I(W), in bits."""
        noise = np.linspace(-10, 10, 801)
        weights = np.exp(-(noise**2) / 2)
        ratios = 4 * self.snr + math.sqrt(8 * self.snr) * noise
        return min(1.0, float(weights @ information(np.abs(ratios)) / weights.sum()))

    @property
    def bhattacharyya(self) -> float:
        """Z = exp(−Es/N0)."""
        return math.exp(-self.snr)

    @classmethod
    def of_keys(cls, keys: Mapping[str, Any]) -> AWGN:
        return cls(ebn0=keys.get("ebn0"), esn0=keys.get("esn0"))

    @property
    def axis(self) -> Axis:
        """Where both figures are known, the one with fewer digits was typed, and the other came from it."""
        known = (axis for axis in self.axes if getattr(self, axis.key) is not None)
        return min(known, key=lambda axis: len(repr(getattr(self, axis.key))))

    def require_no_rate(self, work: str, instead: str = "") -> None:
        if self.esn0 is None:
            wanted = instead.format("esn0") or "Es/N0 (esn0)"
            raise InputError(f"Eb/N0 depends on the rate, which is not known before {work}; give {wanted}")

    @property
    def law(self) -> Normal:
        return Normal(4 * self.snr, self.esn0 or 0.0)

    def root(self) -> Channels:
        if self.bhattacharyya > 0.5:
            return Channels.one(-math.expm1(-self.snr), bad=True)
        exponent, rest = divmod(-self.snr / math.log(2), 1)
        return Channels.one(2**rest, bad=False, exponent=exponent)

    def mixture(self) -> Mixtures:
        return Mixtures.gaussian(np.array([self.snr]), 2048)

    @property
    def setting(self) -> str:
        known = (("Eb/N0", self.ebn0), ("Es/N0", self.esn0))
        first, *rest = (f"{name} = {value:.4g} dB" for name, value in known if value is not None)
        return first + "".join(f" ({each})" for each in rest)

    def __str__(self) -> str:
        return f"Gaussian noise at {self.setting}"

    def __repr__(self) -> str:
        known = (("ebn0", self.ebn0), ("esn0", self.esn0))
        return f"AWGN({', '.join(f'{name}={value!r}' for name, value in known if value is not None)})"
