"""komm, which the batch engine's speed is held against."""

import contextlib
import io
import time
from collections.abc import Callable

import komm
import numpy as np

from automata.batch import error_rate
from benchmarks.measure import report
from circuits import Code
from circuits.channels import AnyChannel

ROUNDS = 5

Trial = Callable[[], tuple[int, int]]  # gives the blocks sent, and those that failed


def komm_encodes(code: Code, messages: np.ndarray) -> np.ndarray:
    return komm.PolarCode(code.depth, code.frozen).encode(messages)


def komm_decodes(code: Code, ratios: np.ndarray) -> np.ndarray:
    with contextlib.redirect_stderr(io.StringIO()):  # its progress bar
        return komm.SCDecoder(komm.PolarCode(code.depth, code.frozen), output_type="hard").decode(ratios)


def decoding(decoder: Callable[[np.ndarray], np.ndarray], received: np.ndarray, sent: np.ndarray) -> Trial:
    """One call, on as many blocks as were `sent`."""
    blocks, bits = sent.shape
    return lambda: (blocks, int((decoder(received[:blocks])[:, :bits] != sent).any(axis=1).sum()))


def sweeping(code: Code, channel: AnyChannel, blocks: int, **choices: object) -> Trial:
    def trial() -> tuple[int, int]:
        point = error_rate(code, channel, max_errors=10**9, max_blocks=blocks, seed=1, **choices)
        return point.blocks, point.errors

    return trial


def compare(peer: Trial, trials: dict[str, tuple[Trial, int | None]]) -> None:
    """Report each trial's speed over komm's, beside the least that it should be."""
    everyone = {"komm": peer} | {name: trial for name, (trial, _) in trials.items()}
    speeds, rates = dict.fromkeys(everyone, 0.0), {}
    for _ in range(ROUNDS):  # in turns, so that a busy moment of the machine falls on all alike
        for name, trial in everyone.items():
            start = time.process_time()
            blocks, failed = trial()
            speeds[name] = max(speeds[name], blocks / (time.process_time() - start))
            rates[name] = failed / blocks
    for name, speed in speeds.items():
        what = f"{name}: {float(f'{speed:.3g}'):,.0f} blocks a second, of which {rates[name]:.1%} fail"
        report(what, speed / speeds["komm"], least=trials[name][1] if name in trials else None)
