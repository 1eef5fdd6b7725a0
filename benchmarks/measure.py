"""Timing a call or a command, and printing a figure beside its target."""

import gc
import os
import subprocess
import sys
import time
from collections.abc import Callable
from typing import NamedTuple


class Usage(NamedTuple):
    seconds: float
    megabytes: float  # at the peak


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The least processor time of a few runs, since other load only ever adds to it."""
    times = []
    for _ in range(repeats):
        gc.collect()
        start = time.process_time()
        kept = work()  # freeing it is not part of the work
        times.append(time.process_time() - start)
        del kept
    return min(times)


def python(*arguments: str, repeats: int = 3, status: int = 0) -> Usage:
    """The least wall time and peak memory of a few runs of Python as a process of its own."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, ending, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(ending)
        if process.returncode != status:
            sys.exit(f"{' '.join(arguments)} ended with status {process.returncode}")
        runs.append(Usage(time.perf_counter() - start, usage.ru_maxrss / 1024))
    return Usage(*map(min, zip(*runs, strict=True)))


def command(line: str, repeats: int = 3, status: int = 0) -> Usage:
    return python("-m", "automata", *line.split(), repeats=repeats, status=status)


def report(what: str, value: float, *, most: float | None = None, least: float | None = None) -> None:
    target = ""
    if most is not None:
        target = f"at most {most:g}" + "  MISSED" * (value > most)
    if least is not None:
        target = f"at least {least:g}" + "  MISSED" * (value < least)
    shown = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    print(f"  {what:68}{shown:>10}  {target}".rstrip(), flush=True)
