"""The charts of polarization as pictures for files, from the figures that the player draws."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal

from automata.player.scenes.polarization import DEEPEST, polarization
from circuits.drawing.layout import Point
from circuits.drawing.shapes import Box, Line, Pen, Picture, Shape, Text
from circuits.support.errors import InputError, quote
from circuits.support.text import values
from circuits.support.text.words import count

Figures = dict[str, Any]

_WIDTH, _HEIGHT = 18, 8.5  # of the axes; with the words around them, about a slide's shape
_SIZE = 0.5  # of letters
_DEPTHS = range(0, DEEPEST + 1, 5)


def chart(name: str, erasure: float | str, depth: int) -> Picture:
    """Draw the chart of this name in `CHARTS`, for a channel's erasure probability and the depth n.

    >>> chart("digits", 0.5, 20).title
    'Each good step doubles the digits'
    """
    if name not in CHARTS:
        raise InputError(f"there is no chart {quote(name)}; the charts are {', '.join(CHARTS)}")
    n = values.whole(depth, "a chart's depth", least=1, most=DEEPEST)
    figures = polarization(erasure)
    title, draw = CHARTS[name]
    plot, words = draw(figures, n)
    heading = [
        Text(0, -1.9, title, 0.7, anchor="start", bold=True),
        Text(0, -0.95, f"Z = {figures['erasure']:.3g}, n = {n}: {words}", 0.45, "muted", "start"),
    ]
    return Picture(title, [*plot.shapes, *heading])


class _Plot:
    """A pair of axes. Its methods take the chart's own values, and add shapes."""

    def __init__(self, x: Point, y: Point) -> None:
        self.x, self.y = x, y
        self.shapes: list[Shape] = []

    def at(self, x: float, y: float) -> Point:
        (left, right), (low, high) = self.x, self.y
        return _WIDTH * (x - left) / (right - left), _HEIGHT * (high - y) / (high - low)

    def path(self, points: Iterable[Point], pen: Pen) -> None:
        if len(placed := tuple(self.at(*point) for point in points)) > 1:
            self.shapes.append(Line(placed, pen))

    def box(self, x: Point, y: Point, pen: Pen) -> None:
        self.path([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])], pen)

    def guide(self, y: float, colour: str) -> None:
        self.path([(x, y) for x in self.x], Pen(colour, dashed=True))

    def dot(self, x: float, y: float, colour: str, radius: float = 0.13) -> None:
        self.shapes.append(Box(*self.at(x, y), 2 * radius, 2 * radius, radius, Pen(fill=colour)))

    def label(self, words: str, x: float, y: float, colour: str, across: float = 0, down: float = 0) -> None:
        """The sign of `across` says on which side of the point the words stand."""
        anchor: Literal["start", "middle", "end"] = "start" if across > 0 else "end" if across else "middle"
        left, top = self.at(x, y)
        self.shapes.append(Text(left + across, top + down, words, _SIZE, colour, anchor))

    def axes(self, title: str, xs: Iterable[float], ys: Iterable[tuple[float, str]] = ()) -> None:
        for y, words in ys:
            self.path([(x, y) for x in self.x], Pen("wire", width=0.02))
            self.label(words, self.x[0], y, "muted", -0.25)
        self.path([(x, self.y[0]) for x in self.x], Pen("muted", width=0.03))
        for x in xs:
            self.label(f"{x:g}", x, self.y[0], "muted", down=0.55)
        self.label(title, sum(self.x) / 2, self.y[0], "muted", down=1.3)

    def curve(self, points: Sequence[Point], n: int, colour: str) -> None:
        """Faint all the way, and strong as far as n."""
        self.path(points, Pen("wire", width=0.06))
        self.path([point for point in points if point[0] <= n], Pen(colour, width=0.1))

    def walks(self, walks: Sequence[tuple[Sequence[float], str]]) -> None:
        for walk, colour in walks:
            self.path(enumerate(walk), Pen(colour, width=0.025))
        for walk, colour in walks:
            self.dot(len(walk) - 1, walk[-1], colour)


_Z_TICKS = ((0, "Z = 0"), (0.5, "0.5"), (1, "Z = 1"))


def _depths(n: int) -> range:
    return range(0, n + 1, 5 if n > 10 else 1)


def _leaves(figures: Figures, n: int) -> tuple[_Plot, str]:
    plot, level, capacity = _Plot((0, 1), (0, 1)), figures["levels"][n], figures["capacity"]
    heights = [each / 1000 for each in level["leaves"]]
    edges = (0.5,) if 2**n > len(heights) else (0, 1)  # a column of many leaves rises through its middle
    outline = [((at + edge) / len(heights), z) for at, z in enumerate(heights) for edge in edges]
    outline = [(0, heights[0]), *outline, (1, heights[-1])]
    plot.box((0, 1), (0, 1), Pen(fill="utilized"))
    plot.path([(0, 0), *outline, (1, 0)], Pen(fill="chain"))
    plot.axes("share of the leaves, from the best to the worst", (0, 0.25, 0.5, 0.75, 1), _Z_TICKS)
    plot.path(outline, Pen("erased", width=0.1))
    plot.path([(capacity, 0), (capacity, 1)], Pen("one", dashed=True))
    side = 1 if capacity >= 0.5 else -1
    plot.label(f"1 − Z = {capacity:.3g}", capacity, side > 0, "one", -0.25 * side, 0.5 * side)
    return plot, f"of {2**n:,} leaves, {level['good']:.0%} are below 0.01 and {level['bad']:.0%} above 0.99."


