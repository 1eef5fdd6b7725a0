"""A picture as plain shapes, which each kind of file spells in its own way. Lengths are the layout's."""

from collections.abc import Iterable
from functools import cache
from typing import Literal, NamedTuple

from circuits.drawing.layout import Point

_LETTER_WIDTH = 0.6  # of the size; generous, since the reader's font is not known
_MARGIN = 0.45


class Pen(NamedTuple):
    """Colours are names in the palette."""

    stroke: str | None = None
    fill: str | None = None
    width: float = 0.045
    dashed: bool = False


DASHES = (0.16, 0.13)


class Line(NamedTuple):
    """Straight pieces from point to point, which close if the pen fills."""

    points: tuple[Point, ...]
    pen: Pen


class Box(NamedTuple):
    """A rectangle with round corners, around (x, y)."""

    x: float
    y: float
    width: float
    height: float
    radius: float
    pen: Pen


class Text(NamedTuple):
    """A single line of text, placed so that its digits are centred on y."""

    x: float
    y: float
    text: str
    size: float = 0.42
    colour: str = "ink"
    anchor: Literal["start", "middle", "end"] = "middle"
    bold: bool = False

    @property
    def baseline(self) -> float:
        return self.y + 0.36 * self.size

    @property
    def share_on_the_left(self) -> float:
        return {"start": 0, "middle": 0.5, "end": 1}[self.anchor]


Shape = Line | Box | Text


class Picture(NamedTuple):
    """Shapes from the back to the front, and what they show in words."""

    title: str
    shapes: list[Shape]
    room: tuple[Shape, ...] = ()  #: not drawn, but the sheet holds them too: other frames need the place

    def frame(self) -> tuple[float, float, float, float]:
        """The left, top, width and height of a sheet that holds every shape.

        >>> [round(length, 2) for length in Picture("", [Box(0, 0, 2, 1, 0, Pen())]).frame()]
        [-1.45, -0.95, 2.9, 1.9]
        """
        held = (*self.shapes, *self.room)
        xs, ys = zip(*(point for shape in held for point in _extremes(shape)), strict=True)
        left, top = min(xs) - _MARGIN, min(ys) - _MARGIN
        return left, top, max(xs) + _MARGIN - left, max(ys) + _MARGIN - top


def by_style(shapes: Iterable[Shape]) -> list[Shape]:
    """Boxes, then lines, then text, with each style together, so that a file need spell it only once."""
    named = cache(str)

    def style(shape: Shape) -> tuple[int, str]:
        return (2, shape.colour) if isinstance(shape, Text) else (isinstance(shape, Line), named(shape.pen))

    return sorted(shapes, key=style)


def text_width(text: str, size: float) -> float:
    return len(text) * size * _LETTER_WIDTH


def _extremes(shape: Shape) -> tuple[Point, ...]:
    if isinstance(shape, Line):
        return shape.points
    if isinstance(shape, Box):
        width, height, left = shape.width, shape.height, shape.x - shape.width / 2
    else:
        width, height = text_width(shape.text, shape.size), shape.size
        left = shape.x - width * shape.share_on_the_left
    return (left, shape.y - height / 2), (left + width, shape.y + height / 2)


def number(value: float) -> str:
    """
    >>> number(1.23456), number(2.0), number(-0.0001)
    ('1.235', '2', '0')
    """
    return f"{round(value, 3) + 0:.10g}"
