"""What flipping would come to with any number of passes, without a run.

Only the pass that inverts the first error of pass 1 can be right. A flip above it makes a new error, and
one below it leaves it in place.
"""

import math
from typing import NamedTuple

from automata.decoders.sc.deciding import decide
from automata.decoders.sc.parities import implied_bits
from automata.diagnosis.rivals import differences, satisfies_crc
from automata.model.blocks.block import Block, mode_of
from automata.model.decoding.base import MOST_PASSES


class Prospect(NamedTuple):
    """What becomes of the first error. Bits are numbered among the K utilized receivers."""

    first_error: int | None = None  #: None if pass 1 is right
    rank: int | None = None  #: its place in the order of doubt, from 1; None if its ratio is infinite
    #: The later bits that are wrong even when every bit above them is right. Each needs a flip of its own.
    further_errors: tuple[int, ...] = ()
    impostor: int | None = None  #: an earlier pass, whose wrong word satisfies the CRC
    saving_passes: int | None = None  #: the fewest that save the block, where every pass was checked


def prospect(block: Block, most_decoded: int) -> Prospect:
    """Find whether flipping would save this block, and in how many passes.

    At most `most_decoded` passes are decoded to rule out a wrong word that satisfies the CRC.
    """
    code, ratios, sent = block.code, block.ratios, block.sent_bits
    implied = implied_bits(block.crc, block.systematic)  # these bits are not decided, so they never err first
    mode = mode_of(block)
    mode["implied"] = implied
    first = decide(code, ratios, **mode)
    if first.replies == sent:
        return Prospect(saving_passes=1)
    told = decide(code, ratios, told=sent, **mode).heard
    against = differences("".join("01"[each.value < 0] for each in told), sent)
    error, *further = (bit for bit in against if bit not in implied)
    sizes = [abs(each.value) for each in first.heard]
    doubtful = (bit for bit, size in enumerate(sizes) if size < math.inf and bit not in implied)
    order = sorted(doubtful, key=sizes.__getitem__)
    rank = order.index(error) + 1 if sizes[error] < math.inf else None
    found = Prospect(error, rank, tuple(further))
    if satisfies_crc(block, first.replies):
        return found._replace(impostor=1)
    if rank is None or further or rank >= min(most_decoded, MOST_PASSES):
        return found
    for number, bit in enumerate(order[: rank - 1], 2):
        if satisfies_crc(block, decide(code, ratios, inverted=bit, **mode).replies):
            return found._replace(impostor=number)
    return found._replace(saving_passes=rank + 1)
