"""BPSK with Rayleigh fading, where each symbol has its own gain and the receiver knows it."""

from dataclasses import dataclass

from automata.sweeps import sweep
from circuits import Channel, Code


@dataclass(frozen=True)
class Rayleigh(Channel):
    esn0: float  # the mean Es/N0, in dB

    def transmit(self, codewords, rng):
        variance = 0.5 / 10 ** (self.esn0 / 10)
        gain = rng.rayleigh(0.5**0.5, codewords.shape)  # its mean square is 1
        y = gain * (1 - 2 * codewords) + rng.normal(0, variance**0.5, codewords.shape)
        return 2 * gain * y / variance


if __name__ == "__main__":
    code = Code.classical(256, 128, channel=Rayleigh(2))
    print(code.sampling)
    channels = [Rayleigh(esn0) for esn0 in (0, 1, 2)]
    for channel, point in zip(channels, sweep(code, channels=channels, seed=1), strict=True):
        print(f"{channel}: the block error rate is {point.block_error_rate:.2g}")
