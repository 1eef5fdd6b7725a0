"""The commands as a user meets them: starting, growing with the code, and refusing past a limit.

Each figure is the wall time or the peak memory of the whole process. Where a command runs on two sizes, its
own run at depth 4 is taken off both. The slowest refusal must build a pruned code to learn that it is too
large.
"""

import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks.measure import Usage, command, python, report
from circuits import Code

RARE = "--length 1024 --bits 512 --erasure 0.1"

#: Two depths for each command, with at least ten times the devices at the second.
GROWTH = {"run --keep-going": (11, 15), "explain --until-error": (11, 15), "info": (20, 24)}

_PIPE = """
import subprocess, sys
code = '"$0" -m automata {} --length 64 --bits 32'.format
line = f'{code("encode")} < "$1" | {code("decode")} | cmp - "$1"'
sys.exit(subprocess.call(["sh", "-c", line, sys.executable, sys.argv[1]]))
"""

REFUSALS = (
    "info --code-file {folder}/deep.txt",
    "info --depth 1000000000",
    "info --depth 64",
    "info --length 8388608 --bits 1",
    "run --depth 21",
    "run --depth 24",
    "run --length 4194304 --bits 100",
    "run --length 4194304 --bits 2097152 --prune",
    "verify --length 4194304 --bits 100",
    "serve --length 4194304 --bits 100",
    "draw --length 4194304 --bits 100 --output {folder}/circuit.svg",
    "sweep --depth 24",
    "tau --depth 33",
    "tau --depth 10001 --samples 10",
)


def in_turns(*trials: Callable[[], Usage]) -> list[Usage]:
    """The quickest of ten runs of each, taken in turns so that a busy spell of the machine falls on all."""
    return [min(runs) for runs in zip(*([trial() for trial in trials] for _ in range(10)), strict=True)]


def piped(messages: int) -> Usage:
    """`encode` into `decode`, which must return every message."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "messages.txt")
        path.write_text("".join(f"{number * 0x9E3779B1 % 2**32:032b}\n" for number in range(messages)))
        return python("-c", _PIPE, str(path), repeats=2)


def main() -> None:
    start, imports = in_turns(
        lambda: command("run", 1), lambda: python("-c", "import simpy, networkx, numpy", repeats=1)
    )
    report("`run`, seconds", start.seconds)
    report("`run` / importing SimPy, networkx and NumPy", start.seconds / imports.seconds, most=1.5)

    explained, ran = in_turns(
        lambda: command(f"explain {RARE} --until-error", 1), lambda: command(f"run {RARE}", 1)
    )
    report("`explain` of a failure of probability 2.6e-17 / `run`", explained.seconds / ran.seconds, most=3)

    for line, depths in GROWTH.items():
        least, small, large = (command(f"{line} --erasure golden --depth {depth}") for depth in (4, *depths))
        few, many = (Code.grow("golden", depth).devices for depth in depths)
        for name, base, less, more in zip(("time", "memory"), least, small, large, strict=True):
            what = f"`{line.split()[0]}` with {many / few:.0f} times the devices: {name} for each device"
            report(what, (more - base) / (less - base) / (many / few), most=1.5)

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "deep.txt").write_text("2" * 100_000 + "F" * 100_001)
        refusals = [command(line.format(folder=folder), status=2) for line in REFUSALS]
    report(
        f"the slowest of {len(REFUSALS)} refusals past a limit, seconds",
        max(each.seconds for each in refusals),
        most=2,
    )
    report("the largest of them, peak MB", max(each.megabytes for each in refusals), most=2048)

    exact = command("tau --depth 32 --erasure golden", repeats=1)
    report("`tau` at n = 32, exactly, seconds", exact.seconds)
    report("`tau` at n = 32, exactly, peak MB", exact.megabytes, most=2048)

    fewer, million = piped(250_000), piped(1_000_000)
    report("a million messages of the (64, 32) code through `encode | decode`, seconds", million.seconds)
    report("its peak memory / that for a quarter as many", million.megabytes / fewer.megabytes, most=1.1)
