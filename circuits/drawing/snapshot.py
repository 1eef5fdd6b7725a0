"""One step of a run as plain data, so that drawing it needs nothing of the automata."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

Edge = tuple[str, str]


class Failure(NamedTuple):
    receiver: str  # that got `?`
    chain: Collection[Edge]  # the wires on which `?` came to it
    cause: Collection[int]
    repair: Collection[int]


class Snapshot(NamedTuple):
    caption: tuple[str, ...]
    bits: str  # of the utilized senders
    erased: Collection[int]
    message_channels: list[int]  # where a systematic message appears; otherwise empty
    carried: Mapping[Edge, str]  # every symbol that has been sent so far
    resting: Collection[Edge]  # the wires whose symbol has not been taken yet
    kept: Mapping[str, Mapping[str, str]]  # for each automaton, by the paper's letters
    activations: Mapping[str, int]
    active: str | None  # the automaton that has just acted
    failure: Failure | None
    together: tuple[str, ...] = ()  # the others that acted in its phase, in a picture of that phase
