"""`mark`: marks for the gradebook, feedback for each student, and a summary for the lecturer."""

from pathlib import Path
from typing import Annotated

import typer

from automata.cli.printing.output import note, say_facts
from circuits.support.errors import InputError
from circuits.support.running.work import working
from circuits.support.text.words import count

_MOST_MISSING = 10


def mark(
    key: Annotated[Path, typer.Argument(metavar="KEY", help="The homework's folder, or its key.csv.")],
    answers: Annotated[
        list[Path],
        typer.Argument(metavar="ANSWERS...", help="Answer files, folders, or the zip from Canvas or Moodle."),
    ],
    output: Annotated[
        Path, typer.Option(metavar="DIR", help="Write the marks, the feedback and the summary here.")
    ],
    column: Annotated[
        str | None, typer.Option(metavar="TITLE", help="The assignment's name in the gradebook.")
    ] = None,
    accept: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FILE",
            help="Count this file, though another differs from it or another student handed it in. "
            "Part of its path will do. May be repeated.",
        ),
    ] = None,
) -> None:
    """Mark the answers to a worksheet, for the gradebook.

    After a late hand-in, run it again with the earlier answers and the new ones.

    Example:
      polar-automata mark homework submissions.zip --output marks
      polar-automata mark homework submissions.zip late --output marks
    """
    from automata.teaching.marking import choosing, folder, hand_ins, students

    if column is not None and not column.strip():
        raise InputError("--column is empty; give the assignment's name in the gradebook")
    homework = students.read_homework(key)
    folder.earlier_marks(output, homework)
    with working("marking"):
        choice = choosing.choose(homework, hand_ins.gather(answers, output), accept or [])
        try:
            if choice.counted:
                title = column or f"Polar codes {homework.set_id}"
                tally = folder.write_marks(output, homework, choice, title, _warn)
        finally:
            for path, cause in choice.notices:
                _warn(f"{path}: {cause}")
    if not choice.counted:
        why = "no file counts, for the causes above" if choice.notices else "the answers hold no file"
        raise InputError(f"nothing was marked: {why}")
    missing = [str(student) for student in choice.missing[:_MOST_MISSING]]
    if more := len(choice.missing) - len(missing):
        missing.append(f"and {more:,} more, whom the summary lists")
    commonest = [
        ("commonest mistake", f"{question}: {kind}  ({count(number, 'student')})")
        for (question, kind), number in tally.mistakes.most_common(1)
    ]
    say_facts(
        [
            ("marked", f"{len(tally.earned):,} of {count(len(homework.students), 'sheet')}"),
            ("points", f"out of {homework.points:g}: {tally.spread}"),
            *commonest,
            *([("missing", ", ".join(missing))] if missing else []),
            *([("not counted", count(len(choice.notices), "file"))] if choice.notices else []),
            ("import", output / folder.MARKS),
            ("hand back", output / folder.FEEDBACK),
            ("read", output / folder.SUMMARY),
        ]
    )


def _warn(text: str) -> None:
    note(f"warning: {text}")
