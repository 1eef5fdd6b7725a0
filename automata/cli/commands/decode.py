"""`decode`: many received words through the batch engine."""

from contextlib import suppress
from functools import partial
from typing import Annotated, Any

import numpy as np
import typer
from numpy.typing import NDArray

from automata import batch
from automata.batch.mixups import other_order
from automata.choosing.decoders import DecodingOptions
from automata.cli.parsing.options import NegateFlag, OrderOption, SystematicFlag
from automata.cli.printing.output import note
from automata.cli.words import lines
from automata.cli.words.soft_words import Review
from automata.model.blocks.ratios import read_ratios
from automata.model.decoding.base import MOST_PASSES, Scheme
from circuits import Code, InputError
from circuits.analysis.fitting import fit, read_word
from circuits.formats.words.writing import as_text
from circuits.support.text.words import count

_WORDS_AHEAD = 4
_FOR_NOISE = ". Without --soft no bit may be wrong; with it, give 1 for each 0 and -1 for each 1"


def decode(
    options: DecodingOptions,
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
    negate: NegateFlag = False,
) -> None:
    """Turn received words into messages, with ? for each lost bit.

    Example:
      polar-automata decode "11??11?1" "0000????"
      polar-automata decode --length 8 --bits 4 --order natural "1?10?101"
      polar-automata decode --soft "-2.1 -0.4 0.3 -1.7 1.2 2.5 -0.2 3"
    """
    if negate and not soft:
        raise InputError("--negate needs --soft, since it changes the sign of log-likelihood ratios")
    options.spare_inputs(output)
    scheme = options.chosen_decoder(erases=not soft, noise="--soft")
    code = options.chosen_code(scheme.require_batch_length)
    length, bits = code.length, scheme.message_bits(code.bits)
    mode: dict[str, Any] = {"order": lines.chosen_order(order, options), "systematic": systematic}
    review = Review(code, scheme, **mode, negate=negate)
    blank = total = 0

    def convert(received: NDArray[Any]) -> NDArray[Any]:
        nonlocal blank, total
        if soft:
            ratios = -received if negate else received
            messages = batch.decode(code, ratios, soft=True, decoder=scheme, **mode)
        else:
            messages = _decoded(
                code, scheme, mode, "" if options.given_channel.erases else _FOR_NOISE, received
            )
        failed = (messages == batch.ERASED).all(axis=1) if scheme.crc else np.zeros(len(messages), bool)
        blank, total = blank + int(failed.sum()), total + len(messages)
        if soft:
            review.add(received, failed)
        return messages

    if soft and words and len(words) == length > 1 and all(map(_is_number, words)):
        words = [" ".join(words)]  # one word, without its quotes
    read = partial(_ratios if soft else _symbols, length)
    job = lines.Job(length, "ratios" if soft else "symbols", length, bits, read, convert)
    lines.answer(job, words, source, output)
    review.finish()
    if blank:
        why, advice = _why_blank(scheme, soft)
        advice = "" if review.has_warned else advice
        note(f"In {blank:,} of {count(total, 'word')} {why}, so every bit is ?.{advice}")


def _why_blank(scheme: Scheme, soft: bool) -> tuple[str, str]:
    """Why a decoder with a CRC gave up on some words, and what may help."""
    if scheme.repeats:
        is_limited = scheme.most_passes(erases=not soft) not in (None, MOST_PASSES)
        return f"no pass satisfied {scheme.crc}", " More --passes may help." * is_limited
    why = f"no path passed {scheme.crc}" if soft else "the list could not settle the message"
    return why, " A longer --list may help."


def _is_number(text: str) -> bool:
    with suppress(InputError):
        return bool(read_ratios(text, 1))
    return False


def _ratios(length: int, text: str) -> NDArray[Any]:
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
    code: Code, scheme: Scheme, mode: dict[str, Any], advice: str, received: NDArray[Any]
) -> NDArray[Any]:
    """Most words are shown to fit by encoding their messages again. Only the rest are solved."""
    messages = batch.decode(code, received, decoder=scheme, **mode)
    doubtful = np.arange(len(received))
    for guess in (0, 1):
        guessed = np.where(messages[doubtful] == batch.ERASED, np.uint8(guess), messages[doubtful])
        again = batch.encode(code, guessed, **mode, crc=scheme.crc)
        doubtful = doubtful[(again ^ received[doubtful] == 1).any(axis=1)]
    fitting: set[str] = set()
    for row in doubtful.tolist():
        if (word := as_text(received[row : row + 1]).strip()) not in fitting:
            try:
                fit(code, word, **mode, crc=scheme.crc)
            except InputError as reason:
                advice += _order_advice(
                    code, scheme, mode, received[: row + _WORDS_AHEAD][-2 * _WORDS_AHEAD :]
                )
                raise lines.BadWord(messages[:row], type(reason)(f"{reason}{advice}")) from None
            fitting.add(word)
    return messages


def _order_advice(code: Code, scheme: Scheme, mode: dict[str, Any], received: NDArray[Any]) -> str:
    """Name the other order if a word that does not fit, and the words around it, all fit in that."""
    order = other_order(mode["order"])
    try:
        for word in as_text(received).split():
            fit(code, word, order=order, systematic=mode["systematic"], crc=scheme.crc)
    except InputError:
        return ""
    return f". It does fit in the other order; try --order {order}"
