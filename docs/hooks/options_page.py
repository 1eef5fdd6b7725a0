"""Generate options.md from the commands, so that it says what their `--help` says."""

import inspect
import re
import textwrap
from collections import defaultdict
from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

from automata.choosing.options import PANELS
from automata.cli.app import command_line

OPENING = """\
# All options

This page is generated from the commands. The options that several commands share come first, and then each
command with its own. [Commands](commands.md) explains how to combine them.
"""
GENERAL = "General"

#: What is typed, and what it does.
Row = tuple[str, str]


def on_files(files: Files, config: MkDocsConfig) -> None:
    files.append(File.generated(config, "options.md", content=page()))


def page() -> str:
    """An option is shared if several commands describe it in the same words."""
    commands = command_line("").commands
    takers: dict[Row, list[str]] = defaultdict(list)
    topics: dict[Row, str] = {}
    for name, command in commands.items():
        for option in command.params:
            takers[row := _row(option)].append(name)
            topics.setdefault(row, option.rich_help_panel if option.rich_help_panel in PANELS else GENERAL)
    shared = [row for row in takers if len(takers[row]) > 1]
    parts = [OPENING, "## Shared options"]
    for topic in (*PANELS, GENERAL):
        if rows := [(*row, ", ".join(takers[row])) for row in shared if topics[row] == topic]:
            parts += [f"### {topic}", _table(rows)]
    parts.append("## Each command")
    for name, command in commands.items():
        about, _, examples = inspect.cleandoc(command.help).partition("\n\nExample:")
        parts += [f"### {name}", _as_markdown(about), f"```sh{textwrap.dedent(examples)}\n```"]
        if own := [(*row, "") for row in takers if takers[row] == [name]]:
            parts.append(_table(own))
    return "\n\n".join(parts) + "\n"


def _row(option: Any) -> Row:
    if not (name := option.opts[0]).startswith("-"):
        return option.metavar, option.help
    return (
        name if option.is_flag else f"{name} {option.metavar}",
        option.help + " Required." * option.required,
    )


def _table(rows: list[tuple[str, str, str]]) -> str:
    """Each row has what is typed, what it does, and the commands that share it."""
    lines = [
        f"| `{typed}` | {_as_markdown(meaning)}{commands and f'<br><small>For {commands}.</small>'} |"
        for typed, meaning, commands in rows
    ]
    return "\n".join(["| Option | Meaning |", "|---|---|", *lines])


def _as_markdown(text: str) -> str:
    """Set options as code, and escape what Markdown would take for markup."""

    def marked(found: re.Match[str]) -> str:
        quoted, option, sign = found.groups()
        return quoted or (f"`{option}`" if option else f"&#{ord(sign)};")

    return re.sub(r"(`[^`]*`)|(--\w[\w-]*)|([|*<\[])", marked, text)
