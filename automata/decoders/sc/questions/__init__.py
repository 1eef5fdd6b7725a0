"""What Predict asks about successive cancellation."""

from automata.model.blocks.block import Block
from automata.player.scenes.questions import Examiner


def examiner(block: Block) -> Examiner | None:
    """None for another decoder that has no questions of its own, since it follows other rules."""
    if not block.scheme.is_plain:
        return None
    if block.medium.erases:
        from automata.decoders.sc.questions.erasure import ON_ERASURES

        return ON_ERASURES
    from automata.decoders.sc.questions.noise import ON_NOISE, in_fixed_point

    return in_fixed_point(block.scheme.fixed) if block.scheme.fixed else ON_NOISE
