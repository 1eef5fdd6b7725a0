"""Whether a list would save a block that another decoder, or a list of another size, lost."""

from dataclasses import replace

from automata.decoders.scl import SCL
from automata.diagnosis.findings import Findings, Offer

#: N·L of the longest list that is tried unasked, where successive cancellation fails.
OFFERED_VALUES = 2**13


def offer(why: Findings) -> Findings:
    block = why.block
    is_tried = block.scheme.is_plain or block.scheme.repeats
    if is_tried and not (block.medium.erases or block.stand_in or why.two_messages):
        from automata.decoders.scl.diagnosis import analysis  # only here, so that erasures start fast

        why = why.with_details(**analysis.saving(block, OFFERED_VALUES))
        if block.scheme.repeats and why.longest_list and not why.saving_list:
            why = replace(why, **analysis.rival_in_list(block, why.longest_list))
    if (size := why.saving_list) is None:
        return why
    scheme = SCL(size, block.crc, exact=block.exact, fixed=block.scheme.fixed)
    lead = f"To watch a list of {size} save this block" + " in the same format" * bool(scheme.fixed)
    if block.scheme.repeats:
        who = "Successive cancellation, which is a list of 1," if size == 1 else f"A list of {size} (SCL)"
        why = why.with_opinion("Another decoder", f"{who} saves this block.")
    button = "Try successive cancellation" if size == 1 else f"Try a list of {size}"
    return replace(why, offers=(*why.offers, Offer(scheme, button, lead, "step")))
