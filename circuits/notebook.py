"""In a notebook, codes and circuits draw themselves. Past the limit they give None, and show their `repr`."""

from circuits.circuit import Circuit
from circuits.code import Code, leaf_count
from circuits.lengths.fitted import AnyCode, FittedCode, mother_of
from circuits.support import limits


def _tree(code: AnyCode) -> str | None:
    from circuits.drawing import tree_svg

    return tree_svg(code) if leaf_count(mother_of(code)) <= limits.DRAWING_LENGTH else None


def _circuit(circuit: Circuit) -> str | None:
    from circuits.drawing import circuit_svg

    return circuit_svg(circuit) if circuit.code.length <= limits.DRAWING_LENGTH else None


def attach_displays() -> None:
    Code._repr_svg_ = _tree  # type: ignore[attr-defined]
    FittedCode._repr_svg_ = _tree  # type: ignore[attr-defined]
    Circuit._repr_svg_ = _circuit  # type: ignore[attr-defined]
