"""The lessons that a player offers. An address names one of them, and never a file."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from automata.model.blocks.block import Block
from automata.player.address import Address, Fields
from circuits.support.errors import InputError, quote
from circuits.support.text import values

# Text, or a tag and then its parts. Between the two, a link has its target, and a numbered list has its
# first number unless that is 1. So do a term (`term`, or `dfn` where it is explained) its entry in the
# glossary, a table's cell its alignment, and each tag of a formula its attributes.
Prose = str | int | tuple["Prose", ...]


class Answer(NamedTuple):
    words: tuple[Prose, ...]
    right: bool
    reason: tuple[Prose, ...]


class Question(NamedTuple):
    words: tuple[Prose, ...]
    answers: tuple[Answer, ...]


class Page(NamedTuple):
    lesson: str
    title: str  # of the lesson
    place: int  # from 1
    heading: str
    fields: Fields
    vertex: str | None  # the path of one to light
    body: tuple[Prose, ...]
    questions: tuple[Question, ...]
    text: str  # the words of the body alone
    show: tuple[str, ...] | None = None  # the parts on screen, or None for the whole player
    highlight: tuple[str, ...] = ()
    open: tuple[str, ...] = ()  # the paths of the leaves that are yet to be split
    task: dict[str, Any] | None = None


@dataclass(frozen=True)
class Catalogue:
    """Lessons by name, in the order in which they are taught."""

    lessons: dict[str, tuple[Page, ...]]

    def page(self, name: str, place: int) -> Page:
        if name not in self.lessons:
            raise InputError(f"there is no lesson {quote(name)}; the lessons are {', '.join(self.lessons)}")
        pages = self.lessons[name]
        return pages[values.whole(place, "the page of this lesson", least=1, most=len(pages)) - 1]

    def shown(self, name: str, place: int, block: Block) -> dict[str, Any]:
        """A page as a scene holds it, beside a block that the student may have changed."""
        page = self.page(name, place)
        return {
            "name": name,
            "title": page.title,
            "page": place,
            "pages": len(self.lessons[name]),
            "text": page.text,
            "vertex": page.vertex,
            "heading": page.heading,
            "body": page.body,
            "questions": page.questions,
            "changed": _run(block) != _run(Address.of(page.fields).block),
            "sliders": {key: page.fields[key] for key in ("n", "z") if key in page.fields},
            "view": page.fields.get("view", "circuit"),
            "show": page.show,
            "highlight": page.highlight,
            "open": page.open,
            "task": page.task,
        }


def _run(block: Block) -> Block:
    """The block without the origin of its noise, so that equal runs compare equal."""
    return replace(block, seed=None, stand_in=False)


NO_LESSONS = Catalogue({})
