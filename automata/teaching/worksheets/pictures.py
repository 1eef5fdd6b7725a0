"""Half a circuit, with a blank on each wire."""

from collections.abc import Callable, Iterator
from itertools import accumulate
from math import copysign

import numpy as np

from automata.records.record import Record
from automata.teaching.worksheets.exercises.exercise import Exercise
from circuits.drawing.circuit_picture import circuit_picture
from circuits.drawing.layout import SIZES, STUB, Layout
from circuits.drawing.shapes import Box, Line, Pen, Picture, Shape, Text

ENCODERS, DECODERS = -1, +1  # the sides of the channels
_BLANK, _GAP = 0.78, 0.1  # the side of a square blank, and the room beside it


def half(record: Record, side: int, filled: bool, exercise: Exercise) -> Picture:
    """The symbols that enter this half are given. The others are left out unless it is `filled`."""
    width = _BLANK * (1 if side == ENCODERS else exercise.blank_width)
    code, order = record.block.code, record.block.order
    layout, whole, blanks = Layout(code, order), circuit_picture(code, order=order), list[Shape]()
    widened = _widening(layout, width)
    shapes = [_moved(shape, widened) for shape in whole.shapes if _middle(shape) * side >= 0]
    for source, target, points in layout.tracks:
        (x0, y0), (x1, y1) = points[0], points[-1]
        if x0 * side < 0:
            continue
        start = layout.nodes[source]
        given = start.place.kind == "channel" or (start.place.kind == "sender" and start.bit is not None)
        forward = record.wire(source, target).symbol if given or filled else None
        x, y = (widened(x0) + _GAP + width / 2, y0) if given else (widened(x1) - _GAP - width / 2, y1)
        blanks += _blank(x, y, forward and exercise.text(forward), width, given=given)
        if start.place.kind == "decoder":
            back = record.wire(target, source).symbol if filled else None
            blanks += _blank(widened(x0) + _GAP + _BLANK / 2, y0, back, back=True)
    title = "The encoders" if side == ENCODERS else "The decoders"
    return Picture(f"{title}, with a place for the symbol on each wire", shapes + blanks)


def _blank(
    x: float, y: float, symbol: str | None, width: float = _BLANK, given: bool = False, back: bool = False
) -> Iterator[Shape]:
    pen = Pen("feedback" if back else "ink", "frozen" if given else "paper", 0.03)
    yield Box(x, y, width, _BLANK, _BLANK / 2 if back else 0.03, pen)
    if symbol:
        colour = "ink" if given else "erased" if symbol == "?" else "one"
        yield Text(x, y, symbol, 0.5 if len(symbol) < 5 else 0.42, colour, bold=True)


def _middle(shape: Shape) -> float:
    return shape.points[0][0] if isinstance(shape, Line) else shape.x


def _widening(layout: Layout, width: float) -> Callable[[float], float]:
    """Where each x goes. Only the level ends of the wires grow, to hold a blank each: a page is narrow."""
    edge = SIZES["channel"][0] / 2
    old, new = [edge], [edge]  # the widths of the stretches, from the middle outward
    for column in layout.columns:
        box = SIZES["receiver" if column == layout.columns[-1] else "decoder"][0]
        crossing = column - box / 2 - edge - 2 * STUB
        old += STUB, crossing, STUB, box
        new += _BLANK + 2 * _GAP, 1.3 * crossing, width + 2 * _GAP, box
        edge = column + box / 2
    before, after = list(accumulate(old, initial=0)), list(accumulate(new, initial=0))
    return lambda x: copysign(float(np.interp(abs(x), before, after)), x)


def _moved(shape: Shape, widened: Callable[[float], float]) -> Shape:
    if isinstance(shape, Line):
        return shape._replace(points=tuple((widened(x), y) for x, y in shape.points))
    return shape._replace(x=widened(shape.x))
