"""`course`: the lessons as one file to hand out."""

from pathlib import Path
from typing import Annotated

import typer

from automata.cli.printing.output import say
from circuits import InputError
from circuits.support.storage import files, streams
from circuits.support.text.words import count


def course(
    output: Annotated[
        Path,
        typer.Option(metavar="FILE", help="A page, FILE.html, or a SCORM 1.2 package, FILE.zip."),
    ],
    lessons: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME|FILE]...",
            help="Lessons, such as butterfly, or your own. Default: all.",
            show_default=False,
        ),
    ] = None,
) -> None:
    """Write the lessons as one page, which needs no server.

    Example:
      polar-automata course --output course.html
      polar-automata course problem butterfly --output week1.html
      polar-automata course --output moodle.zip
    """
    from automata.teaching.lessons.handout import chosen_lessons, handout
    from automata.teaching.lessons.scorm import package

    streamed = streams.descriptor(output) is not None
    suffix = output.suffix.lower()
    if not streamed and suffix not in (".html", ".htm", ".zip"):
        raise InputError(
            f"--output must end in .html for a web page, or in .zip for a SCORM package; got {output}"
        )
    catalogue = chosen_lessons(lessons or [])
    with files.replacing(output) as draft:
        size = draft.write_bytes(package(catalogue) if suffix == ".zip" else handout(catalogue).encode())
    if not streamed:
        pages = count(sum(map(len, catalogue.lessons.values())), "page")
        say(f"Wrote {output}: {count(len(catalogue.lessons), 'lesson')}, {pages}, {size / 1e6:.1f} MB.")
