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
from automata.batch.decoders import Symbols, decode_words
from automata.batch.encoders import encode_words
from automata.batch.erasures import fill_erasures
from automata.batch.layout import Layout, empty_words
from automata.batch.randomness import fill, stream
from automata.paper import timing
from automata.paper.study import Study
from benchmarks.measure import report
from circuits import Code
from circuits.support.values import GOLDEN

Z = 0.35
CODE = Code.classical(1024, 512, Z)
ROUNDS = 5
CALL = 1024  # blocks in a call of encode or decode


class Lap:
    """Call it with the name of each stage as that ends."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}
        self._last = time.process_time()

    def __call__(self, stage: str) -> None:
        before, self._last = self._last, time.process_time()
        self.seconds[stage] = self.seconds.get(stage, 0) + self._last - before


Trial = Callable[[np.random.Generator, Lap], tuple[int, int]]  # gives the blocks sent, and those that failed


def with_komm(random: np.random.Generator, _: Lap) -> tuple[int, int]:
    code, blocks = komm.PolarCode(CODE.depth, CODE.frozen), 2000
    messages = random.integers(2, size=(blocks, CODE.bits))
    beliefs = 100.0 * (1 - 2 * code.encode(messages)) * (random.random((blocks, CODE.length)) >= Z)
    with contextlib.redirect_stderr(io.StringIO()):  # its progress bar
        decoded = komm.SCDecoder(code, output_type="hard").decode(beliefs)
    return blocks, int((decoded != messages).any(axis=1).sum())


def on_words(code: Code, random: np.random.Generator, lap: Lap) -> tuple[int, int]:
    layout, state, batches, failed = Layout(code), stream(int(random.integers(10**9))), 128, 0
    width = layout.width(10**6)
    size, message = code.length * width, empty_words(code.bits * width)
    inputs, replies, heard = (Symbols(empty_words(n), empty_words(n)) for n in (2 * size, size, len(message)))
    value, lost = inputs.value[size:], inputs.lost[size:]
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


def direct_sweep(random: np.random.Generator, _: Lap) -> tuple[int, int]:
    seed = int(random.integers(10**9))
    point = error_rate(CODE, Z, method="direct", max_errors=10**9, max_blocks=2 * 10**6, seed=seed)
    return point.blocks, point.errors


def compare_with_komm() -> None:
    trials: dict[str, tuple[Trial, int | None]] = {
        "komm's encoder and SC decoder": (with_komm, None),
        "whole chain on words, full tree": (partial(on_words, CODE), 700),
        "whole chain on words, pruned tree": (partial(on_words, CODE.prune()), 700),
        "whole chain through encode and decode": (on_arrays, 250),
        "direct sweep": (direct_sweep, 1000),
    }
    random, speeds, rates, laps = np.random.default_rng(1), dict.fromkeys(trials, 0.0), {}, {}
    for _ in range(ROUNDS):  # in turns, so that a busy moment of the machine falls on all alike
        for name, (trial, _) in trials.items():
            start, lap = time.process_time(), Lap()
            blocks, failed = trial(random, lap)
            if (speed := blocks / (time.process_time() - start)) > speeds[name]:
                speeds[name], rates[name], laps[name] = speed, failed / blocks, lap.seconds
    print(f"The (1024, 512) code at Z = {Z}. komm guesses lost bits, so half as many of its blocks fail")
    peer = next(iter(trials))
    for name, (_, target) in trials.items():
        report(f"{name}: blocks a second ({rates[name]:.1%} fail)", speeds[name])
        if name != peer:
            report("  over komm's", speeds[name] / speeds[peer], least=target)
        if total := sum(laps[name].values()):
            print("   ", ", ".join(f"{stage} {seconds / total:.0%}" for stage, seconds in laps[name].items()))


def send_a_mebibit() -> None:
    print("1 Mibit of message at depth 20 with Z golden, through encode and decode")
    decode(CODE, encode(CODE, np.zeros(CODE.bits)))  # which loads the kernels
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


def time_curve() -> None:
    print("The paper's curve: 1 Mibit through the kernels one symbol at a time, for n up to 20")
    study = Study()
    grown, full, wrong = timing.time_mebibits(timing.tree_pairs(study.codes), study.timing_rounds, study.seed)
    for name, curve in (("grown", grown), ("full", full)):
        print(f"  {name} tree, ns for each bit:", *(f"{each:.0f}" for each in curve))
    report("grown tree: percent added from n = 12 to 20", 100 * timing.growth(grown), most=100 * timing.LEVEL)
    report("full tree: the same", 100 * timing.growth(full), least=100 * timing.LEVEL)
    report("full over grown at n = 20", full[-1] / grown[-1], least=1.5)
    report("wrong bits", wrong, most=0)


def main() -> None:
    send_a_mebibit()  # first, so that the peak is its own
    time_curve()
    compare_with_komm()
