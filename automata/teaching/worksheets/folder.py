"""A set on disk: one folder to hand out and one to keep, written whole or not at all."""

import os
import shutil
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from automata.teaching.worksheets import answers, drafts, key, pages
from automata.teaching.worksheets.dealing import Hand
from automata.teaching.worksheets.questions.base import Question
from automata.teaching.worksheets.roster import Student
from circuits.support.errors import InputError
from circuits.support.running.work import working
from circuits.support.storage import files

STUDENTS, KEY = "students", "key"
#: A file with many sheets ends before the sheet that would take it past this size.
PART_BYTES = 5_000_000


class Written(NamedTuple):
    """The names of the files that hold all the sheets, and of those that hold all their keys."""

    to_print: list[str]
    keys: list[str]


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


def write_set(
    folder: Path,
    students: Sequence[Student],
    sheets: Iterable[tuple[Hand, Sequence[Question]]],
    seed: int,
) -> Written:
    """Write each student's sheet as it comes, so that memory does not grow with the class."""
    files.make_folder(folder)
    set_id, done = key.new_set_id(), 0
    with (
        working("writing the sheets", lambda: done / len(students)),
        files.reporting("write", folder),
        drafts.draft_in(folder) as draft,
    ):
        (draft / STUDENTS).mkdir()
        (draft / KEY).mkdir()
        to_print = _Parts(draft / STUDENTS, "all", "Polar codes: all sheets")
        keys = _Parts(draft / KEY, "key-all", "Polar codes: all keys")
        with (draft / KEY / "key.csv").open("w", encoding="utf-8", newline="") as file:
            table = key.KeyWriter(file, set_id, seed)
            for number, (student, (hand, questions)) in enumerate(zip(students, sheets, strict=True), 1):
                name = file_name(number, student.name, len(students))
                _write(draft / STUDENTS / name, [pages.sheet(set_id, number, student.name, questions)])
                to_print.add(pages.article(number, student.name, questions))
                filled = pages.article(number, student.name, questions, is_key=True)
                _write(draft / KEY / f"key-{name}", pages.pieces(pages.title(number, is_key=True), [filled]))
                keys.add(filled)
                row = key.KeySheet(number, student.name, name, student.identity, key.asked(questions))
                table.add(row, answers.columns(hand))
                done = number
        written = Written(to_print.finish(), keys.finish())
        require_room(folder)
        (draft / KEY).rename(folder / KEY)
        try:
            (draft / STUDENTS).rename(folder / STUDENTS)
        except BaseException:
            shutil.rmtree(folder / KEY)
            raise
    return written


def _write(path: Path, pieces: Iterable[str]) -> None:
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(pieces)


class _Parts:
    """All the sheets in one file, or in numbered files if they are too large for one."""

    def __init__(self, folder: Path, stem: str, title: str) -> None:
        self._folder, self._stem, self._title = folder, stem, title
        self._paths: list[Path] = []
        self._articles: list[str] = []
        self._size = self._frame = len(pages.document(title, []).encode())

    def add(self, article: str) -> None:
        size = len(article.encode())
        if self._articles and self._size + size > PART_BYTES:
            self._flush()
        self._articles.append(article)
        self._size += size

    def _flush(self) -> None:
        self._paths.append(self._folder / f"{self._stem}-{len(self._paths) + 1}.html")
        _write(self._paths[-1], pages.pieces(self._title, self._articles))
        self._articles, self._size = [], self._frame

    def finish(self) -> list[str]:
        """Write what is left, and give the names of the files, which sort in the order of the sheets."""
        self._flush()
        width = len(str(len(self._paths)))
        endings = [f"-{k + 1:0{width}}" for k in range(len(self._paths))] if self._paths[1:] else [""]
        names = [f"{self._stem}{ending}.html" for ending in endings]
        for path, name in zip(self._paths, names, strict=True):
            path.rename(self._folder / name)
        return names
