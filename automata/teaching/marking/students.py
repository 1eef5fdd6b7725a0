"""The class as its key describes it, and the marking of one student's answers."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from automata.teaching.marking.answer_file import legible
from automata.teaching.worksheets.key import KeySheet, read_key
from automata.teaching.worksheets.questions.base import Answers, Marks, Question
from circuits.support.errors import InputError


class Marked(NamedTuple):
    """A student's answers, and each question with what they earned in it."""

    answers: Answers
    parts: list[tuple[Question, Marks]]

    @property
    def earned(self) -> float:
        """The total, to the two decimals that gradebooks show."""
        return round(sum(marks.earned for _, marks in self.parts), 2)


@dataclass(frozen=True, eq=False)
class Student:
    """One row of the key. Students are told apart by their sheets, since two may share a name."""

    row: KeySheet

    @property
    def sheet(self) -> int:
        return self.row.number

    @property
    def name(self) -> str:
        return legible(self.row.name)

    @property
    def identity(self) -> dict[str, str]:
        """The roster's identifying cells by their headings. An empty or repeated heading gets a number."""
        cells: dict[str, str] = {}
        for place, (heading, cell) in enumerate(self.row.identity, 1):
            cells[heading if heading and heading not in cells else f"{heading or 'column'} {place}"] = cell
        return cells

    def __str__(self) -> str:
        return f"{self.name} (sheet {self.sheet})" if self.name else f"sheet {self.sheet}"

    def questions(self) -> list[Question]:
        return self.row.questions

    def marked(self, answers: Answers) -> Marked:
        return Marked(answers, [(question, question.mark(answers)) for question in self.questions()])


class Homework(NamedTuple):
    """A set of sheets. `points` is what each is worth."""

    set_id: str
    points: float
    students: list[Student]


def read_homework(path: Path) -> Homework:
    """Read the homework from the key's file, or from a folder that holds it."""
    key = read_key(path)
    if not key.set_id:
        raise InputError(
            f"{path} is a key of version {key.version}, whose sheets are for paper and save no answer file; "
            "mark them by hand from key-all.html"
        )
    plans = {tuple((each["name"], each["points"]) for each in sheet.asked) for sheet in key.sheets}
    if len(plans) > 1:
        raise InputError(f"the sheets in {path} differ in their questions or points; give all rows the same")
    return Homework(key.set_id, sum(points for _, points in plans.pop()), list(map(Student, key.sheets)))
