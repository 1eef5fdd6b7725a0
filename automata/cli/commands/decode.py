"""`decode`: many received words through the batch engine."""

from contextlib import suppress
from functools import partial
from typing import Annotated, Any

import numpy as np
import typer
from numpy.typing import NDArray

from automata import batch
from automata.batch.fitted_words import wrong_word_length
from automata.choosing.decoders import DecodingOptions
from automata.cli.parsing.options import NegateFlag, OrderOption, SystematicFlag
from automata.cli.printing.output import note
from automata.cli.words import lines
from automata.cli.words.failures import Failures
from automata.cli.words.hard_words import decoded
from automata.cli.words.soft_words import Review, negated, real_ratios
from automata.model.blocks.ratios import read_ratios
from automata.model.decoding.base import MOST_PASSES, Scheme
from circuits import FittedCode, InputError
from circuits.analysis.fitting import read_word
from circuits.lengths.fitted import AnyCode, chain_of, check_systematic, mother_of
from circuits.support.text import values
from circuits.support.text.words import count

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
    code = options.chosen_any(scheme.require_batch_length)
    check_systematic(code, systematic)
    length, chain = code.length, chain_of(code)
    bits = chain.message_bits if chain else scheme.message_bits(mother_of(code).bits)
    mode: dict[str, Any] = {"order": lines.chosen_order(order, options), "systematic": systematic}
    review = Review(code, scheme, **mode, negate=negate)
    failures = Failures(code, negate=negate)
    blank = total = 0

    def convert(received: NDArray[Any]) -> NDArray[Any]:
        nonlocal blank, total
        if soft:
            ratios = negated(received) if negate else received
            messages = batch.decode(code, ratios, soft=True, decoder=scheme, **mode)
        else:
            messages = decoded(
                code, scheme, mode, "" if options.given_channel.erases else _FOR_NOISE, received
            )
        failed = (messages == batch.ERASED).all(axis=1) if scheme.crc else np.zeros(len(messages), bool)
        blank, total = blank + int(failed.sum()), total + len(messages)
        if soft:
            review.add(received, failed)
            failures.add(real_ratios(ratios, scheme), failed)
        return messages

    if soft and words and len(words) == length > 1 and all(map(_is_number, words)):
        words = [" ".join(words)]  # one word, without its quotes
    read = partial(_ratios if soft else _symbols, code)
    job = lines.Job(length, "ratios" if soft else "symbols", length, bits, read, convert)
    job = job._replace(bits=scheme.fixed.channel if scheme.fixed else None)
    lines.answer(job, words, source, output)
    review.finish()
    if blank:
        why, advice = _why_blank(scheme, soft)
        advice = "" if review.has_warned else failures.advice(advice)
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


def _ratios(code: AnyCode, text: str) -> NDArray[Any]:
    try:
        return np.array(read_ratios(text, code.length))
    except InputError as error:
        hard = len(text) == code.length > 1 and not text.strip("01?")
        advice = (
            "; for a word of 0, 1 and ?, leave out --soft" if hard else values.hex_advice(text, code.length)
        )
        reason, got = str(error).removeprefix("llr "), len(values.SEPARATORS.sub(" ", text).split())
        if isinstance(code, FittedCode) and reason.startswith("must have N"):
            reason = wrong_word_length(code, "values", got) + "".join(reason.partition("; a comma")[1:])
        raise InputError(f"a word {reason}{advice}") from None


def _symbols(code: AnyCode, text: str) -> str:
    try:
        return read_word(text, code.length)
    except InputError as error:
        reason, symbols = str(error), values.SEPARATORS.sub("", text)
    if isinstance(code, FittedCode) and not symbols.strip("01?"):
        reason = f"the received word {wrong_word_length(code, 'symbols', len(symbols))}"
    with suppress(InputError):
        read_ratios(text, code.length)
        reason += "; for log-likelihood ratios, add --soft"
    raise InputError(reason)
