"""The cells of an Excel workbook (.xlsx), read with openpyxl within fixed limits."""

import warnings
import zipfile
from collections.abc import Generator
from contextlib import closing
from pathlib import Path
from typing import Any

from automata.teaching.worksheets.rosters.cells import Row
from circuits.support.errors import InputError, LimitError
from circuits.support.storage import files

MOST_UNPACKED_BYTES = 2**25
MOST_CELLS = 2_000_000  # the empty cells and rows before the last one count too
#: Stands for a formula whose value the file does not hold, because no spreadsheet has calculated it.
UNCALCULATED = "#UNCALCULATED!"

_ADVICE = "save it as .xlsx or CSV"


def is_workbook(path: Path) -> bool:
    """Whether a file is an archive, as a workbook is. The suffix cannot tell: Blackboard's .xls is text."""
    with files.reporting("read", path):
        if not path.is_file():
            return False
        with path.open("rb") as file:
            start = file.read(4)
    if start == b"\xd0\xcf\x11\xe0":
        raise InputError(f"{path} is in Office's old format, or has a password; {_ADVICE}, with no password")
    return start == b"PK\x03\x04"


def sheets(path: Path) -> dict[str, list[Row]]:
    """The rows that are not empty, by the titles of the visible sheets that have any."""
    try:
        with zipfile.ZipFile(path) as archive:
            parts = archive.infolist()
        if not any(part.filename.startswith("xl/") for part in parts):
            raise InputError(f"{path} is an archive or a document, but no Excel workbook; {_ADVICE}")
        if sum(part.file_size for part in parts) > MOST_UNPACKED_BYTES:
            raise _too_large(path, f"{MOST_UNPACKED_BYTES >> 20} MiB unpacked")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of the styles and extensions that it skips
            return _read(path)
    except (InputError, MemoryError):
        raise
    except Exception:  # a damaged file raises whatever zipfile, the XML parser or openpyxl meets first
        raise InputError(f"{path} cannot be read as a workbook, and may be damaged; {_ADVICE}") from None


def _read(path: Path) -> dict[str, list[Row]]:
    found: dict[str, list[Row]] = {}
    cells = 0
    # openpyxl gives a formula or its value, and only the two together show that a value is missing.
    with closing(_rows(path, values=True)) as values, closing(_rows(path, values=False)) as formulas:
        for (title, number, row), (_, _, written) in zip(values, formulas, strict=True):
            cells += len(row) or 1
            if cells > MOST_CELLS:
                raise _too_large(path, f"{MOST_CELLS:,} cells")
            texts = list(map(_text, row, written))
            if any(text.strip() for text in texts):
                found.setdefault(title, []).append(Row(number, texts))
    return found


def _rows(path: Path, values: bool) -> Generator[tuple[str, int, Any], None, None]:
    from openpyxl import load_workbook

    with path.open("rb") as file:  # given a name, openpyxl would judge the file by its suffix
        book: Any = load_workbook(file, read_only=True, data_only=values, keep_links=False)
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # some programs state too small a size, which would cut off rows
                for number, row in enumerate(sheet.iter_rows(), start=1):
                    yield sheet.title, number, row


def _text(cell: Any, written: Any) -> str:
    value = cell.value
    if written.data_type == "f" and cell.data_type == "n" and not value:
        return UNCALCULATED
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if type(value) is int and set(cell.number_format) == {"0"}:  # an ID that is shown with leading zeros
        return str(value).zfill(len(cell.number_format))
    return "" if value is None else str(value)


def _too_large(path: Path, limit: str) -> LimitError:
    return LimitError(f"{path} is past the limit of {limit} for a workbook; save the roster's sheet as CSV")
