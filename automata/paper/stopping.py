"""The paper's two tables of τ: exact, and sampled."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from automata.paper import printed, style
from automata.paper.section import Check, Column, Section, Table
from automata.paper.study import Study
from circuits import stopping_time
from circuits.support.running.seeds import random_stream
from circuits.support.text.values import GOLDEN

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: The last n whose threshold, 2^(−6n/5), is not lost when a double subtracts it from 1.
_LAST_SOUND_DEPTH = 44


def exact_table(study: Study) -> Section:
    rows = []
    for n, law in enumerate(study.exact):
        theirs = printed.EXPECTED_TAU[n] if n < len(printed.EXPECTED_TAU) else None
        verdict = theirs and ("yes" if same_digits(law.expected_tau, theirs) else "NO")
        rows.append((n, float(law.expected_tau), theirs, verdict))
    columns = [
        Column("n", "n"),
        Column("expected_tau", "E[τ]", ".12g"),
        Column("printed", "printed"),
        Column("agrees", "agrees"),
    ]
    table, due = Table(columns, rows), len(printed.EXPECTED_TAU)
    agreeing = sum(row["agrees"] == "yes" for row in table.rows)
    return Section(
        "expected-tau",
        "E[τ], exactly",
        "E[τ] is the number of devices for each channel, where the full tree has n. It is summed here over "
        "every leaf. The channel has I(W) = (√5 − 1)/2, which the paper's text rounds to .618.",
        table,
        [Check(f"{agreeing} of the {due} printed values agree to the last digit", agreeing == due)],
        _plot_exact,
    )


def same_digits(value: Fraction, text: str) -> bool:
    """Whether `value` rounds to `text` at twelve significant digits, which is how the paper prints.

    >>> same_digits(Fraction(2, 3), "0.666666666667"), same_digits(Fraction(151, 100), "1.5")
    (True, False)
    """
    return Decimal(f"{float(value):.12g}") == Decimal(text)


def _plot_exact(figure: Figure, table: Table) -> None:
    axes = figure.subplots()
    axes.plot([0, 14], [0, 14], label="the full tree: n", **style.GUIDE)
    axes.plot(*table.points("n", "expected_tau"), label="ours", **style.OURS)
    depths, theirs = table.points("n", "printed")
    axes.plot(depths, list(map(float, theirs)), label="printed", **style.PRINTED)
    style.finish(axes, "E[τ]")
    axes.legend(frameon=False, loc="lower right")


def sampled_table(study: Study) -> Section:
    rows, off_exact, off_printed = [], [], []
    means = dict(enumerate(map(float, printed.MEAN_TAU))) | {printed.FAR_DEPTH: printed.FAR_MEAN}
    for n in sorted([*means, 90, 120, 170]):
        law = stopping_time(GOLDEN, n, samples=study.samples, seed=study.seed * 1000 + n)
        mean = float(law.expected_tau)
        rows.append(
            (n, mean, law.standard_error, means.get(n), mean_in_doubles(n, study.samples, study.seed))
        )
        if n <= study.exact_depth:
            off_exact.append(abs(mean - study.exact[n].expected_tau) > 4.5 * law.standard_error)
        if n <= _LAST_SOUND_DEPTH:
            error = law.deviation * math.sqrt(1 / printed.SAMPLES + 1 / study.samples)
            off_printed.append(abs(mean - means[n]) > 4.5 * error)
    columns = [
        Column("n", "n"),
        Column("mean_tau", "mean of τ", ".3f"),
        Column("standard_error", "±", ".3f"),
        Column("printed", "printed", "g"),
        Column("plain_doubles", "in plain doubles", ".3f"),
    ]
    within = "within 4.5 standard errors"
    return Section(
        "sampled-tau",
        "The mean of τ, sampled",
        f"Each of our means is over {study.samples:,} walks, and each printed one over {printed.SAMPLES:,}. "
        f"Past n = {_LAST_SOUND_DEPTH} the printed values run low. There the threshold ε·2⁻ⁿ falls under the "
        "spacing of doubles next to 1, so a Z that is merely close to 1 rounds to it, and the walk "
        "stops early. We carry Z and 1 − Z to full precision. The last column repeats the walks in plain "
        "doubles and comes out near the printed one, so that is the likely cause; how near depends on how "
        "2Z − Z² is spelled. Either way the curve bends like log n.",
        Table(columns, rows),
        [
            Check(
                f"up to n = {study.exact_depth} the means match the exact values {within}", not any(off_exact)
            ),
            Check(
                f"up to n = {_LAST_SOUND_DEPTH} they match the printed means {within}", not any(off_printed)
            ),
        ],
        _plot_sampled,
    )


def mean_in_doubles(depth: int, samples: int, seed: int) -> float:
    """The mean of τ with Z held naively as one double, to show what that does to it."""
    random, threshold = random_stream(seed, depth), 2 ** (-6 * depth / 5)
    z, steps = np.full(samples, GOLDEN), 0
    for _ in range(depth):
        z = z[np.minimum(z, 1 - z) > threshold]
        steps += len(z)
        z = np.where(random.random(len(z)) < 0.5, z * z, 2 * z - z * z)
    return steps / samples


def _plot_sampled(figure: Figure, table: Table) -> None:
    near, far = figure.subplots(1, 2, width_ratios=[3, 2])
    for key, label, look in (
        ("mean_tau", "ours", style.OURS),
        ("plain_doubles", "in plain doubles", style.OTHER),
        ("printed", "printed", style.PRINTED),
    ):
        depths, means = table.points("n", key)
        look, dense = look | {"markersize": 4 * (key == "printed")}, len(printed.MEAN_TAU)
        near.plot(depths[:dense], means[:dense], label=label, **look)
        far.plot(depths[24:], means[24:], **look)
    style.finish(near, "mean of τ")
    style.finish(far, "mean of τ", "n, on a logarithmic scale")
    far.set_xscale("log")
    far.set_xticks([30, 45, 63, 120, 240], ["30", "45", "63", "120", "240"])
    far.minorticks_off()
