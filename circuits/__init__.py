"""What is built: channels, trees, codes and their wiring."""

from circuits.analysis.tau import StoppingTime, stopping_time
from circuits.channels import AWGN, BEC, BSC, Channel
from circuits.circuit import Circuit
from circuits.code import Code, Vertex
from circuits.formats.code_file import read_code
from circuits.formats.frozen import read_frozen, write_frozen
from circuits.formats.ranking import read_ranking, write_ranking
from circuits.notebook import attach_displays
from circuits.support.errors import InputError, LimitError, PolarError, PolarWarning
from circuits.support.moved import keep_old_paths

__all__ = [
    "AWGN",
    "BEC",
    "BSC",
    "Channel",
    "Circuit",
    "Code",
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
