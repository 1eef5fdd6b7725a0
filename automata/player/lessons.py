"""The guided lessons of lessons.toml. A page is some words and an address."""

import tomllib
from functools import cache
from importlib import resources
from typing import Any, NamedTuple

from automata.player.address import Address, Fields, read_fields
from circuits.support import values
from circuits.support.errors import InputError, quote
from circuits.support.words import vertex_label


class Page(NamedTuple):
    lesson: str
    title: str
    place: int  # from 1
    pages: int
    fields: Fields
    template: str
    vertex: str | None  # the path of one to light

    @property
    def text(self) -> str:
        """The words, with the figures of the page's own code put in."""
        block = Address.of(self.fields).block
        code = block.code
        return " ".join(self.template.split()).format(
            N=code.length,
            K=code.bits,
            devices=code.devices,
            full=code.length * code.depth,
            tau=float(code.expected_tau),
            bound=code.union_bound(block.erasure),
            message=block.message,
            sent=block.sent_bits,
            Z={vertex_label(path): z for path, z in code.erasures(block.erasure).items()},
        )

    def as_dict(self) -> dict[str, Any]:
        place = {"name": self.lesson, "title": self.title, "page": self.place, "pages": self.pages}
        return {**place, "text": self.text, "vertex": self.vertex}


@cache
def lessons() -> dict[str, list[Page]]:
    text = resources.files(__package__).joinpath("lessons.toml").read_text(encoding="utf-8")
    return {
        name: [
            Page(
                name,
                lesson["title"],
                place,
                len(lesson["pages"]),
                read_fields(page["address"]),
                page["text"],
                page.get("vertex"),
            )
            for place, page in enumerate(lesson["pages"], start=1)
        ]
        for name, lesson in tomllib.loads(text).items()
    }


def lesson_page(name: str, place: int) -> Page:
    """
    >>> lesson_page("butterfly", 1).title
    'One butterfly'
    """
    if name not in lessons():
        raise InputError(f"there is no lesson {quote(name)}; the lessons are {', '.join(lessons())}")
    pages = lessons()[name]
    return pages[values.whole(place, "the page of this lesson", least=1, most=len(pages)) - 1]
