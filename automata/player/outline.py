"""The table of contents that a page is given, and against which it keeps a student's progress."""

import hashlib
import json
from typing import NamedTuple

from automata.player.lessons import Catalogue, Page

STAMP_LENGTH = 6


class Entry(NamedTuple):
    """One lesson. static/progress/progress.js reads the fields in this order."""

    name: str
    title: str
    headings: list[str]  # of its pages
    tasks: list[int]  # the pages that set one, from 1
    stamp: str  # progress is saved under it, so it changes when the lesson's pages or tasks are renumbered


def outline(catalogue: Catalogue) -> list[Entry]:
    """The lessons in the order in which they are taught."""
    return [_entry(name, pages) for name, pages in catalogue.lessons.items()]


def _entry(name: str, pages: tuple[Page, ...]) -> Entry:
    tasks = [page.place for page in pages if page.task]
    digest = hashlib.sha256(json.dumps([name, pages[0].title, len(pages), tasks]).encode()).hexdigest()
    return Entry(name, pages[0].title, [page.heading for page in pages], tasks, digest[:STAMP_LENGTH])
