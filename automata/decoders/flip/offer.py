"""Whether inverting one decision, or more passes of that, would save a block that has a CRC."""

from dataclasses import replace

from automata.decoders.flip import Flip
from automata.diagnosis.findings import Findings, Offer
from automata.diagnosis.methods import can_decode, follows_one_path
from automata.diagnosis.phrases import passes
from automata.diagnosis.precision import on_floats

#: The most that N times the passes may be, when flipping is tried unasked.
OFFERED_VALUES = 2**15


def offer(why: Findings) -> Findings:
    block = why.block
    if isinstance(block.scheme, Flip):
        if (needed := why.saving_passes) is None:
            return why
        scheme, lead = replace(block.scheme, passes=needed), f"To see the block saved in {passes(needed)}"
        return replace(why, offers=(Offer(scheme, f"Allow {passes(needed)}", lead, "explain"), *why.offers))
    if block.crc is None or block.stand_in or why.two_messages:
        return why
    if not (follows_one_path(block) and can_decode(Flip, block)):
        return why
    from automata.decoders.flip.diagnosis.prospects import prospect

    ahead = prospect(on_floats(block), OFFERED_VALUES // block.code.length)
    if ahead.saving_passes is None or ahead.first_error is None:  # with no error, there is nothing to invert
        return why
    needed = ahead.saving_passes
    scheme = Flip(block.crc, max(needed, Flip.passes), exact=block.exact)
    who = "The decoder flip" + ", which works on floats," * bool(block.scheme.fixed)
    text = f"{who} saves this block in pass {needed:,}, which inverts bit {ahead.first_error:,}."
    return why.with_opinion(
        "One flip", text, Offer(scheme, "Try flipping", "To see a flip save it", "explain")
    )
