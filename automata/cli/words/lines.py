"""Words in and words out, for `encode` and `decode`. Only a piece of the input is ever held."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
import typer
from numpy.typing import NDArray

from automata.batch.checking import symbols_of
from automata.choosing.codes import CodeOptions
from automata.cli.printing import progress
from automata.cli.printing.output import note, say
from circuits import InputError
from circuits.formats.words import reading, writing
from circuits.formats.words.wanted import Piece, Wanted
from circuits.support.orders import Order, read_order
from circuits.support.storage import files, streams

InputFile = Annotated[
    Path | None,
    typer.Option("--input", metavar="FILE", help="Read this file: text, JSON, .npy, .npz, .mat, .f32, .mem."),
]
OutputFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write to this file: a word a line, or a .npy array.")
]

_SYMBOLS_AT_ONCE = 2**22


class Job(NamedTuple):
    """What a command does with each word."""

    length: int  # of the code
    kind: Literal["bits", "symbols", "ratios"]
    width: int  # of a word that comes in
    answer_width: int
    read: Callable[[str], Any]  # one typed word, or else it says what is wrong with it
    convert: Callable[[NDArray[Any]], NDArray[Any]]
    show: Callable[[NDArray[Any]], str] = writing.as_text  # the answers, as they are printed
    bits: int | None = None  # of a value, where ratios may come in fixed point


class BadWord(Exception):
    """Raised by a job's `convert`, with the answers to the words before the bad one."""

    def __init__(self, answers: NDArray[Any], reason: InputError) -> None:
        self.answers, self.reason = answers, reason


def chosen_order(order: str | None, options: CodeOptions) -> Order:
    """A textbook's code may be expected in a textbook's order, so a person is told which one is shown."""
    if options.link is not None:
        if order is not None and read_order(order, "--order") == "paper":
            raise InputError("the words of 5G are in the standard's order, so leave out --order")
        return "natural"
    if order is None and options.length is not None and sys.stdout.isatty():
        note("The words are in the paper's order; --order natural gives that of most textbooks.")
    return "paper" if order is None else read_order(order, "--order")


def answer(job: Job, typed: Sequence[str] | None, source: Path | None, output: Path | None) -> None:
    """Convert each word. Those before a bad one are printed, but a file is written whole or not at all."""
    if typed and source:
        raise InputError("the words come from either the arguments or --input; leave out one")
    if source and output and source != streams.DASH and source.resolve() == output.resolve():
        raise InputError(f"{output} is the file of --input; write to another")
    wanted = Wanted(job.kind, job.width, lambda remark: note(f"note: {remark}"), job.read, job.bits)
    if typed and list(typed) != ["-"]:
        if (word := typed[0]).strip("01? ") and len(word) < 200 and Path(word).is_file():
            raise InputError(f"{word} is a file; to read its words, give --input {word}")
        pieces = _arguments(typed, job, wanted)
    elif source and source != streams.DASH:
        pieces = reading.read_file(source, wanted)
    else:
        pieces = _standard_input(wanted)
    with ExitStack() as stack:
        write: Callable[[NDArray[Any]], object] = partial(_print, job)
        if output and output != streams.DASH:
            write = stack.enter_context(writing.writing(output, job.answer_width))
        size = max(1, _SYMBOLS_AT_ONCE // job.length)
        for piece in pieces:
            for start in range(0, len(piece.words), size):
                try:
                    write(job.convert(piece.words[start : start + size]))
                except BadWord as bad:
                    write(bad.answers)
                    raise type(bad.reason)(f"{piece.where(start + len(bad.answers))}: {bad.reason}") from None


def _print(job: Job, words: NDArray[Any]) -> None:
    say(job.show(words), end="")


def _arguments(typed: Sequence[str], job: Job, wanted: Wanted) -> Iterator[Piece]:
    """An argument is one word, or else a literal such as `np.array([...])`, which may hold several."""
    words: list[Any] = []
    numbers: list[int] = []
    problem = None
    for number, text in enumerate(typed, 1):
        try:
            found = reading.read_literal(text, wanted, f"word {number:,}") if job.bits else []
            if not found:
                word = job.read(text.replace("\ufeff", "").partition("#")[0].strip())
                found = [symbols_of([word], "word")[0] if isinstance(word, str) else word]
        except InputError as error:
            found = reading.read_literal(text, replace(wanted, explain=None), f"word {number:,}")
            if not found:
                problem = type(error)(f"word {number:,}: {error}")
                break
        words += found
        numbers += [number] * len(found)
    for _, run in groupby(range(len(words)), lambda row: words[row].dtype):  # whole numbers are not ratios
        rows = list(run)
        yield Piece(np.array([words[row] for row in rows]), "word", [numbers[row] for row in rows])
    if problem:
        raise problem


def _standard_input(wanted: Wanted) -> Iterator[Piece]:
    if sys.stdin is None:
        raise InputError("standard input is closed; give the words as arguments, or with --input")
    with files.reporting("read", streams.DASH), ExitStack() as stack:
        if sys.stdin.buffer.isatty():
            note("Type a word on each line, and end with Ctrl-D (Ctrl-Z on Windows).")
            stack.enter_context(progress.hidden())
        yield from reading.read_stream(sys.stdin.buffer, wanted)
