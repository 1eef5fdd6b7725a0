"""Successive cancellation in fixed point: its speed beside komm, and its rates: python -m benchmarks fixed

AFF3CT's curve and the 5G ranking are other projects' files, which are read from ../shared/outside.
"""

import math
from functools import partial

import numpy as np

from automata import SC
from automata.batch import decode, error_rate
from automata.model.fixed import Format
from automata.sweeps.aff3ct import parse_aff3ct
from benchmarks.curves import OUTSIDE
from benchmarks.measure import report
from benchmarks.noise import BLOCKS, CHANNEL, CODE, komm_sweeps, sent
from benchmarks.peer import Trial, compare, decoding, komm_decodes, sweeping
from circuits import AWGN, BSC, Code, read_ranking
from circuits.support.storage.files import read_all_lines

BYTES, WORDS = Format(8, 6, 1), Format(16, 12, 5)
CALLS = 20  # of `decode` in a trial, since one takes under a millisecond

#: The block error rate and the guessing rate of the (256, 128) code of 5G at 2 dB, on `RATE_BLOCKS` blocks.
RATES = {
    None: (0.156, 0.156),
    Format(8, 6, 1): (0.176, 0.161),
    Format(6, 5, 1): (0.176, 0.161),
    Format(5, 4, 0): (0.206, 0.178),
    Format(4, 4, 0): (0.220, 0.187),
}
RATE_BLOCKS = 60_000
CURVE = "aff3ct-awgn-N128-K96-8bit.txt"
# Where more blocks fail than this, the curve is so flat that chance moves a point of 500 errors by 0.1 dB.
STEEP = 0.5


def ours(fixed: Format, kind: type | None, order: str = "paper") -> Trial:
    """`decode` on an array of whole numbers of this type, or else of real ratios."""
    ratios, messages = sent(order)
    received = fixed.quantized(ratios).astype(kind) if kind else ratios
    call = partial(decode, CODE, received, soft=True, order=order, decoder=SC(fixed=fixed))
    failed = int((call() != messages).any(axis=1).sum())  # beforehand, so that only decoding is timed
    return lambda: (sum(len(call()) for _ in range(CALLS)), CALLS * failed)


def speeds() -> None:
    print("Sweeps: speed over komm's encoder, noise and decoder")
    narrow, wide = SC(fixed=BYTES), SC(fixed=WORDS)
    compare(
        partial(komm_sweeps, np.random.default_rng(1)),
        {
            f"a sweep in {BYTES}": (sweeping(CODE, CHANNEL, 500_000, decoder=narrow), 350),
            "with bit errors": (sweeping(CODE, CHANNEL, 200_000, decoder=narrow, bit_errors=True), None),
            "on a BSC with p = 0.06": (sweeping(CODE, BSC(0.06), 200_000, decoder=narrow), None),
            f"in {WORDS}": (sweeping(CODE, CHANNEL, 200_000, decoder=wide), None),
        },
    )
    print(f"Decoding {BLOCKS:,} blocks in a call: speed over komm's decoder")
    compare(
        decoding(partial(komm_decodes, CODE), *sent("natural")),
        {
            f"`decode` on int8 in {BYTES}": (ours(BYTES, np.int8), 650),
            "in the natural order": (ours(BYTES, np.int8, "natural"), 650),
            "on real ratios": (ours(BYTES, None), None),
            f"on int16 in {WORDS}": (ours(WORDS, np.int16), None),
        },
    )


def rates(blocks: int = 10**6) -> None:
    code = Code.from_ranking(256, 128, read_ranking(OUTSIDE / "aff3ct-5g-N1024.pc"))
    print("The (256, 128) code of 5G at 2 dB: standard errors from the rates of another implementation")
    for fixed, known in RATES.items():
        point = error_rate(
            code, AWGN(ebn0=2), decoder=SC(fixed=fixed), max_errors=blocks, max_blocks=blocks, seed=1
        )
        found = {"block error rate": point.block_error_rate, "guessing rate": point.guessing_error_rate}
        for (name, rate), theirs in zip(found.items(), known, strict=True):
            error = math.sqrt(rate * (1 - rate) * (1 / RATE_BLOCKS + 1 / blocks))
            what = f"{fixed or 'floats'}: {name} {rate:.4f} against {theirs:.3f}"
            report(what, abs(rate - theirs) / error, most=3)


def curve() -> None:
    """AFF3CT decides a tie as 0, so its rate is our guessing rate. It designs the code at each point."""
    rows = parse_aff3ct(read_all_lines(OUTSIDE / CURVE), CURVE).rows
    rows = [row for row in rows if row.errors / row.frames < STEEP]
    print(f"AFF3CT's 8-bit curve of the (128, 96) code, on {len(rows)} points: dB from ours in {BYTES}")
    gaps = []
    for row in rows:
        code, logs = Code.classical(128, 96, AWGN(ebn0=row.noise)), []
        for level in (row.noise - 0.15, row.noise + 0.15):
            goal = {"max_errors": 2000, "max_blocks": 6 * 10**7, "seed": 1}
            point = error_rate(code, AWGN(ebn0=level), decoder=SC(fixed=BYTES), **goal)
            logs.append(math.log(point.guessing_error_rate))
        gaps.append(0.3 * (math.log(row.errors / row.frames) - logs[0]) / (logs[1] - logs[0]) - 0.15)
    farthest = max(range(len(rows)), key=lambda place: abs(gaps[place]))
    report(f"the farthest point, at {rows[farthest].noise:g} dB", abs(gaps[farthest]), most=0.1)
    report(f"the last point, at {rows[-1].noise:g} dB", abs(gaps[-1]), most=0.1)
    report("the mean shift of the curve", abs(sum(gaps)) / len(gaps), most=0.1)


def main() -> None:
    speeds()
    if not (OUTSIDE / CURVE).exists():
        print("  the rates are skipped: they need AFF3CT's files in ../shared/outside")
        return
    rates()
    curve()
