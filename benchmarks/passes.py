"""The error rates and the cost of `scan` and `flip`: python -m benchmarks passes

AFF3CT's curves and the 5G ranking are other projects' files, which are read from ../shared/outside.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from automata import SC, SCAN, Decoder, Flip
from automata.batch import ERASED, Point, decode, encode, error_rate
from automata.sweeps.aff3ct import parse_aff3ct
from benchmarks.curves import OUTSIDE, distance
from benchmarks.measure import report, seconds
from benchmarks.noise import BLOCKS, CODE, sent
from circuits import AWGN, Code, read_ranking
from circuits.support.storage.files import read_all_lines

FLIP8 = Flip("0x193", 9)
SIGMA = 0.444  # for which AFF3CT designed its code for flipping
REFERENCE_ERRORS = 1000  # assumed behind a reference rate whose number of blocks is not known


def counted(code: Code, ebn0: float, decoder: Decoder, blocks: int, errors: int = 10**9) -> Point:
    channel = AWGN(ebn0=ebn0)
    return error_rate(code, channel=channel, decoder=decoder, max_blocks=blocks, max_errors=errors, seed=1)


def long_code(ebn0: float) -> Code:
    return Code.classical(2048, 1723, AWGN(ebn0=ebn0))


def flip_code(_: float) -> Code:
    return Code.classical(1024, 877, AWGN(esn0=-10 * math.log10(2 * SIGMA**2)))


def row(title: str, code: Code, ebn0: float, rates: dict[Decoder, float], blocks: int | None = None) -> None:
    """`rates` are those of a separate implementation, on so many `blocks`."""
    print(f"{title} at {ebn0:g} dB: standard errors from the reference")
    for decoder, rate in rates.items():
        point = counted(code, ebn0, decoder, blocks or 20_000)
        what = f"{point.decoder}: {point.guessing_error_rate:.3g} against {rate:g}"
        what += f", in {point.mean_passes:.2f} passes" if point.mean_passes else ""
        report(what, abs(distance(point, rate, round(rate * blocks) if blocks else REFERENCE_ERRORS)), most=3)


def curve(title: str, name: str, design: Callable[[float], Code], decoder: Decoder, blocks: int) -> None:
    """Each point is counted to 1,000 errors, or to so many `blocks`."""
    print(f"{title}: standard errors from AFF3CT's curve")
    apart = []
    for theirs in parse_aff3ct(read_all_lines(OUTSIDE / name), name).rows:
        if (rate := theirs.errors / theirs.frames) < 0.99:  # where every block is lost, nothing is compared
            point = counted(design(theirs.noise), theirs.noise, decoder, blocks, errors=1000)
            apart.append(distance(point, rate, theirs.errors))
            what = f"{theirs.noise:g} dB: {point.guessing_error_rate:.3g} against {rate:.3g}"
            report(f"{what}, on {point.errors:,} errors", abs(apart[-1]), most=3.5)
    report("the root mean square, which chance makes 1", math.hypot(*apart) / len(apart) ** 0.5, most=2)


def rates() -> None:
    short = Code.from_ranking(256, 128, read_ranking(OUTSIDE / "aff3ct-5g-N1024.pc"))
    scans = {SC(): 0.156, SCAN(1): 0.195, SCAN(2): 0.160, SCAN(4): 0.137}
    row("The (256, 128) code of 5G", short, 2, scans, 60_000)
    row("The same with `crc11`", short, 2.5, {Flip("crc11", 1): 0.128, Flip("crc11", 9): 0.0394}, 100_000)
    row("(2048, 1723)", long_code(3.5), 3.5, {SCAN(1): 0.239, SCAN(4): 0.159})
    row("(1024, 877) with the CRC 0x193", flip_code(3.75), 3.75, {FLIP8: 0.103})
    curve("(2048, 1723), `scan`", "aff3ct-awgn-N2048-K1723-SCAN4.txt", long_code, SCAN(4), 200_000)
    curve("(1024, 877), `flip`", "aff3ct-awgn-N1024-K869-flip8.txt", flip_code, FLIP8, 4_000_000)


def costs() -> None:
    print("The (1024, 512) code: processor time over that of successive cancellation")
    ratios, messages = sent("natural")
    soft = partial(decode, CODE, ratios, soft=True, order="natural")
    codewords = encode(CODE, messages)
    erased = np.where(np.random.default_rng(1).random(codewords.shape) < 0.35, np.uint8(ERASED), codewords)
    plain = seconds(soft, 9)
    for passes in (1, 4):
        each = seconds(partial(soft, decoder=SCAN(passes)), 9) / passes
        report(
            f"a pass of `scan`, in `decode` of {BLOCKS:,} blocks with --passes {passes}", each / plain, most=4
        )
    hard = partial(decode, CODE, erased)
    report("a pass on erasures", seconds(partial(hard, decoder=SCAN(1)), 9) / seconds(hard, 9), most=4)
    sweep = partial(counted, CODE, 2.5, blocks=200_000)
    without = seconds(partial(sweep, SC()))
    report(
        "a sweep with `flip` and `crc11` at 2.5 dB", seconds(partial(sweep, Flip("crc11"))) / without, most=3
    )


def main() -> None:
    costs()
    if (OUTSIDE / "aff3ct-5g-N1024.pc").exists():
        rates()
    else:
        print("  the error rates are skipped: they need AFF3CT's files in ../shared/outside")
