"""`export`: a code in the forms that other tools read."""

from pathlib import Path
from typing import Annotated, Literal

import numpy as np
import typer

from automata.choosing.codes import CodeOptions
from automata.choosing.decoders import DecodingOptions
from automata.cli.parsing.options import option
from automata.cli.printing.output import say
from circuits import FittedCode, InputError
from circuits.formats.frozen import frozen_text
from circuits.formats.ranking import ranking_text
from circuits.lengths.fitted import AnyCode, matching_of, mother_of, segments_of
from circuits.lengths.patterns import Indices
from circuits.support.orders import Order, bit_reversal, read_order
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
    "sent",
    "vectors",
]
_FORMS = (
    "Indices: frozen (default) or information. A mask, named for what 1 means: frozen-mask or "
    "information-mask. The paper's word utilized may replace information. "
    "A ranking: best-first, worst-first, aff3ct or sionna. Prefix notation: code. "
    "For any length these are of the mother code, and sent lists its bit behind each sent bit. "
    "Test vectors for hardware: vectors."
)
_LISTS, _VECTORS = "What is written", "Test vectors"
_BLOCKS = 100


def export(
    options: DecodingOptions,
    form: Annotated[Form, typer.Option("--form", metavar="FORM", help=_FORMS)] = "frozen",
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write to this file, or the vectors to this folder.")
    ] = None,
    write_count_from: Annotated[
        int,
        typer.Option(
            metavar="0|1", min=0, max=1, help="The first index written. Default 0.", rich_help_panel=_LISTS
        ),
    ] = 0,
    write_bit_reversed: Annotated[
        bool, option("--write-bit-reversed", None, "Reverse each index's bits.", _LISTS)
    ] = False,
    order: Annotated[
        str | None,
        option("--order", "ORDER", "Of sent or vectors: paper (default) or natural.", _LISTS),
    ] = None,
    blocks: Annotated[
        int | None,
        typer.Option(
            metavar="COUNT", min=1, help=f"How many blocks. Default {_BLOCKS}.", rich_help_panel=_VECTORS
        ),
    ] = None,
    seed: Annotated[int | None, option("--seed", "S", "Draw the blocks from this seed.", _VECTORS)] = None,
    systematic: Annotated[
        bool, option("--systematic", None, "Let the message appear in the codeword.", _VECTORS)
    ] = False,
) -> None:
    """Write a frozen set, a ranking or test vectors for another tool.

    Example:
      polar-automata export --length 8 --bits 4 --form frozen-mask
      polar-automata export --length 64 --bits 32 --form aff3ct --output N64.pc
      polar-automata export --form vectors --fixed 6,5,1 --esn0 0 --output vectors
    """
    if form == "vectors":
        from automata.cli.words.vectors import export_vectors  # only here, since it needs the batch engine

        if write_count_from or write_bit_reversed:
            raise InputError(
                "test vectors have no indices; leave out --write-count-from and --write-bit-reversed, "
                "and choose the order of the channel's values with --order"
            )
        export_vectors(
            options, output, blocks=blocks or _BLOCKS, seed=seed, order=order, systematic=systematic
        )
        return
    drawing = {"blocks": blocks, "seed": seed, "systematic": systematic or None}
    for key in (*options.decoder_keys, *(key for key, value in drawing.items() if value is not None)):
        raise InputError(f"--{key} is only for --form vectors")
    options.spare_inputs(output)
    if order is not None and form != "sent":
        raise InputError(
            "--order numbers the channels, not the leaves, so it is only for --form sent or vectors"
        )
    numbering = read_order("paper" if order is None else order, "--order")
    if order is not None and numbering == "paper" and options.link is not None:
        raise InputError("the words of 5G are in the standard's order, so leave out --order")
    chosen = options.chosen_any()
    code = mother_of(chosen)
    match form:
        case "sent":
            bits = _sent_bits(chosen, numbering, options)
            bits = bit_reversal(code.length)[bits] if write_bit_reversed else bits
            text = " ".join(map(str, (bits + write_count_from).tolist())) + "\n"
        case "code":
            if write_count_from or write_bit_reversed:
                raise InputError(
                    "prefix notation has no indices; leave out --write-count-from and --write-bit-reversed"
                )
            text = f"{code}\n"
        case "best-first" | "worst-first" | "aff3ct" | "sionna":
            text = ranking_text(options.ranking_of(chosen), form, write_count_from, write_bit_reversed)
        case _:
            is_mask, marks_frozen = form.endswith("mask"), form.startswith("frozen")
            text = frozen_text(
                code, is_mask, "frozen" if marks_frozen else "utilized", write_count_from, write_bit_reversed
            )
    if output is None:
        say(text, end="")
    else:
        files.write_text(output, text)


def _sent_bits(code: AnyCode, order: Order, options: CodeOptions) -> Indices:
    if not isinstance(code, FittedCode):
        return np.arange(code.length)
    sources = matching_of(code, order).sources
    if segments_of(code) > 1:
        options.warn(
            f"5G sends this message in two segments, and these are the {len(sources):,} bits of each"
        )
    return sources
