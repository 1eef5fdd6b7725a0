"""A student's page: the points, and in each question the first mistake and the rule that it breaks."""

from html import escape

from automata.teaching.marking.students import Marked, Student
from automata.teaching.worksheets import pages
from automata.teaching.worksheets.questions.base import EMPTY, Marks, Mistake, Question
from circuits.support.text.words import abridge, count

_STYLE = """
.mistake { border-left: 4px solid var(--erased); background: var(--erasedTint); padding: 0.3em 0.8em }
.mistake, li, code { overflow-wrap: anywhere }
.total { font-size: 1.25em; margin-top: 0.8em }
details { margin: 0.5em 0 }
summary { cursor: pointer }
.report td { vertical-align: top }
.report td:first-child, .report a { white-space: nowrap }
.report code { display: block; min-width: 14em }
"""


def page(title: str, name: str, body: str, wide: bool = False) -> str:
    """A page of feedback or the summary. Only `body` is HTML."""
    header = f"<header><h1>{escape(title)}</h1><bdi>{escape(name)}</bdi></header>"
    style = _STYLE + "main { max-width: 68rem }\n" * wide
    return pages.document(title, [f"<article>{header}\n{body}</article>\n"], style)


def of_no_marks(student: Student, excuse: str | None) -> str:
    """The feedback page for a student who has no answer file that counts."""
    cause = escape(excuse or "No answer file was found for this sheet.")
    advice = (
        "Open your sheet in a browser, press <b>Save answers</b>, and hand in the one file that it saves."
    )
    return page(
        _title(student), student.name, f'<p class="total">Not marked</p><p>{cause}</p><p>{advice}</p>'
    )


def of_marks(student: Student, name: str, marked: Marked) -> str:
    """The feedback page for a student whose answers were marked."""
    points = sum(question.points for question, _ in marked.parts)
    body = f'<p class="total"><b>{marked.earned:g}</b> of {points:g} points</p>\n'
    slips = [
        (place, question)
        for place, (question, marks) in enumerate(marked.parts, 1)
        for mistake in marks.mistakes
        if mistake.kind != EMPTY
    ]
    if slips:
        place, question = slips[0]
        body += (
            f'<p>Your first mistake is in <a href="#q{place}">question {place}, {escape(question.title)}</a>.'
            " A slip costs once: an answer that follows rightly from your earlier ones still counts.</p>\n"
        )
    for place, (question, marks) in enumerate(marked.parts, 1):
        body += (
            f'<section id="q{place}"><h2>{place}. {escape(question.title)} '
            f"<small>{round(marks.earned, 2):g} of {question.points:g}</small></h2>\n"
            f"{_question(question, marks, marked)}</section>\n"
        )
    return page(_title(student), name, body)


def _title(student: Student) -> str:
    return f"Polar codes: feedback on sheet {student.sheet}"


def _question(question: Question, marks: Marks, marked: Marked) -> str:
    if not marks.mistakes:
        return "<p>Every answer earned its share.</p>"
    slips = [mistake for mistake in marks.mistakes if mistake.kind != EMPTY]
    empty = [mistake for mistake in marks.mistakes if mistake.kind == EMPTY]
    first, *others = slips or empty
    text = f'<div class="mistake"><p>{_told(first)}</p></div>\n'
    if slips and others:
        items = "".join(f"<li>{_told(mistake)}</li>" for mistake in others)
        text += (
            f"<details><summary>{count(len(others), 'more mistake')}</summary><ul>{items}</ul></details>\n"
        )
    if empty:
        text += f"<p>You left {len(empty):,} of {count(len(question.blanks), 'blank')} empty.</p>\n"
    shown = {blank: abridge(typed, 200) for blank, typed in marked.answers.items()}
    return text + question.html(shown, first.blank.id)


def _told(mistake: Mistake) -> str:
    label = mistake.blank.label
    typed = f"You wrote <b><bdi>{escape(abridge(mistake.typed, 80))}</bdi></b>"
    expected = f", but it should be <b>{escape(mistake.expected)}</b>" if mistake.expected else ""
    said = (
        f"{typed}{expected}. {escape(mistake.rule)}"
        if mistake.kind != EMPTY
        else f"You left it empty{expected}."
    )
    return (
        f"<strong>{escape(label[:1].upper() + label[1:] if label[:1].isascii() else label)}.</strong> {said}"
    )
