"""A user's file with two channels: one with noise, and one that only erases."""

from dataclasses import dataclass

import numpy as np

from circuits import Channel


@dataclass(frozen=True)
class Laplace(Channel):
    scale: float

    def transmit(self, codewords, rng):
        y = 1 - 2.0 * codewords + rng.laplace(0, self.scale, codewords.shape)
        return (abs(y + 1) - abs(y - 1)) / self.scale


@dataclass(frozen=True)
class Dropouts(Channel):
    """It erases neighbours in pairs."""

    chance: float

    erases = True

    def transmit(self, codewords, rng):
        lost = (rng.random((len(codewords), codewords.shape[1] // 2)) < self.chance).repeat(2, axis=1)
        return np.where(lost, 0, np.where(codewords, -np.inf, np.inf))
