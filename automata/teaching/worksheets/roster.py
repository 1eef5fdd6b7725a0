"""The students of a class: a count, or a roster as a person or a learning platform saves one."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from automata.teaching.worksheets.rosters import headings, non_students, text_files, vocabulary, workbooks
from automata.teaching.worksheets.rosters.cells import Row, Warn, clean, key
from automata.teaching.worksheets.rosters.headings import OPTION, listed
from circuits.support.errors import InputError, LimitError, quote
from circuits.support.text import values
from circuits.support.text.words import count

MOST_STUDENTS = 1000
_LONGEST_NAME = 100
_EAST_ASIAN = re.compile("[\u3005\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af\uf900-\ufaff\U00020000-\U0003ffff]+")
_FAILED_FORMULA = re.compile(r"#(N/A|[A-Z/0]+[!?])")


class Student(NamedTuple):
    """The name on a student's sheet, and the cells by which a gradebook knows the student."""

    name: str
    #: The heading and the cell of each column of names, IDs or addresses, in the roster's order and exactly
    #: as it has them. A roster without headings gives none.
    identity: tuple[tuple[str, str], ...] = ()


class Roster(NamedTuple):
    """A class, and the headings of the columns from which its names were read."""

    students: list[Student]
    name_headings: tuple[str, ...] = ()

    @property
    def names(self) -> list[str]:
        return [student.name for student in self.students]

    @property
    def summary(self) -> str:
        """How many were read, with the first and the last, so that a lecturer can check them at a glance."""
        names = self.names
        span = f"from {names[0]} to {names[-1]}" if len(names) > 1 else names[0]
        columns = f"  (under {listed(self.name_headings)})" if self.name_headings else ""
        return f"{len(names):,} read, {span}{columns}"


def roster_of(given: str, name_columns: str | None, warn: Warn) -> Roster:
    """The class that `--students` gives. A count gives empty names, which the students fill in.

    >>> roster_of("2", None, print).names
    ['', '']
    """
    if not re.fullmatch(r"[-+]?[\d.,]*", given.strip()):
        return read_roster(Path(given), name_columns, warn)
    if name_columns is not None:
        raise InputError(f"{OPTION} is for a roster, but --students gives a count")
    size = values.whole(values.typed_whole(given, "--students"), "--students", 1, MOST_STUDENTS)
    return Roster([Student("")] * size)


def read_roster(path: Path, name_columns: str | None, warn: Warn) -> Roster:
    """Read a list of names, or a table in a text file or a workbook.

    Args:
        path: The file.
        name_columns: The headings, or the numbers from 1, of the columns that make a name, with commas
            between them. With None, they are found by their headings.
        warn: Called with a note about each guess, and about whatever is left out.
    """
    notes: list[str] = []  # held back, so that a refusal is the only message
    if workbooks.is_workbook(path):
        unit, rows = "row", _sheet(path, name_columns, notes.append)
        at = headings.heading_row(rows, name_columns)
    else:
        unit, (rows, at) = "line", text_files.rows(path, name_columns, notes.append)
    roster = _roster(str(path), unit, rows, at, name_columns, notes.append) if rows else Roster([])
    if not roster.students:
        raise InputError(f"{path} holds no names of students; write one on each {unit}")
    if len(roster.students) > MOST_STUDENTS:
        raise LimitError(
            f"{len(roster.students):,} names are past the limit of {MOST_STUDENTS:,} for one set"
        )
    for name, times in Counter(roster.names).items():
        if times > 1:
            notes.append(f"{quote(name)} is in {path} {times} times, and gets as many sheets")
    for note in notes:
        warn(note)
    return roster


def _sheet(path: Path, asked: str | None, warn: Warn) -> list[Row]:
    """The rows of the one sheet that has headings for names, or of the only sheet."""
    sheets = workbooks.sheets(path)
    headed = [title for title, rows in sheets.items() if headings.heading_row(rows, asked) is not None]
    titles = headed or list(sheets)
    if len(titles) > 1:
        raise InputError(
            f"{path} has several sheets, {listed(titles)}; save the roster's sheet alone, as CSV"
        )
    if len(sheets) > 1:
        others = [title for title in sheets if title != titles[0]]
        warn(f"{path}: the sheet {quote(titles[0])} is read, and not {listed(others)}")
    return sheets[titles[0]] if titles else []


