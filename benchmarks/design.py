"""The error of Z on noisy channels: python -m benchmarks design

Up to N = 4,096, density evolution is held against itself with three times as many parts. Beyond, the Gaussian
approximation is held against density evolution to the last level, where the capacity is 1/2.
"""

import numpy as np

from benchmarks.measure import report
from circuits import AWGN, BSC
from circuits.channels import Channels
from circuits.channels.evolution import EVOLVED_DEPTH, PARTS, Evolution, Evolved, NoisyChannels

_LEAST = 1e-12  # of min(Z, 1 − Z), for a leaf whose relative error counts

MEASURES = (
    f"of min(Z, 1 − Z), where that is above {_LEAST:g}: at the median leaf, %",
    "at the worst leaf, %",
    "of its logarithm, at the worst of all leaves, %",
    "leaves that `--target 1e-3` chooses otherwise",
    "of their union bound, %",
)


def leaves(noise: Evolved, depth: int, evolution: Evolution) -> Channels:
    row = NoisyChannels.of(noise, evolution=evolution)
    for _ in range(depth):
        row = row.children()
    return row


def errors(noise: Evolved, depth: int, finer: Evolution) -> tuple[float, ...]:
    """One for each of `MEASURES`."""
    ours, theirs = leaves(noise, depth, Evolution(noise)), leaves(noise, depth, finer)
    off = np.abs(np.exp2(np.minimum(ours.log2_y - theirs.log2_y, 100)) - 1)[theirs.y > _LEAST]
    best = np.argsort(theirs.log2_erasure)
    bits = int(np.searchsorted(np.cumsum(theirs.erasure[best]), 1e-3))
    chosen = np.argsort(ours.log2_erasure)[:bits]
    bound = theirs.erasure[chosen].sum()
    return (
        100 * np.median(off) if len(off) else 0,
        100 * off.max(initial=0),
        100 * np.abs(ours.log2_y / theirs.log2_y - 1).max(),
        len(np.setdiff1d(chosen, best[:bits])),
        100 * abs(ours.erasure[chosen].sum() / bound - 1) if bound else 0,
    )


def compare(finer: dict[Evolved, Evolution], depth: int, most: float | None = None) -> None:
    print(f"The error at N = {2**depth:,}, on the worst of {len(finer)} channels")
    worst = np.max([errors(noise, depth, evolution) for noise, evolution in finer.items()], axis=0)
    for what, value in zip(MEASURES, worst, strict=True):
        report(what, float(value), most=most if what == MEASURES[1] else None)


def main() -> None:
    usual = BSC(0.11), AWGN(esn0=-2.82)
    extreme = BSC(0.001), BSC(0.4), AWGN(esn0=5), AWGN(esn0=40)
    finer = {noise: Evolution(noise, parts=3 * PARTS) for noise in (*usual, *extreme)}
    compare(finer, 8, most=1)
    compare(finer, EVOLVED_DEPTH)
    compare({noise: Evolution(noise, depth=16) for noise in usual}, 16)
