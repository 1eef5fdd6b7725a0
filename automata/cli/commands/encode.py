"""`encode`: many messages through the batch engine."""

from functools import partial
from typing import Annotated, Any

import numpy as np
import typer
from numpy.typing import NDArray

from automata import batch
from automata.batch.fitted_words import wrong_message_length
from automata.choosing.decoders import RunOptions
from automata.choosing.options import LENGTHS
from automata.cli.parsing.options import OrderOption, SystematicFlag
from automata.cli.words import lines
from automata.model.blocks import fields
from circuits import InputError
from circuits.formats.words.writing import as_text
from circuits.lengths.chain import Chain
from circuits.lengths.fitted import chain_of, check_systematic, mother_of
from circuits.lengths.stages import staged_words
from circuits.support.storage import streams
from circuits.support.text import values


def encode(
    options: RunOptions,
    messages: Annotated[
        list[str] | None, typer.Argument(metavar="[MESSAGE]...", help="With none, standard input is read.")
    ] = None,
    source: lines.InputFile = None,
    output: lines.OutputFile = None,
    order: OrderOption = None,
    systematic: SystematicFlag = False,
    stages: Annotated[
        bool,
        typer.Option("--stages", help="With --5g: print the word after each stage.", rich_help_panel=LENGTHS),
    ] = False,
) -> None:
    """Turn messages into codewords, one a line.

    Example:
      polar-automata encode 10 11
      polar-automata encode --length 8 --bits 4 --order natural 1011
    """
    options.spare_inputs(output)
    scheme, code = options.chosen_decoder(), options.chosen_any()
    check_systematic(code, systematic)
    if not code.bits:
        raise InputError("this code has no message bits to encode; utilize a leaf")
    convert = partial(
        batch.encode, code, order=lines.chosen_order(order, options), systematic=systematic, crc=scheme.crc
    )
    if (chain := chain_of(code)) is None:
        bits, read = (
            scheme.message_bits(code.bits),
            partial(fields.message, code=mother_of(code), crc=scheme.crc),
        )
    else:
        bits, read = chain.message_bits, partial(_message, chain)
    job = lines.Job(code.length, "bits", bits, code.length, read, convert)
    if stages:
        if chain is None:
            raise InputError("--stages needs --5g, since it shows the stages of that standard")
        if output and output != streams.DASH:
            raise InputError("--stages prints a table, and --output writes words; redirect the table with >")
        convert(np.zeros((0, bits), np.uint8))  # which refuses what does not go with 5G
        job = job._replace(convert=np.asarray, show=partial(_stage_tables, chain))
    lines.answer(job, messages, source, output)


def _message(chain: Chain, text: str) -> str:
    bits = values.SEPARATORS.sub("", text)
    if len(bits) != chain.message_bits and not bits.strip("01"):
        raise InputError(f"the message {wrong_message_length(chain, len(bits))}")
    return values.bit_string(text, chain.message_bits)


def _stage_tables(chain: Chain, messages: NDArray[Any]) -> str:
    """For each message, a line for each stage and segment, which ends in the word. A blank line follows."""
    text = ""
    for message in as_text(messages).split():
        rows = [("stage", "TS 38.212", "bits", "word"), ("message", "", str(len(message)), message)]
        for stage, words in staged_words(chain, message):
            for number, word in enumerate(words):
                name = stage.name + f", segment {number}" * (stage.segments > 1)
                rows.append((name, stage.clause, str(stage.size), word))
        width = max(len(row[0]) for row in rows)
        text += "".join(
            f"{name:{width}}  {clause:9}  {size:>5}  {word}\n" for name, clause, size, word in rows
        )
        text += "\n"
    return text
