"""What a sweep adds to the time of a user's own channel."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from automata.batch import ERASED, decode, encode
from automata.sweeps import sweep
from benchmarks.measure import report, seconds
from circuits import Channel, Code

_SYMBOLS = 2**25  # in each measurement
_BATCH_SYMBOLS = 2**17  # few enough to stay in the cache, which is the quickest way to do it by hand


@dataclass(frozen=True)
class Gaussian(Channel):
    sigma: float

    def transmit(self, codewords: NDArray[Any], rng: np.random.Generator) -> NDArray[Any]:
        return (1 - 2.0 * codewords + rng.normal(0, self.sigma, codewords.shape)) * (2 / self.sigma**2)


@dataclass(frozen=True)
class Erasing(Channel):
    chance: float
    erases = True

    def transmit(self, codewords: NDArray[Any], rng: np.random.Generator) -> NDArray[Any]:
        return np.where(rng.random(codewords.shape) < self.chance, 0, np.where(codewords, -np.inf, np.inf))


def overhead(code: Code, channel: Channel) -> float:
    """The time of a sweep, over that of `encode`, the channel and `decode` on as many blocks."""
    blocks, step, rng = _SYMBOLS // code.length, _BATCH_SYMBOLS // code.length, np.random.default_rng(1)
    messages = rng.integers(0, 2, (step, code.bits), np.uint8)

    def alone() -> None:
        for _ in range(blocks // step):
            codewords = encode(code, messages)
            ratios = channel.transmit(codewords, rng)
            if channel.erases:
                decode(code, np.where(np.equal(ratios, 0), np.uint8(ERASED), codewords))
            else:
                decode(code, ratios, soft=True)

    def swept() -> None:
        (point,) = sweep(code, channels=[channel], max_blocks=blocks, max_errors=blocks, seed=1, workers=1)
        assert point.blocks == blocks

    return seconds(swept) / seconds(alone)


def main() -> None:
    for length in (64, 1024):
        code = Code.classical(length, length // 2)
        for channel in (Gaussian(0.7), Erasing(0.3)):
            what = f"N = {length}, {channel}: a sweep, over the channel, encode and decode alone"
            report(what, overhead(code, channel), most=1.3)
