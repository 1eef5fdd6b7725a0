"""What is built: channels, trees, codes and their wiring."""

from circuits.circuit import Circuit
from circuits.code import Code, Vertex
from circuits.errors import InputError, LimitError, PolarError, PolarWarning
from circuits.formats.code_file import read_code
from circuits.formats.frozen import read_frozen, write_frozen
from circuits.formats.ranking import read_ranking, write_ranking
from circuits.tau import StoppingTime, stopping_time

__all__ = [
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
