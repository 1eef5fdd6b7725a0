"""The CSV of a sweep. A row holds all that one point has counted so far, so its fullest row is the result."""

from __future__ import annotations

import csv
import hashlib
import io
import re
import warnings
from collections.abc import Iterable
from typing import Literal, NamedTuple

from automata.batch.point import Point
from automata.batch.tally import Tally
from automata.sweeps.cells import COMMENT, as_text, from_text, number, split_cells, whole_number
from circuits.support.decoding import guess_code_page, legacy_lines
from circuits.support.errors import InputError, PolarWarning, quote
from circuits.support.files import FilePath

FORMAT, VERSION = "polar-automata sweep", 1

Lines = list[tuple[int, str]]


class Row(NamedTuple):
    """One line of the file. Its last cell, the format, shows that the line is whole."""

    erasure: float
    method: str
    blocks: int
    errors: int
    block_error_rate: float
    low: float
    high: float
    guessing_error_rate: float
    union_bound: float
    label: str
    length: int
    bits: int
    code_id: str
    seed: int
    blind_counts: dict[int, int]
    first_failures: dict[str, int]

    @classmethod
    def of(cls, point: Point, tally: Tally, code: str, label: str) -> Row:
        own = {"label": label, "code_id": code_id(code)}
        counts = {"blind_counts": tally.blind, "first_failures": tally.leaves}
        found = vars(point) | own | counts
        return cls._make(found[name] for name in cls._fields)

    @property
    def tally(self) -> Tally:
        return Tally(self.blind_counts, self.errors, self.first_failures)

    @property
    def line(self) -> str:
        cells = self._asdict() | {
            "label": as_text(self.label),
            "blind_counts": " ".join(f"c{c}={blocks}" for c, blocks in self.blind_counts.items()),
            "first_failures": " ".join(f"W{path}={errors}" for path, errors in self.first_failures.items()),
        }
        text = io.StringIO()
        # Where a spreadsheet splits at semicolons, it must not find a formula inside a label.
        quoting: Literal[0, 2] = csv.QUOTE_NONNUMERIC if ";" in self.label else csv.QUOTE_MINIMAL
        csv.writer(text, lineterminator="\n", quoting=quoting).writerow(
            [*cells.values(), f"{FORMAT} {VERSION}"]
        )
        return text.getvalue()


COLUMNS = (*Row._fields, "format")
HEADER = ",".join(COLUMNS) + "\n"


def code_id(code: str) -> str:
    """What tells one code from another in a file. The letter keeps a spreadsheet from seeing a number.

    >>> code_id("2FU") != code_id("2UF")
    True
    """
    return "x" + hashlib.sha256(code.encode()).hexdigest()[:16]


def find_header(lines: Lines) -> tuple[int, str, list[str]] | None:
    """The index of the line that names the columns, its delimiter, and those names."""
    for index, (_, line) in enumerate(lines):
        for delimiter in ",;\t|" if "erasure" in line.lower() else "":
            names = _names(split_cells(line.lstrip("#"), delimiter))
            if "erasure" in names and len(set(names) & set(COLUMNS)) > 3:
                return index, delimiter, names
    return None


def _names(cells: list[str]) -> list[str]:
    return [re.sub(r"[\W_]+", "_", cell.lower()).strip("_") for cell in cells]


def parse_rows(lines: Lines, path: FilePath) -> list[Row]:
    """Every whole row, in the file's order. A last line that was cut short is left out."""
    if (header := find_header(lines)) is None:
        raise InputError(f"{path} is not a sweep's file: no line names its columns, {HEADER[:28]}…")
    start, delimiter, names = header
    body = [(place, line) for place, line in _joined(lines[start + 1 :]) if not COMMENT.match(line)]
    table = [(place, split_cells(line, delimiter)) for place, line in body]
    table = [(place, cells) for place, cells in table if any(cells) and _names(cells) != names]
    rows = {}
    for place, cells in table:
        try:
            found = dict(zip(names, cells, strict=False))
            whole = _check_version(found.get("format", ""))
            _check_columns(names)
            if whole:
                rows[place] = _row(found)
            elif place != table[-1][0] or any(cells[names.index("format") + 1 :]):
                raise InputError(_misfit(len(cells), len(names), delimiter))
        except InputError as error:
            raise InputError(f"{path}, line {place:,}: {error}") from None
    return list((rows | _relabelled(rows, path, delimiter, names)).values())


def _joined(lines: Lines) -> Lines:
    """The lines, with each row made one again that has line breaks inside a quoted cell."""
    joined, index = [], 0
    while index < len(lines):
        (place, line), end = lines[index], index + 1
        if line.count('"') % 2 and not COMMENT.match(line):
            last = next((n for n in range(end, len(lines)) if lines[n][1].count('"') % 2), index)
            row = " ".join(part for _, part in lines[index : last + 1])
            if row.lower().count(FORMAT) == 1:  # or a stray quote would swallow whole rows
                line, end = row, last + 1
        joined.append((place, line))
        index = end
    return joined


