"""A picture as SVG. It brings its own sheet and no style rules, so it looks the same inside any page."""

from collections.abc import Mapping
from functools import lru_cache
from html import escape
from itertools import groupby

from circuits.drawing.palette import LIGHT
from circuits.drawing.shapes import DASHES, Box, Line, Pen, Picture, Shape, Text, number

_PIXELS = 36  # to a row
_FONTS = "system-ui, 'Segoe UI', Helvetica, Arial, 'DejaVu Sans', sans-serif"


def svg(picture: Picture, colours: Mapping[str, str] = LIGHT) -> str:
    left, top, width, height = map(_pixels, picture.frame())
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}" height="{height}" '
        f'viewBox="{left} {top} {width} {height}" font-family="{_FONTS}" '
        'stroke-linejoin="round" style="max-width: 100%; height: auto">',
        f"<title>{escape(picture.title)}</title>",
        f'<rect x="{left}" y="{top}" width="{width}" height="{height}" rx="8" fill="{colours["paper"]}"/>',
    ]
    for style, shapes in groupby(picture.shapes, lambda shape: _style(shape, colours)):
        lines.append(f"<g {style}>{''.join(map(_element, shapes))}</g>")
    return "\n".join([*lines, "</svg>\n"])


@lru_cache(maxsize=4096, typed=True)  # shapes stand on a grid, so few lengths occur
def _pixels(length: float) -> str:
    return number(round(length * _PIXELS, 1))


def _style(shape: Shape, colours: Mapping[str, str]) -> str:
    if not isinstance(shape, Text):
        return _pen(shape.pen, colours)
    style = f'fill="{colours[shape.colour]}" font-size="{_pixels(shape.size)}" text-anchor="{shape.anchor}"'
    return style + ' font-weight="bold"' * shape.bold


def _pen(pen: Pen, colours: Mapping[str, str]) -> str:
    style = f'fill="{colours[pen.fill] if pen.fill else "none"}"'
    if pen.stroke:
        style += f' stroke="{colours[pen.stroke]}" stroke-width="{_pixels(pen.width)}"'
    return style + f' stroke-dasharray="{" ".join(map(_pixels, DASHES))}"' * pen.dashed


def _element(shape: Shape) -> str:
    match shape:
        case Line(points, pen):
            corners = " ".join(f"{_pixels(x)},{_pixels(y)}" for x, y in points)
            return f'<{"polygon" if pen.fill else "polyline"} points="{corners}"/>'
        case Box(x, y, width, height, radius):
            return (
                f'<rect x="{_pixels(x - width / 2)}" y="{_pixels(y - height / 2)}" width="{_pixels(width)}" '
                f'height="{_pixels(height)}" rx="{_pixels(radius)}"/>'
            )
        case Text():
            return f'<text x="{_pixels(shape.x)}" y="{_pixels(shape.baseline)}">{escape(shape.text)}</text>'
