"""Which row of a roster holds its headings, and which columns hold the names."""

import re
from collections.abc import Sequence

from automata.teaching.worksheets.rosters import vocabulary as words
from automata.teaching.worksheets.rosters.cells import Row, Warn, clean, key
from circuits.support.errors import InputError, quote

OPTION = "--name-columns"
TITLE_ROWS = 30  # the headings are looked for in this many rows that are not empty

_KINDS = {
    "first": words.FIRST,
    "last": words.LAST,
    "before last": words.BEFORE_LAST,
    "after last": words.AFTER_LAST,
    "name": words.NAME,
    "whole": words.WHOLE,
    "student": words.STUDENT,
}
_PARTS = words.FIRST | words.LAST | words.NAME | words.WHOLE
_OWNER = re.compile(f"^({'|'.join(sorted(words.STUDENT, key=len, reverse=True))})s?(?=.)")
_CHOICES = (
    ("first", "last"),
    ("first", "name"),
    ("name", "last"),
    ("name",),
    ("student",),
    ("last",),
    ("first",),
)


def _bare(heading: str) -> str:
    """The key of a heading, in which "Student's last name" counts as "Last name"."""
    word = key(heading)
    return word if word in words.STUDENT else _OWNER.sub("", word)


def _pair(word: str) -> tuple[str, str] | None:
    """The two parts of a heading such as "Last name, First name", "Nombre y apellidos" or "Nom / Name"."""
    for cut in range(1, len(word)):
        for joint in ("", *sorted(words.AND)) if word[:cut] in _PARTS else ():
            if word.startswith(joint, cut) and word[cut + len(joint) :] in _PARTS:
                return word[:cut], word[cut + len(joint) :]
    return None


def kind_of(heading: str) -> str | None:
    """The part of a name that a heading stands for, if any.

    >>> kind_of("Student First Name"), kind_of("Nom et prénom"), kind_of("Course name")
    ('first', 'name', None)
    """
    word = _bare(heading)
    for kind, known in _KINDS.items():
        if word in known:
            return kind
    pair = _pair(word) or _pair(word.removeprefix("name"))
    return next((kind for kind in ("first", "last") if set(pair) <= _KINDS[kind]), "name") if pair else None


def identifies(heading: str) -> bool:
    """Whether a column under this heading tells students apart, as an ID or an address does."""
    return key(heading) in words.IDENTIFYING or bool(re.search(r"(?i)[\s_](id|e-?mail)$", heading.strip()))


def known(cells: Sequence[str]) -> int:
    """How many of these cells are headings that are known."""
    return sum(bool(kind_of(cell)) or identifies(cell) for cell in cells)


def last_name_leads(headings: Sequence[str], column: int) -> bool:
    """Whether the headings show that a column's cells read "Last, First", as those of Canvas do."""
    word = _bare(headings[column])
    if word == "sortablename" or (word == "student" and "sisloginid" in map(key, headings)):
        return True
    pair = _pair(word) or _pair(word.removeprefix("name"))
    return pair is not None and (pair[0] in words.LAST or pair[1] in words.FIRST)


def heading_row(rows: Sequence[Row], asked: str | None) -> int | None:
    """The place of the headings among the first rows. `asked` is what the user gave to name the columns."""
    if asked is not None and not _numbers(asked):
        return next((k for k, row in enumerate(rows[:TITLE_ROWS]) if _asked_columns(row.cells, asked)), None)
    top = [row.filled() for row in rows[:TITLE_ROWS]]
    found = [k for k, cells in enumerate(top) if any(map(kind_of, cells)) and not _states_a_role(cells, top)]
    for k in found:
        if not any(_is_title(top[k], top[later]) for later in found if k < later <= k + 5):
            return k
    return next((k for k, cells in enumerate(top) if cells and all(map(identifies, cells))), None)


def _states_a_role(cells: Sequence[str], rows: Sequence[Sequence[str]]) -> bool:
    """Whether the one heading in a row is "Student", and other rows of that width say so too."""
    said = [cell for cell in cells if kind_of(cell)]
    if known(cells) != 1 or kind_of(said[0]) != "student":
        return False
    return any(said[0] in row and row != cells and len(row) == len(cells) for row in rows)


