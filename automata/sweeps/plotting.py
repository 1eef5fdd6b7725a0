"""Error rates against Z, on a logarithmic scale."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Iterable, Sequence
from itertools import cycle
from pathlib import Path
from typing import TYPE_CHECKING, Any

from automata.sweeps.cells import one_line
from automata.sweeps.curves import Curve, Mark, read_curves
from automata.sweeps.legends import Entry, add_legends
from circuits import InputError, PolarWarning
from circuits.drawing.palette import LIGHT
from circuits.support import files
from circuits.support.errors import quote
from circuits.support.words import abridge, abridge_apart

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SUFFIXES = (".png", ".svg", ".pdf")
_SMALLEST = 1e-300  # Matplotlib's scale needs room below the lowest mark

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


def plot(
    results: files.FilePath | Iterable[files.FilePath],
    output: files.FilePath,
    *,
    title: str = "",
    guessing: bool = False,
) -> None:
    """Draw saved sweeps, and result files of AFF3CT, in one PNG, SVG or PDF.

    AFF3CT's decoder guesses, so with one of its files the sweeps show their `guessing` error rate too.

    >>> from automata.sweeps import sweep
    >>> from circuits import Code
    >>> _ = sweep(Code("22F2FF22FFU"), "0.1:0.5:0.1", output="example.csv")
    >>> plot("example.csv", "example.svg", title="The worked example")
    """
    suffix = files.picture_suffix(output)
    if suffix not in SUFFIXES:
        raise InputError(f"a plot's name must end in .png, .svg or .pdf; got {quote(os.fspath(output))}")
    paths = [results] if isinstance(results, str | os.PathLike) else list(results)
    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError("plot takes the names of files; give `sweep` an `output`, and plot that")
    found = [(path, curve) for path in paths for curve in read_curves(path)]
    paths, curves = [path for path, _ in found], [curve for _, curve in found]
    if not any(mark.high >= _SMALLEST for curve in curves for mark in curve.marks):
        raise InputError("there is no rate above 0 to draw on a logarithmic scale; sweep a larger Z")
    if any(os.path.realpath(path) == os.path.realpath(output) for path in paths):
        raise InputError(f"{output} is one of the files to draw; choose another --output")
    curves = _named_apart(curves, paths)
    with files.replacing(output) as draft, warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "Glyph")
        _save(curves, draft, suffix, one_line(title), guessing or any(curve.guesses for curve in curves))
    if suffix != ".svg" and any("Glyph" in str(warning.message) for warning in caught):
        warnings.warn(
            "the font lacks some letters of a label; an .svg shows them", PolarWarning, stacklevel=2
        )
    for path, curve in zip(paths, curves, strict=True):
        for doubt in curve.doubts:
            warnings.warn(f"{path}: {doubt}", PolarWarning, stacklevel=2)
        if hidden := [f"{mark.erasure:g}" for mark in curve.marks if mark.high < _SMALLEST]:
            message = f"{path}: the rate at Z = {abridge(', '.join(hidden))} is 0 or too small to draw"
            warnings.warn(message, PolarWarning, stacklevel=2)


def _named_apart(curves: list[Curve], paths: Sequence[files.FilePath]) -> list[Curve]:
    """The curves with their labels in full. Where two would read alike, each also names its file."""
    labels = [abridge(curve.label) + (f" ({curve.sizes})" if curve.sizes else "") for curve in curves]
    places = abridge_apart([one_line(os.fspath(path)) for path in paths], 40)
    return [
        curve._replace(label=f"{label}, in {place}" if labels.count(label) > 1 else label)
        for curve, label, place in zip(curves, labels, places, strict=True)
    ]


def _save(curves: Sequence[Curve], path: Path, suffix: str, title: str, guessing: bool) -> None:
    import matplotlib
    from matplotlib.figure import Figure

    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "", "text.usetex": False}):
        figure = Figure(figsize=(7.5, 4.6), layout="constrained")
        axes = figure.add_subplot(yscale="log", xlabel="erasure probability Z", ylabel="block error rate")
        axes.set_title(abridge(title, 80), parse_math=False, loc="left")
        axes.grid(color=LIGHT["wire"], alpha=0.5, linewidth=0.6)
        axes.spines[["top", "right"]].set_visible(False)
        entries: list[Entry] = []
        markers, crosses = cycle(_MARKERS), cycle(_CROSSES)
        drawn: set[str] = set()
        for curve, colour in zip(curves, cycle(_COLOURS)):
            if curve.guesses:
                style = {**_PUBLISHED, "marker": next(crosses)}
                _draw_marks(axes, [mark for mark in curve.marks if mark.rate], colour, style)
                entries.append((f"{curve.label}, guessing rate", {"color": colour, **style}))
            else:
                marker = next(markers)
                drawn |= _draw_sweep(axes, curve.marks, colour, marker, guessing)
                entries.append((curve.label, {"color": colour, "marker": marker, "markersize": 5}))
            if unseen := [mark for mark in curve.marks if mark.rate == 0 and mark.high >= _SMALLEST]:
                _draw_line(axes, unseen, "high", colour, _STYLES[_UNSEEN])
                drawn.add(_UNSEEN)
        key = [(name, {"color": LIGHT["muted"], **_STYLES[name]}) for name in _STYLES if name in drawn]
        bottom, top = axes.get_ylim()
        axes.set_ylim(max(min(bottom, 0.5), _SMALLEST / 1e5), min(top, 2))
        add_legends(figure, entries, key)
        dateless = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}.get(suffix)
        figure.savefig(path, format=suffix[1:], dpi=160, metadata=dateless)


def _draw_sweep(axes: Axes, marks: list[Mark], colour: str, marker: str, guessing: bool) -> set[str]:
    """Draw one sweep, and give the names of the styles that it used."""
    drawn = {_BOUND, _GUESSING} if guessing else {_BOUND}
    _draw_line(axes, marks, "bound", colour, _STYLES[_BOUND])
    if guessing:
        _draw_line(axes, marks, "guessing", colour, _STYLES[_GUESSING])
    _draw_line(axes, marks, "rate", colour, {"linewidth": 1.4})
    for method, name in (("direct", _DIRECT), ("rare", _RARE)):
        if chosen := [mark for mark in marks if mark.method == method and mark.rate >= _SMALLEST]:
            _draw_marks(axes, chosen, colour, {**_STYLES[name], "marker": marker})
            drawn.add(name)
    return drawn


def _draw_line(axes: Axes, marks: list[Mark], field: str, colour: str, style: dict[str, Any]) -> None:
    heights = [height if (height := getattr(mark, field)) >= _SMALLEST else math.nan for mark in marks]
    if len(marks) == 1 and field in ("bound", "guessing"):
        style = {**style, "marker": "_", "markersize": 12}  # a line of one point would not show
    axes.plot([mark.erasure for mark in marks], heights, color=colour, **style)


def _draw_marks(axes: Axes, marks: list[Mark], colour: str, style: dict[str, Any]) -> None:
    reach = [
        [max(0, mark.rate - mark.low) for mark in marks],
        [max(0, mark.high - mark.rate) for mark in marks],
    ]
    erasures, rates = [mark.erasure for mark in marks], [mark.rate for mark in marks]
    axes.errorbar(erasures, rates, reach, color=colour, elinewidth=0.9, capsize=2, zorder=3, **style)
