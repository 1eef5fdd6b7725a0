"""What is built: channels, trees, codes and their wiring."""

from circuits.circuit import Circuit
from circuits.code import Code, Vertex
from circuits.errors import InputError, LimitError, PolarError, PolarWarning

__all__ = [
    "Circuit",
    "Code",
    "InputError",
    "LimitError",
    "PolarError",
    "PolarWarning",
    "Vertex",
]
