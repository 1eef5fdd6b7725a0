"""The pictures of a sheet, with blanks on them. What depends only on the code is drawn once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from html import escape
from itertools import accumulate
from math import copysign
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from automata.teaching.tasks import pictures as tasks
from automata.teaching.worksheets.blanks import ROW, SIDE, Backdrop, Filled, Spot, outline, over
from circuits import Code
from circuits.code import Vertex
from circuits.drawing.circuit_picture import idle_mark
from circuits.drawing.layout import GLYPHS, SIZES, STUB, Layout, Point
from circuits.support.orders import Order

if TYPE_CHECKING:
    from automata.teaching.worksheets.forms import Blank

ENCODERS, DECODERS = -1, +1  # the sides of the channels
Edge = tuple[str, str]  #: a wire, by the names of the automata that send and receive on it
_GAP = 0.1  # beside a blank
_WIDE = 1.7  # a blank that holds a number
_MARGIN = 0.3


class _Wire(NamedTuple):
    spot: Spot
    is_given: bool


def circuit(
    code: Code,
    order: Order,
    side: int,
    cells: Mapping[Edge, Blank | str],
    filled: Filled | None,
    wide: bool = False,
) -> str:
    """Half a circuit, `ENCODERS` or `DECODERS`, with a blank or a given text on each wire in `cells`.

    The keys are those of `edges`. With `wide`, the wires that go right have room for a number.
    """
    wires = _half(code, order, side, wide)[1]
    if unknown := cells.keys() - wires.keys():
        raise KeyError(f"the picture has no place for the wires {sorted(unknown)}")
    shown = tuple((edge, isinstance(cells[edge], str)) for edge in wires if edge in cells)
    backdrop = _with_boxes(code, order, side, wide, shown)
    return over(backdrop, ((wires[edge].spot, cells[edge]) for edge, _ in shown), filled)


def edges(code: Code, order: Order, side: int) -> dict[Edge, bool]:
    """The wires of half a circuit in the order of working them out, and whether each enters from outside.

    Replies to the channels are left out.

    >>> list(edges(Code("2FU"), "paper", DECODERS).items())[1:4]  # doctest: +NORMALIZE_WHITESPACE
    [(('channel:1', 'decoder:W:0'), True), (('decoder:W:0', 'receiver:W-:0'), False),
     (('receiver:W-:0', 'decoder:W:0'), False)]
    """
    return {edge: wire.is_given for edge, wire in _half(code, order, side, False)[1].items()}


def task_picture(
    picture: tasks.Picture, title: str, blanks: Mapping[str, Blank], filled: Filled | None
) -> str:
    """A picture of the course's tasks. Each box whose name is in `blanks` becomes that blank."""
    left = min(box.x - box.width / 2 for box in picture.boxes) - _MARGIN
    top = min(box.y - box.height / 2 for box in picture.boxes) - _MARGIN
    width = max(box.x + box.width / 2 for box in picture.boxes) + _MARGIN - left
    height = max(box.y + box.height / 2 for box in picture.boxes) + _MARGIN - top
    parts = [_path("wire", ([(x - left, y - top) for x, y in wire.points] for wire in picture.wires))]
    cells: list[tuple[Spot, Blank | str]] = []
    for box in picture.boxes:
        spot = Spot(box.x - left, box.y - top, box.width)
        if box.name in blanks:
            parts.append(outline(spot, f"spot {box.look}"))
            cells.append((spot, blanks[box.name]))
        elif box.look == "note":
            parts.append(_label(spot.x, spot.y, box.text))
        else:
            parts.append(_boxes(box.look, [(spot.x, spot.y, box.width, box.height)]))
            cells.append((spot, box.text))
    return over(Backdrop(title, width, height, "".join(parts)), cells, filled)


def tree(code: Code, title: str, cells: Mapping[str, Blank | str], filled: Filled | None) -> str:
    """A code's tree, with a blank or a given text in each vertex of `cells`, by its path such as `-+`."""

    def fill(vertex: Vertex, box: tasks.Box) -> tasks.Box:
        cell = cells.get(vertex.path, "")
        return box._replace(text=cell if isinstance(cell, str) else "")

    blanks = {tasks.label(path): cell for path, cell in cells.items() if not isinstance(cell, str)}
    return task_picture(tasks.tree(code, fill), title, blanks, filled)


@lru_cache(maxsize=8)
def _with_boxes(
    code: Code, order: Order, side: int, wide: bool, shown: tuple[tuple[Edge, bool], ...]
) -> Backdrop:
    backdrop, wires = _half(code, order, side, wide)
    looks = defaultdict[str, list[Spot]](list)
    for edge, is_given in shown:
        spot = wires[edge].spot
        looks["frozen" if is_given else "reply" if spot.is_round else "spot"].append(spot)
    boxes = (
        _circles(spots) if look == "reply" else _boxes(look, [(*spot[:3], SIDE) for spot in spots])
        for look, spots in looks.items()
    )
    return backdrop._replace(markup=backdrop.markup + "".join(boxes))


