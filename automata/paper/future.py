"""The paper's future work, and a figure that it lacks: the same rule on noisy channels of one capacity."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from automata.paper import style
from automata.paper.section import Check, Column, Section, Table
from automata.paper.study import Study
from circuits import AWGN, BSC, stopping_time
from circuits.channels import BEC, Medium
from circuits.channels.evolution import EVOLVED_DEPTH
from circuits.support.text.values import GOLDEN

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CAPACITY = float(BEC(GOLDEN).capacity)
_KINDS = {"bec": "erasures", "awgn": "Gaussian noise", "bsc": "flips"}
_COLUMNS = [
    Column("n", "n"),
    *(Column(f"{kind}_expected_tau", f"E[τ]: {name}", ".3f") for kind, name in _KINDS.items()),
    *(Column(f"{kind}_rate", f"R: {name}", ".4f") for kind, name in _KINDS.items()),
]


def _matching(make: Callable[[float], Medium], worse: float, better: float) -> Medium:
    """Find by bisection the channel of a family that has the same capacity as the paper's."""
    for _ in range(60):
        middle = (worse + better) / 2
        worse, better = (middle, better) if make(middle).capacity < _CAPACITY else (worse, middle)
    return make(better)


def _noises() -> tuple[Medium, Medium]:
    return _matching(lambda decibels: AWGN(esn0=decibels), -10, 10), _matching(BSC, 0.5, 0)


def three_channels(study: Study) -> Section:
    gaussian, flips = _noises()
    rows = []
    for n in range(study.noisy_depth + 1):
        laws = [stopping_time(channel, n) for channel in (GOLDEN, gaussian, flips)]
        rows.append((n, *(float(law.expected_tau) for law in laws), *(float(law.rate) for law in laws)))
    table, last = Table(_COLUMNS, rows), study.noisy_depth
    shares = [[row[f"{kind}_expected_tau"] / row["n"] for row in table.rows[10::5]] for kind in _KINDS]
    rates = [[row[f"{kind}_rate"] for row in table.rows[10::5]] for kind in _KINDS]
    gap = max((_CAPACITY - row["bsc_rate"]) * 2 ** (row["n"] / 5) for row in table.rows)
    return Section(
        "three-channels",
        "E[τ] on three channels of the same capacity",
        "The paper leaves noisy channels to future work, so it has no such figure. The rule is the same, "
        f"with the Bhattacharyya parameter as Z, and each channel has I(W) = {_CAPACITY:.4f}: erasures at "
        f"{BEC(GOLDEN).setting}, Gaussian noise at {gaussian.setting}, and flips at "
        f"{flips.setting}. Noise starts from a larger Z, so it costs more devices and its rate "
        f"rises later: with flips the gap to capacity reaches {gap:.2f}·ε, where the paper proves at most ε "
        "for erasures. But E[τ] bends away from the full tree's n in just the same way. On noise, Z is from "
        f"density evolution to depth {EVOLVED_DEPTH} and from the Gaussian approximation below.",
        table,
        [
            Check(
                f"on each channel E[τ]/n falls, in steps of 5 from n = 10 to {last - last % 5}",
                all(each == sorted(each, reverse=True) for each in shares),
            ),
            Check(
                "in the same steps R rises toward I(W), and stays under it",
                all(each == sorted(each) and each[-1] < _CAPACITY for each in rates),
            ),
        ],
        _plot,
    )


def _plot(figure: Figure, table: Table) -> None:
    left, right = figure.subplots(1, 2)
    depths, means = table.points("n", "bsc_expected_tau")
    top = max(means) + 2
    left.plot([0, top], [0, top], label="the full tree: n", **style.GUIDE)
    right.plot([0, depths[-1]], [_CAPACITY] * 2, label="capacity", **style.GUIDE)
    looks = style.OURS, style.OTHER, style.THIRD
    for (kind, name), channel, look in zip(_KINDS.items(), (BEC(GOLDEN), *_noises()), looks, strict=True):
        left.plot(*table.points("n", f"{kind}_expected_tau"), label=f"{name}, {channel.setting}", **look)
        right.plot(*table.points("n", f"{kind}_rate"), label=name, **look)
    style.finish(left, "E[τ] = devices / N", title="The cost")
    style.finish(right, "rate R", title="The rate")
    for axes in (left, right):
        axes.legend(frameon=False, loc="lower right")
