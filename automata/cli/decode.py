"""`decode`: many received words through the batch engine."""

from contextlib import suppress
from functools import partial
from typing import Annotated, Any

import numpy as np
import typer
from numpy.typing import NDArray

from automata import batch
from automata.batch.checking import symbols_of
from automata.batch.choices import Decoding
from automata.choosing.decoders import RunOptions
from automata.cli import lines
from automata.cli.options import OrderOption, SystematicFlag
from automata.cli.output import note
from automata.model.decoder_choice import DecoderChoice
from automata.model.ratios import read_ratios
from circuits import Code, InputError
from circuits.analysis.fitting import fit, read_word
from circuits.support import limits
from circuits.support.words import count

_FOR_NOISE = ". Without --soft no bit may be wrong; with it, give 1 for each 0 and -1 for each 1"


def decode(
    options: RunOptions,
    words: Annotated[
        list[str] | None, typer.Argument(metavar="[WORD]...", help="With none, standard input is read.")
    ] = None,
    source: lines.InputFile = None,
    output: lines.OutputFile = None,
    order: OrderOption = None,
    systematic: SystematicFlag = False,
    soft: Annotated[
        bool, typer.Option("--soft", help="Words are log-likelihood ratios, ln(P(0)/P(1)).")
    ] = False,
    exact: Annotated[
        bool, typer.Option("--exact", help="With --soft: the exact rule 1, not min-sum.")
    ] = False,
) -> None:
    """Turn received words into messages, with ? for each lost bit.

    Example:
      polar-automata decode "11??11?1" "0000????"
      polar-automata decode --length 8 --bits 4 --order natural "1?10?101"
      polar-automata decode --soft "-2.1 -0.4 0.3 -1.7 1.2 2.5 -0.2 3"
    """
    if exact and not soft:
        raise InputError("--exact needs --soft; on erasures rule 1 is exact already")
    options.spare_inputs(output)
    choice = options.chosen_decoder(noisy=soft, most=limits.LIST_SIZE)
    code = options.chosen_code(Decoding(**choice._asdict()).require_length)
    choice.message_bits(code.bits)
    length = code.length
    mode: dict[str, Any] = {"order": lines.chosen_order(order, options), "systematic": systematic}
    if soft:
        mode |= {"soft": True, "exact": exact, **choice._asdict()}
        if words and len(words) == length > 1 and all(map(_is_number, words)):
            words = [" ".join(words)]  # one word, without its quotes
        read = partial(_ratios, length)
        job = lines.Job(length, length, "", read, lambda rows: batch.decode(code, np.array(rows), **mode))
    else:
        advice = _FOR_NOISE if options.is_noisy else ""
        convert = partial(_decoded, code, choice, mode, advice)
        job = lines.Job(length, length, "01?", partial(_symbols, length), convert)
    blank = total = 0

    def counted(rows: list[Any]) -> NDArray[Any]:
        nonlocal blank, total
        messages = job.convert(rows)
        blank, total = blank + int((messages == batch.ERASED).all(axis=1).sum()), total + len(rows)
        return messages

    lines.answer(job._replace(convert=counted) if choice.crc else job, words, source, output)
    if blank:
        why = f"no path passed {choice.crc}" if soft else "the list could not settle the message"
        note(f"In {blank:,} of {count(total, 'word')} {why}, so every bit is ?. A longer --list may help.")


def _is_number(text: str) -> bool:
    with suppress(InputError):
        return bool(read_ratios(text, 1))
    return False


def _ratios(length: int, text: str) -> NDArray[Any]:
    """Plain numbers are read at once. The careful reader has the other spellings, and says what is wrong."""
    with suppress(ValueError):
        ratios = np.array(text.replace(",", " ").split(), float)
        if len(ratios) == length and not np.isnan(ratios).any():
            return ratios
    try:
        return np.array(read_ratios(text, length))
    except InputError as error:
        hard = len(text) == length > 1 and not text.strip("01?")
        advice = "; for a word of 0, 1 and ?, leave out --soft" if hard else ""
        raise InputError(f"a word{str(error).removeprefix('llr')}{advice}") from None


def _symbols(length: int, text: str) -> str:
    try:
        return read_word(text, length)
    except InputError as error:
        with suppress(InputError):
            read_ratios(text, length)
            error = InputError(f"{error}; for log-likelihood ratios, add --soft")
        raise error from None


def _decoded(
    code: Code, choice: DecoderChoice, mode: dict[str, Any], advice: str, words: list[str]
) -> NDArray[Any]:
    """Most words are shown to fit by encoding their messages again. Only the rest are solved."""
    received = symbols_of(words, "received")
    messages = batch.decode(code, received, **mode, **choice._asdict())
    doubtful = np.arange(len(words))
    for guess in (0, 1):
        guessed = np.where(messages[doubtful] == batch.ERASED, np.uint8(guess), messages[doubtful])
        again = batch.encode(code, guessed, **mode, crc=choice.crc)
        doubtful = doubtful[(again ^ received[doubtful] == 1).any(axis=1)]
    fitting: set[str] = set()
    for row in doubtful.tolist():
        if words[row] not in fitting:
            try:
                fit(code, words[row], **mode, crc=choice.crc)
            except InputError as reason:
                raise lines.BadWord(messages[:row], type(reason)(f"{reason}{advice}")) from None
            fitting.add(words[row])
    return messages
