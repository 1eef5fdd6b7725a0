"""The pictures on which tasks are done: boxes and wires. The unit is the distance between two rows."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from circuits import Code
from circuits.code import Vertex
from circuits.drawing.layout import SIZES, Layout, Node, Point, packed_spans

_HEIGHT = 0.86  # of a box
ROLES = {"frozen": "F", "utilized": "U"}


class Box(NamedTuple):
    """A box around its middle. The student answers in those that bear the name of a choice or a blank."""

    x: float
    y: float
    width: float
    height: float
    look: str  #: a class of the page's style sheet, such as "frozen", or "note" for bare text
    text: str = ""
    name: str = ""
    chosen: tuple[str, str] | None = None  #: its look and its text once it is chosen
    under: str = ""  #: the name of the choice on which it depends whether the box is shown


class Wire(NamedTuple):
    points: tuple[Point, ...]
    under: str = ""


@dataclass
class Picture:
    boxes: list[Box]
    wires: list[Wire]
    #: Whether choosing a box shows what is under it, or fades that.
    choosing: Literal["shows", "fades"] = "fades"

    def widen(self, after: float, by: float) -> None:
        """Move all that lies to the right of `after` further right."""

        def moved(x: float) -> float:
            return x + by * (x > after + 0.01)

        self.boxes = [box._replace(x=moved(box.x)) for box in self.boxes]
        self.wires = [Wire(tuple((moved(x), y) for x, y in points), under) for points, under in self.wires]


def label(path: str) -> str:
    return "W" + path.replace("-", "♭").replace("+", "♯")


def note(x: float, y: float, width: float, text: str, under: str = "") -> Box:
    return Box(x, y, width, _HEIGHT, "note", text, under=under)


def cell(x: float, y: float, width: float, look: str, text: str = "", name: str = "") -> Box:
    return Box(x, y, width, _HEIGHT, look, text, name)


def symbol_box(box: Box, symbol: str) -> Box:
    return box._replace(look="erased" if symbol == "?" else "plain", text=symbol)


def branch(parent: Box, child: Box) -> Wire:
    """A wire that goes up or down from a box, then across. Between close rows it leaves by the side."""
    x = parent.x if abs(child.y - parent.y) > _HEIGHT else parent.x + parent.width / 2 + 0.22
    return Wire(((parent.x, parent.y), (x, parent.y), (x, child.y), (child.x, child.y)), child.under)


def tree(code: Code, fill: Callable[[Vertex, Box], Box]) -> Picture:
    """A code's tree, with the root on the left. `fill` finishes each vertex's box, which bears its name."""
    width, stride = 2.4, 2.85
    picture, boxes = Picture([], []), dict[str, Box]()
    for vertex, top, rows in packed_spans(code):
        path, is_leaf = vertex.path, vertex.role != "split"
        x = stride * (code.depth if is_leaf else len(path))
        plain = cell(x, top + rows / 2, width, vertex.role if is_leaf else "plain", name=label(path))
        box = boxes[path] = fill(vertex, plain._replace(under=label(path[:-1]) if path else ""))
        picture.boxes.append(box)
        if path:
            picture.wires.append(branch(boxes[path[:-1]], box))
        if is_leaf:
            picture.boxes.append(note(x + width / 2 + 0.85, box.y, 1.6, label(path), box.under))
        elif rows > 2:
            side = 0.75 if path.endswith("+") else -0.75
            picture.boxes.append(note(x + 0.6, box.y + side, 1.1, label(path), box.under))
        elif not path:
            picture.boxes.append(note(x - width / 2 - 0.4, box.y, 0.7, label(path)))
    return picture


def half_circuit(code: Code, side: int, fill: Callable[[Node, Box], Box], letter: str = "m") -> Picture:
    """The channels, with the encoders (`side` is −1) or the decoders (+1).

    `fill` finishes each box, and `letter` names the bits of the utilized leaves.
    """
    layout = Layout(code)
    nodes = {name: node for name, node in layout.nodes.items() if node.x * side >= 0}
    wires = [Wire(track.points) for track in layout.tracks if {track.source, track.target} <= nodes.keys()]
    picture = Picture([], wires)
    for node in nodes.values():
        kind = node.place.kind
        width, height = SIZES[kind]
        look = node.role or ("plain" if kind == "channel" else kind)
        text = ROLES.get(node.role or "", "")
        picture.boxes.append(fill(node, Box(node.x, node.y, width, max(height, _HEIGHT), look, text)))
        if kind == "channel":
            picture.boxes.append(note(-side * 1.1, node.y, 0.8, f"#{node.place.number}"))
        elif node.bit is not None:
            picture.boxes.append(note(node.x + side * 0.9, node.y, 0.8, bit_name(node.bit, side > 0, letter)))
    return picture


def bit_name(bit: int, decided: bool = False, letter: str = "m") -> str:
    return letter + "\u0302" * decided + str(bit).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
