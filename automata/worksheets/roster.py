"""The students of a class: a count, or a file of names as a person or a spreadsheet saves one."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from circuits.support import code_pages, files, values
from circuits.support.errors import InputError, LimitError, quote

MOST_STUDENTS = 1000
_LONGEST_NAME = 100
_SEPARATORS = "\t;,|"
_HEADINGS = {
    "first": r"(first|given|fore)names?|first",
    "last": r"(last|family|sur)names?|last",
    "whole": r"(full|students?|display)?names?",
    "student": r"students?",
}

Warn = Callable[[str], object]
Lines = list[tuple[int, str]]


def students(given: str, warn: Warn) -> list[str]:
    """A name for each student. A count gives empty ones, which the students fill in.

    >>> students("2", print)
    ['', '']
    """
    if re.fullmatch(r"[-+]?[\d.,]*", given.strip()):
        return [""] * values.whole(values.typed_whole(given, "--students"), "--students", 1, MOST_STUDENTS)
    names = read_names(Path(given), warn)
    if not names:
        raise InputError(f"{given} holds no names; write one on each line")
    if len(names) > MOST_STUDENTS:
        raise LimitError(f"{len(names):,} names are past the limit of {MOST_STUDENTS:,} for one set")
    for name, times in Counter(names).items():
        if times > 1:
            warn(f"{quote(name)} is in {given} {times} times, and gets as many sheets")
    return names


def read_names(path: Path, warn: Warn) -> list[str]:
    """One name a line, or the columns that a heading calls Name, or First name and Last name."""
    text = _text(path, warn)
    lines = list(enumerate(text.split("\n"), start=1))
    lines = [(number, line) for number, line in lines if not _is_empty(line)]
    try:
        found = _table(path, lines, warn)
        found = _list(path, lines, warn) if found is None else found
    except csv.Error as error:
        raise InputError(f"cannot read {path} as a table: {error}") from None
    for number, name in found:
        if "\ufffd" in name:
            raise InputError(f"{path}, line {number}: a letter of {quote(name)} is damaged; type it again")
        if len(name) > _LONGEST_NAME or not any(letter.isalnum() for letter in name):
            raise InputError(f"{path}, line {number}: expected a name; got {quote(name)}")
    return [name for _, name in found]


def _text(path: Path, warn: Warn) -> str:
    files.read_all_lines(path)  # refuses what is no text, but strips the tabs that hold a column's place
    with files.reporting("read", path):
        data = path.read_bytes()
    text = data.decode(files.encoding_of(data[:4096]), "replace").replace("\ufeff", "").replace("\x1a", "")
    text = re.sub(r"\r\n?", "\n", text)
    if legacy := code_pages.legacy_lines(path):
        page = code_pages.guess_code_page(b"\n".join(legacy.values()))
        lines = text.split("\n")
        for number, line in legacy.items():
            lines[number - 1] = line.decode(page, "replace")
        example = quote(lines[min(legacy) - 1])
        warn(f"{path} is not UTF-8, and is read as {page}; if {example} is wrong, save it as UTF-8")
        return "\n".join(lines)
    return text


def _is_empty(line: str) -> bool:
    return re.fullmatch(r'[\s,;|"=-]*|\s*(#(\s[^,;\t]*)?|```\w*|sep=.)\s*', line) is not None


def _clean(cell: str) -> str:
    """Without controls, or the marks that turn the direction of the text after them."""
    cell = re.sub(r"\x1b\[[\d;]*m", "", cell)  # a terminal's colours
    cell = re.sub("[\x00-\x1f\x7f-\x9f]", " ", re.sub("[\u200b\u202a-\u202e\u2066-\u2069]", "", cell))
    return unicodedata.normalize("NFC", " ".join(cell.split()))


def _cells(line: str, separator: str) -> list[str]:
    return [_clean(cell) for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]


def _name_columns(headings: list[str]) -> list[int]:
    words = [re.sub(r"[\W_]", "", heading.lower()) for heading in headings]
    at = {
        kind: column
        for kind, pattern in _HEADINGS.items()
        for column, word in reversed(list(enumerate(words)))
        if re.fullmatch(pattern, word)
    }
    choices = (["first", "last"], ["first", "whole"], ["whole", "last"], ["whole"], ["student"], ["last"])
    if "fullname" in words:
        return [words.index("fullname")]
    return next(([at[k] for k in kinds] for kinds in (*choices, ["first"]) if set(kinds) <= set(at)), [])


def _table(path: Path, lines: Lines, warn: Warn) -> Lines | None:
    """The names under a row of headings, if one is near the top."""
    for top, (number, line) in enumerate(lines[:10]):
        separator = max(_SEPARATORS, key=lambda each: len(_cells(line, each)))
        headings = _cells(line, separator)
        if not (columns := _name_columns(headings)):
            continue
        if top:
            warn(f"{path}: what stands above the headings on line {number} is taken for a title")
        body = lines[top + 1 :]
        if len(headings) == 1:
            return [(number, _alone(path, number, line)) for number, line in body]
        found = []
        rows = csv.reader((line + "\n" for _, line in body), delimiter=separator, skipinitialspace=True)
        read = 0
        for row in rows:
            number, cells = body[read][0], [_clean(cell) for cell in row]
            if sum(line.count('"') for _, line in body[read : rows.line_num]) % 2:
                raise InputError(f"{path}, line {number}: a quotation mark is never closed")
            if any(cells[len(headings) :]):
                raise InputError(f"{path}, line {number} has more cells than headings; put names in quotes")
            read = rows.line_num
            if cells != headings:
                found.append((number, " ".join(filter(None, (cells[k] for k in columns if k < len(cells))))))
        return found
    return None


def _list(path: Path, lines: Lines, warn: Warn) -> Lines:
    if lines and lines[0][1].rstrip().endswith(":"):
        warn(f"{path}: line {lines[0][0]} is taken for a title")
        lines = lines[1:]
    if len(lines) == 1 and len(_cells(lines[0][1].strip(", "), ",")) > 1:
        raise InputError(f"{path} has one line, with commas; write one name on each line")
    for number, line in lines:
        if line.strip().isdigit():
            raise InputError(f"{path}, line {number} is a number; to use numbers as names, head them Name")
    return [(number, _alone(path, number, line)) for number, line in lines]


def _alone(path: Path, number: int, line: str) -> str:
    """A line that is one name. That may hold a comma, as `Noether, Emmy` does."""
    line = re.sub(r"^([-*•]|\d+[.)])\s+", "", line.strip().strip(_SEPARATORS).strip())
    parts = _cells(line, ",") if line else [""]
    if len(parts) == 1 and line.startswith('"') and line.endswith('"'):
        return parts[0]
    if re.search(r"[\t;|]", line) or len(parts) > 2 or (len(parts) == 2 and re.search(r"[\d@]", line)):
        raise InputError(
            f"{path}, line {number} has several columns; head them, and call that of the names Name"
        )
    return ", ".join(parts) if line.startswith('"') else _clean(line)
