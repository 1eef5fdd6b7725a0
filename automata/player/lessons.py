"""The lessons that a player offers. An address names one of them, and never a file."""

import re
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from automata.model.blocks.block import Block
from automata.player.address import Address
from automata.teaching.lessons.reading import Page, read_lesson
from circuits.support.errors import InputError, quote
from circuits.support.text import values


@dataclass(frozen=True)
class Catalogue:
    """Lessons by name, in the order in which they are taught.

    >>> course().page("butterfly", 1).title
    'One butterfly'
    """

    lessons: dict[str, tuple[Page, ...]]

    def page(self, name: str, place: int) -> Page:
        if name not in self.lessons:
            raise InputError(f"there is no lesson {quote(name)}; the lessons are {', '.join(self.lessons)}")
        pages = self.lessons[name]
        return pages[values.whole(place, "the page of this lesson", least=1, most=len(pages)) - 1]

    def titles(self) -> list[tuple[str, str]]:
        return [(name, pages[0].title) for name, pages in self.lessons.items()]

    def opening(self, choice: str) -> tuple["Catalogue", Address]:
        """The first page of a lesson given by name or as a file, and a catalogue that holds it."""
        catalogue, name, path = self, choice, Path(choice)
        if choice not in self.lessons and (path.suffix or path.name != choice or path.is_file()):
            name = re.sub(r"\W+", "-", path.stem.lower()).strip("-") or "lesson"
            catalogue = Catalogue(self.lessons | {name: read_lesson(path, name)})
        return catalogue, Address.of(catalogue.page(name, 1).fields | {"lesson": name})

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
        }


def _run(block: Block) -> Block:
    """Where its noise was drawn from makes no difference."""
    return replace(block, seed=None, stand_in=False)


@cache
def course() -> Catalogue:
    """Our own lessons. The number in front of a file's name is its place."""
    paths = {
        path.stem.partition("-")[2]: path
        for path in sorted(Path(__file__).parents[1].glob("teaching/lessons/course/*.md"))
    }
    return Catalogue({name: read_lesson(path, name) for name, path in paths.items()})
