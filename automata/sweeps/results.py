"""The CSV of a sweep. A row holds all that one point has counted so far, so its fullest row is the result."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterable

from automata.sweeps.cells import COMMENT, from_text, split_cells
from automata.sweeps.rows import COLUMNS, FORMAT, Row, header
from circuits.support.errors import InputError, PolarWarning, quote
from circuits.support.storage.code_pages import guess_code_page, legacy_lines
from circuits.support.storage.files import FilePath

VERSION = max(COLUMNS)
HEADER = header(1)

Lines = list[tuple[int, str]]


def find_header(lines: Lines) -> tuple[int, str, list[str]] | None:
    """The index of the line that names the columns, its delimiter, and those names."""
    for index, (_, line) in enumerate(lines):
        for delimiter in ",;\t|" if "erasure" in line.lower() else "":
            names = _names(split_cells(line.lstrip("#"), delimiter))
            if _is_header(names):
                return index, delimiter, names
    return None


def _is_header(names: list[str]) -> bool:
    return "erasure" in names and len(set(names) & set(COLUMNS[1])) > 3


def _names(cells: list[str]) -> list[str]:
    return [re.sub(r"[\W_]+", "_", cell.lower()).strip("_") for cell in cells]


def parse_rows(lines: Lines, path: FilePath, on_cut: Callable[[int], object] = lambda _: None) -> list[Row]:
    """Every whole row in order. A last line that was cut short is left out, and `on_cut` gets its number."""
    if (found_header := find_header(lines)) is None:
        raise InputError(f"{path} is not a sweep's file: no line names its columns, {HEADER[:28]}…")
    start, delimiter, names = found_header
    body = [(place, line) for place, line in _joined(lines[start + 1 :]) if not COMMENT.match(line)]
    table = [(place, split_cells(line, delimiter)) for place, line in body]
    table = [(place, cells) for place, cells in table if any(cells)]
    last = max((place for place, cells in table if not _is_header(_names(cells))), default=0)
    rows, columns = {}, {}
    for place, cells in table:
        if _is_header(_names(cells)):  # of a second file that was appended, perhaps of another version
            names = _names(cells)
            continue
        try:
            found = dict(zip(names, cells, strict=False))
            version = _version(found.get("format", ""))
            _check_columns(names, version or 1)
            if version:
                rows[place], columns[place] = Row.read(found, version), names
            elif place == last and _is_cut(cells, names):
                on_cut(place)
            else:
                raise InputError(_misfit(len(cells), names, delimiter))
        except InputError as error:
            raise InputError(f"{path}, line {place:,}: {error}") from None
    return list((rows | _relabelled(rows, path, delimiter, columns)).values())


def _is_cut(cells: list[str], names: list[str]) -> bool:
    """Whether a row stops before the end of its format. One that has lost a cell still ends in it."""
    rest = "".join(cells[names.index("format") :]).lower()
    return f"{FORMAT} ".startswith(rest) and not any(map(_version, cells))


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


def _relabelled(
    rows: dict[int, Row], path: FilePath, delimiter: str, names: dict[int, list[str]]
) -> dict[int, Row]:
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
        row = dict(zip(names[place], split_cells(line.decode(page, "replace"), delimiter), strict=False))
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
    found = {(row.setting, row.place.key, row.method, row.code_id, row.seed): row for row in ordered}
    return list(found.values())


def _version(cell: str) -> int:
    """The format version in the last cell of a row, or 0 if the row is not whole."""
    found = re.fullmatch(rf"{FORMAT} (\d{{1,9}})", " ".join(cell.lower().split()))
    if found and int(found[1]) > VERSION:
        raise InputError(
            f"the row has format version {found[1]}, and this program reads up to {VERSION}; "
            "upgrade polar-automata"
        )
    return int(found[1]) if found else 0


def _check_columns(names: list[str], version: int) -> None:
    for column in COLUMNS[version]:
        if names.count(column) != 1:
            problem = "is there twice" if column in names else "is missing"
            raise InputError(f"the column {column} {problem}; a sweep's file has each of its columns once")


def _misfit(cells: int, names: list[str], delimiter: str) -> str:
    if cells > len(names) and delimiter == ",":
        return f"the row has {cells} cells for {len(names)} columns; with decimal commas, separate cells by ;"
    version = max(version for version, columns in COLUMNS.items() if set(columns) <= set(names))
    return f"the row does not end in '{FORMAT} {version}', so it is damaged; delete that line"
