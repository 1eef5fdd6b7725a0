"""The cells of a key: text that a spreadsheet leaves alone, and the rows of a file that one has saved."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from automata.teaching.worksheets.rosters import workbooks
from automata.teaching.worksheets.rosters.cells import Row
from circuits.support.errors import InputError, quote
from circuits.support.storage import code_pages, files

_TITLE_ROWS = 30  # within which the headings must stand
_OWN_HEADINGS = {"sheet", "format", "version"}


def as_text(cell: str, *, is_heading: bool = False) -> str:
    """Add apostrophes that keep a spreadsheet from reading a formula, a number or a date.

    That holds even if it splits the line at `;`. `from_text` undoes it exactly.

    >>> print(as_text("=A1;@B"), as_text("007"), as_text("mar5"), as_text("Émile"))
    '=A1;'@B '007 'mar5 Émile
    """
    first, *rest = cell.split(";")
    may_be_value = re.fullmatch(r"(?i)true|false|[^@]*\d[^@]*", first.strip())
    if first and not is_heading and (may_be_value or not first[0].isalpha()):
        first = "'" + first
    return ";".join([first, *(part if part.strip()[:1].isalpha() else "'" + part for part in rest)])


def from_text(cell: str, *, is_heading: bool = False) -> str:
    """The cell that `as_text` was given."""
    return (cell if is_heading else cell.removeprefix("'")).replace(";'", ";")


def read_rows(path: Path) -> Iterator[tuple[str, dict[str, str]]]:
    """The place and the cells of each row below a key's headings, from text or a workbook."""
    if workbooks.is_workbook(path):
        unit, tables = "row", [rows for rows in workbooks.sheets(path).values() if _top(rows) is not None]
        if len(tables) > 1:
            raise InputError(f"{path} holds several keys; save the one to mark with as CSV")
        rows = tables[0] if tables else []
    else:
        unit, rows = "line", _text_rows(path)
    if (top := _top(rows)) is None:
        raise InputError(f"{path} is not a key; give the key.csv that worksheet wrote in the folder key")
    head = list(map(_heading, rows[top].cells))
    if twice := [each for each in head if each and head.count(each) > 1]:
        raise InputError(f"{path} has two columns headed {quote(twice[0])}; remove or rename one")
    for row in rows[top + 1 :]:
        if any(cell.strip() for cell in row.cells) and list(map(_heading, row.cells)) != head:
            if any(cell.strip() for cell in row.cells[len(head) :]):
                raise InputError(f"{path}, {unit} {row.number} has more cells than there are headings")
            yield f"{unit} {row.number}", {heading: row.cell(k) for k, heading in enumerate(head)}


def _heading(cell: str) -> str:
    """Our own headings are known in any case. What follows a colon is the roster's, and stays as it is."""
    own, colon, rosters = cell.partition(":")
    return own.strip().lower() + colon + rosters


def _top(rows: list[Row]) -> int | None:
    """The place of the headings among some rows."""
    found = (k for k, row in enumerate(rows[:_TITLE_ROWS]) if set(map(_heading, row.cells)) >= _OWN_HEADINGS)
    return next(found, None)


def _text_rows(path: Path) -> list[Row]:
    """The rows from the headings on, split at whichever separator gives a key's headings."""
    lines = _lines(path)
    for skipped, line in enumerate(lines[:_TITLE_ROWS]):
        for separator in ",;\t|":
            if "sheet" not in line.lower():
                continue
            table = csv.reader(lines[skipped:], delimiter=separator, skipinitialspace=True)
            try:
                if _top([head := Row(skipped + 1, next(table))]) is not None:
                    return [head, *(Row(skipped + table.line_num, cells) for cells in table)]
            except csv.Error:
                if table.line_num > 1 and _top([Row(0, line.replace('"', "").split(separator))]) is not None:
                    raise InputError(
                        f"{path}, line {skipped + table.line_num} is no row of a table; "
                        "is a quotation mark out of place?"
                    ) from None
    return []


def _lines(path: Path) -> list[str]:
    """All lines with their ends. Unlike in other files, the spaces at a line's ends may belong to a cell."""
    worded = dict(code_pages.read_worded_lines(path))
    with files.reporting("read", path):
        data = path.read_bytes()
    text = data.decode(files.encoding_of(data[:4096]), "replace").replace("\ufeff", "").replace("\x1a", "")
    lines = io.StringIO(text, newline=None).readlines()
    if code_pages.legacy_lines(path):
        for number, line in worded.items():
            lines[number - 1] = lines[number - 1].replace(lines[number - 1].strip(), line)
    return lines
