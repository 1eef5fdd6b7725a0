"""`decode`: many received words through the batch engine."""

from functools import partial
from typing import Annotated, Any

import numpy as np
import typer
from numpy.typing import NDArray

from automata import batch
from automata.batch.coding import symbols_of
from automata.choosing.codes import CodeOptions
from automata.cli import lines
from circuits import Code, InputError
from circuits.analysis.fitting import fit, read_word
from circuits.support.orders import Order


def decode(
    options: CodeOptions,
    words: Annotated[list[str] | None, typer.Argument(help="With none, standard input is read.")] = None,
    source: lines.InputFile = None,
    output: lines.OutputFile = None,
    order: lines.OrderOption = None,
    systematic: lines.SystematicFlag = False,
) -> None:
    """Turn received words into messages, with ? for each lost bit.

    \b
    Example:
      polar-automata decode "11??11?1" "0000????"
      polar-automata decode --length 8 --bits 4 --order natural "1?10?101"
    """
    options.spare_inputs(output)
    code = options.chosen_code()
    convert = partial(_decoded, code, lines.chosen_order(order, options), systematic)
    read = partial(read_word, length=code.length)
    lines.answer(lines.Job(code.length, code.length, "01?", read, convert), words, source, output)


def _decoded(code: Code, order: Order, systematic: bool, words: list[str]) -> NDArray[Any]:
    """Most words are shown to fit by encoding their messages again. Only the rest are solved."""
    received = symbols_of(words, "received")
    messages = batch.decode(code, received, order=order, systematic=systematic)
    doubtful = np.arange(len(words))
    for guess in (0, 1):
        guessed = np.where(messages[doubtful] == batch.ERASED, np.uint8(guess), messages[doubtful])
        again = batch.encode(code, guessed, order=order, systematic=systematic)
        doubtful = doubtful[(again ^ received[doubtful] == 1).any(axis=1)]
    fitting: set[str] = set()
    for row in doubtful.tolist():
        if words[row] not in fitting:
            try:
                fit(code, words[row], order=order)
            except InputError as reason:
                raise lines.BadWord(messages[:row], reason) from None
            fitting.add(words[row])
    return messages
