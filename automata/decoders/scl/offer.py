"""Whether a list would save a block that successive cancellation, or a list of another size, lost."""

from dataclasses import replace

from automata.decoders.scl import SCL
from automata.diagnosis.findings import Findings, Offer

#: N·L of the longest list that is tried unasked, where successive cancellation fails.
OFFERED_VALUES = 2**13


def offer(why: Findings) -> Findings:
    block = why.block
    if block.scheme.is_plain and not (block.medium.erases or block.stand_in or why.two_messages):
        from automata.decoders.scl.diagnosis.analysis import saving  # only here, so that erasures start fast

        why = why.with_details(**saving(block, OFFERED_VALUES))
    if (size := why.saving_list) is None:
        return why
    scheme, lead = SCL(size, block.crc, exact=block.exact), f"To watch a list of {size} save this block"
    return replace(why, offers=(*why.offers, Offer(scheme, f"Try a list of {size}", lead, "step")))
