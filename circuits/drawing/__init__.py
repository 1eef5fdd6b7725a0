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
    """Draw a code's tree, or a circuit, to a file.

    The circuit of a `FittedCode` marks the channels that are punctured, shortened or repeated, and its tree
    has the Z that follow from that.

    Args:
        subject: A code, for its tree, or a circuit.
        path: The file to write. Its name ends in .svg, .pdf, .png, .tikz, .tex or .graphml.
        erasure: A channel or an erasure probability, for which a tree shows the Z of each vertex.
        subcodes: Mark the repetition and single-parity-check subtrees.
        plain_ids: In GraphML, write m and p for - and + in the ids, as readers that enforce the schema
            require.

    Raises:
        InputError: The format is unknown, `erasure` is given for a circuit, or the file cannot be written.

    Examples:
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
    """Draw a code's tree as SVG.

    Args:
        code: The code.
        erasure: A channel or an erasure probability, for which the Z of each vertex is shown.

    Returns:
        The text of the SVG document.

    Raises:
        InputError: `code` is not a code.

    Examples:
        >>> ">0.75</text>" in tree_svg(Code("2FU"), erasure=0.5)
        True
    """
    values.instance(mother_of(code), Code, "tree_svg", "circuit.code")
    return svg(tree_picture(code, erasure))


def circuit_svg(circuit: Circuit) -> str:
    """Draw a circuit as SVG.

    Args:
        circuit: The circuit, as in `Circuit(code)`.

    Returns:
        The text of the SVG document.

    Raises:
        InputError: `circuit` is not a `Circuit`.

    Examples:
        >>> circuit_svg(Circuit(Code("2FU"))).startswith("<svg")
        True
    """
    values.instance(circuit, Circuit, "circuit_svg", "Circuit(code)")
    return svg(circuit_picture(circuit.fitted or circuit.code, order=circuit.order))
