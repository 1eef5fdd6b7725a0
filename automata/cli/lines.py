"""Words in and words out, one a line, for `encode` and `decode`. Only a piece of the input is ever held."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import numpy as np
import typer
from numpy.typing import NDArray

from automata.choosing.codes import CodeOptions
from automata.cli import progress
from automata.cli.output import note, say
from circuits import InputError
from circuits.support import files, limits, streams, values
from circuits.support.orders import Order, read_order

InputFile = Annotated[
    Path | None, typer.Option("--input", metavar="FILE", help="Read from this file, one a line.")
]
OutputFile = Annotated[Path | None, typer.Option(metavar="FILE", help="Write to this file, one a line.")]

_SYMBOLS_AT_ONCE = 2**22
_LONGEST_NUMBER = 32  # characters, with what parts it from the next
_LETTERS = np.frombuffer(b"01?", np.uint8)


class Job(NamedTuple):
    length: int  # of the code
    width: int  # of a word that comes in
    letters: str  # that it may hold. With none it is a row of numbers, which `read` always gets
    read: Callable[[str], Any]  # a word in any other spelling, or says what is wrong with it
    convert: Callable[[list[Any]], NDArray[Any]]


class BadWord(Exception):
    """Raised by a job's `convert`, with the answers to the words before the bad one."""

    def __init__(self, answers: NDArray[Any], reason: InputError) -> None:
        self.answers, self.reason = answers, reason


def chosen_order(order: str | None, options: CodeOptions) -> Order:
    """A textbook's code may be expected in a textbook's order, so a person is told which one is shown."""
    if order is None and options.length is not None and sys.stdout.isatty():
        note("The words are in the paper's order; --order natural gives that of most textbooks.")
    return "paper" if order is None else read_order(order, "--order")


def answer(job: Job, typed: Sequence[str] | None, source: Path | None, output: Path | None) -> None:
    """Convert each word. Those before a bad one are printed, but a file is written whole or not at all."""
    if typed and source:
        raise InputError("the words come from either the arguments or --input; leave out one")
    if source and output and source != streams.DASH and source.resolve() == output.resolve():
        raise InputError(f"{output} is the file of --input; write to another")
    if typed and list(typed) != ["-"]:
        if (word := typed[0]).strip("01? ") and len(word) < 200 and Path(word).is_file():
            raise InputError(f"{word} is a file; to read its words, give --input {word}")
        pieces, place = iter([list(typed)]), "word"
    else:
        source = source or streams.DASH
        pieces, place = _pieces(source, job), "line" if source == streams.DASH else f"{source}, line"
    with ExitStack() as stack:
        file = None
        if output and output != streams.DASH:
            draft = stack.enter_context(files.replacing(output))
            file = stack.enter_context(draft.open("w", encoding="ascii", newline="\n"))
        first, size = 1, max(1, _SYMBOLS_AT_ONCE // job.length)
        for piece in pieces:
            for start in range(0, len(piece), size):
                for text in _answers(job, piece[start : start + size], first + start, place):
                    file.write(text) if file else say(text, end="")
            first += len(piece)


def _answers(job: Job, lines: list[str], first: int, place: str) -> Iterator[str]:
    numbers: Sequence[int] = range(first, first + len(lines))
    words, problem = lines, None
    uneven = set(map(len, lines)) != {job.width}
    if uneven or "".join(lines).encode(errors="replace").translate(None, job.letters.encode()):
        words, numbers = [], []
        for number, line in enumerate(lines, first):
            text = line.replace("\ufeff", "").replace("\x1a", "").partition("#")[0].strip()
            if place == "word" or (text and not values.SEPARATORS.fullmatch(text) and text[:3] != "```"):
                try:
                    words.append(job.read(text))
                except InputError as error:
                    problem = number, error
                    break
                numbers.append(number)
    if words:
        try:
            yield _printed(job.convert(words))
        except BadWord as bad:
            yield _printed(bad.answers)
            problem = numbers[len(bad.answers)], bad.reason
    if problem:
        raise type(problem[1])(f"{place} {problem[0]:,}: {problem[1]}")


def _printed(symbols: NDArray[Any]) -> str:
    text = np.full((len(symbols), symbols.shape[1] + 1), ord("\n"), np.uint8)
    text[:, :-1] = _LETTERS[symbols]
    return text.tobytes().decode()


def _pieces(source: Path, job: Job) -> Iterator[list[str]]:
    with files.reporting("read", source), ExitStack() as stack:
        if source != streams.DASH:
            raw: Any = stack.enter_context(source.open("rb"))
        elif sys.stdin is None:
            raise InputError("standard input is closed; give the words as arguments, or with --input")
        else:
            raw = sys.stdin.buffer
        if raw.isatty():
            note("Type a word on each line, and end with Ctrl-D (Ctrl-Z on Windows).")
            stack.enter_context(progress.hidden())
        yield from files.arriving_lines(raw, max(4 * limits.BATCH_LENGTH, _LONGEST_NUMBER * job.length))
