"""16-QAM with Gray labels in Gaussian noise. Two of a symbol's four bits are the better protected."""

from dataclasses import dataclass

import numpy as np

from automata.sweeps import sweep
from circuits import Channel, Code

# Each axis of a symbol carries two bits. These are its levels for 00, 01, 10 and 11, so that Es = 1.
LEVELS = np.array([3, 1, -3, -1]) / 10**0.5


@dataclass(frozen=True)
class Qam16(Channel):
    esn0: float  # Es/N0 for a symbol of four bits, in dB

    order = "natural"

    def transmit(self, codewords, rng):
        n0 = 10 ** (-self.esn0 / 10)
        sent = LEVELS[2 * codewords[:, 0::2] + codewords[:, 1::2]]
        y = sent + rng.normal(0, (n0 / 2) ** 0.5, sent.shape)
        l00, l01, l10, l11 = (-((y - level) ** 2) / n0 for level in LEVELS)
        first = np.logaddexp(l00, l01) - np.logaddexp(l10, l11)
        second = np.logaddexp(l00, l10) - np.logaddexp(l01, l11)
        return np.stack([first, second], axis=2).reshape(codewords.shape)


if __name__ == "__main__":
    code = Code.classical(256, 128, channel=Qam16(8))
    print(code.sampling)
    channels = [Qam16(esn0) for esn0 in (6, 7, 8)]
    for channel, point in zip(channels, sweep(code, channels=channels, seed=1), strict=True):
        print(f"{channel}: the block error rate is {point.block_error_rate:.2g}")
