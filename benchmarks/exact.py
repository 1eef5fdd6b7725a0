"""The exact rule beside komm, in processor time on one core: python -m benchmarks exact"""

from functools import partial

import numpy as np

from benchmarks.noise import BLOCKS, CHANNEL, CODE, komm_sweeps, ours, sent
from benchmarks.peer import compare, decoding, komm_decodes, sweeping
from circuits.channels import BSC


def main() -> None:
    print("Sweeps with the exact rule: speed over komm's encoder, noise and decoder")
    compare(
        partial(komm_sweeps, np.random.default_rng(1)),
        {
            "a sweep": (sweeping(CODE, CHANNEL, 100_000, exact=True), 30),
            "on a BSC with p = 0.06": (sweeping(CODE, BSC(0.06), 50_000, exact=True), None),
        },
    )
    print(f"Decoding {BLOCKS:,} blocks in a call with the exact rule: speed over komm's decoder")
    compare(
        decoding(partial(komm_decodes, CODE), *sent("natural")),
        {"`decode`": (ours("paper", exact=True), 30)},
    )
