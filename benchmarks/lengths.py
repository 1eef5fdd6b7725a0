"""The error rates and the cost of 5G's chains: python -m benchmarks lengths

The rates are those that Maunder publishes for min-sum. py3gpp comes with the extra `peers`.
"""

import math
from functools import partial
from importlib.util import find_spec

import numpy as np

from automata import SCL
from automata.batch import Point, decode, encode, error_rate
from automata.sweeps import sweep
from automata.sweeps.pools import every_core
from benchmarks.curves import distance
from benchmarks.measure import report, seconds
from circuits import AWGN, Code, FittedCode
from circuits.channels import Floats
from circuits.lengths.fitted import chain_of, one_segment, segments_of

QPSK = 10 * math.log10(2)  # Maunder's Es/N0 is that of a symbol of two bits
BROADCAST = FittedCode.for_5g("broadcast")
#: With an Es/N0 at which a list of 1 loses a few blocks in a hundred.
CHAINS = {
    "broadcast": (BROADCAST, -9.5),
    "uplink, 64 bits in 216": (FittedCode.for_5g("uplink", 64, 216), -2),
    "downlink, 100 bits in 216": (FittedCode.for_5g("downlink", 100, 216, rnti=0x4601), 1),
    "uplink, 400 bits in 1,200": (FittedCode.for_5g("uplink", 400, 1200), -2),
}
ROUNDS = 5


def counted(code: FittedCode, size: int, levels: list[float], errors: int) -> list[Point]:
    esn0 = [level - QPSK for level in levels]
    return sweep(code, esn0=esn0, decoder=SCL(size), max_errors=errors, seed=1, workers=every_core())


def rates() -> None:
    print("Broadcast: standard errors from Maunder's rates, which have 1,000 errors each")
    for size, published in ((8, {-9: 0.121, -8: 0.0139}), (1, {-8: 0.274, -7: 0.0735})):
        points = counted(BROADCAST, size, list(published), 2000)
        for point, (level, rate) in zip(points, published.items(), strict=True):
            what = f"a list of {size} at {level} dB: {point.guessing_error_rate:.3g} against {rate:g}"
            report(what, abs(distance(point, rate, 1000)), most=3)
    print("64 bits in 216, with a list of 8: dB from where Maunder has a block error rate of 0.001")
    for link, level in (("uplink", 0.72), ("downlink", 1.55)):
        points = counted(FittedCode.for_5g(link, 64, 216), 8, [level - 0.15, level + 0.15], 400)
        before, after = (math.log(point.guessing_error_rate / 0.001) for point in points)
        ours = level - 0.15 + 0.3 * before / (before - after)
        report(f"{link}: {ours:.2f} dB against {level:g}", abs(ours - level), most=0.15)


def received(code: Code | FittedCode, bits: int, esn0: float, blocks: int, **choices: object) -> Floats:
    random = np.random.default_rng(1)
    words = encode(code, random.integers(0, 2, (blocks, bits)), order="natural", **choices)
    return AWGN(esn0=esn0).transmit(words, random)


def ratio(chain: partial[object], mother: partial[object]) -> float:
    """They take turns, so that a busy moment of the machine falls on both alike."""
    times = np.array([[seconds(work, 1) for work in (chain, mother)] for _ in range(ROUNDS)]).min(axis=0)
    return float(times[0] / times[1])


def like_level(code: FittedCode, esn0: float) -> float:
    """The Es/N0 at which the mother alone fails as often as a segment, since a failure costs more time."""

    def rate(each: Code | FittedCode, level: float) -> float:
        return error_rate(each, channel=AWGN(esn0=level), max_blocks=2048, seed=1).block_error_rate

    wanted, low, high = rate(one_segment(code), esn0), esn0 - 4, esn0 + 4
    for _ in range(7):
        middle = (low + high) / 2
        low, high = (middle, high) if rate(code.mother, middle) > wanted else (low, middle)
    return (low + high) / 2


def costs() -> None:
    print("Processor time over that of the mother code alone, with the same list, CRC and error rate")
    for name, (code, esn0) in CHAINS.items():
        chain, mother, segments = chain_of(code), code.mother, segments_of(code)
        assert chain is not None
        level = like_level(code, esn0)
        for size, symbols in ((1, 2**22), (8, 2**19)):
            blocks, alone = symbols // (mother.length * segments), SCL(size, chain.crc)
            ours = received(code, chain.message_bits, esn0, blocks)
            theirs = received(
                mother, alone.message_bits(mother.bits), level, blocks * segments, crc=chain.crc
            )
            soft = partial(decode, soft=True, order="natural")
            cost = ratio(
                partial(soft, code, ours, decoder=SCL(size)), partial(soft, mother, theirs, decoder=alone)
            )
            report(f"{name}, a list of {size}: decode", cost, most=1.5)
            blocks *= 32 if size == 1 else 8
            count = partial(error_rate, max_errors=10**9, seed=1)
            cost = ratio(
                partial(count, code, channel=AWGN(esn0=esn0), decoder=SCL(size), max_blocks=blocks),
                partial(count, mother, channel=AWGN(esn0=level), decoder=alone, max_blocks=blocks * segments),
            )
            report(f"{name}, a list of {size}: sweep", cost, most=1.5)


def peer() -> None:
    from py3gpp import nrBCHDecode

    print("Broadcast words decoded in a second, over those of py3gpp, which has no list")
    ratios, few = received(BROADCAST, 32, -4, 4000), 40
    ours = partial(decode, BROADCAST, ratios, soft=True)
    theirs = [nrBCHDecode(word, 8)[0] for word in ratios[:few]]
    report("words that the two decode differently", int((ours()[:few] != theirs).any(axis=1).sum()), most=0)
    speed = few / seconds(lambda: [nrBCHDecode(word, 8) for word in ratios[:few]])
    for size in (1, 8):
        own = len(ratios) / seconds(partial(ours, decoder=SCL(size)))
        report(
            f"a list of {size}: {own:,.0f} against {speed:,.0f}",
            own / speed,
            least=100 if size == 1 else None,
        )


def main() -> None:
    costs()
    if find_spec("py3gpp"):
        peer()
    else:
        print("  the comparison with py3gpp is skipped: install it with pip install '.[peers]'")
    rates()
