"""Lists and unknowns beside komm, in processor time on one core: python -m benchmarks decoders"""

from collections.abc import Callable
from functools import partial

import numpy as np

from automata.batch import ERASED, decode, encode, error_rate
from benchmarks.noise import Trial, compare, komm_decodes
from circuits import Code
from circuits.channels import AWGN, Channel

NOISE = AWGN(ebn0=2).at_rate(496 / 1024)
ERASURE = 0.4
BLOCKS = 2000  # in a call of a decoder


def trial(decoder: Callable[[np.ndarray], np.ndarray], received: np.ndarray, messages: np.ndarray) -> Trial:
    blocks, bits = messages.shape
    return lambda: (blocks, int((decoder(received[:blocks])[:, :bits] != messages).any(axis=1).sum()))


def sweeping(code: Code, channel: Channel, blocks: int, **decoding: object) -> tuple[int, int]:
    point = error_rate(code, channel, max_errors=10**9, max_blocks=blocks, seed=1, **decoding)
    return point.blocks, point.errors


def lists(random: np.random.Generator) -> None:
    print(f"The (1024, 512) code with crc16 on {NOISE}")
    code = Code.classical(1024, 512, NOISE)
    messages = random.integers(2, size=(BLOCKS, 496), dtype=np.uint8)
    signal = 1.0 - 2.0 * encode(code, messages, order="natural", crc="crc16")
    ratios = (signal + NOISE.sigma * random.standard_normal(signal.shape)) * 2 / NOISE.sigma**2

    def listing(size: int, blocks: int, exact: bool = False) -> Trial:
        decoder = partial(decode, code, soft=True, order="natural", list_size=size, crc="crc16", exact=exact)
        return trial(decoder, ratios, messages[:blocks])

    sweep = partial(sweeping, code, NOISE, list_size=8, crc="crc16")
    compare(
        {
            "komm's SC decoder": (trial(partial(komm_decodes, code=code), ratios, messages), None),
            "decode with a list of 8": (listing(8, BLOCKS), 4),
            "with a list of 32": (listing(32, 300), None),
            "with a list of 128": (listing(128, 50), None),
            "with a list of 8 and the exact rule": (listing(8, 50, exact=True), None),
            "a sweep with a list of 8": (partial(sweep, 10_000), None),
            "an adaptive sweep": (partial(sweep, 10_000, adaptive=True), None),
        }
    )


def unknowns(random: np.random.Generator) -> None:
    print(f"The (1024, 512) code at Z = {ERASURE}. komm guesses the bits that it loses")
    code = Code.classical(1024, 512, ERASURE)
    messages = random.integers(2, size=(BLOCKS, 512), dtype=np.uint8)
    codewords = encode(code, messages, order="natural")
    symbols = np.where(random.random(codewords.shape) < ERASURE, np.uint8(ERASED), codewords)
    ratios, best = np.array([20.0, -20.0, 0.0])[symbols], partial(decode, code, order="natural", decoder="ml")
    compare(
        {
            "komm's SC decoder": (trial(partial(komm_decodes, code=code), ratios, messages), None),
            "decode with ml": (trial(best, symbols, messages), 30),
            "a sweep with ml": (partial(sweeping, code, ERASURE, 20_000, decoder="ml", method="direct"), 30),
        }
    )


def main() -> None:
    lists(np.random.default_rng(1))
    unknowns(np.random.default_rng(1))
