"""`worksheet`: a different exercise for each student, and the key."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from automata.choosing.codes import CodeOptions
from automata.cli.parsing.options import OrderOption
from automata.cli.printing.facts import code_facts, order_facts
from automata.cli.printing.output import say_facts
from automata.teaching.worksheets.dealing import deal_class, require_sheet_length
from automata.teaching.worksheets.fairness import Kind
from circuits.support.orders import read_order
from circuits.support.running.seeds import choose_seed
from circuits.support.running.work import working
from circuits.support.text.words import count


def worksheet(
    options: CodeOptions,
    students: Annotated[
        str, typer.Option(metavar="COUNT|FILE", help="How many, or a roster: text, CSV or .xlsx.")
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
    questions: Annotated[
        str | None,
        typer.Option(
            metavar="NAME:POINTS,...",
            help="From encode, decode, devices, z, frozen, grow and prune; the points may be left out.",
        ),
    ] = None,
) -> None:
    """Write homework, different for each student, and its key.

    Example:
      polar-automata worksheet --students 30 --blocks fail --output homework
      polar-automata worksheet --students 30 --ebn0 1 --output noise
      polar-automata worksheet --students 30 --questions decode:4,z --output short
    """
    from automata.teaching.worksheets import assignment, drafts, folder, roster

    numbering = "paper" if order is None else read_order(order, "--order")
    points = assignment.read_questions(assignment.DEFAULT if questions is None else questions)
    drafts.remove_abandoned(output)
    folder.require_room(output)
    enrolled = roster.roster_of(students, name_columns, options.warn)
    seed, code = choose_seed(seed), options.chosen_code(require_sheet_length)
    with working("dealing the blocks"):
        dealt = deal_class(code, options.channel, blocks, len(enrolled.students), seed, numbering)
    dealer = assignment.QuestionDealer(points, seed)
    sheets = ((hand, dealer.questions(hand)) for hand in dealt.hands)
    written = folder.write_set(output, enrolled.students, sheets, seed)
    on_blocks = dealt.notes if "decode" in points else []
    listed = ", ".join(f"{name}:{each:g}" for name, each in points.items())
    say_facts(
        [
            *code_facts(code),
            *order_facts(numbering, options.length is not None),
            ("seed", f"{seed}  ({options.given_channel.setting})"),
            *([("students", enrolled.summary)] if enrolled.names[0] else []),
            ("sheets", f"{len(dealt.hands):,}; {count(dealt.failing, 'block fails', 'blocks fail')}"),
            ("questions", f"{listed}  (points in all: {sum(points.values()):g})"),
            *(
                ("work" if note.startswith("the word") else "alike", note)
                for note in dealer.notes() + on_blocks
            ),
            *([("", "another code or other --blocks may be fairer")] if on_blocks else []),
            ("hand out", f"{output / folder.STUDENTS}  (a file each, or print {_span(written.to_print)})"),
            ("keep", f"{output / folder.KEY}  (key.csv and {_span(written.keys)})"),
            ("next", "collect the answer files that the sheets save, in a folder or a zip, and run"),
            ("", f"polar-automata mark {shlex.quote(str(output))} ANSWERS --output marks"),
        ]
    )


def _span(names: list[str]) -> str:
    return names[0] if len(names) == 1 else f"{names[0]} to {names[-1]}"
