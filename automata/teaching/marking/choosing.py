"""Which file counts for each student, and why each of the others does not."""

import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from automata.teaching.marking.hand_ins import HandIn
from automata.teaching.marking.senders import Senders
from automata.teaching.marking.students import Homework, Student
from circuits.support.errors import InputError, quote


class Notice(NamedTuple):
    """A file that does not count, or a student who has no file."""

    subject: str
    cause: str


@dataclass
class Choice:
    """The file that counts for each sheet, and what the lecturer must be told."""

    counted: dict[int, HandIn] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    #: For a sheet without a mark, the cause in words that its student may read, which name nobody else.
    excuses: dict[int, str] = field(default_factory=dict)
    missing: list[Student] = field(default_factory=list)


def choose(homework: Homework, hand_ins: Sequence[HandIn], accept: Sequence[str]) -> Choice:
    """Choose the file that counts for each student.

    Each text of `accept` is part of the path of one file, which then counts in spite of any doubt.
    """
    choice, senders = Choice(), Senders(homework.students)
    students = {student.sheet: student for student in homework.students}
    accepted = {_accepted(text, hand_ins, homework, students) for text in accept}
    candidates: defaultdict[int, list[HandIn]] = defaultdict(list)
    for hand_in in hand_ins:
        sent_by = senders.of(hand_in.path)
        cause = excuse = _fault(hand_in, homework, students)
        if hand_in.file and not cause:
            owner = students[hand_in.file.sheet]
            if not sent_by or owner in sent_by or hand_in.path in accepted:
                candidates[owner.sheet].append(hand_in)
                continue
            excuse = "it holds another student's sheet"
            cause = (
                f"its name says that {' or '.join(map(str, sent_by))} handed it in, but it holds the answers "
                f"of {owner}; it counts for nobody, unless --accept gives it to {owner}"
            )
        choice.notices.append(Notice(hand_in.path, cause))
        if len(sent_by) == 1:
            choice.excuses[sent_by[0].sheet] = f"Your file could not be marked, because {excuse}."
    for student in homework.students:
        if rivals := candidates[student.sheet]:
            _settle(student, rivals, accepted, choice)
        elif student.sheet not in choice.excuses:
            choice.missing.append(student)
    return choice


def _fault(hand_in: HandIn, homework: Homework, students: dict[int, Student]) -> str:
    """Why this file cannot be marked with this key, if it cannot."""
    if hand_in.file is None:
        return hand_in.cause
    if hand_in.file.set_id != homework.set_id:
        return f"it answers another set of sheets, {quote(hand_in.file.set_id)}, not {homework.set_id}"
    if hand_in.file.sheet not in students:
        return f"it answers sheet {quote(hand_in.file.sheet)}, which the key does not have"
    if hand_in.file.answers:
        asked = {
            blank.id for question in students[hand_in.file.sheet].questions() for blank in question.blanks
        }
        if strange := sorted(hand_in.file.answers.keys() - asked):
            return f"it is damaged: its sheet has no blank {quote(strange[0])}"
    return ""


def _accepted(text: str, hand_ins: Sequence[HandIn], homework: Homework, students: dict[int, Student]) -> str:
    wanted = unicodedata.normalize("NFC", text)
    paths = [(unicodedata.normalize("NFC", each.path), each) for each in hand_ins]
    found = [each for path, each in paths if path == wanted] or [
        each for path, each in paths if wanted in path
    ]
    if not found:
        raise InputError(f"--accept {quote(text)} is part of no file's path; copy it from the list of files")
    if len(found) > 1:
        raise InputError(
            f"--accept {quote(text)} fits {len(found):,} files, such as {found[0].path} and {found[1].path}; "
            "give more of the path"
        )
    if cause := _fault(found[0], homework, students):
        raise InputError(f"cannot accept {found[0].path}: {cause}")
    return found[0].path


def _settle(student: Student, rivals: list[HandIn], accepted: set[str], choice: Choice) -> None:
    chosen = [each for each in rivals if each.path in accepted]
    first, *others = chosen or rivals
    if all(other.file == first.file for other in others):
        choice.counted[student.sheet] = first
        for other in rivals:
            if other is not first:
                relation = "repeats" if other.file == first.file else "differs from"
                choice.notices.append(Notice(other.path, f"it {relation} {first.path}, which counts"))
        return
    if chosen:
        raise InputError(f"--accept names files of {student} that differ; give only one of them")
    choice.excuses[student.sheet] = "Several files were handed in for your sheet, and they differ."
    for each in rivals:
        assert each.file is not None
        earned = student.marked(each.file.answers).earned
        cause = (
            f"it is one of {len(rivals)} files for {student} that are not all the same, and would earn "
            f"{earned:g}; none counts until --accept names one"
        )
        choice.notices.append(Notice(each.path, cause))
