"""What is built: channels, trees, codes and their wiring."""

from typing import TYPE_CHECKING

from circuits.channels import AWGN, BEC, BSC, Channel
from circuits.circuit import Circuit
from circuits.code import Code, Vertex
from circuits.lengths.fitted import FittedCode
from circuits.notebook import attach_displays
from circuits.support.deferred import defer
from circuits.support.errors import InputError, LimitError, PolarError, PolarWarning
from circuits.support.moved import keep_old_paths

__all__ = [
    "AWGN",
    "BEC",
    "BSC",
    "Channel",
    "Circuit",
    "Code",
    "FittedCode",
    "InputError",
    "LimitError",
    "PolarError",
    "PolarWarning",
    "StoppingTime",
    "Vertex",
    "read_code",
    "read_frozen",
    "read_ranking",
    "stopping_time",
    "write_frozen",
    "write_ranking",
]

if TYPE_CHECKING:
    from circuits.analysis.tau import StoppingTime, stopping_time
    from circuits.formats.code_file import read_code
    from circuits.formats.frozen import read_frozen, write_frozen
    from circuits.formats.ranking import read_ranking, write_ranking

defer(
    __name__,
    {
        "StoppingTime": "analysis.tau:StoppingTime",
        "analysis": "analysis",
        "formats": "formats",
        "read_code": "formats.code_file:read_code",
        "read_frozen": "formats.frozen:read_frozen",
        "read_ranking": "formats.ranking:read_ranking",
        "stopping_time": "analysis.tau:stopping_time",
        "write_frozen": "formats.frozen:write_frozen",
        "write_ranking": "formats.ranking:write_ranking",
    },
)
keep_old_paths(
    __name__,
    {
        "channels.noise": "channels",
        "errors": "support.errors",
        "tau": "analysis.tau",
        "losses": "analysis.losses",
    },
)
attach_displays()
