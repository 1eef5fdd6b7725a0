"""Which kind of symbol a block runs on."""

from automata.decoders.ml.alphabet import Unknowns
from automata.decoders.sc.ratios import ExactRatios, Ratios
from automata.decoders.scl.alphabet import Lists
from automata.model.alphabets.appendix import Erasures
from automata.model.alphabets.base import Alphabet
from automata.model.blocks.block import Block


def alphabet_of(block: Block) -> type[Alphabet]:
    if block.list_size:
        return Lists
    if block.is_noisy:
        return ExactRatios if block.exact else Ratios
    return Unknowns if block.decoder == "ml" else Erasures
