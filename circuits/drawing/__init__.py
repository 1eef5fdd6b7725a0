"""Pictures of trees and circuits: a layout, shapes made from it, and a writer for each kind of file."""

from circuits.channels import AnyChannel
from circuits.circuit import Circuit
from circuits.code import Code
from circuits.drawing.circuit_picture import circuit_picture
from circuits.drawing.svg import svg
from circuits.drawing.tree_picture import tree_picture
from circuits.drawing.writing import Drawing
from circuits.lengths.fitted import FittedCode, mother_of
from circuits.support.errors import InputError, quote
from circuits.support.storage.files import FilePath
from circuits.support.text import values

__all__ = ["circuit_svg", "tree_svg", "write_drawing"]


def write_drawing(
    subject: Code | FittedCode | Circuit,
    path: FilePath,
    *,
    erasure: AnyChannel | None = None,
    subcodes: bool = False,
    plain_ids: bool = False,
) -> None:
    """Write a code's tree, or a circuit, as .svg, .pdf, .png, .tikz, .tex or .graphml.

    With `erasure`, a tree shows the Z of each vertex. With `subcodes`, a picture marks the repetition and
    single-parity-check subtrees. With `plain_ids`, the ids in GraphML have m and p for - and +, as readers
    that enforce its schema require. The circuit of a `FittedCode` marks the channels that are punctured,
    shortened or repeated, and its tree has the Z that follow from that.

    >>> write_drawing(Code("22F2FF22FFU"), "tree.svg", erasure=0.5)
    >>> write_drawing(Circuit(Code.classical(8, 4)), "circuit.tikz", subcodes=True)
    """
    if isinstance(subject, Code | FittedCode):
        Drawing.of_tree(subject, erasure, subcodes).write(path, plain_ids)
    elif isinstance(subject, Circuit):
        if erasure is not None:
            raise InputError("a circuit shows no Z; leave out erasure, or draw the tree of `circuit.code`")
        Drawing.of_circuit(subject, subcodes).write(path, plain_ids)
    else:
        raise InputError(f"write_drawing takes a Code, for its tree, or a Circuit; got {quote(subject)}")


def tree_svg(code: Code | FittedCode, erasure: AnyChannel | None = None) -> str:
    """A code's tree as an SVG document, with the Z of each vertex if the channel's is given.

    >>> ">0.75</text>" in tree_svg(Code("2FU"), erasure=0.5)
    True
    """
    values.instance(mother_of(code), Code, "tree_svg", "circuit.code")
    return svg(tree_picture(code, erasure))


def circuit_svg(circuit: Circuit) -> str:
    """A circuit as an SVG document.

    >>> circuit_svg(Circuit(Code("2FU"))).startswith("<svg")
    True
    """
    values.instance(circuit, Circuit, "circuit_svg", "Circuit(code)")
    return svg(circuit_picture(circuit.fitted or circuit.code, order=circuit.order))
