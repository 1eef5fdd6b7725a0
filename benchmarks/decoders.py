"""Lists and unknowns beside komm, in processor time on one core: python -m benchmarks decoders

`decode` keeps the full list for every block. A sweep also draws the noise and the messages, which komm is
spared here.
"""

from functools import partial

import numpy as np

from automata.batch import ERASED, decode, encode
from benchmarks.peer import Trial, compare, decoding, komm_decodes, sweeping
from circuits import Code
from circuits.channels import AWGN

NOISE = AWGN(ebn0=2).at_rate(496 / 1024)
ERASURE = 0.4
BLOCKS = 2000  # in a call of a decoder


def lists(random: np.random.Generator) -> None:
    print("Lists with `crc16` at Eb/N0 = 2 dB: speed over komm's plain decoder")
    code = Code.classical(1024, 512, NOISE)
    messages = random.integers(2, size=(BLOCKS, 496), dtype=np.uint8)
    signal = 1.0 - 2.0 * encode(code, messages, order="natural", crc="crc16")
    ratios = (signal + NOISE.sigma * random.standard_normal(signal.shape)) * 2 / NOISE.sigma**2

    def listing(size: int, blocks: int, exact: bool = False) -> Trial:
        decoder = partial(decode, code, soft=True, order="natural", list_size=size, crc="crc16", exact=exact)
        return decoding(decoder, ratios, messages[:blocks])

    sweep = partial(sweeping, code, NOISE, 10_000, list_size=8, crc="crc16")
    compare(
        decoding(partial(komm_decodes, code), ratios, messages),
        {
            "`decode` with a list of 8": (listing(8, BLOCKS), 4),
            "of 32": (listing(32, 300), None),
            "of 128": (listing(128, 50), None),
            "of 8, with the exact rule": (listing(8, 50, exact=True), None),
            "a sweep with a list of 8": (sweep(), None),
            "the same, adaptive": (sweep(adaptive=True), None),
        },
    )


def unknowns(random: np.random.Generator) -> None:
    print(f"`ml` at Z = {ERASURE}: speed over komm's plain decoder")
    code = Code.classical(1024, 512, ERASURE)
    messages = random.integers(2, size=(BLOCKS, 512), dtype=np.uint8)
    codewords = encode(code, messages, order="natural")
    symbols = np.where(random.random(codewords.shape) < ERASURE, np.uint8(ERASED), codewords)
    ratios, best = np.array([20.0, -20.0, 0.0])[symbols], partial(decode, code, order="natural", decoder="ml")
    compare(
        decoding(partial(komm_decodes, code), ratios, messages),
        {
            "`decode`": (decoding(best, symbols, messages), 30),
            "a direct sweep": (sweeping(code, ERASURE, 20_000, decoder="ml", method="direct"), 30),
        },
    )


def main() -> None:
    lists(np.random.default_rng(1))
    unknowns(np.random.default_rng(1))
