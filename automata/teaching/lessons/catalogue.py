"""Our own course, and the lessons that a teacher adds to it."""

import re
from functools import cache
from importlib import resources
from pathlib import Path

from automata.model.decoding.registry import decoder_classes
from automata.player.address import Address
from automata.player.lessons import Catalogue
from automata.teaching.lessons.reading import read_lesson


@cache
def course() -> Catalogue:
    """The lessons of course/, and those in the decoders' folders. A file's number is its place.

    >>> course().page("butterfly", 1).title
    'One butterfly'
    """
    folders = [Path(__file__).parent / "course"]
    folders += [Path(str(resources.files(each.__module__))) for each in decoder_classes()]
    paths = sorted((path for folder in folders for path in folder.glob("*.md")), key=lambda path: path.name)
    named = {path.stem.partition("-")[2]: path for path in paths}
    return Catalogue({name: read_lesson(path, name, is_ours=True) for name, path in named.items()})


def opening(choice: str) -> tuple[Catalogue, Address]:
    """The first page of a lesson given by name or as a file, and the course with that lesson in it."""
    catalogue, name, path = course(), choice, Path(choice)
    if choice not in catalogue.lessons and (path.suffix or path.name != choice or path.is_file()):
        name = re.sub(r"\W+", "-", path.stem.lower()).strip("-") or "lesson"
        catalogue = Catalogue(catalogue.lessons | {name: read_lesson(path, name)})
    return catalogue, Address.of(catalogue.page(name, 1).fields | {"lesson": name})
