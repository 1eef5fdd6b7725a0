"""The look that the paper's plots share."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING, Any

from circuits.drawing.palette import LIGHT

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from automata.paper.section import Section

OURS: dict[str, Any] = {"color": LIGHT["one"], "marker": "o", "markersize": 3.5}
PRINTED: dict[str, Any] = {"color": LIGHT["erased"], "marker": "x", "markersize": 5.5, "linestyle": "none"}
OTHER: dict[str, Any] = {"color": LIGHT["repair"], "marker": "s", "markersize": 3}
THIRD: dict[str, Any] = {"color": LIGHT["feedback"], "marker": "^", "markersize": 3.5}
GUIDE: dict[str, Any] = {"color": LIGHT["muted"], "linestyle": "--", "linewidth": 1}


def finish(axes: Axes, ylabel: str, xlabel: str = "n", title: str = "") -> None:
    axes.set(xlabel=xlabel, ylabel=ylabel, title=title)
    if xlabel in ("n", "depth"):
        axes.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(frameon=False)


def plot_svg(section: Section) -> str:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    assert section.plot is not None
    text = io.StringIO()
    with rc_context({"svg.hashsalt": section.name, "axes.titlesize": 11, "lines.linewidth": 1.3}):
        figure = Figure((9.5, 4.2), layout="constrained")
        section.plot(figure, section.table)
        figure.savefig(text, format="svg", metadata={"Date": None})
    return text.getvalue()
