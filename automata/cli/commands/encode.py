"""`encode`: many messages through the batch engine."""

from functools import partial
from typing import Annotated

import typer

from automata import batch
from automata.choosing.decoders import RunOptions
from automata.cli.parsing.options import OrderOption, SystematicFlag
from automata.cli.words import lines
from automata.model.blocks import fields
from circuits import InputError


def encode(
    options: RunOptions,
    messages: Annotated[
        list[str] | None, typer.Argument(metavar="[MESSAGE]...", help="With none, standard input is read.")
    ] = None,
    source: lines.InputFile = None,
    output: lines.OutputFile = None,
    order: OrderOption = None,
    systematic: SystematicFlag = False,
) -> None:
    """Turn messages into codewords, one a line.

    Example:
      polar-automata encode 10 11
      polar-automata encode --length 8 --bits 4 --order natural 1011
    """
    options.spare_inputs(output)
    scheme, code = options.chosen_decoder(), options.chosen_code()
    if not code.bits:
        raise InputError("this code has no message bits to encode; utilize a leaf")
    convert = partial(
        batch.encode, code, order=lines.chosen_order(order, options), systematic=systematic, crc=scheme.crc
    )
    read = partial(fields.message, code=code, crc=scheme.crc)
    job = lines.Job(code.length, "bits", scheme.message_bits(code.bits), code.length, read, convert)
    lines.answer(job, messages, source, output)
