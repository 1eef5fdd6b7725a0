"""A set on disk: one folder to hand out and one to keep, written whole or not at all."""

import os
import shutil
import sys
import tempfile
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from automata.teaching.worksheets import pages
from automata.teaching.worksheets.answers import table
from automata.teaching.worksheets.exercises.exercise import Sheet
from circuits.support.errors import InputError
from circuits.support.storage import files

STUDENTS, KEY = "students", "key"


def require_room(folder: Path) -> None:
    """Refuse a folder with an older set, whose sheets may be in the students' hands already."""
    for part in (folder / STUDENTS, folder / KEY):
        if os.path.lexists(part):
            raise InputError(
                f"{part} exists, and a set is never written over; "
                f"give another --output, or remove both {STUDENTS} and {KEY} from it"
            )


def file_name(number: int, name: str, students: int) -> str:
    """The number keeps equal names apart, and keeps any from being one that Windows reserves.

    >>> file_name(7, "../Émile O'Neil", 60), file_name(1, "", 5)
    ('07-Émile-O-Neil.html', '01.html')
    """
    name = name.encode(sys.getfilesystemencoding(), "ignore").decode(sys.getfilesystemencoding())
    name = name.replace("\u200c", "").replace("\u200d", "")[:48]  # 48 letters of 4 bytes fit any file system
    # Marks (M) count as letters, since the vowels of many scripts are marks.
    words = "".join(c if c == "_" or unicodedata.category(c)[0] in "LMN" else " " for c in name).split()
    return "-".join([f"{number:0{max(2, len(str(students)))}}", *words]) + ".html"


def write_set(folder: Path, sheets: Sequence[Sheet], seed: int) -> None:
    names = [file_name(sheet.number, sheet.name, len(sheets)) for sheet in sheets]
    files.make_folder(folder)
    with files.reporting("write", folder), tempfile.TemporaryDirectory(prefix=".", dir=folder) as scratch:
        draft = Path(scratch)
        _write_pages(draft / STUDENTS, sheets, names, filled=False)
        _write_pages(draft / KEY, sheets, [f"key-{name}" for name in names], filled=True)
        files.write_text(draft / KEY / "key.csv", table(sheets, names, seed))
        require_room(folder)
        (draft / KEY).rename(folder / KEY)
        try:
            (draft / STUDENTS).rename(folder / STUDENTS)
        except BaseException:
            shutil.rmtree(folder / KEY)
            raise


def _write_pages(folder: Path, sheets: Sequence[Sheet], names: Sequence[str], filled: bool) -> None:
    folder.mkdir()
    articles = [pages.article(sheet, filled) for sheet in sheets]
    for sheet, name, article in zip(sheets, names, articles, strict=True):
        files.write_text(folder / name, pages.document(pages.title(sheet, filled), [article]))
    everything = pages.document(f"Polar codes: all {'keys' if filled else 'sheets'}", articles)
    files.write_text(folder / ("key-all.html" if filled else "all.html"), everything)
