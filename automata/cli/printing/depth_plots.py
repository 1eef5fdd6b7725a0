"""The tables of `verify` and `tau`, drawn against the full tree."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from circuits.channels import channel_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Row = dict[str, Any]
Plot = Callable[["Axes", "Axes", list[Row]], None]

_MOST_MARKERS = 60


def save_plot(plot: Plot, rows: list[Row], path: Path, suffix: str) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "", "text.usetex": False, "axes.titlesize": 11}):
        figure = Figure((9.5, 4.2), layout="constrained")
        plot(figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2), rows)
        dateless = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}.get(suffix)
        figure.savefig(path, format=suffix[1:], dpi=160, metadata=dateless)


def plot_counts(left: Axes, right: Axes, rows: list[Row]) -> None:
    """The three counts of `verify`: as they are, and for each channel."""
    from automata.paper.style import OURS, PRINTED, finish

    depths = _column(rows, "depth")
    lines: dict[str, dict[str, Any]] = {
        "full_tree_devices": {**_guide(rows), "label": "the full tree"},
        "n_expected_tau": {**OURS, "marker": "", "label": "N·E[τ]"},
        "graph_devices": {**OURS, "markersize": 8, "fillstyle": "none", "ls": "", "label": "in the graph"},
        "activated_devices": {**PRINTED, "markersize": 4, "label": "activated"},
    }
    for key, style in lines.items():
        left.plot(depths, _column(rows, key), **style)
        right.plot(depths, [row[key] / row["length"] for row in rows], **style)
    if all(_column(rows, "n_expected_tau")):
        left.set_yscale("log")
    else:
        left.set_yscale("symlog", linthresh=1)
    failed = sum(not row["ok"] for row in rows)
    verdict = f"The check FAILED at {failed} of {len(rows)} depths" if failed else "The three counts agree"
    finish(left, "devices", title=verdict)
    finish(right, "devices / N", title=f"For each channel, at {_channel(rows[0])}")


def plot_stopping(left: Axes, right: Axes, rows: list[Row]) -> None:
    """E[τ] against the full tree's n, and the rate against capacity."""
    from automata.paper.style import OURS, finish

    depths, means, first = _column(rows, "depth"), _column(rows, "expected_tau"), rows[0]
    ours = {**OURS, "marker": "o" if len(rows) <= _MOST_MARKERS else "", "label": "the pruned tree"}
    left.plot(depths, depths, **_guide(rows), label="the full tree, n")
    left.plot(depths, means, **ours)
    # A deep full tree would press the curve flat, so it may leave at the top.
    left.set_ylim(0, 1.05 * max(min(depths[-1], 3 * max(means)), 1.5 * depths[0], 1))
    right.plot(depths, _column(rows, "capacity"), **_guide(rows), label="capacity")
    right.plot(depths, _column(rows, "rate"), **ours)
    right.set_ylim(bottom=0)
    whole = "over every path" if "channel" in first else "exact"
    method = whole if first["samples"] is None else f"from {first['samples']:,} samples"
    finish(left, "E[τ] = devices / N", title=f"The stopping time, {method}")
    finish(right, "rate R", title=f"The rate at {_channel(first)}")


def _channel(row: Row) -> str:
    return channel_of(row).setting


def _column(rows: list[Row], key: str) -> list[Any]:
    return [row[key] for row in rows]


def _guide(rows: list[Row]) -> dict[str, Any]:
    """A line of one point would not show."""
    from automata.paper.style import GUIDE

    return {**GUIDE, "marker": "_" if len(rows) == 1 else "", "markersize": 14}
