"""Printing that survives a closed pipe, `NO_COLOR`, a console without ♭ and ♯, and any text from the user."""

import codecs
import io
import json
import os
import re
import sys
import unicodedata
from collections.abc import Iterable, Sequence

from automata.cli.printing import progress
from circuits import PolarError
from circuits.support.storage import streams

_PLAIN = {
    **{"♭": "-", "♯": "+", "τ": "tau", "ε": "epsilon", "π": "pi", "μ": "mu", "µ": "u", "β": "beta"},
    **{"û": "u^", "\u0302": "^", "−": "-", "–": "-", "∨": "or", "·": "*", "×": "x", "±": "+/-", "′": "'"},
    **{"≈": "~", "≤": "<=", "≥": ">=", "≠": "!=", "→": "->", "…": "...", "›": ">", "‹": "<", "√": "sqrt "},
    **{"▶": ">", "⋮": ":"},
    **{"⊕": "(+)", "─": "-", "│": "|", "├": "+", "└": "`", "┼": "|", "█": "#", "━": "=", "✓": "ok", "✗": "X"},
    **{"∞": "inf", "⊞": "[+]", "Σ": "S"},
}
_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


class ReaderLeft(Exception):
    """Standard output was closed, as `| head` does. That is no failure."""


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end]
    letters = (_PLAIN.get(letter) or unicodedata.normalize("NFKD", letter) for letter in text)
    return "".join(letters).encode("ascii", "backslashreplace").decode(), error.end


def prepare_streams() -> None:
    """Make both streams spell out what their encoding lacks."""
    codecs.register_error("polar-plain", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="polar-plain")


def say(text: str = "", end: str = "\n") -> None:
    """Print a result."""
    try:
        with progress.hidden():
            print(text, end=end, flush=True)
    except OSError as error:
        if streams.reader_left(error):
            raise ReaderLeft from None
        silence_output()
        raise PolarError(f"cannot write to standard output: {str(error.strerror).lower()}") from None


def silence_output() -> None:
    """Once standard output has failed, Python's last flush would complain of it again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def note(text: str) -> None:
    """Print a warning, an error or progress. These may quote the user, so control characters are escaped."""
    with progress.hidden():
        print(_CONTROLS.sub(lambda found: repr(found[0])[1:-1], text), file=sys.stderr, flush=True)


def say_json(value: object) -> None:
    say(json.dumps(value, allow_nan=False))


def say_facts(facts: Iterable[tuple[str, object]]) -> None:
    """Print names and their values in two columns."""
    facts = list(facts)
    width = max(len(printable(name)) for name, _ in facts) + 2
    say("\n".join(f"{printable(name):{width}}{value}" for name, value in facts))


def say_table(headings: Sequence[str], rows: Iterable[Sequence[object]], left: Sequence[int] = ()) -> None:
    """Print a table whose columns, but for those numbered in `left`, align right. No cell is cut."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    for number, heading in enumerate(headings):
        table.add_column(Text(printable(heading)), justify="left" if number in left else "right")
    for row in rows:
        table.add_row(*(Text(printable(str(cell))) for cell in row))
    console = Console(width=240)
    with console.capture() as capture:
        console.print(table)
    say("\n".join(line.rstrip() for line in capture.get().splitlines()))


def printable(text: str) -> str:
    """The text as standard output will spell it, so that columns can be measured."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, "polar-plain").decode(encoding)
