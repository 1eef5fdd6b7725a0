"""What runs: the automata, their simulation, and everything that is made from a run."""

from automata.activation import Activation
from automata.block import Block
from automata.errors import BlockError, WiringError
from automata.result import Result
from automata.simulation import Simulation
from automata.verification import Verification, verify

__version__ = "1.0.0"

__all__ = [
    "Activation",
    "Block",
    "BlockError",
    "Result",
    "Simulation",
    "Verification",
    "WiringError",
    "verify",
]