@lru_cache(maxsize=8)
def _half(code: Code, order: Order, side: int, wide: bool) -> tuple[Backdrop, dict[Edge, _Wire]]:
    layout, width = Layout(code, order), _WIDE if wide else SIDE
    widened = _widening(layout, width)
    near = SIZES["channel"][0] / 2 + _MARGIN + 0.2
    far, top = widened(layout.half_width) + _MARGIN + 0.25, 0.8

    def at(x: float, y: float) -> Point:
        return widened(x) + (far if side == ENCODERS else near), y + top

    tracks = [track for track in layout.tracks if track.points[0][0] * side > 0]
    parts = [_path("wire", ([at(*point) for point in track.points] for track in tracks))]
    nodes = [node for node in layout.nodes.values() if node.x * side >= 0]
    boxes = defaultdict[str, list[tuple[float, float, float, float]]](list)
    for node in nodes:
        boxes[node.role or node.place.kind].append((*at(node.x, node.y), *SIZES[node.place.kind]))
    parts += (_boxes(look, each) for look, each in boxes.items())
    devices = [(*at(node.x, node.y), GLYPHS[node.place.kind]) for node in nodes if node.place.kind in GLYPHS]
    parts.append(_path("glyph", ([(x + dx, y + dy) for dx, dy in glyph] for x, y, glyph in devices)))
    parts += (_label(*at(node.x, node.y), idle_mark(node, layout.rows, ())) for node in nodes)
    parts += (_label(*at(x, -0.35), name) for name, x in layout.headings() if x * side >= 0)

    found: list[tuple[tuple[float | str, float], Edge, _Wire]] = []
    for source, target, points in tracks:
        (x0, y0), (x1, y1), start = at(*points[0]), at(*points[-1]), layout.nodes[source]
        given = start.place.kind == "channel" or start.bit is not None
        spot = Spot(x0 + _GAP + width / 2, y0, width) if given else Spot(x1 - _GAP - width / 2, y1, width)
        # Encoders work column by column. Decoders go down the tree, upper branch first, and reply on return.
        path = layout.nodes[target].place.vertex.replace("-", "0").replace("+", "1")
        turn = round(spot.x, 2) if side == ENCODERS else path
        found.append(((turn, spot.y), (source, target), _Wire(spot, given)))
        if start.place.kind == "decoder":
            reply = Spot(x0 + _GAP + SIDE / 2, y0, is_round=True)
            found.append(((path + "2", y0), (target, source), _Wire(reply, False)))
    title = f"The {'encoders' if side == ENCODERS else 'decoders'}, with a place for each wire's symbol"
    backdrop = Backdrop(title, near + far, layout.rows + top + _MARGIN, "".join(parts))
    return backdrop, {edge: wire for _, edge, wire in sorted(found)}


def _widening(layout: Layout, width: float) -> Callable[[float], float]:
    """A map of x that stretches the level ends of the wires to hold a blank each, and little else."""
    edge = SIZES["channel"][0] / 2
    old, new = [edge], [edge]  # the widths of the stretches, from the middle outward
    for column in layout.columns:
        box = SIZES["receiver" if column == layout.columns[-1] else "decoder"][0]
        crossing = column - box / 2 - edge - 2 * STUB
        old += STUB, crossing, STUB, box
        new += SIDE + 2 * _GAP, 1.3 * crossing, width + 2 * _GAP, box
        edge = column + box / 2
    before, after = list(accumulate(old, initial=0)), list(accumulate(new, initial=0))
    return lambda x: copysign(float(np.interp(abs(x), before, after)), x)


def _path(look: str, lines: Iterable[Iterable[Point]]) -> str:
    steps = ("M" + " ".join(f"{x * ROW:.0f} {y * ROW:.0f}" for x, y in line) for line in lines)
    return f'<path class="{look}" d="{"".join(steps)}"/>'


def _boxes(look: str, boxes: Iterable[tuple[float, float, float, float]]) -> str:
    """Rectangles by their middles and their sizes, all in one element."""
    steps = (
        f"M{(x - w / 2) * ROW:.0f} {(y - h / 2) * ROW:.0f}h{w * ROW:.0f}v{h * ROW:.0f}h-{w * ROW:.0f}z"
        for x, y, w, h in boxes
    )
    return f'<path class="{look}" d="{"".join(steps)}"/>'


def _circles(spots: Iterable[Spot]) -> str:
    radius = round(SIDE * ROW / 2)
    steps = (f"M{s.x * ROW:.0f} {s.y * ROW - radius:.0f}a{radius} {radius} 0 1 0 .1 0z" for s in spots)
    return f'<path class="reply" d="{"".join(steps)}"/>'


def _label(x: float, y: float, text: str) -> str:
    return f'<text x="{x * ROW:.0f}" y="{y * ROW:.0f}">{escape(text)}</text>' if text else ""
