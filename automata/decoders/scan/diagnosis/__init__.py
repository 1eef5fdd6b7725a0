"""Why belief propagation failed: a stopping set on erasures, or a wrong belief on noise."""

from importlib import import_module

from automata.diagnosis.methods import Method
from automata.model.blocks.block import Block


def method(block: Block) -> Method:
    found: Method = import_module(f"{__name__}.{'erasure' if block.medium.erases else 'noise'}").METHOD
    return found
