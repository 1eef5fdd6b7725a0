"""Sweeps on noise against AFF3CT's results, in standard errors: python -m benchmarks curves

The published curves and the 5G ranking are other projects' files, which are read from ../shared/outside.
"""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path

from automata.batch import Point, error_rate
from automata.sweeps import sweep
from automata.sweeps.aff3ct import parse_aff3ct
from automata.sweeps.pools import every_core
from benchmarks.measure import report
from circuits import AWGN, BSC, Code, read_ranking
from circuits.support.storage.files import read_all_lines

OUTSIDE = Path(__file__).parents[2] / "shared" / "outside"

#: The guessing rates of the (256, 128) code of 5G, which AFF3CT 3.0.2 measured on 3,000 errors each.
MEASURED = {AWGN(ebn0=2): 0.161, AWGN(ebn0=3): 0.0164, BSC(0.04): 0.0141, BSC(0.06): 0.117}


def distance(point: Point, rate: float, errors: int) -> float:
    """How many standard errors our guessing rate lies above one that was measured on so many errors."""
    ours = point.guessing_error_rate
    return math.log(ours / rate) / math.sqrt((1 - rate) / errors + (1 - ours) / (ours * point.blocks))


def published(title: str, name: str, design: Callable[[AWGN], Code], errors: int) -> None:
    rows = parse_aff3ct(read_all_lines(OUTSIDE / name), name).rows
    levels = [row.noise for row in rows]
    points = sweep(design, ebn0=levels, max_errors=errors, max_blocks=10**9, seed=1, workers=every_core())
    pairs = list(zip(points, rows, strict=True))
    apart = [distance(point, row.errors / row.frames, row.errors) for point, row in pairs]
    last, row = pairs[-1]
    print(f"{title}, on {len(rows)} points of {errors} errors: standard errors from AFF3CT's")
    rates = f"{last.guessing_error_rate:.3g} against {row.errors / row.frames:.3g}"
    report(f"the last point, at {row.noise:g} dB: {rates}", abs(apart[-1]), most=3)
    report("the farthest point", max(map(abs, apart)), most=3.5)
    report("the root mean square, which chance makes 1", math.hypot(*apart) / len(apart) ** 0.5, most=1.4)
    report("the bias of the whole curve", abs(sum(apart)) / len(apart) ** 0.5, most=3)


def main() -> None:
    if not (OUTSIDE / "aff3ct-5g-N1024.pc").exists():
        print("  skipped: it needs AFF3CT's files in ../shared/outside")
        return
    ranking = read_ranking(OUTSIDE / "aff3ct-5g-N1024.pc")
    short, long = Code.from_ranking(256, 128, ranking), Code.from_ranking(1024, 512, ranking)
    print("The (256, 128) code of 5G, on 20,000 errors: standard errors from AFF3CT's rate")
    for channel, rate in MEASURED.items():
        point = error_rate(short, channel, max_errors=20_000, seed=1)
        what = f"{channel.setting}: {point.guessing_error_rate:.3g} against {rate:g}"
        report(what, abs(distance(point, rate, 3000)), most=3)
    designed = partial(Code.classical, 128, 96)
    published("(128, 96), designed at each point", "aff3ct-awgn-N128-K96-GA.txt", designed, 500)
    published("(1024, 512) of 5G", "aff3ct-awgn-N1024-K512-5G.txt", lambda _: long, 200)
