"""Where everything stands, for the player and for every picture.

The unit is the distance between two rows, y grows downward, and row r lies at y = r + 1/2. The channels
stand at x = 0, with the encoders on their left and the decoders, their mirror image, on their right.
"""

from collections.abc import Iterator
from typing import NamedTuple

from circuits.code import Code, Vertex, leaf_count
from circuits.support import limits
from circuits.support.errors import LimitError
from circuits.support.orders import Order, channel_numbers
from circuits.support.text.names import Place
from circuits.trees.notation import path_number

Point = tuple[float, float]

_END, _DEVICE = (0.84, 0.76), (1.2, 1.66)
#: The width and height of each kind's box.
SIZES = {"sender": _END, "encoder": _DEVICE, "channel": (0.96, 0.76), "decoder": _DEVICE, "receiver": _END}
STUB = 0.5  #: a wire runs level for this far from a pin, and a symbol waits at the end of that
_PLAIN_GAP = 1.1  # between two columns whose wires do not cross

#: The marks by which the paper tells its two devices apart, as lines around the middle of the box.
GLYPHS: dict[str, tuple[Point, ...]] = {
    "encoder": ((-0.2, 0.2), (0.2, -0.2)),
    "decoder": ((-0.2, -0.2), (0.2, 0.2), (0.14, 0.1), (0.12, 0), (0.14, -0.1), (0.2, -0.2), (-0.2, 0.2)),
}


class Node(NamedTuple):
    """An automaton, and the middle of its box."""

    place: Place
    role: str | None  # of a sender or a receiver
    bit: int | None  # its place in the message, if it is utilized
    x: float
    y: float


class Track(NamedTuple):
    """A drawn wire, from left to right. Beyond the channels, feedback takes the same track back."""

    source: str
    target: str
    points: tuple[Point, ...]


class Span(NamedTuple):
    """A vertex of the tree, and the rows that are its own."""

    vertex: Vertex
    top: int
    rows: int


class Layout:
    """The boxes and the wires of a code's circuit.

    >>> layout = Layout(Code("2FU"))
    >>> layout.nodes["decoder:W:0"][-2:], layout.tracks[-1][:2]
    ((2.18, 1), ('decoder:W:0', 'receiver:W+:0'))
    """

    def __init__(self, code: Code, order: Order = "paper") -> None:
        require_drawable_circuit(code.length)
        self.rows = code.length
        self.columns = list(_columns(code))  #: the x of each depth's decoders, and last of the receivers
        self.half_width = self.columns[-1] + _END[0] / 2
        self.nodes: dict[str, Node] = {}
        self.tracks: list[Track] = []
        self._channels = [Place("channel", "", number) for number in channel_numbers(code.length, order)]
        for row, channel in enumerate(self._channels):
            self._add(Node(channel, None, None, 0, row + 0.5))
        for span in spans(code):
            for copy in range(span.rows):
                self._lay(span, copy, -1, "encoder", "sender")
                self._lay(span, copy, +1, "decoder", "receiver")

    def headings(self) -> list[tuple[str, float]]:
        """The name of each part, and the x of its middle."""
        *layers, ends = self.columns
        middles = [(layers[0] + layers[-1]) / 2] if layers else []
        left, right = [("encoders", -x) for x in middles], [("decoders", x) for x in middles]
        return [("senders", -ends), *left, ("channels", 0), *right, ("receivers", ends)]

    def _add(self, node: Node) -> Node:
        return self.nodes.setdefault(node.place.name, node)

    def _lay(self, span: Span, copy: int, side: int, device: str, end: str) -> None:
        """Place the automaton at the far end of one copy of a vertex, and the wire from its near end."""
        path, role, _, first_bit = span.vertex
        depth, far_y = len(path), span.top + copy + 0.5
        if role == "split":
            middle = span.top + (copy | 1)
            far = Node(Place(device, path, copy // 2), None, None, side * self.columns[depth], middle)
        else:
            bit = first_bit + copy if role == "utilized" else None
            far = Node(Place(end, path, copy), role, bit, side * self.columns[-1], far_y)
        self._add(far)
        near = self.nodes[(Place(device, path[:-1], copy) if path else self._channels[copy]).name]
        near_y = near.y + {"": 0, "-": -0.5, "+": 0.5}[path[-1:]]
        start, stop = abs(near.x) + SIZES[near.place.kind][0] / 2, abs(far.x) - SIZES[far.place.kind][0] / 2
        # A leaf's wire crosses the others where its device would stand, and then runs straight.
        bends = [(start + STUB, near_y), (self.columns[depth] - _DEVICE[0] / 2 - STUB, far_y)]
        corners = [(start, near_y), *bends * (near_y != far_y), (stop, far_y)]
        points = tuple((round(side * x, 2), y) for x, y in corners)[::side]
        source, target = (near.place.name, far.place.name)[::side]
        self.tracks.append(Track(source, target, points))


def _columns(code: Code) -> Iterator[float]:
    edge = SIZES["channel"][0] / 2
    for depth in range(code.depth + 1):
        copies = code.length >> depth
        gap = _PLAIN_GAP + (0.5 * copies**0.65 if depth and copies > 1 else 0)  # more room for more crossings
        width = (_DEVICE if depth < code.depth else _END)[0]
        yield round(edge + gap + width / 2, 2)
        edge += gap + width


def spans(code: Code) -> list[Span]:
    """Each vertex with the rows that its copies have in the circuit.

    >>> [(span.vertex.path, span.top, span.rows) for span in spans(Code("2FU"))]
    [('', 0, 2), ('-', 0, 1), ('+', 1, 1)]
    """
    return [Span(each, path_number(each.path) * each.copies, each.copies) for each in code.vertices()]


def packed_spans(code: Code) -> list[Span]:
    """The same with one row for each leaf, which suits a deep tree that stands alone."""
    require_drawable_tree(leaf_count(code))
    vertices, top, found = list(code.vertices()), 0, {}
    for vertex in vertices:
        found[vertex.path] = Span(vertex, top, 1)
        top += vertex.role != "split"
    for vertex in reversed(vertices):
        if vertex.role == "split":
            rows = found[vertex.path + "-"].rows + found[vertex.path + "+"].rows
            found[vertex.path] = found[vertex.path]._replace(rows=rows)
    return list(found.values())


def require_drawable_circuit(length: int) -> None:
    limits.require_length(
        length, limits.DRAWING_LENGTH, "a picture of a circuit", "draw its tree, or write GraphML"
    )


def require_drawable_tree(
    leaves: int, limit: int = limits.DRAWING_LENGTH, who: str = "a picture of a tree"
) -> None:
    if leaves > limit:
        raise LimitError(
            f"{leaves:,} leaves are past the limit of {limit:,} for {who}; `info --json` lists every leaf"
        )
