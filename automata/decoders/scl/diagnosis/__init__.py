"""A sent path that a list lost."""

from automata.decoders.scl.diagnosis import analysis, words
from automata.diagnosis.methods import Method
from automata.model.blocks.block import Block


def method(block: Block) -> Method:
    return Method(
        analysis.find,
        analysis.of_changed,
        words.paragraphs,
        words.display,
        analysis.keys,
        saves=analysis.saves,
    )
