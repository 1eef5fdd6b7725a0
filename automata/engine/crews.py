"""Automata that are wired alike, and where their outputs lead."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from automata.model.alphabets.rules import Device


@dataclass(slots=True, eq=False)
class Crew:
    """The automata of one kind at one vertex, or a single one of a changed graph. Each has a *place* in it.

    A crew is made when a wire first leads to it, and is let go when all its automata have ended.
    """

    key: int  # its key in the layout's `crews`
    first: int  # the number of the automaton at place 0
    kind: str
    device: Device
    rows: Sequence[int]  # the circuit's row of each automaton, indexed by place
    prefix: str  # what the automata's names in the graph begin with
    node: Callable[[int], Mapping[str, Any]]  # from a place to the attributes there that our automata read
    word: tuple[str, int] | None  # for channels and utilized receivers: their kind, and where in `Words`
    left: int  # how many of its automata have not ended
    live: dict[int, Any]  # the stations of those that are at work, by place
    routes: dict[str, Route] | None = None  # by output port, once one of them has started
    is_single: bool = False  # whether the prefix is the whole name of its only automaton

    def name(self, place: int) -> str:
        return self.prefix if self.is_single else f"{self.prefix}{place}"


@dataclass(slots=True, eq=False)
class Route:
    """The wires that leave one port of a crew.

    The one from place p has the number `pins[p]`. If the target has two `ports` for them, the last bit of
    that number chooses the port, and the rest is the target's place. Otherwise it is the place itself.
    """

    target: Crew
    pins: Sequence[int]
    ports: tuple[str, ...]  # the target's input ports; a wire that leads nowhere has the port ""
    shift: int  # 1 if the target has two such ports, else 0
    rule: int  # which of the source's rules sends here
    ends_rule: bool  # whether that is the last thing that the rule does
    #: The lists of `Words` that record these symbols. Each comes with an offset into the list, and a flag
    #: that is true if the target's place is added to the offset, and false if the source's is.
    taps: tuple[tuple[list[Any], int, bool], ...]
