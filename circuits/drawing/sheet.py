"""A picture as PDF, PNG or GIF, through Matplotlib. Letters become outlines, so the file needs no font."""

import io
import math
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import BoxStyle
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D
from PIL import Image, ImageColor

from circuits.drawing.palette import LIGHT
from circuits.drawing.shapes import DASHES, Box, Line, Pen, Picture, Shape, Text

_POINTS = 20  # to a row
_PIXELS = 64  # to a row, unless that makes too many
_MOST_PIXELS = 20_000_000
_GIF_PIXELS, _MOST_GIF_PIXELS = 44, 2_000_000
_FRAME_MS, _LAST_FRAME_MS = 800, 3000
_COLOURS = {name: to_rgba(code) for name, code in [(None, "none"), *LIGHT.items()]}


def pdf(picture: Picture) -> bytes:
    file = io.BytesIO()
    _figure(picture).savefig(file, format="pdf", metadata={"Title": picture.title, "CreationDate": None})
    return file.getvalue()


def pdf_pages(pictures: Iterable[Picture], title: str) -> bytes:
    file = io.BytesIO()
    with PdfPages(file, metadata={"Title": title, "CreationDate": None}) as pages:
        for picture in pictures:
            pages.savefig(_figure(picture))
    return file.getvalue()


def gif(pictures: Iterable[Picture]) -> bytes:
    """An animation that rests on its last frame, and starts again."""
    file, palette, frames = io.BytesIO(), _gif_palette(), []
    for picture in pictures:
        canvas = FigureCanvasAgg(_figure(picture, _GIF_PIXELS, _MOST_GIF_PIXELS))
        canvas.draw()  # type: ignore[no-untyped-call]
        image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")  # type: ignore[no-untyped-call]
        frames.append(image.quantize(palette=palette, dither=Image.Dither.NONE))
    times = [_FRAME_MS] * (len(frames) - 1) + [_LAST_FRAME_MS]
    duration = times if len(times) > 1 else _LAST_FRAME_MS
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=duration, loop=0)
    return file.getvalue()


def _gif_palette() -> Image.Image:
    """Our colours, and their blends with the paper for smooth edges. Frames share it, so none flickers."""
    colours = [np.array(ImageColor.getrgb(code)) for code in LIGHT.values()]
    paper = np.array(ImageColor.getrgb(LIGHT["paper"]))
    for blend in [paper + (colour - paper) * eighths // 8 for colour in colours for eighths in range(1, 8)]:
        distance = np.abs(blend - colours).max(axis=1).min()
        if distance > 10:  # a closer one might be taken for the colour itself
            colours.append(blend)
    palette = Image.new("P", (1, 1))
    palette.putpalette(np.ravel(colours).tolist())
    return palette


def png(picture: Picture) -> bytes:
    file = io.BytesIO()
    _figure(picture).savefig(file, format="png", dpi="figure", metadata={"Title": picture.title})
    return file.getvalue()


def _figure(picture: Picture, pixels_to_a_row: int = _PIXELS, most_pixels: int = _MOST_PIXELS) -> Figure:
    left, top, width, height = picture.frame()
    dpi = min(pixels_to_a_row, math.sqrt(most_pixels / (width * height))) * 72 / _POINTS
    figure = Figure((width * _POINTS / 72, height * _POINTS / 72), dpi, facecolor=LIGHT["paper"])
    pens = [Pen(fill=shape.colour) if isinstance(shape, Text) else shape.pen for shape in picture.shapes]
    onto_sheet = Affine2D().translate(-left, -top - height).scale(1 / width, -1 / height)
    outlines = PathCollection(
        [_outline(shape) for shape in picture.shapes],
        facecolors=np.array([_COLOURS[pen.fill] for pen in pens]),
        edgecolors=np.array([_COLOURS[pen.stroke] for pen in pens]),
        linewidths=[pen.width * _POINTS for pen in pens],
        linestyles=[(0, [dash / pen.width for dash in DASHES]) if pen.dashed else "solid" for pen in pens],
        joinstyle="round",
        snap=False,
        transform=onto_sheet + figure.transFigure,
    )
    figure.add_artist(outlines)
    return figure


@lru_cache(maxsize=16384)  # most shapes of a frame were in the one before
def _outline(shape: Shape) -> Path:
    match shape:
        case Line(points, pen):
            return Path([*points, points[0]], closed=True) if pen.fill else Path(points)
        case Box(x, y, width, height, radius):
            if width == height == 2 * radius:
                return Path.circle((x, y), radius)
            return BoxStyle.Round(0, radius)(x - width / 2, y - height / 2, width, height, 1)
        case Text():
            letters, advance = _letters(shape.text, shape.bold)
            start = shape.x - advance * shape.size * shape.share_on_the_left
            return letters.transformed(
                Affine2D().scale(shape.size, -shape.size).translate(start, shape.baseline)
            )


@lru_cache(maxsize=2048)
def _letters(text: str, bold: bool) -> tuple[Path, float]:
    """The outline of some text of size 1, and its width."""
    size = text_to_path.FONT_SCALE
    font = FontProperties(family="DejaVu Sans", weight="bold" if bold else "normal", size=size)
    points, codes = text_to_path.get_text_path(font, text)
    xs = (points := np.array(points) / size)[:, 0]
    return Path(points, codes), float(xs.min() + xs.max())
