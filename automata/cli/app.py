"""The list of commands, and the application that holds them."""

import importlib
import re
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from automata.cli import hints
from automata.cli.options import for_typer
from automata.cli.output import say
from automata.version import __version__
from circuits import InputError

#: Each is the function of that name in the module of that name. Its docstring is its help.
COMMANDS = (
    *("run", "step", "explain", "verify", "info", "serve", "course", "draw"),
    *("sweep", "plot", "tau", "paper", "export", "worksheet", "encode", "decode"),
)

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
        command = getattr(importlib.import_module(f"automata.cli.{name}"), name)
        app.command(name, cls=_Command)(for_typer(command))
    return app


class _PlainFlags:
    """Typer's help writes <bool> after a flag, as though it took a value."""

    def format_help(self, context: Any, formatter: Any) -> None:
        for parameter in context.command.get_params(context):
            if getattr(parameter, "is_flag", False):
                parameter.metavar = ""
        super().format_help(context, formatter)  # type: ignore[misc]


class _Hinting:
    """Answers an option of another tool with what is done here."""

    def parse_args(self, context: Any, arguments: list[str]) -> Any:
        try:
            return super().parse_args(context, arguments)  # type: ignore[misc]
        except UsageError as error:
            option = getattr(error, "option_name", "")
            if option in _options(context.command) or not (advice := hints.hint(option)):
                raise
            raise InputError(f"there is no option {option}; {advice}{_where(advice, context)}") from None


def _options(command: Any) -> set[str]:
    return {name for parameter in command.params for name in parameter.opts}


def _where(advice: str, context: Any) -> str:
    """The command that takes the advice, if this one does not and the advice names none."""
    wanted = hints.options_in(advice)
    if wanted <= _options(context.command) or any(f"`{name} " in advice for name in COMMANDS):
        return ""
    return ". That is for a command that takes a code, such as `run`"


class _Command(_PlainFlags, _Hinting, TyperCommand):
    def parse_args(self, context: Any, arguments: list[str]) -> Any:
        if "--soft" in arguments:  # whose words may begin with a minus sign, and are no options for that
            arguments = [re.sub(r"(?i)^(?=-(\.?\d|inf|∞))", " ", each) for each in arguments]
        return super().parse_args(context, arguments)

    def invoke(self, context: Any) -> Any:
        hints.check_length(context.params)
        return super().invoke(context)


class _Group(_PlainFlags, _Hinting, TyperGroup):
    pass


def _show_version(wanted: bool) -> None:
    if wanted:
        say(f"polar-automata {__version__}")
        raise typer.Exit


def _overview(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Watch a pruned polar code work on the erasure channel, and learn why a block fails.

    \b
    Example:
      polar-automata run --message 10 --erase 2,3,6
      polar-automata explain --until-error
    """
