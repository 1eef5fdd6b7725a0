"""A plot's legends, which stand below the axes so that they hide no data."""

from __future__ import annotations

from typing import Any

from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D

#: A label, and the style of the line or marker beside it.
Entry = tuple[str, dict[str, Any]]

_GAP = 0.3  # inches


def add_legends(figure: Figure, curves: list[Entry], key: list[Entry]) -> None:
    """The curves' names on the left and the key to the marks on the right. The figure grows to hold them."""
    width, height = figure.get_size_inches()
    key_width, key_height = _inches(figure, _legend(figure, key, "right", 1)) if key else (0, 0)
    for columns in range(min(3, 1 + (len(curves) - 1) // 5), 0, -1):
        legend = _legend(figure, curves, "left", columns)
        names_width, names_height = _inches(figure, legend)
        if columns == 1 or names_width + key_width + _GAP <= width:
            break
        legend.remove()
    figure.set_size_inches(max(width, names_width + key_width + _GAP), height + max(names_height, key_height))


def _legend(figure: Figure, entries: list[Entry], side: str, columns: int) -> Legend:
    handles = [Line2D([], [], **style) for _, style in entries]
    options: dict[str, Any] = {"loc": f"outside lower {side}", "ncols": columns, "columnspacing": 1.2}
    legend = figure.legend(handles, ["-"] * len(entries), fontsize=8.5, frameon=False, **options)
    # Set afterward, since a legend drops labels that begin with _ and reads $ as mathematics.
    for text, (label, _) in zip(legend.get_texts(), entries, strict=True):
        text.set(text=label, parse_math=False)
    return legend


def _inches(figure: Figure, legend: Legend) -> tuple[float, float]:
    box = legend.get_window_extent()
    return box.width / figure.dpi, box.height / figure.dpi
