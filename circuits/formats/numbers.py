"""Whole numbers out of a file, however Python, NumPy, MATLAB or a spreadsheet printed them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from circuits import files
from circuits.errors import InputError, quote
from circuits.values import SEPARATORS

_COMMENT = re.compile(r"(#|%|//).*")
_WRAPPING = re.compile(
    r"""^[a-z_][\w.]*\s*=\s*(?=[\[({]|(?:np\.)?array\()    # frozen = [
      | \b(?:np\.|numpy\.)?(?:array|tensor|u?int\d*)(?=\()  # array( and np.int64(
      | \b(?:dtype=[\w.]+|shape=\(\d+,\))
      | ^columns?\ \d+(?:\ (?:through|and)\ \d+)?:?$        # MATLAB's breaks in a long row
      | \ \.\.\.$                                           # and its mark for a continued line""",
    re.VERBOSE,
)
_DIGITS = re.compile("[0-9]+")
_FLOAT = re.compile(r"[0-9]{1,20}(\.[0-9]{0,30})?(e[+-]?[0-9]{1,2})?")
_TRUTH = {"true": "1", "false": "0"}


class Row(NamedTuple):
    line: int
    words: list[str]  # each number as plain digits, and anything else as it stood, in lower case


class Entry(NamedTuple):
    line: int
    value: int


def read_rows(path: files.FilePath) -> list[Row]:
    """The rows of a file from its first row of numbers on, without comments or what stands above it."""
    rows: list[Row] = []
    for line, text in files.read_all_lines(path):
        text = _WRAPPING.sub(" ", " ".join(_COMMENT.sub("", text).lower().split()))
        row = Row(line, [_plain(word) for word in SEPARATORS.split(text) if word])
        if row.words and (rows or not _is_title(row)):
            rows.append(row)
    return rows


def entries(rows: Iterable[Row], path: files.FilePath) -> list[Entry]:
    """Every number of the rows, with its line."""
    found = []
    for line, words in rows:
        for word in words:
            if word in ("...", "…"):
                raise InputError(
                    f"{path}, line {line}: the list was printed with {word} for its middle; save all of it"
                )
            if not _DIGITS.fullmatch(word) or len(word) > 18:
                raise InputError(
                    f"{path}, line {line}: {quote(word)} is not an index; put # before a comment"
                )
            found.append(Entry(line, int(word)))
    return found


def second_column(rows: list[Row], path: files.FilePath) -> list[Row] | None:
    """For a table whose first column only counts its rows, the other column."""
    odd = [row for row in rows if len(row.words) != 2]
    if 4 * len(odd) > len(rows) or (len(rows) == 1 and rows[0].words != ["0", "0"]):
        return None
    first = [row.words[0] for row in rows]
    counted = any(first[:3] == [str(start + k) for k in range(min(3, len(rows)))] for start in (0, 1))
    if counted and odd:
        raise InputError(f"{path}, line {odd[0].line}: this row of the table must hold two numbers")
    return [Row(line, words[1:]) for line, words in rows] if counted else None


def refuse_repeats(found: Iterable[Entry], path: files.FilePath) -> None:
    seen: dict[int, int] = {}
    for line, value in found:
        if value in seen:
            raise InputError(
                f"{path}, line {line}: index {value} is repeated; it is also on line {seen[value]}"
            )
        seen[value] = line


def _plain(word: str) -> str:
    if not word.isdigit() and _FLOAT.fullmatch(word) and float(word).is_integer():
        return str(int(float(word)))
    return _TRUTH.get(word, word)


def _is_title(row: Row) -> bool:
    """A row that is mostly numbers is data with a mistake in it, and dropping it would change the code."""
    numbers = [bool(re.fullmatch(r"[-+]?[0-9.]+", word)) for word in row.words]
    mostly = 2 * sum(numbers) > len(numbers) and (numbers[0] or sum(numbers) >= 3)
    return not mostly and row.words[0] != "0"
