"""Whether belief propagation, or another number of its passes, would save a block."""

from dataclasses import replace

from automata.decoders.scan import SCAN
from automata.diagnosis.findings import Findings, Offer
from automata.diagnosis.methods import can_decode, follows_one_path
from automata.diagnosis.phrases import passes
from automata.model.blocks.block import Block
from automata.model.decoding.base import MOST_PASSES
from circuits.analysis.losses import erasure_mask

#: On noise, the most passes that are tried unasked. Past two, N times their number has a limit as well.
OFFERED_PASSES, OFFERED_VALUES = 8, 2**14
_TITLE = "Another pass"


def offer(why: Findings) -> Findings:
    block = why.block
    if isinstance(block.scheme, SCAN):
        if (needed := why.saving_passes) is None or why.two_messages:
            return why
        scheme = replace(block.scheme, passes=needed if needed <= MOST_PASSES else None)
        lead = f"To see the block saved in {passes(needed)}"
        return replace(why, offers=(Offer(scheme, f"Make {passes(needed)}", lead, "explain"), *why.offers))
    if why.two_messages or not (follows_one_path(block) and can_decode(SCAN, block)):
        return why
    if block.medium.erases:
        return _on_erasures(why)
    return why if block.stand_in else _on_noise(why)


def _on_erasures(why: Findings) -> Findings:
    from automata.decoders.scan.diagnosis.peeling import peel, tree_of

    block = why.block
    end = peel(tree_of(block.code), erasure_mask(block.code.length, block.erased_rows)[:, None])
    if not end.saved[0]:
        text = "No number of passes saves it: belief propagation (scan) ends at a stopping set."
        return why.with_opinion(_TITLE, text)
    text = f"Belief propagation (scan) saves this block: every bit arrives in pass {end.passes:,}."
    return why.with_opinion(_TITLE, text, _offer(block, None))


def _on_noise(why: Findings) -> Findings:
    from automata.decoders.scan.diagnosis.beliefs import saving_passes

    block = why.block
    most = min(OFFERED_PASSES, max(2, OFFERED_VALUES // block.code.length))
    who = "Belief propagation (scan)" + ", which works on floats," * bool(block.scheme.fixed)
    if (needed := saving_passes(block, most)) is None:
        return why.with_opinion(_TITLE, f"{who} fails too, with up to {passes(most)}.")
    text = f"{who} saves this block with {passes(needed)}."
    return why.with_opinion(_TITLE, text, _offer(block, needed))


def _offer(block: Block, most: int | None) -> Offer:
    scheme = SCAN(most, block.crc, exact=block.exact)
    return Offer(scheme, "Try belief propagation", "To see belief propagation save it", "explain")
