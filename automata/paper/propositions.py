"""The four propositions at each n, and the inequality on which their proofs rest."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from automata.batch import error_rate
from automata.paper import style
from automata.paper.section import Check, Column, Section, Table
from automata.paper.study import Study
from circuits.support.text.values import GOLDEN

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CAPACITY = 1 - GOLDEN
_MU, _MU_PRIME, _BETA_PRIME = 3.627, 4, 1 / 24

_COLUMNS = [
    Column("n", "n"),
    Column("length", "N", ","),
    Column("rate", "R", ".4f"),
    Column("capacity_less_epsilon", "I − ε", ".4f"),
    Column("block_error_rate", "measured P", ".2e"),
    Column("union_bound", "bound", ".2e"),
    Column("epsilon", "ε", ".4f"),
    Column("expected_tau", "E[τ]", ".3f"),
    Column("expected_capacity", "E[I_τ]", ".8f"),
]


def propositions(study: Study) -> Section:
    rows, measured_within = [], []
    for n, law in enumerate(study.exact):
        epsilon, length, measured = 2 ** (-n / 5), 1 << max(law.tau_distribution), None
        bound = length * law.mean_utilized_erasure
        if n <= study.code_depth:
            point = error_rate(study.codes[n], GOLDEN, method="rare", precision=0.1, seed=study.seed)
            measured = point.block_error_rate
            measured_within.append(point.high <= epsilon)
        rate, tau = float(law.rate), float(law.expected_tau)
        rows.append(
            (n, length, rate, _CAPACITY - epsilon, measured, bound, epsilon, tau, law.expected_capacity)
        )
    table = Table(_COLUMNS, rows)
    taus = [row["expected_tau"] / row["n"] for row in table.rows[10::5]]
    return Section(
        "propositions",
        "The four propositions",
        "With ε = 2^(−n/5), the paper claims length 1/ε⁵, rate at least I(W) − ε for large n, block error "
        "probability P at most ε, and E[τ] of the order of log n. At n = 1 the root is already under the "
        "threshold, so N is 1. P is measured with the rare-event estimator, to within a tenth; the rest is "
        "exact.",
        table,
        [
            Check("N = 2ⁿ from n = 2", all(row["length"] == 2 ** row["n"] for row in table.rows[2:])),
            Check("R ≥ I(W) − ε", all(row["rate"] >= row["capacity_less_epsilon"] for row in table.rows)),
            Check("the union bound is at most ε", all(r["union_bound"] <= r["epsilon"] for r in table.rows)),
            Check("the measured error rate is at most ε", all(measured_within)),
            Check("E[τ]/n falls at n = 10, 15, 20, …", taus == sorted(set(taus), reverse=True)),
            Check("E[I_τ] = I(W)", all(math.isclose(r["expected_capacity"], _CAPACITY) for r in table.rows)),
        ],
        _plot_propositions,
    )


def _plot_propositions(figure: Figure, table: Table) -> None:
    rate, error = figure.subplots(1, 2)
    rate.plot(*table.points("n", "expected_capacity"), label="E[I_τ] = I(W)", **style.GUIDE)
    rate.plot(*table.points("n", "rate"), label="R", **style.OURS)
    rate.plot(*table.points("n", "capacity_less_epsilon"), label="I(W) − ε", **style.OTHER)
    rate.set_ylim(0, 1.05)
    style.finish(rate, "rate")
    error.semilogy(*table.points("n", "epsilon"), label="ε", **style.OTHER)
    error.semilogy(*table.points("n", "union_bound"), label="union bound", **style.GUIDE)
    error.semilogy(*table.points("n", "block_error_rate"), label="measured", ls="none", **style.OURS)
    style.finish(error, "block error probability")


def inequality(_: Study) -> Section:
    shares = [step / 200 for step in range(201)]
    rows = [(pi, left_side(pi, 1 - pi), left_side(pi, 4)) for pi in shares]
    least_displayed = min(row[2] for row in rows)
    highest = max(
        left_side(step / 10**5, 1 - step / 10**5) for step in range(10**5 + 1)
    )  # the margin is thin
    return Section(
        "inequality",
        "The inequality for (μ′, β′) = (4, 1/24)",
        "The proofs need (1 − π)/(4 − 3.627π) + h₂((1/6)/(4 − 3.627π)) < 1 for every π from 0 to 1. The "
        "paper's displayed formula has 4 for the first numerator, and is then never below "
        f"{least_displayed:.2f}. Its lemma and its plot have 1 − π, as here.",
        Table([Column("pi", "π"), Column("left_side", "left side"), Column("as_displayed", "with 4")], rows),
        [Check(f"the left side stays under 1; its greatest value is {highest:.6f}", highest < 1)],
        _plot_inequality,
        printed=False,
    )


def left_side(pi: float, numerator: float) -> float:
    """
    >>> round(left_side(0, 1), 4)
    0.4999
    """
    denominator = _MU_PRIME - _MU * pi
    p = _BETA_PRIME * _MU_PRIME / denominator
    return numerator / denominator - p * math.log2(p) - (1 - p) * math.log2(1 - p)


def _plot_inequality(figure: Figure, table: Table) -> None:
    figure.set_size_inches(9.5, 3.2)
    axes = figure.subplots()
    axes.axhline(1, **style.GUIDE)
    axes.plot(*table.points("pi", "left_side"), color=style.OURS["color"])
    style.finish(axes, "left side", "π")
