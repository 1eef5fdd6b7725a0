"""The paper's fourth section: what pruning afterwards, and special subtrees, save beside growing."""

from __future__ import annotations

from typing import TYPE_CHECKING

from automata.paper import style
from automata.paper.section import Check, Column, Section, Table
from automata.paper.study import Study
from circuits import Code
from circuits.analysis.subcodes import subcodes
from circuits.support.text.values import GOLDEN

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COLUMNS = [
    Column("n", "n"),
    Column("full", "full", ".3f"),
    Column("grown", "grown", ".3f"),
    Column("pruned_afterwards", "pruned afterwards", ".3f"),
    Column("in_special_subtrees", "of those, in special subtrees", ".3f"),
]


def relatives(study: Study) -> Section:
    rows = []
    for n, grown in enumerate(study.codes):
        full = Code.classical(2**n, int(grown.rate * 2**n), GOLDEN)
        pruned = full.prune()
        special = sum(each.devices for each in subcodes(pruned)) / pruned.length
        rows.append((n, *(float(code.expected_tau) for code in (full, grown, pruned)), special))
    table = Table(_COLUMNS, rows)
    fewer = all(max(row["grown"], row["pruned_afterwards"]) < row["full"] for row in table.rows[1:])
    return Section(
        "relatives",
        "Devices for each channel: full, grown, and pruned afterwards",
        "The classical code of each grown tree's length and rate is pruned wherever a subtree has only one "
        "role. That is simplified successive cancellation, and with systematic coding it is the paper's "
        "second route to its result. It prunes more than the rule does, which keeps splitting a channel "
        "until it is polarized even if all its leaves end up frozen; but it must rank all N leaves first. "
        "Decoders made for repetition and single-parity-check subtrees would spare the devices of the last "
        "column too.",
        table,
        [Check("both kinds of pruning need fewer devices than the full tree", fewer)],
        _plot,
    )


def _plot(figure: Figure, table: Table) -> None:
    axes = figure.subplots()
    for (key, heading, _), look in zip(_COLUMNS[1:4], (style.OTHER, style.OURS, style.THIRD), strict=True):
        axes.plot(*table.points("n", key), label=heading, **look)
    style.finish(axes, "devices for each channel, E[τ]")
