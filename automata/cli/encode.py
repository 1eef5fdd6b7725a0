"""`encode`: many messages through the batch engine."""

from functools import partial
from typing import Annotated

import typer

from automata import batch
from automata.choosing.codes import CodeOptions
from automata.cli import lines
from circuits import InputError
from circuits.support import values


def encode(
    options: CodeOptions,
    messages: Annotated[list[str] | None, typer.Argument(help="With none, standard input is read.")] = None,
    source: lines.InputFile = None,
    output: lines.OutputFile = None,
    order: lines.OrderOption = None,
    systematic: lines.SystematicFlag = False,
) -> None:
    """Turn messages into codewords, one a line.

    \b
    Example:
      polar-automata encode 10 11
      polar-automata encode --length 8 --bits 4 --order natural 1011
    """
    options.spare_inputs(output)
    code = options.chosen_code()
    if not code.bits:
        raise InputError("this code has no message bits to encode; utilize a leaf")
    convert = partial(batch.encode, code, order=lines.chosen_order(order, options), systematic=systematic)
    read = partial(values.bit_string, count=code.bits)
    lines.answer(lines.Job(code.length, code.bits, "01", read, convert), messages, source, output)
