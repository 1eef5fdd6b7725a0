"""The error rates of lists and of ml against known ones: python -m benchmarks gains

The short code's rates were measured with AFF3CT 3.0.2. The long code is designed at each point, and held
against the curve that Léonardon and others published (arXiv:1710.08314).
"""

import math

import numpy as np

from automata.batch import error_rate
from automata.sweeps.aff3ct import parse_aff3ct
from benchmarks.curves import OUTSIDE, distance
from benchmarks.measure import report
from circuits import AWGN, Code, read_ranking
from circuits.support.storage.files import read_all_lines

#: Of a list of 8 on the (256, 128) code of 5G, by CRC and Eb/N0. AFF3CT 3.0.2 counted 3,000 errors for each.
MEASURED = {(None, 1.5): 0.100, (None, 2): 0.0343, ("crc11", 1.5): 0.0994, ("crc11", 2): 0.0225}
PUBLISHED = "aff3ct-awgn-N2048-K1024-L8-CRC32.txt"
LEVELS = (1.0, 1.2, 1.4, 1.6, 1.8, 2.0, 2.2, 2.3)  # the last two lie on either side of a rate of 1e-4


def reed_muller() -> None:
    print("Polar against Reed–Muller at N = 128, K = 64 and Z = 0.4, on 200,000 blocks: error rates")
    codes = {
        "polar": Code.classical(128, 64, 0.4),
        "Reed–Muller": Code.from_frozen(128, [leaf for leaf in range(128) if leaf.bit_count() < 4]),
    }
    goal = {"max_errors": 10**9, "max_blocks": 200_000, "seed": 1}
    rates = {}
    for name, code in codes.items():
        for decoder in ("sc", "ml"):
            rates[name, decoder] = error_rate(code, 0.4, decoder=decoder, **goal).block_error_rate
            report(f"{name} under {decoder}", rates[name, decoder])
    report("Reed–Muller over polar, under sc", rates["Reed–Muller", "sc"] / rates["polar", "sc"], least=1.5)
    report("polar over Reed–Muller, under ml", rates["polar", "ml"] / rates["Reed–Muller", "ml"], least=5)


def short_lists() -> None:
    print("A list of 8 on the (256, 128) code of 5G, on 5,000 errors: standard errors from AFF3CT's rate")
    code = Code.from_ranking(256, 128, read_ranking(OUTSIDE / "aff3ct-5g-N1024.pc"))
    for (crc, ebn0), rate in MEASURED.items():
        point = error_rate(code, AWGN(ebn0=ebn0), list_size=8, crc=crc, max_errors=5000, seed=1)
        what = f"{ebn0:g} dB, {crc or 'no CRC'}: {point.guessing_error_rate:.3g} against {rate:g}"
        report(what, abs(distance(point, rate, 3000)), most=3)


def published() -> None:
    print("An adaptive list of 8 on (2048, 1024) with crc32, on 100 errors: dB from the published curve")
    rows = parse_aff3ct(read_all_lines(OUTSIDE / PUBLISHED), PUBLISHED).rows
    rows = [row for row in rows if row.errors < 0.9 * row.frames]  # where the curve falls at every step
    falls, levels = [-math.log(row.errors / row.frames) for row in rows], [row.noise for row in rows]
    decoder = {"list_size": 8, "crc": "crc32", "adaptive": True, "systematic": True}
    for ebn0 in LEVELS:
        noise = AWGN(ebn0=ebn0).at_rate(1024 / 2048)
        code = Code.classical(2048, 1024 + 32, noise)
        point = error_rate(code, noise, max_errors=100, max_blocks=10**8, seed=1, **decoder)
        rate, theirs = point.guessing_error_rate, math.exp(-np.interp(ebn0, levels, falls))
        apart = ebn0 - float(np.interp(-math.log(rate), falls, levels))
        report(f"{ebn0:g} dB: {rate:.3g} against {theirs:.3g}", abs(apart), most=0.1)


def main() -> None:
    reed_muller()
    if not (OUTSIDE / PUBLISHED).exists():
        print("  the lists are skipped: they need AFF3CT's files in ../shared/outside")
        return
    short_lists()
    published()
