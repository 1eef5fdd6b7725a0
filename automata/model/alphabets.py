"""Which kind of symbol a block runs on."""

from automata.model.alphabet import Alphabet
from automata.model.block import Block
from automata.model.erasure import Erasures
from automata.model.lists import Lists
from automata.model.noise import ExactRatios, Ratios
from automata.model.unknowns import Unknowns


def alphabet_of(block: Block) -> type[Alphabet]:
    if block.list_size:
        return Lists
    if block.is_noisy:
        return ExactRatios if block.exact else Ratios
    return Unknowns if block.decoder == "ml" else Erasures
