"""Timing a call or a command, and printing a figure beside its target."""

import gc
import subprocess
import sys
import time
from collections.abc import Callable
from typing import NamedTuple

# A process inherits its parent's peak memory, so its parent is this new and small one.
_PARENT = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(status, time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""

missed: list[str] = []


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
        line = subprocess.check_output([sys.executable, "-c", _PARENT, sys.executable, *arguments])
        ending, wall, kilobytes = map(float, line.split())
        if ending != status:
            sys.exit(f"{' '.join(arguments)} ended with status {ending:.0f}")
        runs.append(Usage(wall, kilobytes / 1024))
    return Usage(*map(min, zip(*runs, strict=True)))


def command(line: str, repeats: int = 3, status: int = 0) -> Usage:
    return python("-m", "automata", *line.split(), repeats=repeats, status=status)


def report(what: str, value: float, *, most: float | None = None, least: float | None = None) -> None:
    target = ""
    if most is not None:
        target = f"at most {most:g}" + "  MISSED" * (value > most)
    if least is not None:
        target = f"at least {least:g}" + "  MISSED" * (value < least)
    if "MISSED" in target:
        missed.append(what)
    shown = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    print(f"  {what:82}  {shown:>9}  {target}".rstrip(), flush=True)
