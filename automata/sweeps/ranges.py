"""The channels of a sweep, as people type them."""

import math
import re
from collections.abc import Iterable
from itertools import pairwise
from numbers import Real

from automata.sweeps.axes import ERASURE
from circuits import InputError, LimitError
from circuits.channels import AXES, AnyChannel, Axis, Channel, Medium, exact, medium_of
from circuits.support.errors import quote
from circuits.support.text import values

MOST_POINTS = 10_000

Levels = float | str | Iterable[float | str]


def chosen_channels(channels: Channel | Iterable[AnyChannel] | None, **levels: Levels | None) -> list[Medium]:
    """The `channels` that are listed, or else those at the `levels` of one axis. Each is kept once.

    >>> chosen_channels(None, erasure="0.1,0.2")
    [BEC(erasure=0.1), BEC(erasure=0.2)]
    """
    if channels is None:
        axis, chosen = chosen_levels(**levels)
        return list(map(axis.channel, chosen))
    if key := next((key for key, each in levels.items() if each is not None), None):
        raise InputError(f"channels and --{key} each choose the channels; give only one of them")
    if isinstance(channels, str):
        raise InputError(f"channels must be a list such as [BSC(0.05), BSC(0.1)]; got {quote(channels)}")
    media = []
    for channel in channels if isinstance(channels, Iterable) else [channels]:
        if not isinstance(channel, Channel | type | Real | str):
            raise InputError(
                "each of the channels must be like BSC(0.1), or of your own subclass of Channel; "
                f"got {quote(channel)}"
            )
        media.append(medium_of(channel))
        _require_few(len(media))
    if not media:
        raise InputError("the list of channels is empty; give one or more")
    for axis in dict.fromkeys(filter(None, (medium.axis for medium in media))):
        _require_apart([axis.level(medium) for medium in media if medium.axis == axis])
    return list(dict.fromkeys(media))


def chosen_levels(**given: Levels | None) -> tuple[Axis, list[float]]:
    """The one axis that has a value here, under its key, and the levels along it.

    >>> axis, levels = chosen_levels(erasure=None, ebn0="-1:1:1")
    >>> axis.symbol, levels
    ('Eb/N0', [-1.0, 0.0, 1.0])
    """
    chosen = {key: levels for key, levels in given.items() if levels is not None}
    if not chosen:
        raise InputError(
            "a sweep needs its channels: give channels=[…], or erasures, crossover, ebn0 or esn0"
        )
    key, *others = chosen
    if others:
        raise InputError(f"--{key} and --{others[0]} each choose the channel; give only one of them")
    return AXES[key], level_list(chosen[key], AXES[key])


def level_list(given: Levels, axis: Axis = ERASURE) -> list[float]:
    """Read values and ranges START:STOP:STEP, which include their ends. Each level is kept once.

    >>> level_list("0.1, 30%:0.5:0.1"), level_list("0,25; 0,5")
    ([0.1, 0.3, 0.4, 0.5], [0.25, 0.5])
    """
    split = _decibel_items if axis.unit else _items
    items = split(given) if isinstance(given, str) else given if isinstance(given, Iterable) else [given]
    levels: list[float] = []
    for item in items:
        if isinstance(item, Channel):
            raise InputError(
                "give channels as channels=[…], or their levels as numbers, as in crossover=[0.05]"
            )
        levels += _range(item, axis) if isinstance(item, str) and ":" in item else [axis.read(item, axis.key)]
        _require_few(len(levels))
    if not levels:
        raise InputError(f"the list of {axis.symbol} is empty; write values or a range, as {_example(axis)}")
    _require_apart(levels)
    return list(dict.fromkeys(levels))


def _require_apart(levels: list[float]) -> None:
    for below, above in pairwise(sorted(set(levels))):
        if same_level(below, above):
            raise InputError(f"{below!r} and {above!r} are too close to be two points; give one of them")


def same_level(one: float, other: float) -> bool:
    """Whether two values agree in the digits that a spreadsheet keeps."""
    return math.isclose(one, other, rel_tol=1e-8)


def _example(axis: Axis) -> str:
    return "1:3:0.5" if axis.unit else "0.3:0.5:0.01"


def _decibel_items(text: str) -> list[str]:
    text = re.sub(r"(?i) ?(:) ?|(?<=\d) ?db", r"\1", " ".join(text.split()))
    if "." not in text:  # then commas may be decimal ones
        if re.search(r"\d(;| [-−+\d])", text):  # since something else parts the values
            text = re.sub(r"(?<![\d,])(\d+),(\d+)(?!,?\d)", r"\1.\2", text)
        elif doubtful := re.search(r"^\W*\d+,[27]?5\W*$|\d+,[27]?5:|:\d+,\d+:|:0,\d+|:\d+,[27]?5$", text):
            shown = quote(doubtful[0].strip(":"))
            raise InputError(f"{shown} may be one value or two; use a point or a semicolon")
    return [item for item in values.SEPARATORS.split(text) if item]


def _items(text: str) -> list[str]:
    text = re.sub(r" ?([:/]) ?| (%)", r"\1\2", " ".join(text.split()))
    if "." not in text:  # then commas may be decimal ones
        if doubtful := re.search(r"^\W*0,1\W*$|(?<![\d/])[1-9]\d*,\d+%", text):
            raise InputError(f"{quote(doubtful[0])} may be one value or two; use a point or a semicolon")
        text = re.sub(r"(?<![\d/])0,(?=\d+(?![\d%/]))", "0.", text)
    return [item for item in values.SEPARATORS.split(text) if item]


def _range(text: str, axis: Axis) -> list[float]:
    parts = text.split(":")
    if len(parts) != 3:
        raise InputError(f"a range is written START:STOP:STEP, such as {_example(axis)}; got {quote(text)}")
    start, stop, step = (
        exact(axis.read(part, f"the {name} of a range"))
        for part, name in zip(parts, ("start", "stop", "step"), strict=True)
    )
    if step <= 0:
        raise InputError(f"the range {quote(text)} has a step of {float(step):g}; write START:STOP:STEP")
    if start > stop:
        other = f"{parts[0]}:{parts[2]}:{parts[1]}" if step > start else f"{parts[1]}:{parts[0]}:{parts[2]}"
        raise InputError(f"the range {quote(text)} is reversed; write START:STOP:STEP, as in {other}")
    if 0 < stop - start < step if axis.unit else start <= stop < step:
        other = f"{parts[0]}:{parts[2]}:{parts[1]}"
        raise InputError(f"the step of {quote(text)} passes its end; write START:STOP:STEP, as in {other}")
    _require_few(points := (stop - start) // step + 1)
    return [float(start + number * step) for number in range(points)]


def _require_few(points: int) -> None:
    if points > MOST_POINTS:
        raise LimitError(f"the sweep is past the limit of {MOST_POINTS:,} points; take a longer step")
