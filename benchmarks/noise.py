"""Noisy channels beside komm, in processor time on one core: python -m benchmarks noise

komm has only the exact rule. A sweep sends zeros and needs no feedback; for bit errors, only the blocks that
fail are sent again with random messages.
"""

import math
from functools import partial

import numpy as np

from automata.batch import decode, encode
from automata.batch.kernels.draws.gaussian import fill_gaussian
from automata.batch.kernels.draws.randomness import stream
from benchmarks.measure import report
from benchmarks.peer import Trial, compare, decoding, komm_decodes, komm_encodes, sweeping
from circuits import Code
from circuits.channels import AWGN, BSC, Floats

CHANNEL = AWGN(ebn0=2).at_rate(0.5)
CODE = Code.classical(1024, 512, CHANNEL)
BLOCKS = 2000  # in a call of a decoder


def through_the_channel(codewords: np.ndarray, random: np.random.Generator) -> Floats:
    noise = CHANNEL.sigma * random.standard_normal(codewords.shape)
    return (1.0 - 2.0 * codewords + noise) * 2 / CHANNEL.sigma**2


def komm_sweeps(random: np.random.Generator) -> tuple[int, int]:
    messages = random.integers(2, size=(BLOCKS, CODE.bits))
    ratios = through_the_channel(komm_encodes(CODE, messages), random)
    return BLOCKS, int((komm_decodes(CODE, ratios) != messages).any(axis=1).sum())


def sent(order: str) -> tuple[Floats, np.ndarray]:
    random = np.random.default_rng(1)
    messages = random.integers(2, size=(BLOCKS, CODE.bits)).astype(np.uint8)
    return through_the_channel(encode(CODE, messages, order=order), random), messages


def ours(order: str, exact: bool = False) -> Trial:
    return decoding(partial(decode, CODE, soft=True, order=order, exact=exact), *sent(order))


def count_tails(rounds: int = 2**14) -> None:
    values, state, seen = np.empty(2**18), stream(1), dict.fromkeys((4.0, 5.0, 5.5, 6.0), 0)
    print(f"The tails of {rounds * len(values):,} Gaussian values: standard errors from the expected count")
    for _ in range(rounds):
        fill_gaussian(values, 0.0, 1.0, state)
        far = values[np.abs(values, out=values) > min(seen)]
        for edge in seen:
            seen[edge] += int(np.count_nonzero(far > edge))
    for edge, count in seen.items():
        expected = rounds * len(values) * math.erfc(edge / math.sqrt(2))
        what = f"past {edge:g} standard deviations: {count:,}, where {expected:,.0f} are expected"
        report(what, abs(count - expected) / math.sqrt(expected), most=3.5)


def main() -> None:
    print("Sweeps: speed over komm's encoder, noise and decoder")
    compare(
        partial(komm_sweeps, np.random.default_rng(1)),
        {
            "a sweep": (sweeping(CODE, CHANNEL, 200_000), 120),
            "with bit errors": (sweeping(CODE, CHANNEL, 100_000, bit_errors=True), None),
            "on a BSC with p = 0.06": (sweeping(CODE, BSC(0.06), 100_000), None),
        },
    )
    print(f"Decoding {BLOCKS:,} blocks in a call: speed over komm's decoder")
    compare(
        decoding(partial(komm_decodes, CODE), *sent("natural")),
        {
            "`decode`": (ours("paper"), 60),
            "in the natural order": (ours("natural"), 60),
        },
    )
    count_tails()
