"""Pictures of trees and circuits: a layout, shapes made from it, and a writer for each kind of file."""

from circuits.circuit import Circuit
from circuits.code import Code
from circuits.drawing.circuit_picture import circuit_picture
from circuits.drawing.svg import svg
from circuits.drawing.tree_picture import tree_picture

__all__ = ["circuit_svg", "tree_svg"]


def tree_svg(code: Code, erasure: float | str | None = None) -> str:
    """A code's tree as an SVG document, with the Z of each vertex if the channel's is given.

    >>> ">0.75</text>" in tree_svg(Code("2FU"), erasure=0.5)
    True
    """
    return svg(tree_picture(code, erasure))


def circuit_svg(circuit: Circuit) -> str:
    """A circuit as an SVG document.

    >>> circuit_svg(Circuit(Code("2FU"))).startswith("<svg")
    True
    """
    return svg(circuit_picture(circuit.code))
