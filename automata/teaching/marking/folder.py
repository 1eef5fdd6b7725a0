"""The folder of marks. All of it is written aside first, so a run that fails leaves the earlier marks."""

import hashlib
import os
import re
import shutil
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import NamedTuple

from automata.teaching.marking import feedback, gradebook
from automata.teaching.marking.choosing import Choice
from automata.teaching.marking.students import Homework
from automata.teaching.marking.summary import Tally, summary
from automata.teaching.worksheets.folder import file_name
from circuits.support.errors import InputError
from circuits.support.storage import files
from circuits.support.text.words import ranges

MARKS, SUMMARY, FEEDBACK = "marks.csv", "summary.html", "feedback"

_DRAFT = ".unfinished-marks"
#: The summary ends with this, by which the next run knows what it would replace.
_STAMP = "<!-- polar-automata marks: set {}; table {}; sheets {} -->\n"


class Earlier(NamedTuple):
    """What the last run wrote into a folder: the checksum of its table, and the sheets that it marked."""

    checksum: str = ""
    sheets: frozenset[int] = frozenset()


def earlier_marks(folder: Path, homework: Homework) -> Earlier:
    """Refuse a folder in which anything but this homework's marks would be replaced."""
    taken = [folder / name for name in (MARKS, SUMMARY, FEEDBACK) if os.path.lexists(folder / name)]
    if not taken:
        return Earlier()
    with files.reporting("read", folder / SUMMARY):
        text = (folder / SUMMARY).read_text("utf-8", "replace") if (folder / SUMMARY).is_file() else ""
    stamp = re.search(_STAMP.format(r"(\w+)", r"(\w+)", r"([\d ]*)"), text)
    if not stamp or stamp[1] != _checksum(homework.set_id.encode()):
        raise InputError(f"{taken[0]} exists, and is not known to be this homework's; give another --output")
    return Earlier(stamp[2], frozenset(map(int, stamp[3].split())))


def write_marks(
    folder: Path, homework: Homework, choice: Choice, title: str, warn: Callable[[str], None]
) -> Tally:
    """Mark each file that counts, and write the table, the feedback and the summary."""
    earlier = earlier_marks(folder, homework)
    if lost := sorted(earlier.sheets & {student.sheet for student in choice.missing}):
        raise InputError(
            f"{folder} has marks for which no file is given now (sheet {ranges(lost, most=8)}); "
            "give the earlier answers together with the late ones, or another --output"
        )
    files.make_folder(folder)
    draft = folder / _DRAFT
    with files.reporting("write", folder):
        shutil.rmtree(draft, ignore_errors=True)
        try:
            (draft / FEEDBACK).mkdir(parents=True)
            tally = _write(draft, homework, choice, title)
            _keep_edits(folder / MARKS, earlier, warn)
            (draft / SUMMARY).replace(folder / SUMMARY)
            (folder / FEEDBACK).mkdir(exist_ok=True)
            for page in list((draft / FEEDBACK).iterdir()):
                page.replace(folder / FEEDBACK / page.name)
            (draft / MARKS).replace(folder / MARKS)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    if doubted := sorted(earlier.sheets - tally.earned.keys()):
        warn(f"a mark of the last run is now withheld, for a cause given below: sheet {ranges(doubted)}")
    return tally


def _write(draft: Path, homework: Homework, choice: Choice, title: str) -> Tally:
    tally, links, typed_names = Tally(), {}, {}
    for student in homework.students:
        links[student.sheet] = f"{FEEDBACK}/{file_name(student.sheet, student.name, len(homework.students))}"
        if (hand_in := choice.counted.get(student.sheet)) and hand_in.file:
            marked = student.marked(hand_in.file.answers)
            tally.add(student, marked)
            typed_names[student.sheet] = hand_in.file.name[:200]
            page = feedback.of_marks(student, student.name or typed_names[student.sheet], marked)
        else:
            page = feedback.of_no_marks(student, choice.excuses.get(student.sheet))
        files.write_text(draft / links[student.sheet], page)
    table = gradebook.table(homework, tally.earned, typed_names, title)
    files.write_text(draft / MARKS, table)
    sheets = " ".join(map(str, tally.earned))
    stamp = _STAMP.format(_checksum(homework.set_id.encode()), _checksum(table.encode()), sheets)
    files.write_text(draft / SUMMARY, summary(homework, choice, tally, links) + stamp)
    return tally


def _keep_edits(table: Path, earlier: Earlier, warn: Callable[[str], None]) -> None:
    if table.exists() and _checksum(table.read_bytes()) != earlier.checksum:
        copies = (table.with_name(f"{table.name}.{number}.bak") for number in count(1))
        copy = next(path for path in copies if not os.path.lexists(path))
        shutil.copy2(table, copy)
        warn(f"{table} was edited since the last run; the new marks replace it, and it is kept as {copy}")


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]
