"""How an option is declared, and what every group of options can do."""

import inspect
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Annotated, Any, NamedTuple, Self, TypeVar, get_args

from circuits.support.errors import InputError, PolarWarning, quote
from circuits.support.text import values

#: The headings of the help, in its order. `FILES` has those that only say how a file is read.
PANELS = BLOCK, CODE, CHANNEL, DECODER, FILES, LENGTHS = (
    "The block",
    "The code",
    "The channel",
    "The decoder",
    "The code's file",
    "Other lengths, and 5G",
)


Group = TypeVar("Group", bound=type)


class Option(NamedTuple):
    """What makes a field an option, as in `bits: Annotated[int | None, Option("K", "Its help.")] = None`."""

    metavar: str | None
    help: str
    panel: str = CODE  # the heading that it is listed under


class Declared(NamedTuple):
    key: str  # its name in an address, and after `--` on the command line
    type: Any
    option: Option

    def takes(self, kind: type) -> bool:
        return kind in (self.type, *get_args(self.type))

    @property
    def fits_address(self) -> bool:
        """An address comes from a browser, so it must not be able to read a file."""
        return not self.takes(Path) and self.option.panel != FILES

    def read(self, text: str) -> object:
        if self.takes(bool):
            return read_flag(text, self.key)
        return values.typed_whole(text, self.key) if self.takes(int) else text


def declared(group: type) -> dict[str, Declared]:
    """The options of a group, by the names of their fields."""
    return {
        each.name: Declared(_key(each.name), *get_args(each.type))
        for each in fields(group)
        if any(isinstance(part, Option) for part in get_args(each.type))
    }


def offering(options: Mapping[str, tuple[type, Option]]) -> Callable[[Group], Group]:
    """Give a group the options of a registry, each with its type. This must come before `dataclass` does."""

    def add(group: Group) -> Group:
        added = {
            name: Annotated[kind if kind is bool else kind | None, each]
            for name, (kind, each) in options.items()
        }
        group.__annotations__ = inspect.get_annotations(group) | added
        for name, (kind, _) in options.items():
            setattr(group, name, False if kind is bool else None)
        return group

    return add


def _key(name: str) -> str:
    return "5g" if name == "link" else name.replace("_", "-")  # no field can begin with a digit


def read_flag(text: str, key: str) -> bool:
    if (word := text.strip().lower()) not in ("", "1", "true", "0", "false"):
        raise InputError(f"{key} must be 1 or 0; got {quote(word)}")
    return word in ("", "1", "true")


def _warn(message: str) -> None:
    warnings.warn(message, PolarWarning, stacklevel=2)


@dataclass(frozen=True, kw_only=True)
class Options:
    """A group of options. It knows where they were typed, so that its messages spell them the same way."""

    in_address: bool = False
    warn: Callable[[str], object] = field(default=_warn, compare=False, repr=False)

    @classmethod
    def address_keys(cls) -> tuple[str, ...]:
        return tuple(each.key for each in declared(cls).values() if each.fits_address)

    @classmethod
    def from_address(cls, typed: Mapping[str, str], warn: Callable[[str], object] = _warn) -> Self:
        """Read those keys of an address that belong to this group."""
        given: dict[str, Any] = {
            name: each.read(typed[each.key])
            for name, each in declared(cls).items()
            if each.fits_address and each.key in typed
        }
        return cls(in_address=True, warn=warn, **given)

    def spell(self, name: str) -> str:
        return ("" if self.in_address else "--") + _key(name)

    def either(self, *names: str) -> str:
        """A choice of options, without those that cannot be typed here."""
        known = declared(type(self))
        *others, last = (
            self.spell(name) for name in names if known[name].fits_address or not self.in_address
        )
        return f"{', '.join(others)} or {last}" if others else last

    def given(self, *names: str) -> list[str]:
        """Those of the named options, or of all, that the user set, as the user spells them."""
        return [
            self.spell(name)
            for name in names or declared(type(self))
            if (value := getattr(self, name)) is not None and value is not False
        ]

    def spare_inputs(self, *outputs: Path | None) -> None:
        """Refuse to write over a file that one of these options reads."""
        written = {path.resolve() for path in outputs if path}
        for name in declared(type(self)):
            if isinstance(path := getattr(self, name), Path) and path.resolve() in written:
                raise InputError(f"{path} is the file of {self.spell(name)}; write to another")
