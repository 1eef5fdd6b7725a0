"""What `verify` and `tau` share: a range of depths, and the file that holds a row for each."""

import csv
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from automata.cli.printing.depth_plots import Plot, Row, save_plot
from automata.cli.printing.output import note
from circuits import InputError
from circuits.support.errors import quote
from circuits.support.storage import files, streams
from circuits.support.text import values

_PICTURES = (".png", ".svg", ".pdf")

OutputOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Write a .csv, or plot a .png, .svg or .pdf."),
]


def read_depths(text: str | None) -> range | int | None:
    """Read one depth, or START:STOP or START:STOP:STEP with both ends included.

    >>> read_depths("7"), list(read_depths("1:3")), list(read_depths("0:20:10"))
    (7, [1, 2, 3], [0, 10, 20])
    """
    if text is None:
        return None
    try:
        if ":" not in text:
            return values.typed_whole(text, "--depth", signed=True)
        start, stop, *steps = (values.typed_whole(part, "--depth") for part in text.split(":", 2))
    except InputError:
        wanted = "a whole number, or a range such as 1:14 or 0:200:20"
        raise InputError(f"--depth must be {wanted}; got {quote(text)}") from None
    step = steps[0] if steps else 1
    if start > stop:
        raise InputError(f"the range {quote(text)} of --depth is reversed; write START:STOP:STEP, as in 1:14")
    if step == 0 or (step > stop - start > 0):
        fault = "passes its end" if step else "is 0"
        raise InputError(f"the step of --depth {quote(text)} {fault}; write START:STOP:STEP, as in 0:200:20")
    return range(start, stop + 1, step)


def takes_the_screen(output: Path | None, json: bool) -> bool:
    """Whether the file is standard output, where nothing else may then be printed."""
    taken = output is not None and streams.descriptor(output) == 1
    if taken and json:
        raise InputError("--output and --json would both write to standard output; give only one of them")
    return taken


@contextmanager
def saving(output: Path | None, command: str, plot: Plot) -> Iterator[Callable[[Row], None]]:
    """Take rows, and write them at the end. A file that cannot be written is refused on entry."""
    rows: list[Row] = []
    if output is None:
        yield rows.append
        return
    is_stream = streams.descriptor(output) is not None
    suffix = output.suffix.lower() or (".csv" if is_stream else "")
    if suffix not in (".csv", *_PICTURES):
        raise InputError(f"--output must end in .csv, .png, .svg or .pdf; got {quote(str(output))}")
    with files.replacing(output) as draft:
        yield rows.append
        rows.sort(key=lambda row: row["depth"])
        if suffix == ".csv":
            _write_csv(rows, draft, f"polar-automata {command}")
        else:
            save_plot(plot, rows, draft, suffix)
    if not is_stream:
        note(f"wrote {output}")


def _write_csv(rows: list[Row], path: Path, name: str) -> None:
    version = 3 if "cycles" in rows[0] else 2 if "channel" in rows[0] else 1  # the oldest with these columns
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow([*rows[0], "format", "version"])
        writer.writerows([*map(_cell, row.values()), name, version] for row in rows)


def _cell(value: Any) -> Any:
    return str(value).lower() if isinstance(value, bool) else value
