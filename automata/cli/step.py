"""`step`: the debugger, at a prompt or from a script on standard input."""

import re
import shutil
import sys
import textwrap
from collections.abc import Iterator
from contextlib import suppress

from automata import Record
from automata.choosing.blocks import BlockOptions
from automata.cli.facts import block_facts
from automata.cli.output import note, say, say_facts
from automata.debugger import picture
from automata.debugger.session import Session
from circuits import InputError
from circuits.support.work import working

_PROMPT = "(step) "


def step(options: BlockOptions) -> None:
    """Step through a block in the terminal, forwards and backwards.

    Type `help` at the prompt. Commands may also come from standard input.

    \b
    Example:
      polar-automata step --message 10 --erase 4-7
      echo "continue error" | polar-automata step --until-error
    """
    with working(""):
        session = Session(Record(options.chosen_block()))
    say_facts(block_facts(session.record.block))
    legend = f"{picture.LEGEND}\n" if picture.can_draw(session.record) else ""
    _show(f"\n{session.screen()}\n{legend}Enter takes a step; `help` lists the commands.")
    for line in _typed_lines() if sys.stdin and sys.stdin.isatty() else _scripted_lines():
        try:
            with working(""):
                answer = session.execute(line)
        except InputError as mistake:
            note(f"error: {mistake}")
            continue
        if answer is None:
            return
        _show(answer)


def _typed_lines() -> Iterator[str]:
    with suppress(ImportError):
        import readline  # noqa: F401  (importing it gives `input` a history and line editing)
    while True:
        try:
            yield input(_PROMPT)
        except KeyboardInterrupt:
            say()
        except EOFError:
            say()
            return


def _scripted_lines() -> Iterator[str]:
    for line in sys.stdin or ():
        line = "".join(filter(str.isprintable, " ".join(line.split())))
        if line and not line.startswith("#"):
            say(_PROMPT + line)
            yield line


def _show(text: str) -> None:
    """Wrap long lines at the terminal's edge, and keep the stems of a tree beside the rest of a line."""
    width = max(shutil.get_terminal_size().columns, 80) - 1
    for line in text.splitlines():
        if len(line) > width and sys.stdout.isatty():
            stems = re.sub("[^│├└ ].*", "", line).replace("├", "│").replace("└", " ")
            line = textwrap.fill(line, width, subsequent_indent=stems + "  ", break_on_hyphens=False)
        say(line)
