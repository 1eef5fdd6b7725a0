"""The paper's open question: the fewest devices for each rate, block length and union bound."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from automata.paper import style
from automata.paper.section import Check, Column, Section, Table
from automata.paper.study import Study
from circuits import Code
from circuits.channels import BEC
from circuits.support.text.values import GOLDEN
from circuits.trees.cheapest import cheapest

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_STRICT, _STRICT_TEXT = 1e-6, "10⁻⁶"
_SLACK = 1 + 1e-9  # the same Z, added in another order, may differ in the last digits
_GOALS = {"ε": style.OTHER, "rule": style.OURS, "strict": style.THIRD}
_MARKS = {
    "classical": ("the classical code", "D"),
    "grown": ("the paper's rule", "*"),
    "grown_pruned": ("the rule's tree, pruned", "x"),
    "classical_pruned": ("the classical code, pruned", "+"),
}
_COLUMNS = [
    Column("n", "n"),
    Column("goal", "goal"),
    Column("target", "P", ".3g"),
    Column("bits", "K"),
    Column("rate", "R", ".3f"),
    Column("found", "found", ".3f"),
    Column("lower_bound", "lower bound", ".3f"),
    Column("proven", "proven"),
    Column("found_bits", "its K"),
    Column("found_union_bound", "its union bound", ".3g"),
    *(Column(key, heading, ".3f") for key, (heading, _) in _MARKS.items()),
]


def _rows(n: int, points: int) -> Iterator[tuple[Any, ...]]:
    """For each goal, evenly spaced rates up to the highest that any tree reaches, and the rule's own rate."""
    length, grown = 2**n, Code.grow(GOLDEN, n)
    own_bits, own_bound = int(grown.rate * length), grown.union_bound(GOLDEN) * length / grown.length
    for goal, target in zip(_GOALS, (2 ** (-n / 5), own_bound * _SLACK, _STRICT), strict=True):
        most = Code.classical(length, erasure=GOLDEN, target=target).bits
        sizes = {-(-most * point // points) for point in range(1, points + 1)}
        for bits in sorted(sizes if goal == "strict" else sizes | {own_bits}):
            search = cheapest(BEC(GOLDEN), n, bits, target)
            code = Code(search.text)
            classical, blocks = Code.classical(length, bits, GOLDEN), length // code.length
            marked = (goal, bits) == ("rule", own_bits)
            yield (
                *(n, goal, target, bits, bits / length),
                *(float(code.expected_tau), search.lower_bound / length),
                "yes" if search.proven else "no",
                *(code.bits * blocks, code.union_bound(GOLDEN) * blocks),
                *(float(each.expected_tau) if marked else None for each in (classical, grown, grown.prune())),
                float(classical.prune().expected_tau),
            )


def tradeoff(study: Study) -> Section:
    table = Table(_COLUMNS, [row for n in study.tradeoff_depths for row in _rows(n, study.tradeoff_rates)])
    rows = table.rows
    last = [row for row in rows if row["grown"] is not None][-1]
    return Section(
        "trade-off",
        "Beyond the paper: the fewest devices for each rate",
        "The paper ends by asking for the trade-off among N, R, P and time, and leaves it open. So this "
        "section goes beyond the paper. Each point is the tree with the fewest devices that a search found "
        "on the paper's channel, for N = 2ⁿ, a rate of at least R and a union bound of at most P. The three "
        "values of P are the paper's promise ε, the union bound that its own tree reaches, and "
        f"{_STRICT_TEXT}. The black marks have the rate of the paper's tree. "
        f"Each curve ends at the highest rate that any tree reaches. {_certainty(rows)} At n = {last['n']}, "
        f"with the rate and the union bound of the paper's tree, the rule takes {last['grown']:.3f} devices "
        f"for each channel, and {last['grown_pruned']:.3f} after pruning. The tree that was found takes "
        f"{last['found']:.3f}, and none can take fewer than {last['lower_bound']:.3f}. These are results for "
        "each N alone, and prove nothing about how the cost grows with N.",
        table,
        [
            Check(
                f"each of the {len(rows)} trees has its K bits and a union bound within its P",
                all(
                    row["found_bits"] >= row["bits"] and row["found_union_bound"] <= row["target"] * _SLACK
                    for row in rows
                ),
            ),
            Check(
                "none takes fewer devices than its lower bound, and each proven one meets it",
                all(
                    row["lower_bound"] == row["found"]
                    if row["proven"] == "yes"
                    else row["lower_bound"] <= row["found"]
                    for row in rows
                ),
            ),
            Check(
                "none takes more than the pruned classical code, or than the rule's pruned tree at its goal",
                all(row["found"] <= row[key] for row in rows for key in _MARKS if row[key] is not None),
            ),
        ],
        _plot,
        printed=False,
    )


def _gap(row: dict[str, Any]) -> float:
    """The gap in percent between the lower bound and the tree that was found."""
    return float(100 * (1 - row["lower_bound"] / row["found"])) if row["found"] else 0.0


def _certainty(rows: list[dict[str, Any]]) -> str:
    gaps = [_gap(row) for row in rows if row["proven"] == "no"]
    if not gaps:
        return f"All {len(rows)} trees are proven to be the cheapest."
    return (
        f"Of the {len(rows)} trees, {len(rows) - len(gaps)} are proven to be the cheapest (filled points). "
        f"The other {len(gaps)} are only the best found (hollow points): the true minimum lies between each "
        f"and its lower bound (dotted, where the curve does not hide it). The small plots show that gap, "
        f"and the widest is {max(gaps):.2g}%."
    )


def _plot(figure: Figure, table: Table) -> None:
    from matplotlib.lines import Line2D

    depths = sorted({row["n"] for row in table.rows})
    figure.set_figheight(6)
    panels = figure.subplots(2, len(depths), sharex=True, sharey="row", squeeze=False, height_ratios=(4, 1))
    for n, axes, below in zip(depths, *panels, strict=True):
        rows = [row for row in table.rows if row["n"] == n]
        for goal in _GOALS:
            _curve(axes, below, [row for row in rows if row["goal"] == goal])
        own = next(row for row in rows if row["grown"] is not None)
        for key, (_, marker) in _MARKS.items():
            axes.plot(own["rate"], own[key], **_mark(marker))
        style.finish(axes, "devices for each channel, E[τ]", "rate R", f"n = {n}")
        axes.legend(frameon=False, loc="upper left", fontsize="small", handlelength=1.2)
        style.finish(below, "gap to the\nlower bound, %", "rate R")
        axes.label_outer()
        below.label_outer()
    panels[0, 0].set(xlim=(0, None), ylim=(0, None))
    handles = [
        Line2D([], [], label="proven cheapest", **_mark("o")),
        Line2D([], [], label="best found", markerfacecolor="white", **_mark("o")),
        Line2D([], [], label="lower bound", color="black", linestyle=":"),
        *(Line2D([], [], label=name, **_mark(marker)) for name, marker in _MARKS.values()),
    ]
    figure.legend(handles=handles, loc="outside lower center", ncols=4, frameon=False)


def _mark(marker: str) -> dict[str, Any]:
    return {"color": "black", "linestyle": "none", "marker": marker, "markersize": 5 if marker in "oD" else 8}


def _curve(axes: Axes, below: Axes, rows: list[dict[str, Any]]) -> None:
    goal, target = rows[0]["goal"], rows[0]["target"]
    color = _GOALS[goal]["color"]
    names = {"ε": f"ε = {target:.2g}", "rule": f"{target:.2g}, the rule's", "strict": _STRICT_TEXT}
    rates, found, lower = ([row[key] for row in rows] for key in ("rate", "found", "lower_bound"))
    axes.plot(rates, found, color=color, label=f"P = {names[goal]}")
    axes.plot(rates, lower, color=color, linestyle=":")
    faces = [color if row["proven"] == "yes" else "white" for row in rows]
    for panel, heights in ((axes, found), (below, [_gap(row) for row in rows])):
        panel.scatter(rates, heights, s=18, facecolors=faces, edgecolors=color, zorder=2)
