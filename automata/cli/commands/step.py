"""`step`: the debugger, at a prompt or from a script on standard input."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress

from automata import Record
from automata.choosing.blocks import BlockOptions
from automata.cli.printing.facts import block_facts
from automata.cli.printing.output import note, say, say_facts
from automata.debugger import picture
from automata.debugger.completion import completions
from automata.debugger.session import Session, wrapped
from automata.model.sizes import require_record_length
from circuits import InputError
from circuits.support.running.work import working

_PROMPT = "(step) "


def step(options: BlockOptions) -> None:
    """Step through a block in the terminal, forwards and back.

    Type `help` at the prompt. Commands may also come from standard input.

    Example:
      polar-automata step --message 10 --erase 4-7
      echo "continue error" | polar-automata step --until-error
    """
    with working(""):
        session = Session(Record(options.chosen_block(require_record_length)))
    _measure(session)
    say_facts(block_facts(session.record.block, classical=options.length is not None))
    legend = f"{picture.legend(session.record)}\n" if picture.can_draw(session.record) else ""
    _show(f"\n{session.screen()}\n{legend}Enter takes a step, Tab completes, and `help` lists the commands.")
    for line in _typed_lines(session) if sys.stdin and sys.stdin.isatty() else _scripted_lines():
        _measure(session)
        try:
            with working(""):
                answer = session.execute(line)
        except InputError as mistake:
            note(f"error: {mistake}")
            continue
        if answer is None:
            return
        _show(answer)


def _measure(session: Session) -> None:
    if sys.stdout.isatty():
        columns, rows = shutil.get_terminal_size()
        session.terminal = columns, rows


def _complete_with_tab(session: Session) -> None:
    import readline  # which also gives `input` a history and line editing

    offers: list[str] = []

    def complete(_: str, number: int) -> str | None:
        if number == 0:
            offers[:] = completions(session, readline.get_line_buffer()[: readline.get_endidx()])
        return offers[number] if number < len(offers) else None

    readline.set_completer(complete)
    readline.set_completer_delims(" ")
    readline.parse_and_bind("bind ^I rl_complete" if "libedit" in str(readline.__doc__) else "tab: complete")


def _typed_lines(session: Session) -> Iterator[str]:
    with suppress(ImportError):
        _complete_with_tab(session)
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
    columns = shutil.get_terminal_size().columns
    for line in text.splitlines():
        say("\n".join(wrapped(line, columns)) if sys.stdout.isatty() else line)
