"""One part of the reproduction as plain data: its words, its table, its pictures and its checks."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Column(NamedTuple):
    key: str  # in the CSV file, which has every digit
    heading: str  # for people
    form: str = ""  # a format specification, for people


class Table:
    """Rows of values, of which None is an empty cell.

    >>> table = Table([Column("n", "n"), Column("mean", "the mean", ".2f")], [(1, 1 / 3), (2, None)])
    >>> table.cells(), table.points("n", "mean")
    ([['1', '0.33'], ['2', '']], ([1], [0.3333333333333333]))
    """

    def __init__(self, columns: Sequence[Column], rows: Sequence[Sequence[Any]]) -> None:
        self.columns = columns
        self.rows = [dict(zip((column.key for column in columns), row, strict=True)) for row in rows]

    def points(self, *keys: str) -> tuple[list[Any], ...]:
        """Some columns, over the rows in which none of them is empty."""
        whole = [row for row in self.rows if all(row[key] is not None for key in keys)]
        return tuple([row[key] for row in whole] for key in keys)

    def cells(self) -> list[list[str]]:
        return [
            ["" if row[key] is None else format(row[key], form) for key, _, form in self.columns]
            for row in self.rows
        ]

    def csv(self) -> str:
        text = io.StringIO()
        writer = csv.DictWriter(text, [column.key for column in self.columns], lineterminator="\n")
        writer.writeheader()
        writer.writerows(self.rows)
        return text.getvalue()


class Check(NamedTuple):
    claim: str
    ok: bool


class Panel(NamedTuple):
    """Pictures that stand side by side under one caption."""

    caption: str
    pictures: dict[str, str]  # SVG documents, by file name


@dataclass(frozen=True)
class Section:
    name: str  # of its files
    title: str
    text: str
    table: Table
    checks: Sequence[Check] = ()
    plot: Callable[[Figure, Table], None] | None = None
    panels: Sequence[Panel] = ()
    printed: bool = True  # whether the table is for reading, or only the data of the plot
