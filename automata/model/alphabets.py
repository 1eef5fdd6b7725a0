"""Which kind of symbol a block runs on."""

from automata.model.alphabet import Alphabet
from automata.model.block import Block
from automata.model.erasure import Erasures


def alphabet_of(block: Block) -> type[Alphabet]:
    return Erasures
