"""Why successive cancellation failed: a lost bit on erasures, or a wrong decision on noise."""

from importlib import import_module

from automata.diagnosis.methods import Method
from automata.model.blocks.block import Block


def method(block: Block) -> Method:
    found: Method = import_module(f"{__name__}.{'erasure' if block.medium.erases else 'noise'}").METHOD
    return found
