"""The batch engine beside komm, in processor time on one core: python -m benchmarks batch"""

import contextlib
import io
import resource
import time
from collections.abc import Callable
from functools import partial

import komm
import numpy as np

from automata.batch import ERASED, decode, encode, error_rate
from automata.batch.decoders import Decoders
from automata.batch.encoders import encode_words
from automata.batch.erasures import Erasures
from automata.batch.layout import Layout
from automata.batch.slicing import batch_blocks, keep_freed_memory
from benchmarks.measure import report
from circuits import Code
from circuits.support.values import GOLDEN

Z = 0.35
CODE = Code.classical(1024, 512, Z)
ROUNDS = 5

Trial = Callable[[np.random.Generator], tuple[int, int]]  # gives the blocks sent, and those that failed


def with_komm(random: np.random.Generator) -> tuple[int, int]:
    code, blocks = komm.PolarCode(CODE.depth, CODE.frozen), 2000
    messages = random.integers(2, size=(blocks, CODE.bits))
    beliefs = 100.0 * (1 - 2 * code.encode(messages)) * (random.random((blocks, CODE.length)) >= Z)
    with contextlib.redirect_stderr(io.StringIO()):  # its progress bar
        decoded = komm.SCDecoder(code, output_type="hard").decode(beliefs)
    return blocks, int((decoded != messages).any(axis=1).sum())


def on_words(code: Code, random: np.random.Generator) -> tuple[int, int]:
    keep_freed_memory()
    layout, erasures, width = Layout(code), Erasures(Z), batch_blocks(CODE.length) // 64
    decoders, batches, failed = Decoders(layout, width, np.uint64), 32, 0
    (received, known), heard, rows = decoders.received, decoders.heard, layout.message_rows
    for _ in range(batches):
        messages = random.bit_generator.random_raw((CODE.bits, width))
        erasures.fill(known, random)
        np.invert(known, known)
        np.bitwise_and(encode_words(layout, messages), known, received)
        decoders.run()
        wrong = heard.value[rows] ^ messages | ~heard.known[rows]
        failed += int(np.bitwise_count(np.bitwise_or.reduce(wrong)).sum())
    return batches * 64 * width, failed


def on_arrays(random: np.random.Generator) -> tuple[int, int]:
    blocks = 2**14
    messages = np.unpackbits(random.integers(256, size=(blocks, CODE.bits // 8), dtype=np.uint8), axis=1)
    erased = np.empty((blocks, CODE.length // 64), np.uint64)
    Erasures(Z).fill(erased, random)
    received, lost = encode(CODE, messages), np.unpackbits(erased.view(np.uint8), axis=1)
    lost *= ERASED
    np.maximum(received, lost, out=received)
    return blocks, int((decode(CODE, received) != messages).any(axis=1).sum())


def direct_sweep(random: np.random.Generator) -> tuple[int, int]:
    seed = int(random.integers(10**9))
    point = error_rate(CODE, Z, method="direct", max_errors=10**9, max_blocks=10**6, seed=seed)
    return point.blocks, point.errors


def compare_with_komm() -> None:
    trials: dict[str, tuple[Trial, int | None]] = {
        "komm's encoder and SC decoder": (with_komm, None),
        "whole chain on words, full tree": (partial(on_words, CODE), 300),
        "whole chain on words, pruned tree": (partial(on_words, CODE.prune()), 300),
        "whole chain on byte arrays": (on_arrays, None),
        "direct sweep": (direct_sweep, 400),
    }
    random, speeds, rates = np.random.default_rng(1), dict.fromkeys(trials, 0.0), {}
    for _ in range(ROUNDS):  # in turns, so that a busy moment of the machine falls on all alike
        for name, (trial, _) in trials.items():
            start = time.process_time()
            blocks, failed = trial(random)
            speeds[name] = max(speeds[name], blocks / (time.process_time() - start))
            rates[name] = failed / blocks
    print(f"The (1024, 512) code at Z = {Z}. komm guesses lost bits, so half as many of its blocks fail")
    peer = next(iter(trials))
    for name, (_, target) in trials.items():
        report(f"{name}: blocks a second ({rates[name]:.1%} fail)", speeds[name])
        if name != peer:
            report("  over komm's", speeds[name] / speeds[peer], least=target)


def send_a_mebibit() -> None:
    print("1 Mibit of message at depth 20 with Z golden, encoded and decoded")
    grown, random = Code.grow(GOLDEN, depth=20), np.random.default_rng(1)
    messages = random.integers(2, size=(-(-(2**20) // grown.bits), grown.bits), dtype=np.uint8)
    erased = random.random((len(messages), grown.length)) < GOLDEN
    for name, code in (("grown tree", grown), ("full tree", Code.from_frozen(grown.length, grown.frozen))):
        start = time.process_time()
        decoded = decode(code, np.where(erased, ERASED, encode(code, messages)))
        seconds = time.process_time() - start
        report(f"{name}: seconds ({np.mean(decoded == messages):.2%} of the bits delivered)", seconds)
    report(
        "peak megabytes of this process", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, most=2048
    )


def main() -> None:
    send_a_mebibit()  # first, so that the peak is its own
    compare_with_komm()
