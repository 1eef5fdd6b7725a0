"""Half a circuit, with a blank on each wire."""

from collections.abc import Iterator

from automata.records.record import Record
from automata.worksheets.exercises.exercise import Exercise
from circuits.drawing.circuit_picture import circuit_picture
from circuits.drawing.layout import Layout
from circuits.drawing.shapes import Box, Line, Pen, Picture, Shape, Text

ENCODERS, DECODERS = -1, +1  # the sides of the channels
_BLANK, _INSET = 0.68, 0.44


def half(record: Record, side: int, filled: bool, exercise: Exercise) -> Picture:
    """The symbols that enter this half are given. The others are left out unless it is `filled`."""
    width = _BLANK if side == ENCODERS else exercise.blank_width
    inset = _INSET + (width - _BLANK) / 2
    stretch = 1.5 + (width - _BLANK)  # makes room for two blanks on the shortest wire
    code, order = record.block.code, record.block.order
    whole = circuit_picture(code, order=order)
    shapes = [_stretched(shape, stretch) for shape in whole.shapes if _middle(shape) * side >= 0]
    layout, blanks = Layout(code, order), list[Shape]()
    for source, target, points in layout.tracks:
        (x0, y0), (x1, y1) = points[0], points[-1]
        if x0 * side < 0:
            continue
        start = layout.nodes[source]
        given = start.place.kind == "channel" or (start.place.kind == "sender" and start.bit is not None)
        forward = record.wire(source, target).symbol if given or filled else None
        x, y = (x0 * stretch + inset, y0) if given else (x1 * stretch - inset, y1)
        blanks += _blank(x, y, forward and exercise.text(forward), width, given=given)
        if start.place.kind == "decoder":
            back = record.wire(target, source).symbol if filled else None
            blanks += _blank(x0 * stretch + _INSET, y0, back, back=True)
    title = "The encoders" if side == ENCODERS else "The decoders"
    return Picture(f"{title}, with a place for the symbol on each wire", shapes + blanks)


def _blank(
    x: float, y: float, symbol: str | None, width: float = _BLANK, given: bool = False, back: bool = False
) -> Iterator[Shape]:
    pen = Pen("feedback" if back else "ink", "frozen" if given else "paper", 0.03)
    yield Box(x, y, width, _BLANK, _BLANK / 2 if back else 0.03, pen)
    if symbol:
        colour = "ink" if given else "erased" if symbol == "?" else "one"
        yield Text(x, y, symbol, 0.48 if len(symbol) < 4 else 0.36, colour, bold=True)


def _middle(shape: Shape) -> float:
    return shape.points[0][0] if isinstance(shape, Line) else shape.x


def _stretched(shape: Shape, stretch: float) -> Shape:
    if isinstance(shape, Line):
        return shape._replace(points=tuple((x * stretch, y) for x, y in shape.points))
    if isinstance(shape, Box):
        return shape._replace(x=shape.x * stretch, width=shape.width * stretch)
    return shape._replace(x=shape.x * stretch)
