"""The noisy channels, as values: the binary symmetric channel, and BPSK in Gaussian noise."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np

from circuits.support.errors import InputError, quote
from circuits.support.text import values


@dataclass(frozen=True, init=False)
class BSC:
    """The binary symmetric channel, which flips each bit with the chance `crossover`, from 0 to 1/2.

    >>> channel = BSC("11%")
    >>> channel, round(channel.capacity, 4), round(channel.bhattacharyya, 4)
    (BSC(crossover=0.11), 0.5001, 0.6258)
    """

    crossover: float
    kind: ClassVar[str] = "bsc"

    def __init__(self, crossover: float | str) -> None:
        object.__setattr__(self, "crossover", values.crossover(crossover))

    @property
    def unit(self) -> float:
        """ln((1 − p)/p), the size of every log-likelihood ratio that arrives."""
        p = self.crossover
        if p == 0:
            return math.inf
        return math.log1p((1 - 2 * p) / p) if p > 0.25 else math.log1p(-p) - math.log(p)

    @property
    def capacity(self) -> float:
        """I(W), in bits."""
        return float(information(self.unit)) if self.crossover else 1.0

    @property
    def bhattacharyya(self) -> float:
        """Z = 2·√(p·(1 − p))."""
        return 2 * math.sqrt(self.crossover * (1 - self.crossover))

    @property
    def keys(self) -> dict[str, Any]:
        """What JSON says of it."""
        return {"channel": self.kind, "crossover": self.crossover}

    def at_rate(self, rate: float | Fraction) -> BSC:
        """Itself: it does not depend on the code."""
        return self

    @property
    def setting(self) -> str:
        return f"p = {self.crossover:.6g}"

    def __str__(self) -> str:
        return f"a binary symmetric channel with {self.setting}"


@dataclass(frozen=True, init=False, repr=False)
class AWGN:
    """BPSK in Gaussian noise, given in dB for each channel use (`esn0`) or for each message bit (`ebn0`).

    Es/N0 = R·Eb/N0, so one gives the other once a code's rate is known.

    >>> AWGN(ebn0=2).at_rate(1)
    AWGN(ebn0=2.0, esn0=2.0)
    >>> round(AWGN(ebn0=0.187).at_rate(0.5).capacity, 4), round(AWGN(esn0=0).sigma, 4)
    (0.5, 0.7071)
    """

    ebn0: float | None
    esn0: float | None
    kind: ClassVar[str] = "awgn"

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

    @property
    def keys(self) -> dict[str, Any]:
        """What JSON says of it."""
        return {"channel": self.kind, "ebn0": self.ebn0, "esn0": self.esn0}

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


Noise = BSC | AWGN

#: A plain number is the Z of an erasure channel.
Channel = float | Noise


def read_channel(value: Channel | str, name: str = "erasure") -> Channel:
    """A noisy channel as it is, and anything else as the Z of an erasure channel.

    >>> read_channel("35%"), read_channel(BSC(0.1))
    (0.35, BSC(crossover=0.1))
    """
    return value if isinstance(value, Noise) else values.probability(value, name)


def noise_of(channel: Channel) -> Noise | None:
    """The channel itself, or None for the erasure channel."""
    return channel if isinstance(channel, Noise) else None


def channel_argument(channel: Channel) -> dict[str, Any]:
    """The keyword under which a block takes this channel.

    >>> channel_argument(0.25), channel_argument(BSC(0.1))
    ({'erasure': 0.25}, {'channel': BSC(crossover=0.1)})
    """
    return {"channel" if isinstance(channel, Noise) else "erasure": channel}


def at_rate(channel: Channel | str, rate: float | Fraction) -> Channel:
    """Any channel, as a code of this rate meets it."""
    return channel.at_rate(rate) if isinstance(channel, Noise) else values.probability(channel)


def require_no_rate(channel: Channel, work: str, instead: str = "Es/N0 (esn0)") -> None:
    """Refuse Eb/N0 for `work` whose outcome is the rate."""
    if isinstance(channel, AWGN) and channel.esn0 is None:
        raise InputError(f"Eb/N0 depends on the rate, which is not known before {work}; give {instead}")


def channel_of(keys: Mapping[str, Any]) -> Channel:
    """The channel that these keys of JSON describe. With no `channel` it is the erasure channel.

    >>> channel_of(AWGN(esn0=1).keys), channel_of({"erasure": 0.25})
    (AWGN(esn0=1.0), 0.25)
    """
    kind = keys.get("channel") or "bec"
    values.choice(kind, "channel", "bec", BSC.kind, AWGN.kind)
    if kind == AWGN.kind:
        return AWGN(ebn0=keys.get("ebn0"), esn0=keys.get("esn0"))
    name = "crossover" if kind == BSC.kind else "erasure"
    if keys.get(name) is None:
        raise InputError(f"the channel {kind} needs its {name}")
    return BSC(keys[name]) if kind == BSC.kind else values.probability(keys[name])


def information(size: Any) -> Any:
    """The capacity in bits of a BSC whose log-likelihood ratios have this finite size."""
    small = np.minimum(size, 1) / 2
    weak = small * np.tanh(small) - np.log1p(2 * np.sinh(small / 2) ** 2)
    odds = np.exp(-size)
    strong = math.log(2) - np.log1p(odds) - size * odds / (1 + odds)
    return np.where(size < 1, weak, strong) / math.log(2)
