"""The lecturer's page: what needs attention, the class's commonest mistakes, and everyone's points."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from statistics import mean, median
from urllib.parse import quote

from automata.teaching.marking.choosing import Choice
from automata.teaching.marking.feedback import page
from automata.teaching.marking.students import Homework, Marked, Student
from automata.teaching.worksheets.questions.base import EMPTY
from circuits.support.text.words import count


@dataclass
class Tally:
    """What the summary needs of each marked sheet. A mistake counts once for each student who made it."""

    earned: dict[int, float] = field(default_factory=dict)
    by_question: dict[int, list[float]] = field(default_factory=dict)
    questions: list[tuple[str, float]] = field(default_factory=list)  # each title with its points
    unfinished: Counter[str] = field(default_factory=Counter)
    mistakes: Counter[tuple[str, str]] = field(default_factory=Counter)  # by question and kind
    examples: dict[tuple[str, str], tuple[int, str]] = field(default_factory=dict)  # a sheet and its rule

    def add(self, student: Student, marked: Marked) -> None:
        self.earned[student.sheet] = marked.earned
        self.by_question[student.sheet] = [marks.earned for _, marks in marked.parts]
        self.questions = [(question.title, question.points) for question, _ in marked.parts]
        for question, marks in marked.parts:
            kinds = {mistake.kind: mistake.rule for mistake in reversed(marks.mistakes)}
            self.unfinished[question.title] += kinds.pop(EMPTY, None) is not None
            for kind, rule in kinds.items():
                self.mistakes[question.title, kind] += 1
                self.examples.setdefault((question.title, kind), (student.sheet, rule))

    @property
    def spread(self) -> str:
        """The marks in one line."""
        points = self.earned.values()
        return (
            f"mean {mean(points):.2f}, median {median(points):.2f}, from {min(points):g} to {max(points):g}"
        )


def summary(homework: Homework, choice: Choice, tally: Tally, links: Mapping[int, str]) -> str:
    """`links` has the path of each sheet's feedback page."""

    def link(sheet: int, words: str) -> str:
        return f'<a href="{quote(links[sheet])}"><bdi>{escape(words)}</bdi></a>'

    marked = len(tally.earned)
    body = [
        f"<p>{marked:,} of {count(len(homework.students), 'sheet')} marked, "
        f"out of {homework.points:g} points: {tally.spread}.</p>"
    ]
    if choice.notices:
        body.append("<h2>Files that do not count</h2><ul>")
        body += [f"<li><code>{escape(path)}</code>: {escape(cause)}.</li>" for path, cause in choice.notices]
        body.append("</ul>")
    if choice.missing:
        names = ", ".join(f"<bdi>{escape(str(student))}</bdi>" for student in choice.missing)
        body.append(f"<h2>Missing</h2><p>No file was found for {names}.</p>")
    commonest = [
        [
            f'<meter value="{students}" max="{marked}" aria-hidden="true"></meter> {students:,}',
            escape(title),
            f"<strong>{escape(kind)}</strong>",
            f"{escape(rule)} ({link(sheet, f'sheet {sheet}')})",
        ]
        for (title, kind), students in tally.mistakes.most_common()
        for sheet, rule in [tally.examples[title, kind]]
    ]
    body.append("<h2>The commonest mistakes</h2>")
    body.append(
        _table(["Students", "Question", "What was wrong", "The rule, on one sheet"], commonest)
        if commonest
        else "<p>No answer that was given is wrong.</p>"
    )
    means = [mean(column) for column in zip(*tally.by_question.values(), strict=True)]
    questions = [
        [f"{k + 1}. {escape(title)}", f"{means[k]:.2f} of {points:g}", f"{tally.unfinished[title]:,}"]
        for k, (title, points) in enumerate(tally.questions)
    ]
    body += ["<h2>Questions</h2>", _table(["Question", "Mean", "Students who left a blank"], questions)]
    rows = []
    for student in homework.students:
        cells = ["no mark", *[""] * (len(questions) + 1)]
        if hand_in := choice.counted.get(student.sheet):
            parts = (f"{round(points, 2):g}" for points in tally.by_question[student.sheet])
            cells = [
                f"<b>{tally.earned[student.sheet]:g}</b>",
                *parts,
                f"<code>{escape(hand_in.path)}</code>",
            ]
        rows.append([link(student.sheet, str(student)), *cells])
    numbers = [f"Q{k + 1}" for k in range(len(questions))]
    body += ["<h2>Students</h2>", _table(["Feedback", "Points", *numbers, "The file that counts"], rows)]
    return page("Polar codes: summary of the marks", "", "\n".join(body), wide=True)


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head = "".join(f"<th>{heading}</th>" for heading in headings)
    body = "\n".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    return (
        f'<div class="scrolls" tabindex="0"><table class="report"><thead><tr>{head}</tr></thead>\n'
        f"<tbody>{body}</tbody></table></div>"
    )