def _relabelled(rows: dict[int, Row], path: FilePath, delimiter: str, names: list[str]) -> dict[int, Row]:
    """The rows whose label a spreadsheet saved in a code page, with that label read as well as it can be."""
    places = [place for place, row in rows.items() if not row.label.isascii()]
    legacy = legacy_lines(path) if places else {}
    lines = {place: legacy[place] for place in places if place in legacy}
    if not lines:
        return {}
    cells = {cell for line in lines.values() for cell in re.split(rb'[,;\t"]', line) if not cell.isascii()}
    page = guess_code_page(b" ".join(sorted(cells)))
    found = {}
    for place, line in lines.items():
        row = dict(zip(names, split_cells(line.decode(page, "replace"), delimiter), strict=False))
        whole = line.count(b'"') % 2 == 0 and "label" in row
        found[place] = rows[place]._replace(label=from_text(row["label"])) if whole else rows[place]
    warnings.warn(
        f"{path} is not UTF-8, so its label is read as {page}: {quote(found[max(found)].label, 80)}; "
        "if that is wrong, save the file as CSV UTF-8, or give the sweep its --label again",
        PolarWarning,
        stacklevel=2,
    )
    return found


def latest(rows: Iterable[Row]) -> list[Row]:
    """For each point, the row that has counted most. So neither sorting nor repeating rows does harm."""
    ordered = sorted(rows, key=lambda row: row.blocks)
    return list({(f"{row.erasure:.8g}", row.method, row.code_id, row.seed): row for row in ordered}.values())


def _check_version(cell: str) -> bool:
    found = re.fullmatch(rf"{FORMAT} (\d{{1,9}})", " ".join(cell.lower().split()))
    if found and int(found[1]) > VERSION:
        raise InputError(
            f"the row has format version {found[1]}, and this program reads up to {VERSION}; "
            "upgrade polar-automata"
        )
    return found is not None


def _check_columns(names: list[str]) -> None:
    for column in COLUMNS:
        if names.count(column) != 1:
            problem = "is there twice" if column in names else "is missing"
            raise InputError(f"the column {column} {problem}; a sweep's file has each of its columns once")


def _misfit(cells: int, columns: int, delimiter: str) -> str:
    if cells > columns and delimiter == ",":
        return f"the row has {cells} cells for {columns} columns; with decimal commas, separate cells by ;"
    return f"the row does not end in '{FORMAT} {VERSION}', so it is damaged; delete that line"


def _row(cells: dict[str, str]) -> Row:
    if missing := set(COLUMNS) - set(cells):
        raise InputError(f"the row has no {min(missing)}, so it is damaged; delete that line")
    chances = ("erasure", "block_error_rate", "low", "high", "guessing_error_rate")
    found: dict[str, object] = {name: number(cells[name], name, most=1) for name in chances}
    found |= {
        name: whole_number(cells[name], name) for name in ("blocks", "errors", "length", "bits", "seed")
    }
    found |= {
        "method": cells["method"].lower(),
        "union_bound": number(cells["union_bound"], "union_bound"),
        "label": from_text(cells["label"]),
        "code_id": cells["code_id"].lower(),
        "blind_counts": {int(c): n for c, n in _counts(cells, "blind_counts", r"c(\d{1,9})").items()},
        "first_failures": _counts(cells, "first_failures", r"w([-+]{0,64})"),
    }
    row = Row._make(found[name] for name in Row._fields)
    _check_row(row)
    return row


def _counts(cells: dict[str, str], name: str, key: str) -> dict[str, int]:
    counts = {}
    for item in cells[name].lower().split():
        if not (found := re.fullmatch(key + r"=([1-9]\d{0,17})", item, re.ASCII)):
            raise InputError(f"{name} has {quote(item)}, which is not a count; delete that line")
        counts[found[1]] = int(found[2])
    return counts


def _check_row(row: Row) -> None:
    if row.method not in ("direct", "rare"):
        raise InputError(f"method must be direct or rare; got {quote(row.method)}")
    if not row.low <= row.block_error_rate <= row.high:
        raise InputError("block_error_rate is not between low and high; delete that line")
    failed = row.tally.blocks - row.blind_counts.get(0, 0)
    fits = row.errors == failed if row.method == "direct" else row.errors <= failed == row.blocks
    if not fits or row.blocks != row.tally.blocks or sum(row.first_failures.values()) > row.errors:
        raise InputError("blocks and errors do not agree with the row's other counts; delete that line")
    if any(len(path) >= row.length.bit_length() for path in row.first_failures):
        raise InputError("first_failures has a leaf that is too deep for this length; delete that line")
