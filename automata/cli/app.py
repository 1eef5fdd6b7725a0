"""The list of commands, and the application that holds them."""

import functools
import importlib
import re
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from automata.cli.parsing import help_pages, hints
from automata.cli.parsing.options import for_typer
from automata.cli.parsing.shortcut import DirectReading
from automata.cli.printing.output import say
from automata.version import __version__
from circuits import InputError
from circuits.analysis.crc import doubt_top_bit

#: Each is the function of that name in the module of that name. Its docstring is its help_pages.
COMMANDS = tuple(name for names in help_pages.USES.values() for name in names)

#: The base of what a bad command line raises: TyperException, or ClickException under an older Typer.
UsageError: type[Exception] = next(kind for kind in typer.BadParameter.__mro__ if Exception in kind.__bases__)


def usage_message(error: Exception) -> str:
    """The words of an error. Those of a `UsageError` name the option at fault."""
    return str(getattr(error, "format_message", error.__str__)())


def build_app(first_argument: str) -> typer.Typer:
    """The application. When the command is known, only its module is imported, which starts faster."""
    app = typer.Typer(cls=_Group, context_settings={"help_option_names": ["-h", "--help"]})
    app.callback()(_overview)
    for name in [first_argument] if first_argument in COMMANDS else COMMANDS:
        command = getattr(importlib.import_module(f"automata.cli.commands.{name}"), name)
        app.command(name, cls=_Command)(for_typer(command))
    return app


@functools.cache
def command_line(first_argument: str) -> Any:
    """The same, ready to parse. That takes as long as a small run, so a process does it once."""
    return typer.main.get_command(build_app(first_argument))


class _Hinting:
    """Answers an option of another tool with what is done here, and one of another command with its place."""

    brief = False  # whether help was asked for with -h

    def parse_args(self, context: Any, arguments: list[str]) -> Any:
        self.brief = "--help" not in arguments
        try:
            return super().parse_args(context, arguments)  # type: ignore[misc]
        except UsageError as error:
            option = getattr(error, "option_name", "")
            if not option or option in _options(context.command):
                raise
            if advice := hints.hint(option):
                raise InputError(f"there is no option {option}; {advice}{_where(advice, context)}") from None
            if takers := _takers(option):
                raise InputError(f"{context.info_name} takes no {option}, which is for {takers}") from None
            raise


def _options(command: Any) -> set[str]:
    return {name for parameter in command.params for name in parameter.opts}


def _takers(option: str) -> str:
    commands = command_line("").commands
    return ", ".join(name for name in commands if option in _options(commands[name]))


def _where(advice: str, context: Any) -> str:
    """The command that takes the advice, if this one does not and the advice names none."""
    wanted = re.search(r"--[a-z0-9-]+", advice)
    if (
        not wanted
        or wanted[0] in _options(context.command)
        or any(f"`{name} " in advice for name in COMMANDS)
    ):
        return ""
    return ". That is for a command that takes a code, such as `run`"


class _Command(_Hinting, DirectReading, TyperCommand):
    def parse_args(self, context: Any, arguments: list[str]) -> Any:
        if "--soft" in arguments:  # whose words may begin with a minus sign, and are no options for that
            arguments = [re.sub(r"(?i)^(?=-(\.?\d|inf|∞))", " ", each) for each in arguments]
        return super().parse_args(context, arguments)

    def format_help(self, context: Any, _: Any) -> None:
        help_pages.say_command(context, self.brief)

    def invoke(self, context: Any) -> Any:
        doubt_top_bit(context.params.get("crc"))
        return super().invoke(context)


class _Group(_Hinting, DirectReading, TyperGroup):
    def format_help(self, context: Any, _: Any) -> None:
        help_pages.say_overview(context, self.brief)


def _show_version(wanted: bool) -> None:
    if wanted:
        say(f"polar-automata {__version__}")
        raise typer.Exit


def _overview(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Watch a pruned polar code work, and learn why a block fails.

    With no options, the code is the paper's worked example.

    Example:
      polar-automata run --message 10 --erase 2,3,6
      polar-automata verify --depth 8
      polar-automata explain --until-error
    """
