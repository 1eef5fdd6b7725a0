"""Reading the commonest options without pydantic.

Typer passes the value of every option through pydantic, even when the option was not given. Importing
pydantic takes far longer than a small run, and it has nothing to check in an absent option, in plain text,
or in a value for which we have our own reader.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, get_args

Reader = Callable[[str], object]


class DirectReading:
    """Mixed into a Typer command, it lets the options take the shortcut where that gives the same value."""

    callback: Any

    def get_params(self, context: Any) -> Any:
        options = super().get_params(context)  # type: ignore[misc]
        annotations = getattr(self.callback, "__annotations__", {})
        for option in options:
            is_simple = not option.required and not option.multiple and option.nargs == 1
            if is_simple and "process_value" not in vars(option):
                reader = _reader(annotations.get(option.name))
                option.process_value = partial(_process, option, reader, option.process_value)
        return options


def _reader(annotation: Any) -> Reader | None:
    kind, *details = get_args(annotation) or (None,)
    own = getattr(details[0], "parser", None) if details else None
    return own or (str if kind in (str, str | None) else None)


def _process(option: Any, reader: Reader | None, usual: Callable[..., Any], context: Any, value: Any) -> Any:
    if reader and isinstance(value, str):
        value = reader(value)
    elif value is not None:
        return usual(context, value)
    return option.callback(context, option, value) if option.callback else value
