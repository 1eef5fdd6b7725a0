"""`worksheet`: a different exercise for each student, and the key."""

from pathlib import Path
from typing import Annotated

import typer

from automata.choosing.codes import CodeOptions
from automata.cli.parsing.options import OrderOption
from automata.cli.printing.facts import code_facts, order_facts
from automata.cli.printing.output import say_facts
from automata.teaching.worksheets.dealing import Kind, require_sheet_length
from circuits.support.orders import read_order
from circuits.support.running.seeds import choose_seed
from circuits.support.running.work import working
from circuits.support.text.words import count


def worksheet(
    options: CodeOptions,
    students: Annotated[
        str, typer.Option(metavar="COUNT|FILE", help="How many, or their roster: text, CSV or .xlsx.")
    ],
    output: Annotated[Path, typer.Option(metavar="DIR", help="Write the sheets and the key here.")],
    blocks: Annotated[
        Kind,
        typer.Option(
            metavar="KIND", help="any (default), arrive, fail, or recoverable: those that fail needlessly."
        ),
    ] = "any",
    seed: Annotated[int | None, typer.Option(metavar="S", help="Draw the blocks from this seed.")] = None,
    order: OrderOption = None,
    name_columns: Annotated[
        str | None,
        typer.Option(
            metavar="A,B", help="The roster's columns that make a name, by heading or number from 1."
        ),
    ] = None,
) -> None:
    """Write homework, different for each student, and its key.

    Example:
      polar-automata worksheet --students 30 --blocks fail --output homework
      polar-automata worksheet --students 30 --ebn0 1 --output noise
    """
    from automata.teaching.worksheets import folder, roster
    from automata.teaching.worksheets.exercises import exercise_on
    from automata.teaching.worksheets.exercises.exercise import Sheet

    numbering = "paper" if order is None else read_order(order, "--order")
    folder.require_room(output)
    enrolled = roster.roster_of(students, name_columns, options.warn)
    names, seed = enrolled.names, choose_seed(seed)
    code = options.chosen_code(require_sheet_length)
    exercise = exercise_on(options.channel)
    with working("writing the sheets"):
        hands = exercise.deal(code, blocks, len(names), seed, numbering)
        sheets = [Sheet.of(k + 1, name, hands[k], exercise) for k, name in enumerate(names)]
        folder.write_set(output, sheets, seed)
    failing = sum(sheet.why.block_error is not None for sheet in sheets)
    say_facts(
        [
            *code_facts(code),
            *order_facts(numbering, options.length is not None),
            ("seed", f"{seed}  ({options.given_channel.setting})"),
            *([("students", enrolled.summary)] if names[0] else []),
            ("sheets", f"{len(sheets):,}; {count(failing, 'block fails', 'blocks fail')}"),
            ("hand out", f"{output / folder.STUDENTS}  (print all.html)"),
            ("keep", f"{output / folder.KEY}  (key-all.html and key.csv)"),
        ]
    )
