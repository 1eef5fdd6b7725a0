"""Whole pages: a sheet to fill in, and the frame of keys, of pages to print, and of feedback."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from html import escape
from importlib import resources
from typing import TYPE_CHECKING

from circuits.drawing.palette import LIGHT

if TYPE_CHECKING:
    from automata.teaching.worksheets.questions.base import Answers, Question

_BACKDROP = re.compile(r'<g data-backdrop="(\w+)">.*?</g><!--/backdrop-->', re.DOTALL)
_SCRIPTS = ("forms.js", "keypad.js", "sheet.js")  # each may import from those before it


def title(number: int, is_key: bool = False) -> str:
    return f"Polar codes: {'key to ' * is_key}sheet {number}"


def sheet(set_id: str, number: int, name: str, questions: Sequence[Question], intro: str = "") -> str:
    """The page that a student fills in. `intro` is HTML that stands before the first question."""
    who = (
        f'<bdi id="student">{escape(name)}</bdi>'
        if name
        else '<label class="ask">Name <input id="student" autocomplete="name" maxlength="200"></label>'
    )
    body = f"""<article id="sheet" data-set="{escape(set_id)}" data-sheet="{number}">
<header><h1>{title(number)}</h1>{who}</header>
<p class="screen">Fill in the blanks, then press <b>Save answers</b> and hand in the file that it gives you.
Tab or Enter goes to the next blank. This page checks how an answer is written, but not whether it
is right.</p>
<noscript><p class="screen"><b>This viewer cannot save your answers.</b> Open the file in a web browser with
JavaScript, or print it.</p></noscript>
{intro}{_sections(questions, False, number)}</article>
{_static("controls.html")}"""
    head = _head(title(number), _static("sheet.css"))
    return f'{head}{body}</main>\n<script type="module">\n{_script()}</script>\n</html>\n'


def article(
    number: int, name: str, questions: Sequence[Question], intro: str = "", is_key: bool = False
) -> str:
    """One sheet without fields, for `document` or `pieces`: the key, or else empty for printing."""
    who = (
        f"<bdi>{escape(name)}</bdi>" if name else '<span class="ask">Name <span class="blank"></span></span>'
    )
    header = f"<header><h1>{title(number, is_key)}</h1>{who}</header>"
    return f"<article>{header}\n{intro}{_sections(questions, is_key or {}, number)}</article>\n"


def document(heading: str, articles: Iterable[str], style: str = "") -> str:
    """A page with no script. `heading` is its title as plain text, and `style` is more CSS."""
    return "".join(pieces(heading, articles, style))


def pieces(heading: str, articles: Iterable[str], style: str = "") -> Iterator[str]:
    """The same page piece by piece, so that it is never held whole. Equal pictures are written once."""
    seen = set[str]()

    def shared(found: re.Match[str]) -> str:
        if found[1] in seen:
            return f'<use href="#b{found[1]}"/>'
        seen.add(found[1])
        return found[0].replace('data-backdrop="', 'id="b', 1)

    yield _head(heading, style)
    for each in articles:
        yield _BACKDROP.sub(shared, each)
    yield "</main>\n</html>\n"


def _sections(questions: Sequence[Question], filled: bool | Answers, number: int) -> str:
    """The questions as HTML. In print each heading names its sheet, since loose pages get mixed up."""
    return "".join(
        f'<section><h2 data-sheet="{number}">{place}. {escape(question.title)} '
        f"<small>{question.points:g} point{'s' * (question.points != 1)}</small></h2>\n"
        f"{question.html(filled)}</section>\n"
        for place, question in enumerate(questions, 1)
    )


def _head(heading: str, style: str) -> str:
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<link rel="icon" href="data:,">\n<title>{escape(heading)}</title>\n'
        f"<style>\n{_frame_style()}{style}</style>\n<main>\n"
    )


@cache
def _script() -> str:
    """The modules as one, since a sheet is a single file."""
    return "".join(re.sub(r"^import .*\n|^export ", "", _static(each), flags=re.M) for each in _SCRIPTS)


@cache
def _frame_style() -> str:
    colours = "; ".join(f"--{name}: {colour}" for name, colour in LIGHT.items())
    return f":root {{ {colours} }}\n{_static('page.css')}"


@cache
def _static(name: str) -> str:
    return (resources.files(__package__) / "static" / name).read_text(encoding="utf-8")
