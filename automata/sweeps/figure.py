"""The picture of some curves along one axis: block error rates, and beside them bit error rates."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import cycle
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from automata.sweeps.axes import BY_NAME, TWINS
from automata.sweeps.curves import SMALLEST, Curve, Mark
from automata.sweeps.legends import Entry, add_legends
from circuits.drawing.palette import LIGHT
from circuits.support.text.words import abridge, abridge_apart

_REACH = 2  # how far the axis is stretched for a Shannon limit, in widths of the data

# The two lengths have no common factor, so a colour meets the same marker again only after 132 curves.
_COLOURS = [
    *(LIGHT[name] for name in ("one", "erased", "repair", "feedback")),
    *("#c77700", "#0a8ea0", "#b8327f", LIGHT["ink"], "#7f9a00", "#7a4a21", "#5fa8f5", "#f07fa8"),
]
_MARKERS = "osD^P<X>p*d"  # not v, which is an upper end
_CROSSES = "x1234"  # for the points of AFF3CT
_STYLES: dict[str, dict[str, Any]] = {
    "counted directly, with 95% interval": {"marker": "o", "markersize": 4.5, "linestyle": ""},
    "from conditioned draws, with 95% interval": {
        "marker": "o",
        "markersize": 4.5,
        "markerfacecolor": LIGHT["paper"],
        "linestyle": "",
    },
    "no error seen: upper end": {"marker": "v", "markersize": 6, "linestyle": ""},
    "union bound": {"linestyle": ":", "linewidth": 1.3, "alpha": 0.7},
    "guessing error rate": {"linestyle": "--", "linewidth": 1},
}
_DIRECT, _RARE, _UNSEEN, _BOUND, _GUESSING = _STYLES
_PUBLISHED: dict[str, Any] = {"markersize": 6, "linestyle": ""}
_LIMIT: dict[str, Any] = {"linestyle": "-.", "linewidth": 1}


def save_figure(
    curves: Sequence[Curve], path: Path, suffix: str, title: str, guessing: bool, bit_errors: bool
) -> None:
    by_name = curves[0].axis == BY_NAME
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "", "text.usetex": False}):
        figure = Figure(figsize=(10.5 if bit_errors else 7.5, 4.6), layout="constrained")
        panels = list(figure.subplots(1, 1 + bit_errors, sharex=True, sharey=True, squeeze=False)[0])
        for axes, name in zip(panels, ("block error rate", "bit error rate"), strict=False):
            axes.set(yscale="log", xlabel=curves[0].axis.title, ylabel=name)
            axes.tick_params(labelleft=True)
            axes.grid(color=LIGHT["wire"], alpha=0.5, linewidth=0.6)
            axes.spines[["top", "right"]].set_visible(False)
            if by_name:
                _name_ticks(axes, curves)
        panels[0].set_title(abridge(title, 80), parse_math=False, loc="left")
        entries: list[Entry] = []
        markers, crosses = cycle(_MARKERS), cycle(_CROSSES)
        drawn: set[str] = set()
        for curve, colour in zip(curves, cycle(_COLOURS)):
            if curve.guesses:
                style = {**_PUBLISHED, "marker": next(crosses)}
                label = curve.label + ", systematic" * (bit_errors and curve.systematic)
                label += ", guessing rate" * (
                    curve.axis not in TWINS
                )  # Gaussian noise has no ties to guess at
            else:
                style, label = {"marker": next(markers), "markersize": 5}, curve.label
                style |= {"linestyle": ""} if by_name else {}
            entries.append((label, {"color": colour, **style}))
            for axes, marks in zip(panels, (curve.marks, list(curve.bit_marks)), strict=False):
                if curve.guesses:
                    _draw_marks(axes, [mark for mark in marks if mark.rate], colour, style)
                else:
                    drawn |= _draw_sweep(axes, marks, colour, style["marker"], guessing, not by_name)
                if unseen := [mark for mark in marks if mark.rate == 0 and mark.high >= SMALLEST]:
                    _draw_line(axes, unseen, "high", colour, _STYLES[_UNSEEN])
                    drawn.add(_UNSEEN)
        key = [(name, {"color": LIGHT["muted"], **_STYLES[name]}) for name in _STYLES if name in drawn]
        key += _draw_limits(panels, curves)
        panels[0].set_ylim(*_heights(panels[0], curves))
        add_legends(figure, entries, key)
        dateless = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}.get(suffix)
        figure.savefig(path, format=suffix[1:], dpi=160, metadata=dateless)


def _name_ticks(axes: Axes, curves: Sequence[Curve]) -> None:
    names = {round(mark.level): mark.channel for curve in curves for mark in curve.marks}
    style: dict[str, Any] = {"rotation": 25, "ha": "right", "rotation_mode": "anchor", "parse_math": False}
    axes.set_xticks(list(names), abridge_apart(list(names.values()), 44), fontsize=8.5, **style)
    axes.set_xlim(-0.5, len(names) - 0.5)


def _heights(axes: Axes, curves: Sequence[Curve]) -> tuple[float, float]:
    """The ends of the scale. Where no error was seen, the union bound may lie far below all that was."""
    bottom, top = axes.get_ylim()
    marks = [mark for curve in curves for mark in (*curve.marks, *curve.bit_marks) if mark.high >= SMALLEST]
    lowest = min(mark.low or mark.high for mark in marks)
    if any(mark.rate == 0 and mark.bound < lowest / 1000 for mark in marks if mark.bound):
        bottom = max(bottom, lowest / 1000)
    return max(min(bottom, 0.5), SMALLEST / 1e5), min(top, 2)


def _draw_limits(panels: list[Axes], curves: Sequence[Curve]) -> list[Entry]:
    """The Shannon limit of each rate, in the colour of its first curve if there are several."""
    colours: dict[float, str] = {}
    for curve, colour in zip(curves, cycle(_COLOURS)):
        if curve.code_rate and curve.code_rate < 1:
            colours.setdefault(curve.code_rate, colour)
    axis, levels = curves[0].axis, [mark.level for curve in curves for mark in curve.marks]
    reach = _REACH * (max(levels) - min(levels)) or math.inf
    key = []
    for rate, colour in colours.items():
        limit = axis.shannon_limit(rate)
        style = {"color": colour if len(colours) > 1 else LIGHT["muted"], **_LIMIT}
        near = min(levels) - reach <= limit <= max(levels) + reach
        for axes in panels if near else ():
            axes.axvline(limit, **style)
        name = f"Shannon limit at rate {rate:.3g}: {axis.say([float(f'{limit:.3g}')])}"
        key.append((name if near else f"{name}, off the scale", style))
    return key


def _draw_sweep(
    axes: Axes, marks: list[Mark], colour: str, marker: str, guessing: bool, joined: bool
) -> set[str]:
    """Draw one sweep, and give the names of the styles that it used."""
    drawn = {_GUESSING} if guessing else set()
    if any(mark.bound for mark in marks):
        drawn.add(_BOUND)
    for part in [marks] if joined else [[mark] for mark in marks]:
        _draw_line(axes, part, "bound", colour, _STYLES[_BOUND])
        if guessing:
            _draw_line(axes, part, "guessing", colour, _STYLES[_GUESSING])
        _draw_line(axes, part, "rate", colour, {"linewidth": 1.4})
    for method, name in (("direct", _DIRECT), ("rare", _RARE)):
        if chosen := [mark for mark in marks if mark.method == method and mark.rate >= SMALLEST]:
            _draw_marks(axes, chosen, colour, {**_STYLES[name], "marker": marker})
            drawn.add(name)
    return drawn


def _draw_line(axes: Axes, marks: list[Mark], field: str, colour: str, style: dict[str, Any]) -> None:
    heights = [height if (height := getattr(mark, field)) >= SMALLEST else math.nan for mark in marks]
    if len(marks) == 1 and field in ("bound", "guessing"):
        style = {**style, "marker": "_", "markersize": 12}  # a line of one point would not show
    axes.plot([mark.level for mark in marks], heights, color=colour, **style)


def _draw_marks(axes: Axes, marks: list[Mark], colour: str, style: dict[str, Any]) -> None:
    reach = [
        [max(0, mark.rate - mark.low) for mark in marks],
        [max(0, mark.high - mark.rate) for mark in marks],
    ]
    levels, rates = [mark.level for mark in marks], [mark.rate for mark in marks]
    axes.errorbar(levels, rates, reach, color=colour, elinewidth=0.9, capsize=2, zorder=3, **style)
