"""What runs: the automata, their simulation, and everything that is made from a run."""

from automata.activation import Activation
from automata.block import Block
from automata.errors import BlockError, WiringError
from automata.explanation import Explanation, explain
from automata.failures import draw_failure
from automata.record import Record
from automata.result import Result
from automata.simulation import Simulation
from automata.trace import read_trace, write_trace
from automata.verification import Verification, verify
from automata.waveforms import write_vcd

__version__ = "1.0.0"

__all__ = [
    "Activation",
    "Block",
    "BlockError",
    "Explanation",
    "Record",
    "Result",
    "Simulation",
    "Verification",
    "WiringError",
    "draw_failure",
    "explain",
    "read_trace",
    "verify",
    "write_trace",
    "write_vcd",
]
