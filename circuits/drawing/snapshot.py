"""One step of a run as plain data, so that drawing it needs nothing of the automata."""

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from circuits.drawing.looks import BIT_LOOKS, Look

Edge = tuple[str, str]


class Failure(NamedTuple):
    receiver: str  # that lost its bit first
    chain: Collection[Edge]  # the wires on which the loss came to it
    cause: Collection[int]
    repair: Collection[int]
    shares: Mapping[int, str] = {}  # what each channel of the cause adds, where that is a number


class Snapshot(NamedTuple):
    caption: tuple[str, ...]
    bits: str  # of the utilized senders
    harmed: Collection[int]  # the channels that erase or mislead
    message_channels: list[int]  # where a systematic message appears; otherwise empty
    carried: Mapping[Edge, str]  # every symbol that has been sent so far
    resting: Collection[Edge]  # the wires whose symbol has not been taken yet
    kept: Mapping[str, Mapping[str, str]]  # for each automaton, by the paper's letters
    activations: Mapping[str, int]
    active: str | None  # the automaton that has just acted
    failure: Failure | None
    together: tuple[str, ...] = ()  # the others that acted in its phase, in a picture of that phase
    look: Callable[[str], Look] = BIT_LOOKS.__getitem__
    decided: Mapping[str, str] = {}  # the bit of each utilized receiver that has acted
    lost: Collection[str] = ()  # those of them that do not have the bit that was sent
    harmed_copies: Collection[int] = ()  # of a code of any length: the sent bits that erase or mislead
    wrong: Collection[Edge] = ()  # the wires whose feedback is not the bit that was sent
    fixed: str = ""  # the decoder's format, if the wires carry whole numbers
    clipped: Collection[Edge] = ()  # the wires whose sum was clipped; with a list, on any path
