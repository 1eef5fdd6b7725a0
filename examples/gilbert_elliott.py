"""Bursts of erasures, after Gilbert and Elliott: a Markov chain whose bad state erases every symbol."""

from dataclasses import dataclass

import numpy as np

from automata.sweeps import sweep
from circuits import Channel, Code


@dataclass(frozen=True)
class GilbertElliott(Channel):
    loss: float  # the share of the symbols that are erased, up to burst / (burst + 1)
    burst: float  # the mean length of a burst, at least 1

    erases = symmetric = True
    order = "natural"  # on a channel with memory, it matters which symbols are neighbours

    def transmit(self, codewords, rng):
        ends = 1 / self.burst
        starts = ends * self.loss / (1 - self.loss)
        coins = rng.random(codewords.shape)
        bad = coins < self.loss  # each block starts in the steady state
        for i in range(1, codewords.shape[1]):
            bad[:, i] = coins[:, i] < np.where(bad[:, i - 1], 1 - ends, starts)
        return np.where(bad, 0, np.where(codewords, -np.inf, np.inf))


if __name__ == "__main__":
    code = Code.classical(256, 128, channel=GilbertElliott(0.2, burst=4))
    print(code.sampling)
    channels = [GilbertElliott(0.2, burst) for burst in (8, 4, 2)]
    for channel, point in zip(channels, sweep(code, channels=channels, seed=1), strict=True):
        print(f"{channel}: the block error rate is {point.block_error_rate:.2g}")
