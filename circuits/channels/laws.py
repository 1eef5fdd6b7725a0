"""The laws of the log-likelihood ratio that arrives when 0 is sent through a memoryless symmetric channel.

A channel that has one of these laws gets the compiled draws of the batch engine. Any other is drawn by its
own `transmit`.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from circuits.channels.rows import Floats


class Struck(NamedTuple):
    """The ratio is `size`, except with this `chance`. It is then 0 if the channel `erases`, or else −size."""

    chance: float
    size: float
    erases: bool

    def draw(self, shape: tuple[int, ...], rng: np.random.Generator) -> Floats:
        return np.where(rng.random(shape) < self.chance, 0.0 if self.erases else -self.size, self.size)


class Normal(NamedTuple):
    """The ratio is Gaussian, and its variance is twice its `mean`."""

    mean: float
    level: float  #: the channel's own figure, which tells its random stream from those of other channels

    @property
    def deviation(self) -> float:
        return math.sqrt(2 * self.mean)

    def draw(self, shape: tuple[int, ...], rng: np.random.Generator) -> Floats:
        return rng.normal(self.mean, self.deviation, shape)


Law = Struck | Normal


def information(size: Any) -> Any:
    """The capacity in bits of a BSC whose log-likelihood ratios have this finite size."""
    small = np.minimum(size, 1) / 2
    weak = small * np.tanh(small) - np.log1p(2 * np.sinh(small / 2) ** 2)
    odds = np.exp(-size)
    strong = math.log(2) - np.log1p(odds) - size * odds / (1 + odds)
    return np.where(size < 1, weak, strong) / math.log(2)
