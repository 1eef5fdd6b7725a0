"""Why inverting one decision did not save a block."""

from automata.decoders.flip.diagnosis import analysis, words
from automata.diagnosis import passes
from automata.diagnosis.methods import Method
from automata.model.blocks.block import Block


def method(block: Block) -> Method:
    find = passes.by_running(analysis.of_result)
    return Method(find, passes.of_run, words.paragraphs, words.display, analysis.keys, analysis.of_result)
