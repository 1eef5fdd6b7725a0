"""The error and the cost of Z on noisy channels: python -m benchmarks design"""

import numpy as np

from benchmarks.measure import report, seconds
from circuits import AWGN, BSC
from circuits.channels import Channels, Noise
from circuits.channels.evolution import EVOLVED_DEPTH, PARTS, Evolution, NoisyChannels

_LEAST = 1e-12  # of min(Z, 1 − Z), for a leaf whose relative error counts


def leaves(noise: Noise, depth: int, evolution: Evolution) -> Channels:
    row = NoisyChannels.of(noise, evolution=evolution)
    for _ in range(depth):
        row = row.children()
    return row


def compare(noise: Noise, depth: int, finer: Evolution, most: float | None = None) -> None:
    ours, theirs = leaves(noise, depth, Evolution(noise)), leaves(noise, depth, finer)
    off = 100 * np.abs(np.exp2(np.minimum(ours.log2_y - theirs.log2_y, 100)) - 1)[theirs.y > _LEAST]
    print(f"N = 2^{depth} at {noise.setting}")
    if len(off):
        report(f"min(Z, 1 − Z) above {_LEAST:g}: largest error, %", float(off.max()), most=most)
        report("  median, %", float(np.median(off)))
    report(
        "its logarithm, at any leaf: largest error, %", 100 * np.abs(ours.log2_y / theirs.log2_y - 1).max()
    )
    best = np.argsort(theirs.log2_erasure)
    if bits := int(np.searchsorted(np.cumsum(theirs.erasure[best]), 1e-3)):
        chosen = np.argsort(ours.log2_erasure)[:bits]
        report(
            f"of the {bits:,} leaves that meet 1e-3: chosen otherwise", len(np.setdiff1d(chosen, best[:bits]))
        )
        if bound := theirs.erasure[chosen].sum():
            report("  their union bound over its finer value", ours.erasure[chosen].sum() / bound)


def main() -> None:
    usual = BSC(0.11), AWGN(esn0=-2.82)
    for depth in (8, 10, EVOLVED_DEPTH, 20):
        took = seconds(lambda depth=depth: leaves(usual[1], depth, Evolution(usual[1])), 1)
        report(f"every Z at N = 2^{depth}: seconds", took)
    print("\nDensity evolution, against three times as many parts")
    for noise in (*usual, BSC(0.001), BSC(0.4), AWGN(esn0=5), AWGN(esn0=40)):
        finer = Evolution(noise, parts=3 * PARTS)
        compare(noise, 8, finer, most=1)
        compare(noise, EVOLVED_DEPTH, finer)
    print("\nThe Gaussian approximation, against density evolution all the way")
    for noise in usual:
        compare(noise, 16, Evolution(noise, depth=16))
