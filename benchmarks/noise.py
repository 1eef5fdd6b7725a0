"""Noisy channels beside komm, in processor time on one core: python -m benchmarks noise"""

import contextlib
import io
import math
import time
from collections.abc import Callable
from functools import partial

import komm
import numpy as np

from automata.batch import decode, encode, error_rate
from automata.batch.gaussian import fill_gaussian
from automata.batch.randomness import stream
from benchmarks.measure import report
from circuits import Code
from circuits.channels import AWGN, BSC, Floats, Noise

CHANNEL = AWGN(ebn0=2).at_rate(0.5)
CODE = Code.classical(1024, 512, CHANNEL)
ROUNDS = 5
BLOCKS = 2000  # in a call of a decoder

Trial = Callable[[], tuple[int, int]]  # gives the blocks sent, and those that failed


def through_the_channel(codewords: np.ndarray, random: np.random.Generator) -> Floats:
    noise = CHANNEL.sigma * random.standard_normal(codewords.shape)
    return (1.0 - 2.0 * codewords + noise) * 2 / CHANNEL.sigma**2


def komm_decodes(ratios: Floats, code: Code = CODE) -> np.ndarray:
    with contextlib.redirect_stderr(io.StringIO()):  # its progress bar
        return komm.SCDecoder(komm.PolarCode(code.depth, code.frozen), output_type="hard").decode(ratios)


def komm_sweeps(random: np.random.Generator) -> tuple[int, int]:
    messages = random.integers(2, size=(BLOCKS, CODE.bits))
    ratios = through_the_channel(komm.PolarCode(CODE.depth, CODE.frozen).encode(messages), random)
    return BLOCKS, int((komm_decodes(ratios) != messages).any(axis=1).sum())


def sweeping(channel: Noise, blocks: int, **decoding: bool) -> tuple[int, int]:
    point = error_rate(CODE, channel, max_errors=10**9, max_blocks=blocks, seed=1, **decoding)
    return point.blocks, point.errors


def decoding(decoder: Callable[[Floats], np.ndarray], order: str) -> Trial:
    random = np.random.default_rng(1)
    messages = random.integers(2, size=(BLOCKS, CODE.bits))
    ratios = through_the_channel(encode(CODE, messages, order=order), random)
    expected = messages.astype(decoder(ratios[:1]).dtype)
    return lambda: (BLOCKS, int((decoder(ratios) != expected).any(axis=1).sum()))


def compare(trials: dict[str, tuple[Trial, int | None]]) -> None:
    """With the first."""
    speeds, rates = dict.fromkeys(trials, 0.0), {}
    for _ in range(ROUNDS):  # in turns, so that a busy moment of the machine falls on all alike
        for name, (trial, _) in trials.items():
            start = time.process_time()
            blocks, failed = trial()
            speeds[name] = max(speeds[name], blocks / (time.process_time() - start))
            rates[name] = failed / blocks
    peer = next(iter(trials))
    for name, (_, target) in trials.items():
        report(f"{name}: blocks a second ({rates[name]:.1%} fail)", speeds[name])
        if name != peer:
            report("  over komm's", speeds[name] / speeds[peer], least=target)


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
        what = f"past {edge:g} standard deviations: {count:,} for {expected:,.0f}"
        report(what, abs(count - expected) / math.sqrt(expected), most=3.5)


def main() -> None:
    print(f"The (1024, 512) code on {CHANNEL}. komm has the exact rule")
    compare(
        {
            "komm's encoder, noise and SC decoder": (partial(komm_sweeps, np.random.default_rng(1)), None),
            "a sweep": (partial(sweeping, CHANNEL, 200_000), 120),
            "a sweep with bit errors": (partial(sweeping, CHANNEL, 100_000, bit_errors=True), None),
            "a sweep with the exact rule": (partial(sweeping, CHANNEL, 4000, exact=True), None),
            "a sweep on a BSC with p = 0.06": (partial(sweeping, BSC(0.06), 100_000), None),
        }
    )
    soft = partial(decode, CODE, soft=True)
    compare(
        {
            "komm's SC decoder": (decoding(komm_decodes, "natural"), None),
            "decode": (decoding(soft, "paper"), 60),
            "decode in the natural order": (decoding(partial(soft, order="natural"), "natural"), 60),
            "decode with the exact rule": (decoding(partial(soft, exact=True), "paper"), None),
        }
    )
    count_tails()