def _is_title(cells: Sequence[str], below: Sequence[str]) -> bool:
    """Whether a row such as "Students" or "Name:, ECE 563" gives way to the headings below it."""
    if known(cells) > 1 or (len(cells) > 1 and not cells[0].endswith(":")):
        return False
    return known(below) > 1 or (kind_of(cells[0]) == "student" and "name" in map(kind_of, below))


def _numbers(asked: str) -> list[int]:
    found = re.fullmatch(r"\s*\d{1,5}(\s*,\s*\d{1,5})*\s*", asked)
    return [int(part) - 1 for part in asked.split(",")] if found else []


def _asked_columns(headings: Sequence[str], asked: str) -> list[int]:
    have = [key(heading) for heading in headings]
    for wanted in ([key(asked)], [key(part) for part in asked.split(",")]):  # a heading may hold a comma
        if all(word and word in have for word in wanted):
            return [k for word in wanted for k, heading in enumerate(have) if heading == word]
    return []


def asked_columns(source: str, top: Row, headed: bool, asked: str) -> list[int]:
    """The columns that the user named, by heading or by number. `top` is the table's first row."""
    columns = _numbers(asked) or (_asked_columns(top.cells, asked) if headed else [])
    if not columns or not all(0 <= column < len(top.cells) for column in columns):
        raise InputError(
            f"{source} has no columns {quote(asked)}; {OPTION} takes headings, or numbers from 1 to "
            f"{len(top.cells)}, and the table begins with {listed(top.filled())}"
        )
    if not _numbers(asked) and len(columns) > len(asked.split(",")):
        raise InputError(f"{source} has several columns {quote(asked)}; give {OPTION} their numbers")
    return columns


def name_columns(source: str, headings: Sequence[str], body: Sequence[Row], warn: Warn) -> list[int]:
    """The columns that make a name, in the order in which it is spoken."""
    at: dict[str | None, list[int]] = {}
    for column, heading in enumerate(headings):
        kind, cells = kind_of(heading), [cell for row in body if (cell := clean(row.cell(column)))]
        codes = sum(bool(re.fullmatch(r"\S*[\d@]\S*", cell)) for cell in cells)
        if cells and not (kind == "student" and 2 * codes >= len(cells)):
            at.setdefault(kind, []).append(column)
    expected = any(kind_of(each) not in (None, "student") for each in headings)
    if not body or (expected and not at.keys() - {None}):
        return [column for column, heading in enumerate(headings) if kind_of(heading)]  # all are empty
    choices = [("whole",), *_CHOICES]
    if {"first", "last"} <= at.keys() and "fullname" not in map(key, headings):
        choices = choices[1:]
    kinds = next((choice for choice in choices if set(choice) <= at.keys()), ())
    if not kinds:
        raise InputError(
            f"{source} has no column of names among {listed(headings)}; choose the columns with {OPTION}"
        )
    if repeated := [at[kind] for kind in kinds if len(at[kind]) > 1]:
        numbers = " and ".join(str(column + 1) for column in repeated[0])
        raise InputError(
            f"{source} has names in columns {numbers}; put them in one column, or choose with {OPTION}"
        )
    columns = [at[kind][0] for kind in kinds]
    if len(columns) == 1:
        if kinds[0] in ("first", "last") and len(headings) > 1:
            warn(f"{source}: only {quote(headings[columns[0]])} is read as the name; {OPTION} takes more")
        return columns
    if "name" in kinds and _holds_the_other(body, at["name"][0], sum(columns) - at["name"][0]):
        return at["name"]
    if key(headings[columns[1]]) in words.LEADING_LAST:
        return columns[::-1]
    return [columns[0], *at.get("before last", []), columns[1], *at.get("after last", [])]


def _holds_the_other(body: Sequence[Row], whole: int, part: int) -> bool:
    """Whether most cells of one column are whole names, which repeat those of the other."""
    pairs = [(key(row.cell(whole)), key(row.cell(part))) for row in body if clean(row.cell(part))]
    return 2 * sum(short in long and short != long for long, short in pairs) > len(pairs)


def listed(cells: Sequence[str], most: int = 6) -> str:
    """The first few of some cells, for a message."""
    shown = ", ".join(quote(clean(cell)) for cell in cells[:most])
    return shown + (f" and {len(cells) - most:,} more" if len(cells) > most else "")
