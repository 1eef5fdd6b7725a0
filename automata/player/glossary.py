"""The glossary. Its one source is docs/glossary.md, which a wheel carries beside this module."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

_ENTRY = re.compile(r"^### (.+)\n+(?:Also: (.+)\n)?([^#]*)", re.MULTILINE)


class Entry(NamedTuple):
    term: str
    others: tuple[str, ...]  # its other names, and the forms that are not its plural
    meaning: str


@cache
def glossary() -> tuple[Entry, ...]:
    """The entries, in the order of the manual.

    >>> next(entry.others for entry in glossary() if entry.term == "successive cancellation")
    ('SC',)
    """
    here = Path(__file__)
    packaged = here.with_name("glossary.md")
    source = packaged if packaged.exists() else here.parents[2] / "docs" / "glossary.md"
    return tuple(
        Entry(term.strip(), tuple(filter(None, map(str.strip, others.split(",")))), " ".join(meaning.split()))
        for term, others, meaning in _ENTRY.findall(source.read_text(encoding="utf-8"))
    )
