"""The marks as a table that a gradebook imports."""

import csv
import io
import re
from collections.abc import Mapping

from automata.teaching.marking.students import Homework

FORMAT = "polar-automata marks 1"

_CANVAS_NAMES = (("Student",), ("LastName", "FirstName"))


def table(homework: Homework, earned: Mapping[int, float], typed_names: Mapping[int, str], title: str) -> str:
    """The text of marks.csv. A student without a mark has an empty cell, which is not a zero.

    Args:
        homework: The class.
        earned: The points of each sheet that was marked, by its number.
        typed_names: What students typed as their names, for sheets that were dealt without any.
        title: The heading of the column of marks.
    """
    own = list(homework.students[0].identity)
    canvas = _canvas_columns(own)
    columns = canvas or own or ["name"]
    rows: list[list[str]]
    if canvas:
        # Canvas takes any further column for an assignment, so the format stands in a cell that it ignores.
        gap = [""] * (len(columns) - 2)
        rows = [[*columns, title], ["Points Possible", *gap, FORMAT, f"{homework.points:g}"]]
    else:
        rows = [[*columns, title, "sheet", "format"]]
    for student in homework.students:
        cells = student.identity or {"name": student.name or typed_names.get(student.sheet, "")}
        mark = f"{earned[student.sheet]:g}" if student.sheet in earned else ""
        further = [] if canvas else [str(student.sheet), FORMAT]
        rows.append([*(cells.get(column, "") for column in columns), mark, *further])
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([_inert(cell) for cell in row] for row in rows)
    # Spreadsheets know UTF-8 by the byte-order mark, but with one Canvas would not find `LastName`.
    return "\ufeff" * (columns[0] != "LastName") + text.getvalue()


def _canvas_columns(own: list[str]) -> list[str]:
    """For a roster from Canvas, the columns in the one order that it imports. `Section` must end them."""
    for names in _CANVAS_NAMES:
        if {*names, "ID"} <= set(own) and {"SIS User ID", "SIS Login ID", "Section"} & set(own):
            known = ["SIS User ID", "SIS Login ID"]
            further = [column for column in ("Integration ID", "Root Account") if column in own]
            return [*names, "ID", *known, *further, "Section"]
    return []


def _inert(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running a formula, even if it splits at `;`.

    >>> print(_inert("=A1;@B"), _inert("007"), _inert("a-b@example.org"))
    '=A1;'@B 007 a-b@example.org
    """
    return re.sub(r"""(^|[;\t\r\n])(?=[\s"]*[-=+@＝＋－＠])""", r"\1'", cell)
