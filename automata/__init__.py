"""What runs: the automata, their simulation, and everything that is made from a run."""

from typing import TYPE_CHECKING

from automata.engine.activation import Activation
from automata.engine.result import Result
from automata.engine.simulation import Simulation
from automata.model.blocks.block import Block
from automata.model.decoding.base import Decoder
from automata.model.decoding.registry import DECODERS, decoder_class
from automata.model.errors import BlockError, WiringError
from automata.model.symbols import ERASURE, ONE, ZERO
from automata.moved import HOMES
from automata.notebook import attach_displays
from automata.records.record import Record
from automata.version import __version__ as __version__
from circuits.support.deferred import defer
from circuits.support.moved import keep_old_paths

__all__ = [
    "ERASURE",
    "ONE",
    "ZERO",
    "Activation",
    "Block",
    "BlockError",
    "Decoder",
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

if TYPE_CHECKING:
    from automata.decoders.flip import Flip as Flip
    from automata.decoders.ml import ML as ML
    from automata.decoders.sc import SC as SC
    from automata.decoders.scan import SCAN as SCAN
    from automata.decoders.scl import SCL as SCL
    from automata.diagnosis.explanation import Explanation, explain
    from automata.diagnosis.failures import draw_failure
    from automata.records.trace import read_trace, write_trace
    from automata.records.waveforms import write_vcd
    from automata.verification import Verification, verify

defer(
    __name__,
    {
        "Explanation": "diagnosis.explanation:Explanation",
        "Verification": "verification:Verification",
        "diagnosis": "diagnosis",
        "draw_failure": "diagnosis.failures:draw_failure",
        "explain": "diagnosis.explanation:explain",
        "read_trace": "records.trace:read_trace",
        "verification": "verification",
        "verify": "verification:verify",
        "write_trace": "records.trace:write_trace",
        "write_vcd": "records.waveforms:write_vcd",
    },
)

# The decoders' classes come from the registry.
globals().update({public: decoder_class(name) for name, public in DECODERS.items()})
__all__.extend(DECODERS.values())

keep_old_paths(__name__, HOMES)
attach_displays()
