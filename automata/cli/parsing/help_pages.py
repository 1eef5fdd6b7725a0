"""The pages of help: the commands by their use, and each command's main options before the rest."""

import inspect
import shutil
from collections.abc import Iterable
from typing import Any

from automata.choosing.options import FILES, LENGTHS, PANELS
from automata.cli.printing.output import printable, say

_OF_A_BLOCK = "--message --erase --until-error --length --bits --erasure"

#: Under each heading its commands, and for each the options that most people need.
USES = {
    "Step through a block": {
        "serve": "--lesson --length --bits --erasure --until-error --host",
        "step": _OF_A_BLOCK,
        "run": f"{_OF_A_BLOCK} --json",
    },
    "Verify N·E[τ]": {
        "verify": "--depth --erasure --output --json",
        "tau": "--depth --erasure --samples --output --json",
        "paper": "--quick --output --seed",
    },
    "Trace a BlockError": {"explain": f"{_OF_A_BLOCK} --replay --json"},
    "Study a code": {
        "info": "--length --bits --depth --erasure --prune --json",
        "draw": "--output --tree --length --bits --message --erase --step",
        "sweep": "--length --bits --erasure --ebn0 --precision --output --json",
        "plot": "--output --title --guessing",
    },
    "Teach a class": {
        "course": "--output",
        "worksheet": "--students --output --blocks --seed --length --bits --erasure",
        "mark": "--output --column --accept",
    },
    "Work with other tools": {
        "encode": "--length --bits --order --input --output",
        "decode": "--length --bits --order --soft --input --output",
        "export": "--length --bits --erasure --form --output",
    },
}

_WIDEST = 100
_BRIEF_EXAMPLES = 2
_MORE = "More options"
_THE_REST = "The rest, which --help describes"

#: Under each heading, what is typed and what it does.
_Sections = dict[str, list[tuple[str, str]]]


def say_overview(context: Any, brief: bool) -> None:
    commands = context.command.commands
    sections = {
        heading: [(name, commands[name].help.partition("\n")[0]) for name in names if name in commands]
        for heading, names in USES.items()
    }
    _say_page(context, "COMMAND [OPTIONS]", sections)
    say("\nA command's -h gives its main options, and --help all of them.")
    if not brief:
        say("Also: --version, --install-completion, --show-completion.")


def say_command(context: Any, brief: bool) -> None:
    """With `brief`, there are fewer examples, and a long list of further options has only their names."""
    parameters = {each.opts[0]: each for each in context.command.params}
    arguments = [parameters.pop(name) for name in list(parameters) if not name.startswith("-")]
    (main,) = (names[context.command.name] for names in USES.values() if context.command.name in names)
    sections = {
        "Arguments": [(each.metavar, each.help) for each in arguments],
        "Main options": [_row(parameters.pop(name)) for name in main.split()],
        _MORE: [_row(each) for each in parameters.values() if not each.rich_help_panel],
    }
    topics: _Sections = {}
    for each in sorted(parameters.values(), key=lambda each: _place(each.rich_help_panel)):
        if each.rich_help_panel:
            topics.setdefault(each.rich_help_panel, []).append(_row(each))
    if brief and topics:
        topics = {_MORE: sections.pop(_MORE)} | topics
        topics = {  # a newcomer needs none of those two
            topic: rows for topic, rows in topics.items() if rows and topic not in (FILES, LENGTHS)
        }
        names = [(topic, " ".join(typed.split()[0] for typed, _ in rows)) for topic, rows in topics.items()]
        topics = {_THE_REST: names}
    usage = " ".join(["[OPTIONS]", *(each.metavar for each in arguments)])
    _say_page(context, usage, sections | topics, _BRIEF_EXAMPLES if brief else None)


def _place(heading: str | None) -> int:
    """A command's own options come before those that commands share."""
    return PANELS.index(heading) if heading in PANELS else -1


def _row(option: Any) -> tuple[str, str]:
    typed = option.opts[0] if option.is_flag else f"{option.opts[0]} {option.metavar}"
    return typed, option.help + " Required." * option.required


def _say_page(context: Any, usage: str, sections: _Sections, most_examples: int | None = None) -> None:
    """Examples are never wrapped, so that they can be copied."""
    about, _, examples = inspect.cleandoc(context.command.help).partition("\n\nExample:")
    say(f"Usage: {context.command_path} {usage}\n")
    _say_rows("", [("", " ".join(part.split())) for part in about.split("\n\n")], 0)
    say("\n".join(["\nExample:", *examples.splitlines()[1:][:most_examples]]))
    indent = 4 + max(len(typed) for rows in sections.values() for typed, _ in rows)
    for heading, rows in sections.items():
        if rows:
            say()
            own = 4 + max(len(typed) for typed, _ in rows)  # a list of names needs the room
            _say_rows(heading, rows, own if heading == _THE_REST else indent)


def _say_rows(heading: str, rows: Iterable[tuple[str, str]], indent: int) -> None:
    from rich.console import Console
    from rich.text import Text

    console = Console(soft_wrap=True)
    room = max(20, min(_WIDEST, shutil.get_terminal_size().columns) - indent)
    with console.capture() as capture:
        if heading:
            console.print(Text(heading, "bold"))
        for typed, meaning in rows:
            lines = [line.plain.rstrip() for line in Text(printable(meaning)).wrap(console, room)]
            left = f"  {typed}".ljust(indent) if indent else ""
            console.print(Text.assemble((left, "cyan"), f"\n{' ' * indent}".join(lines)))
    say(capture.get(), end="")
