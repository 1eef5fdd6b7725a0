"""`paper`: every table and figure of the paper, recomputed."""

import textwrap
from pathlib import Path
from typing import Annotated

import typer

from automata.cli.printing.output import say, say_table
from circuits.support.running.work import working
from circuits.support.storage import files
from circuits.support.text import values


def paper(
    output: Annotated[Path, typer.Option(metavar="DIR", help="Write here. Default: paper-results.")] = Path(
        "paper-results"
    ),
    quick: Annotated[
        bool, typer.Option("--quick", help="Stop at smaller n, and take fewer samples.")
    ] = False,
    seed: Annotated[int, typer.Option(metavar="S", help="Draw the samples from this seed. Default 1.")] = 1,
) -> None:
    """Recompute the paper's tables and figures, and check them.

    It takes a few minutes, or under half a minute with --quick. The exit status is 1 if a check fails.

    Example:
      polar-automata paper --quick --output results
    """
    from automata.paper import contents, page
    from automata.paper.study import QUICK, Study

    study = Study(**QUICK if quick else {}, seed=values.whole(seed, "--seed"))
    sections = []
    index = files.make_folder(output) / "index.html"
    with files.replacing(index) as draft:
        for number, compute in enumerate(contents.SECTIONS, start=1):
            with working(f"part {number} of {len(contents.SECTIONS)}"):
                sections.append(section := compute(study))
                contents.write_section(section, output)
            say(f"{section.title}\n\n{textwrap.fill(section.text, 79)}\n")
            if section.printed:
                say_table([column.heading for column in section.table.columns], section.table.cells())
                say()
            say("".join(f"{'ok' if ok else 'FAILED'}: {claim}\n" for claim, ok in section.checks))
        draft.write_text(page.page(sections), encoding="utf-8")
    say(f"{page.verdict(sections)} Open {index} to see it all.")
    if not all(check.ok for section in sections for check in section.checks):
        raise typer.Exit(1)