def _walks(figures: Figures, n: int) -> tuple[_Plot, str]:
    plot = _Plot((0, n), (0, 1))
    plot.axes("depth: the number of splits", _depths(n), _Z_TICKS)
    walks = [[1 / (1 + 2**-odds) for odds in walk[: n + 1]] for walk in figures["walks"]]
    colours = ["one" if walk[-1] < 0.01 else "erased" if walk[-1] > 0.99 else "muted" for walk in walks]
    plot.walks(list(zip(walks, colours, strict=True)))
    return plot, f"{len(walks) - colours.count('muted')} of {len(walks)} walks end within 0.01 of 0 or 1."


def _thresholds(figures: Figures, n: int) -> tuple[_Plot, str]:
    level = figures["levels"][n]
    edge, threshold = math.log2(1 / level["threshold"] - 1), f"{level['threshold']:.2g}"
    reach = max(1.4 * edge, 3)
    plot, farthest = _Plot((0, n), (-reach, reach)), max((edge + reach) / 2, 0.85 * reach)
    plot.box((0, n), (-reach, -edge), Pen(fill="utilized"))
    plot.box((0, n), (edge, reach), Pen(fill="frozen"))
    ticks = ((-edge, threshold), (0, "Z = 0.5"), (edge, f"1 − {threshold}"))
    plot.axes("depth (Z's scale is stretched near 0 and 1)", _depths(n), ticks)
    plot.guide(edge, "muted")
    plot.guide(-edge, "one")
    plot.walks(
        [
            (
                [max(-farthest, min(odds, farthest)) for odds in walk[: stop + 1]],
                "one" if role == "U" else "muted",
            )
            for walk, stop, role in zip(figures["walks"], level["stops"], level["roles"], strict=True)
        ]
    )
    plot.label("frozen", 0, reach, "muted", 0.25, 0.5)
    plot.label("utilized", 0, -reach, "one", 0.25, -0.5)
    early = sum(stop < n for stop in level["stops"])
    return plot, f"{early} of {len(level['stops'])} walks reach a threshold before depth {n}."


def _rate(figures: Figures, n: int) -> tuple[_Plot, str]:
    plot, capacity, text = _Plot((0, DEEPEST), (0, 1)), figures["capacity"], figures["levels"][n]["text"]
    points, trough = list(enumerate(level["rate"] for level in figures["levels"])), figures["trough"]
    plot.box((0, DEEPEST), (capacity, 1), Pen(fill="frozen"))
    plot.axes("n (grey dots: short codes, with a loose ε)", _DEPTHS, ((0, "0"), (0.5, "0.5"), (1, "rate 1")))
    plot.guide(capacity, "one")
    for point in points[:trough]:
        plot.dot(*point, "muted", 0.1)
    plot.curve(points[trough:], n, "one")
    plot.dot(*points[n], "one", 0.2)
    plot.label(f"capacity {capacity:.3g}", DEEPEST, capacity, "one", 0.35)
    return plot, f"rate {text['rate']}, union bound {text['bound']}, target ε = {text['epsilon']}."


def _depth(figures: Figures, n: int) -> tuple[_Plot, str]:
    plot, level = _Plot((0, DEEPEST), (0, DEEPEST)), figures["levels"][n]
    full, pruned = (list(enumerate(each[key] for each in figures["levels"])) for key in ("depth", "tau"))
    plot.path([*full[: n + 1], *reversed(pruned[: n + 1])], Pen(fill="encoder"))
    plot.axes("n", _DEPTHS, ((each, str(each)) for each in _DEPTHS))
    names = (f"full tree: log₂N = {level['depth']}", f"pruned tree: E[τ] = {level['text']['tau']}")
    for row, (points, colour) in enumerate([(full, "muted"), (pruned, "repair")]):
        plot.curve(points, n, colour)
        plot.dot(*points[n], colour, 0.2)
        plot.label(names[row], 0, DEEPEST, colour, 0.4, 0.65 + 0.8 * row)
    return plot, f"pruning saves {level['text']['saving']} of the encoders and decoders."


def _digits(figures: Figures, n: int) -> tuple[_Plot, str]:
    digits, level = figures["digits"], figures["levels"][n]
    if not digits:
        raise InputError("a channel with Z = 0 or 1 takes no steps; give an erasure probability between them")
    needed, steps = level["thresholdDigits"], level["goodSteps"]
    plot = _Plot((-0.6, len(digits) - 0.4), (0, 1.1 * digits[-1]))
    distance = "(1 − Z)" if figures["erasure"] > 0.5 else "Z"
    plot.axes(f"good steps (bars: binary digits, −log₂{distance})", range(len(digits)))
    for step, height in enumerate(digits):
        fill = "utilized" if step < steps else "one" if step == steps else "frozen"
        plot.box((step - 0.35, step + 0.35), (0, height), Pen(fill=fill))
    plot.guide(needed, "erased")
    for step, height in enumerate(digits):
        plot.label(f"{height:g}", step, height, "ink", down=-0.4)
    plot.label("threshold", plot.x[1], needed, "erased", 0.25)
    return plot, f"the threshold has {needed:g} digits, reached in {count(steps, 'good step')}."


#: Each chart's title, and what draws it and sums it up.
CHARTS: dict[str, tuple[str, Callable[[Figures, int], tuple[_Plot, str]]]] = {
    "leaves": ("The channels polarize", _leaves),
    "walks": ("Walks settle next to 0 or 1", _walks),
    "thresholds": ("A walk stops once it is polarized", _thresholds),
    "rate": ("The rate climbs toward capacity", _rate),
    "depth": ("The mean depth E[τ] falls behind log₂N", _depth),
    "digits": ("Each good step doubles the digits", _digits),
}
