"""`verify` up to the paper's largest code: its memory, and what an activation costs as the code grows.

`python -m benchmarks.scale 16 18` picks the depths. Each of them runs once, and depth 20 takes minutes.
"""

import argparse
import sys
from collections.abc import Sequence

from benchmarks.measure import Usage, command, missed, report
from benchmarks.simulation import activations, bare_event
from circuits import Code

MOST_MEGABYTES = {16: 400, 18: 1500, 20: 6000}
BASE, START = 15, 4  # the depth that the others are held against, and one that costs only the start


def verified(depth: int, repeats: int = 1) -> Usage:
    """The command ends with status 0 only if its verdict is `ok`, and any other stops the benchmark."""
    return command(f"verify --depth {depth} --erasure golden", repeats)


def main(depths: Sequence[int] = tuple(MOST_MEGABYTES)) -> None:
    start, event = verified(START, 3).seconds, min(bare_event(), bare_event())
    base = (verified(BASE, 3).seconds - start) / activations(Code.grow("golden", BASE))
    report("a bare SimPy timeout, µs", event * 1e6)
    report(f"an activation at depth {BASE}, µs", base * 1e6)
    for depth in depths:
        (seconds, mebibytes), work = verified(depth), activations(Code.grow("golden", depth))
        report(f"`verify` at depth {depth} ends with `ok`, seconds", seconds)
        report("  its peak MB", mebibytes * 2**20 / 1e6, most=MOST_MEGABYTES.get(depth))
        report(f"  an activation / one at depth {BASE}", (seconds - start) / work / base, most=1.3)
        report("  the whole command, for each activation / a bare timeout", seconds / work / event, most=12)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scale", description=__doc__)
    parser.add_argument("depths", nargs="*", type=int, default=list(MOST_MEGABYTES))
    main(parser.parse_args().depths)
    sys.exit(bool(missed))