def _roster(source: str, unit: str, rows: list[Row], at: int | None, asked: str | None, warn: Warn) -> Roster:
    head, body = ([], rows) if at is None else (rows[at].cells, rows[at + 1 :])
    if at:
        _leave_out_title(source, unit, rows, at, asked, warn)
    body = [row for row in body if row.filled() and list(map(key, row.cells)) != list(map(key, head))]
    if asked is not None:
        top = max(rows, key=lambda row: len(row.cells)) if at is None else rows[at]
        columns = headings.asked_columns(source, top, at is not None, asked)
        if at is None:
            warn(f"{source} has no known headings, so {unit} {rows[0].number} counts as a student")
    elif at is None:
        columns = _only_column(source, unit, rows)
    else:
        columns = headings.name_columns(source, head, body, warn)
    ids = [k for k in range(len(head)) if k not in columns and _identifies(head[k], k, body)]
    kept = sorted({*columns, *ids}) if head else []
    inverted = bool(head) and len(columns) == 1 and headings.last_name_leads(head, columns[0])
    names = [_name([clean(row.cell(k)) for k in columns], inverted, asked is None) for row in body]
    students, left_out = [], []
    for row, name, stray in zip(body, names, _strays(head, body, names, ids), strict=True):
        if stray:
            left_out.append(f"{quote(name or row.filled()[0])} ({unit} {row.number})")
        else:
            _check(f"{source}, {unit} {row.number}", row, name, head, columns, unit == "line")
            students.append(Student(name, tuple((head[k], row.cell(k)) for k in kept)))
    if left_out:
        what = count(len(left_out), "row that is no student", "rows that are no students")
        warn(f"{source}: left out {what}: {', '.join(left_out)}")
    return Roster(students, tuple(head[k] for k in columns if head))


def _leave_out_title(source: str, unit: str, rows: list[Row], at: int, asked: str | None, warn: Warn) -> None:
    above = [", ".join(row.filled()) for row in rows[:at]]
    if asked is None and at > 1 and len(rows[at].filled()) == 1 and not re.search(r"[\d:]", "".join(above)):
        raise InputError(
            f"{source}, {unit} {rows[at].number} looks like a heading, but names may stand above it; "
            f"remove it, or give {OPTION} {quote(rows[at].filled()[0])} to read only what is below"
        )
    warn(f"{source}: left out as a title, above the headings on {unit} {rows[at].number}: {listed(above)}")


def _only_column(source: str, unit: str, rows: Sequence[Row]) -> list[int]:
    """The column of a list that has no headings."""
    columns = sorted({k for row in rows for k, cell in enumerate(row.cells) if clean(cell)})
    if len(columns) > 1:
        raise InputError(
            f"{source} has several columns, but no known headings for them; "
            f"give {OPTION} the headings or the numbers of those with the names"
        )
    for row in rows:
        if "".join(row.filled()).isdigit():
            raise InputError(
                f"{source}, {unit} {row.number} is a number; to use numbers as names, head them Name"
            )
    return columns or [0]


def _identifies(heading: str, column: int, body: Sequence[Row]) -> bool:
    if headings.identifies(heading) or headings.kind_of(heading):
        return True
    return 2 * sum(bool(re.fullmatch(r"\S+@\S+", row.cell(column))) for row in body) > len(body)


def _name(parts: list[str], inverted: bool, by_custom: bool) -> str:
    """Join a name's cells. With `by_custom`, East Asian names get the family name first."""
    if inverted and re.fullmatch(r"[^,]+,[^,]+", parts[0]):
        parts = [part.strip() for part in reversed(parts[0].split(","))]
    if by_custom and len(parts) == 2 and all(map(_EAST_ASIAN.fullmatch, parts)):
        return parts[1] + parts[0]
    return " ".join(filter(None, parts))


def _strays(head: Sequence[str], body: Sequence[Row], names: Sequence[str], ids: Sequence[int]) -> list[bool]:
    """For each row, whether it is no student."""
    roles = [k for k, heading in enumerate(head) if key(heading) in vocabulary.ROLE]
    # A row of totals may count the students in the column of IDs, so a short number is no ID.
    identified = [any(re.search(r"\d{4}|@|[^\W\d]\d", row.cell(k)) for k in ids) for row in body]
    strays = non_students.among(names, identified)
    for k, (row, name) in enumerate(zip(body, names, strict=True)):
        if name:
            strays[k] |= any(non_students.is_staff(row.cell(column)) for column in roles)
        else:
            strays[k] = non_students.is_label(row.filled()[0]) or not any(clean(row.cell(c)) for c in ids)
    return strays


def _check(place: str, row: Row, name: str, head: Sequence[str], columns: Sequence[int], text: bool) -> None:
    """Refuse a student's row if its name cannot be trusted."""
    cells = [row.cell(column) for column in columns]
    if text and head and any(map(clean, row.cells[len(head) :])):
        raise InputError(f"{place} has more cells than headings; put names in quotes")
    if any(re.search(r"[,;\t].*\n", cell) for cell in cells):
        raise InputError(f"{place}: a name runs over several lines; is a quotation mark out of place?")
    if headings.known(row.cells) > 1 and all(headings.known([cell]) for cell in cells):
        raise InputError(f"{place} begins a table with other headings; give all students the same columns")
    if workbooks.UNCALCULATED in cells:
        raise InputError(f"{place}: a name is a formula with no value; open the file in Excel and save it")
    if "\ufffd" in name or re.search(r"\?\?|\w\?\w", name):
        raise InputError(f"{place}: a letter of {quote(name)} is damaged; type it again, and save as UTF-8")
    if not name:
        raise InputError(f"{place} has no name beside {listed(row.filled(), 2)}; add one, or remove the row")
    if len(name) > _LONGEST_NAME or not key(name) or _FAILED_FORMULA.search(name):
        raise InputError(f"{place}: expected a name; got {quote(name)}")
