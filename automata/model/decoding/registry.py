"""The registry of the built-in decoders, which loads the modules in their folders on demand."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from automata.model.decoding.base import Knob, Scheme

#: The name of each folder in `automata.decoders`, and that of its class. The first is the default.
DECODERS = {
    "sc": "SC",
    "ml": "ML",
    "scl": "SCL",
    "scan": "SCAN",
    "flip": "Flip",
}
DEFAULT = next(iter(DECODERS))


@cache
def decoder_class(name: str) -> type[Scheme]:
    found: type[Scheme] = getattr(import_module(f"automata.decoders.{name}"), DECODERS[name])
    return found


def decoder_classes() -> list[type[Scheme]]:
    return list(map(decoder_class, DECODERS))


@cache
def knobs() -> dict[str, Knob]:
    """The knobs of all the decoders, by their keywords in Python."""
    found = {knob.field: knob for each in decoder_classes() for knob in each.knobs}
    return dict(sorted(found.items(), key=lambda item: item[1].use))


def part_of(scheme: Scheme, part: str) -> Any:
    """The module of this name in a decoder's folder. A decoder that leaves it out has the default's."""
    return _module(scheme.folder, part) or _module(decoder_class(DEFAULT).__module__, part)


def parts(part: str) -> list[Any]:
    """The module of this name from each decoder that has one."""
    return list(filter(None, (_module(each.__module__, part) for each in decoder_classes())))


@cache
def _module(folder: str, part: str) -> Any:
    name = f"{folder}.{part}"
    return import_module(name) if find_spec(name) else None
