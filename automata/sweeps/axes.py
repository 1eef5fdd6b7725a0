"""What a sweep varies. All that tells one kind of channel from another in a sweep or a plot is here."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from circuits.channels import AWGN, BSC, Channel, Noise, at_rate, capacity
from circuits.support.text import values
from circuits.support.text.words import abridge


class Axis(NamedTuple):
    key: str  #: its option, its key in JSON and its column
    kind: str  #: of channel
    symbol: str
    title: str
    prefix: str  #: of the names of saved failures
    read: Callable[[float | str, str], float]
    channel: Callable[[float], Channel]
    ends: tuple[float, float]  #: the worst level and the best
    unit: str = ""

    @property
    def heading(self) -> str:
        return self.symbol + (f" ({self.unit})" if self.unit else "")

    def say(self, levels: Iterable[float]) -> str:
        """
        >>> EBN0.say([1, 2.5]), ERASURE.say([0.3])
        ('Eb/N0 = 1, 2.5 dB', 'Z = 0.3')
        """
        return f"{self.symbol} = {abridge(', '.join(f'{level:g}' for level in levels))} {self.unit}".rstrip()

    def level(self, channel: Channel) -> float:
        return float(getattr(channel, self.key) if isinstance(channel, Noise) else channel)

    def shannon_limit(self, rate: float) -> float:
        """The level at which the capacity is this rate, which lies strictly between 0 and 1.

        >>> [round(axis.shannon_limit(0.5), 3) for axis in AXES.values()]
        [0.5, 0.11, 0.187, -2.823]
        """
        worse, better = self.ends
        for _ in range(50):
            middle = (worse + better) / 2
            too_low = capacity(at_rate(self.channel(middle), rate)) < rate
            worse, better = (middle, better) if too_low else (worse, middle)
        return better


def _decibels(key: str, symbol: str) -> Axis:
    def channel(level: float) -> AWGN:
        return AWGN(**{key: level})

    ends = (-values.MOST_DECIBELS, values.MOST_DECIBELS)
    return Axis(key, AWGN.kind, symbol, f"{symbol} (dB)", key[:2], values.decibels, channel, ends, "dB")


ERASURE = Axis("erasure", "bec", "Z", "erasure probability Z", "z", values.probability, float, (1, 0))
CROSSOVER = Axis("crossover", BSC.kind, "p", "crossover probability p", "p", values.crossover, BSC, (0.5, 0))
EBN0, ESN0 = _decibels("ebn0", "Eb/N0"), _decibels("esn0", "Es/N0")
AXES = {axis.key: axis for axis in (ERASURE, CROSSOVER, EBN0, ESN0)}

#: The other figure of the same noise, which the code's rate gives.
TWINS = {EBN0: ESN0, ESN0: EBN0}
