"""Options as Typer takes them: the shared ones of `automata.choosing`, and each command's own."""

import copy
import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any, get_args

import typer

from automata.choosing.blocks import BlockOptions
from automata.choosing.codes import TreeOptions
from automata.choosing.options import Declared, Options, declared
from circuits import InputError
from circuits.support.text import values

_SHOWING_CYCLES = ("info", "verify")

JsonFlag = Annotated[bool, typer.Option("--json", help="Print the whole result as JSON.")]


def option(name: str, metavar: str | None, help: str, panel: str) -> Any:
    """One option, listed under the heading `panel` in the help."""
    return typer.Option(name, metavar=metavar, help=help, rich_help_panel=panel)


def shared(group: type[Options], name: str) -> Any:
    """Typer's form of one option of a group."""
    return _typer_form(declared(group)[name])


def _typer_form(each: Declared) -> Any:
    return option(f"--{each.key}", *each.option)


OrderOption = Annotated[str | None, shared(BlockOptions, "order")]
NegateFlag = Annotated[bool, shared(BlockOptions, "negate")]
SystematicFlag = Annotated[bool, shared(BlockOptions, "systematic")]


def for_typer(command: Callable[..., None]) -> Callable[..., None]:
    """Let a command take a group of options as its first parameter. Typer sees the fields."""
    own = list(inspect.signature(command).parameters.values())
    group, fields = own[0].annotation, {}
    if isinstance(group, type) and issubclass(group, Options):
        fields, defaults = declared(group), inspect.signature(group).parameters
        own = own[1:] + [
            defaults[name].replace(annotation=Annotated[each.type, _typer_form(each)])
            for name, each in fields.items()
        ]

    @functools.wraps(command)
    def spread(**given: Any) -> None:
        first = [group(**{name: given.pop(name) for name in fields})] if fields else []
        if first and isinstance(first[0], TreeOptions) and command.__name__ not in _SHOWING_CYCLES:
            first[0].refuse_idle_processors()
        command(*first, **given)

    parameters = [each.replace(kind=each.KEYWORD_ONLY, annotation=_with_reader(each)) for each in own]
    spread.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    spread.__annotations__ = {each.name: each.annotation for each in parameters}
    return spread


def _with_reader(parameter: inspect.Parameter) -> Any:
    """The parameter's annotation, with our parser of whole numbers if it takes one.

    That parser also enforces the option's `min` and `max`.
    """
    parts: tuple[Any, ...] = get_args(parameter.annotation) or (None,)
    kind, *details = parts
    if kind not in (int, int | None) or not details:
        return parameter.annotation
    info, name = copy.copy(details[0]), "--" + parameter.name.replace("_", "-")

    def integer(text: object) -> int:
        try:
            number = values.typed_whole(str(text), name, signed=True)
            return number if info.min is None else values.whole(number, name, info.min, info.max)
        except InputError as error:
            raise typer.BadParameter(str(error).removeprefix(f"{name} ")) from None

    info.parser = integer
    return Annotated[kind, info]
