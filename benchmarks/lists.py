"""Lists in fixed point and with the exact rule, beside komm on one core: python -m benchmarks lists"""

from functools import partial

from automata import SCL
from automata.batch import decode
from benchmarks.noise import BLOCKS, CHANNEL, CODE, sent
from benchmarks.peer import Trial, compare, decoding, komm_decodes, sweeping

FIXED = (8, 6, 1)


def main() -> None:
    print("Lists on the (1024, 512) code at Eb/N0 = 2 dB: speed over komm's plain decoder")
    ratios, messages = sent("natural")

    def listing(decoder: SCL, blocks: int = BLOCKS) -> Trial:
        trial = partial(decode, CODE, soft=True, order="natural", decoder=decoder)
        return decoding(trial, ratios, messages[:blocks])

    compare(
        decoding(partial(komm_decodes, CODE), ratios, messages),
        {
            "`decode` with a list of 8, on doubles": (listing(SCL(8)), None),
            "in the format 8,6,1": (listing(SCL(8, fixed=FIXED)), 8),
            "in the format 6,5,1": (listing(SCL(8, fixed=(6, 5, 1))), None),
            "with the exact rule": (listing(SCL(8, exact=True), 500), 1.5),
            "with a list of 32, in the format 8,6,1": (listing(SCL(32, fixed=FIXED), 200), None),
            "a sweep with a list of 8, in that format": (
                sweeping(CODE, CHANNEL, 4000, decoder=SCL(8, fixed=FIXED)),
                None,
            ),
        },
    )
