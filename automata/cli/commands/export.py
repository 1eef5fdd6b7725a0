"""`export`: a code in the forms that other tools read."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from automata.choosing.codes import CodeOptions
from automata.cli.printing.output import say
from circuits import InputError
from circuits.formats.frozen import frozen_text
from circuits.formats.ranking import ranking_text
from circuits.support.storage import files

Form = Literal[
    "code",
    "frozen",
    "utilized",
    "information",
    "frozen-mask",
    "utilized-mask",
    "information-mask",
    "best-first",
    "worst-first",
    "aff3ct",
    "sionna",
]
_FORMS = (
    "Indices: frozen (default) or information. A mask, named for what 1 means: frozen-mask or "
    "information-mask. The paper's word utilized may replace information. "
    "A ranking: best-first, worst-first, aff3ct or sionna. Prefix notation: code."
)


def export(
    options: CodeOptions,
    form: Annotated[Form, typer.Option("--form", metavar="FORM", help=_FORMS)] = "frozen",
    output: Annotated[Path | None, typer.Option(metavar="FILE", help="Write to this file.")] = None,
    write_count_from: Annotated[
        int, typer.Option(metavar="0|1", min=0, max=1, help="The first index written. Default 0.")
    ] = 0,
    write_bit_reversed: Annotated[
        bool, typer.Option("--write-bit-reversed", help="Reverse each index's bits.")
    ] = False,
) -> None:
    """Write a code's frozen set or ranking for another tool.

    Example:
      polar-automata export --length 8 --bits 4 --form frozen-mask
      polar-automata export --length 64 --bits 32 --form aff3ct --output N64.pc
    """
    options.spare_inputs(output)
    code = options.chosen_code()
    match form:
        case "code":
            if write_count_from or write_bit_reversed:
                raise InputError(
                    "prefix notation has no indices; leave out --write-count-from and --write-bit-reversed"
                )
            text = f"{code}\n"
        case "best-first" | "worst-first" | "aff3ct" | "sionna":
            text = ranking_text(options.ranking_of(code), form, write_count_from, write_bit_reversed)
        case _:
            is_mask, marks_frozen = form.endswith("mask"), form.startswith("frozen")
            text = frozen_text(
                code, is_mask, "frozen" if marks_frozen else "utilized", write_count_from, write_bit_reversed
            )
    if output is None:
        say(text, end="")
    else:
        files.write_text(output, text)
