"""The batch engine beside komm, in processor time on one core: python -m benchmarks batch

The chain draws messages, encodes, erases, decodes and compares. komm guesses lost bits, so half as many of
its blocks fail. `encode` and `decode` get 1,024 blocks in a call, since larger arrays outgrow the cache.
"""

import resource
import time
from collections import Counter
from functools import partial

import numpy as np

from automata.batch import ERASED, decode, encode
from automata.batch.kernels.draws.erasures import fill_erasures
from automata.batch.kernels.draws.randomness import fill, stream
from automata.batch.kernels.encoders import encode_words
from automata.batch.layout import Layout, empty_words
from automata.decoders.sc.kernels.erasure import Symbols, decode_words
from benchmarks.measure import report
from benchmarks.peer import compare, komm_decodes, komm_encodes, sweeping
from circuits import Code
from circuits.support.text.values import GOLDEN

Z = 0.35
CODE = Code.classical(1024, 512, Z)
CALL = 1024  # blocks in a call of encode or decode


class Lap:
    """Call it with the name of each stage as that ends, or with none to leave the time out."""

    def __init__(self) -> None:
        self.seconds: Counter[str] = Counter()
        self._last = time.process_time()

    def __call__(self, stage: str = "") -> None:
        before, self._last = self._last, time.process_time()
        self.seconds[stage] += self._last - before if stage else 0


def with_komm(random: np.random.Generator) -> tuple[int, int]:
    messages = random.integers(2, size=(2000, CODE.bits))
    signs = 1 - 2 * komm_encodes(CODE, messages)
    decoded = komm_decodes(CODE, 100.0 * signs * (random.random(signs.shape) >= Z))
    return len(messages), int((decoded != messages).any(axis=1).sum())


def on_words(code: Code, random: np.random.Generator, lap: Lap) -> tuple[int, int]:
    layout, state, batches, failed = Layout(code), stream(int(random.integers(10**9))), 128, 0
    width = layout.width(10**6)
    size, message = code.length * width, empty_words(code.bits * width)
    inputs, replies, heard = (Symbols(empty_words(n), empty_words(n)) for n in (2 * size, size, len(message)))
    value, lost = inputs.value[size:], inputs.lost[size:]
    lap()
    for _ in range(batches):
        fill(message, state)
        lap("messages")
        encode_words(layout.leaves, width, message, value)
        lap("encoding")
        fill_erasures(lost, Z, state)
        np.bitwise_or(value, lost, value)  # so that an erased symbol tells nothing
        lap("erasures")
        decode_words(layout.leaves, width, inputs, replies, heard)
        lap("decoding")
        message ^= heard.value
        message |= heard.lost
        failed += int(np.bitwise_count(np.bitwise_or.reduce(message.reshape(-1, width))).sum())
        lap("comparing")
    return batches * 64 * width, failed


def on_arrays(random: np.random.Generator, lap: Lap) -> tuple[int, int]:
    state, batches, blocks, failed = stream(int(random.integers(10**9))), 2**16 // CALL, CALL, 0
    bits, erased = empty_words(blocks * CODE.bits // 64), empty_words(blocks * CODE.length // 64)
    lap()
    for _ in range(batches):
        fill(bits, state)
        messages = np.unpackbits(bits.view(np.uint8)).reshape(blocks, -1)
        lap("messages")
        received = encode(CODE, messages)
        lap("encoding")
        fill_erasures(erased, Z, state)
        lost = np.unpackbits(erased.view(np.uint8)).reshape(blocks, -1)
        lost += lost  # which is ERASED
        np.maximum(received, lost, out=received)
        lap("erasures")
        decoded = decode(CODE, received)
        lap("decoding")
        failed += int((decoded.view(np.uint64) != messages.view(np.uint64)).any(axis=1).sum())
        lap("comparing")
    return batches * blocks, failed


def compare_with_komm() -> None:
    print(f"The (1024, 512) code at Z = {Z}: speed over komm's")
    random, words, arrays = np.random.default_rng(1), Lap(), Lap()
    on_words(CODE, random, Lap())  # which loads the kernels
    compare(
        partial(with_komm, random),
        {
            "the chain on words": (partial(on_words, CODE, random, words), 700),
            "the same, pruned": (partial(on_words, CODE.prune(), random, Lap()), 700),
            "through `encode` and `decode`": (partial(on_arrays, random, arrays), 250),
            "a direct sweep": (sweeping(CODE, Z, 2 * 10**6, method="direct"), 1000),
        },
    )
    print("Where the time goes, in %")
    for name, lap in (("on words", words), ("through `encode` and `decode`", arrays)):
        for stage in ("encoding", "erasures", "decoding"):
            report(f"{name}: {stage}", round(100 * lap.seconds[stage] / lap.seconds.total()))


def send_a_mebibit() -> None:
    print("1 Mibit at depth 20, through `encode` and `decode`")
    decode(CODE, encode(CODE, np.zeros(CODE.bits)))  # which loads the kernels
    grown, random = Code.grow(GOLDEN, depth=20), np.random.default_rng(1)
    messages = random.integers(2, size=(-(-(2**20) // grown.bits), grown.bits), dtype=np.uint8)
    erased = random.random((len(messages), grown.length)) < GOLDEN
    for name, code in (("grown tree", grown), ("full tree", Code.from_frozen(grown.length, grown.frozen))):
        start = time.process_time()
        decoded = decode(code, np.where(erased, ERASED, encode(code, messages)))
        seconds = time.process_time() - start
        report(f"the {name}, which delivers {np.mean(decoded == messages):.2%} of the bits: seconds", seconds)
    report("peak MB", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, most=2048)


def main() -> None:
    send_a_mebibit()  # first, so that the peak is its own
    compare_with_komm()
