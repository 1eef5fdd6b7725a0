"""`plot`: curves from saved sweeps."""

from pathlib import Path
from typing import Annotated

import typer

from automata import sweeps
from automata.cli.printing.output import note


def plot(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Sweeps, or AFF3CT's result files.")],
    output: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write a .png, .svg or .pdf. Default: the first FILE's .png."),
    ] = None,
    title: Annotated[str, typer.Option(metavar="TEXT", help="A title above the plot.")] = "",
    guessing: Annotated[bool, typer.Option("--guessing", help="Draw the guessing error rate too.")] = False,
) -> None:
    """Plot saved error rates against the channel.

    Each curve has its intervals, union bound and Shannon limit.

    Example:
      polar-automata sweep --erasure 0.1:0.5:0.05 --output rates.csv
      polar-automata plot rates.csv --output rates.svg
    """
    output = output or files[0].parent / f"{files[0].stem}.png"
    sweeps.plot(files, output, title=title, guessing=guessing)
    note(f"wrote {output}")
