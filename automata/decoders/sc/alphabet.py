"""The symbols that successive cancellation runs on: the paper's on erasures, and ratios on noise."""

from automata.decoders.sc.erasures import Erasures
from automata.model.alphabets.base import Alphabet
from automata.model.blocks.block import Block, mode_of


def alphabet(block: Block) -> type[Alphabet]:
    if block.medium.erases:
        return Erasures
    from automata.decoders.sc.ratios import ExactRatios, Ratios  # only here, so that a run starts fast

    return ExactRatios if block.exact else Ratios


def decided(block: Block) -> str:
    """The message that the decoder makes of the block's ratios, whatever was sent."""
    from automata.decoders.sc.deciding import decide

    return decide(block.code, block.ratios, **mode_of(block)).message
