"""The rows of a roster that is text: a table with any of the usual separators, or one name on each line."""

import csv
import re
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

from automata.teaching.worksheets.rosters import headings, non_students
from automata.teaching.worksheets.rosters.cells import Row, Warn, clean, key
from automata.teaching.worksheets.rosters.headings import OPTION
from circuits.support.errors import InputError, LimitError, PolarWarning, quote
from circuits.support.storage import code_pages, files

MOST_LINES = 20_000
_SEPARATORS = "\t;,|"
_EMPTY = re.compile(r'[\s,;|"=:-]*|\s*(```\w*|"?sep=."?)\s*')
_COMMENT = re.compile(r"\s*#(\s[^,;\t]*)?[,;\t\s]*")
_OTHER_FORMAT = re.compile(r"(?i)\s*(<(\?xml|!doctype|html|table|meta)|\{\\rtf|%PDF|[\[{]\s*[\[{\"])")
_SUFFIX = re.compile(r"(?i)(jr|sr|ii|iii|iv|ph\.?d)\.?")

Lines = list[tuple[int, str]]


def rows(path: Path, asked: str | None, warn: Warn) -> tuple[list[Row], int | None]:
    """The rows that are not empty, and the place of the headings among them if there are any.

    `asked` is what the user gave to name the columns.
    """
    lines = _lines(path, warn)
    for number, line in lines:
        if _COMMENT.fullmatch(line) and key(line):
            warn(f"{path}: line {number} is left out as a comment: {quote(line)}")
    lines = [(number, line) for number, line in lines if not _COMMENT.fullmatch(line)]
    full = [(number, line) for number, line in lines if not _EMPTY.fullmatch(line)]
    try:
        return _rows(path, lines, full, asked, warn) if full else ([], None)
    except csv.Error as error:
        raise InputError(f"cannot read {path} as a table: {error}") from None


def _lines(path: Path, warn: Warn) -> Lines:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PolarWarning)
        lines = code_pages.read_worded_lines(path)
    for warning in caught:
        warn(str(warning.message))
    if len(lines) > MOST_LINES:
        raise LimitError(f"{path} is past the limit of {MOST_LINES:,} lines for a roster")
    if _OTHER_FORMAT.match("".join(line for _, line in lines[:2])):
        raise InputError(f"{path} is a document or JSON, and not a table; save it as CSV or .xlsx")
    return _with_outer_tabs(path, lines)


def _with_outer_tabs(path: Path, lines: Lines) -> Lines:
    """Lines come stripped, but a tab at either end holds the place of an empty cell."""
    if not path.is_file():
        raise InputError(f"{path} cannot be read twice, as a roster must be; save it as a file")
    with files.reporting("read", path):
        data = path.read_bytes()
    raw = re.split(r"\r\n?|\n", data.decode(files.encoding_of(data[:4096]), "replace").replace("\ufeff", ""))

    def tabs(text: str) -> str:
        return "\t" * text[: len(text) - len(text.lstrip())].count("\t")

    return [(k, tabs(raw[k - 1]) + line + tabs(raw[k - 1][::-1])) for k, line in lines]


def _rows(
    path: Path, lines: Lines, full: Lines, asked: str | None, warn: Warn
) -> tuple[list[Row], int | None]:
    start = full[: headings.TITLE_ROWS]
    separators = [_separator(line) for _, line in start]
    top = [Row(number, _cells(line, each)) for (number, line), each in zip(start, separators, strict=True)]
    at = headings.heading_row(top, asked)
    if at is not None and asked is None and _is_a_student(path, top, full, at):
        at = None
    if at is None and asked is None:
        return _list(path, full, warn), None
    if at is not None and len(top[at].cells) == 1 and full[at][1].count('"') % 2 == 0:
        return top[: at + 1] + [
            Row(number, [_alone(path, number, line)]) for number, line in full[at + 1 :]
        ], at
    first = top[at or 0].number
    table = _table(path, [line for line in lines if line[0] >= first], separators[at or 0])
    return top[: at or 0] + list(table), at


def _cells(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _separator(line: str) -> str:
    """Tabs and semicolons come before commas, which a heading such as "Last name, First name" may hold."""
    cells = {each: _cells(line, each) for each in _SEPARATORS}
    return max(
        cells,
        key=lambda each: (
            len(cells[each]) > 1 and any(map(headings.kind_of, cells[each])),
            len(cells[each]) > 1 and each in "\t;" and '"' not in "".join(cells[each]),
            len(cells[each]),
        ),
    )


def _is_a_student(path: Path, top: Sequence[Row], lines: Lines, at: int) -> bool:
    """Whether what looks like headings is one more line of a list of "Last, First", such as "Nome, Ada"."""
    pair = re.compile(r"[^\d@,;\t|]+,[^\d@,;\t|]+(,[^\d@,;\t|]+)?")
    number, line = lines[at]
    if len(top[at].cells) != 2 or headings.known(top[at].cells) != 1:
        return False
    if not all(pair.fullmatch(each) for _, each in lines[at:]):
        return False
    if non_students.is_test_account(line) or (at and pair.fullmatch(lines[at - 1][1])):
        return True
    if (
        ", " in line
        and key(top[at].cells[0]) not in ("name", "student")
        and len(top[at].cells[0].split()) == 1
    ):
        raise InputError(
            f"{path}, line {number}: {quote(line)} may be headings or a student; "
            f"put a student's name in quotes, or choose among headings with {OPTION}"
        )
    return False


def _table(path: Path, lines: Lines, separator: str) -> Iterator[Row]:
    table = csv.reader((line + "\n" for _, line in lines), delimiter=separator, skipinitialspace=True)
    read = 0
    for cells in table:
        number = lines[read][0]
        if any("\n" in cell for cell in cells):  # a stray quotation mark would swallow the students below it
            try:
                texts = [line + "\n" for _, line in lines[read : table.line_num]]
                next(csv.reader(texts, delimiter=separator, skipinitialspace=True, strict=True))
            except csv.Error:
                raise InputError(f"{path}, line {number}: a quotation mark is never closed") from None
        if table.line_num > read + 1 or not _EMPTY.fullmatch(lines[read][1]):
            yield Row(number, cells)
        read = table.line_num


def _list(path: Path, lines: Lines, warn: Warn) -> list[Row]:
    if len(lines) == 1 and len(_cells(lines[0][1].strip(", "), ",")) > 1:
        raise InputError(f"{path} has one line, with commas; write one name on each line")
    found = [Row(number, [_alone(path, number, line)]) for number, line in lines]
    if all(re.search(r"\w,\w", row.cells[0]) for row in found):
        warn(f"{path} has no known headings, so each line is one name; to choose columns, give {OPTION}")
    return found


def _alone(path: Path, number: int, line: str) -> str:
    """A line that is one name. That may hold commas, as `King, Jr., Martin Luther` does."""
    line = re.sub(r"^([-*•]|\d+[.)])\s+", "", line.strip().strip(_SEPARATORS).strip())
    parts = [clean(part) for part in _cells(line, ",")]
    if (len(parts) == 1 and line.startswith('"') and line.endswith('"')) or not parts:
        return "".join(parts)
    several = len([part for part in parts if not _SUFFIX.fullmatch(part)]) > 2
    if re.search(r"[\t;|]", line) or several or (len(parts) > 1 and re.search(r"[\d@]", line)):
        if non_students.is_label(clean(line)):
            return line
        raise InputError(
            f"{path}, line {number} has several columns, but no known headings for them; "
            f"give {OPTION} the headings or the numbers of those with the names"
        )
    return ", ".join(parts) if line.startswith('"') else line
