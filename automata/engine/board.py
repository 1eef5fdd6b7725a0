"""What the automata of one run share: the clock, the counts, and the symbols that are on their way."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Protocol

import simpy

from automata.engine.crews import Crew
from automata.engine.layout import Layout
from automata.engine.log import Log
from automata.model.alphabets.base import Alphabet
from automata.model.ports import Ports
from circuits.support.text.names import KINDS

#: A symbol on its way: the target's row, crew, place and port, and the symbol.
Parcel = tuple[int, Crew, int, str, Any]
#: Called with the ports of an automaton that raises and its exception, or with None twice at any other end.
Ended = Callable[[Any, BaseException | None], None]


class Rounds(Protocol):
    """What the automata need of `Passes`."""

    held: list[Parcel]
    is_over: bool

    def wait(self, station: Any) -> simpy.Event: ...
    def abandon(self) -> None: ...


class Board(ABC):
    def __init__(self, env: simpy.Environment, layout: Layout, alphabet: Alphabet, ended: Ended) -> None:
        self.env, self.layout, self.alphabet, self.words = env, layout, alphabet, layout.words
        self._ended: Ended | None = ended
        self.start = self.sent_last = env.now
        self.halted = False  # once the run has halted, symbols that are sent are dropped
        self.unfinished = layout.size
        self.counts = layout.zeros()  # each automaton's activations, indexed by its number
        self.totals = dict.fromkeys(KINDS, 0)
        self.log: Log | None = None  # only while somebody wants the activations themselves
        self.delays: dict[int | str, int] = {}  # ticks per activation, by automaton number or kind
        self.due: dict[float, list[Parcel]] = {}  # by the time at which they arrive
        self.pass_number = 1
        self.passes: Rounds | None = None  # None unless the decoder makes several passes

    def tick(self, time: float) -> int:
        """Convert SimPy's time to ticks since the run was made. Only a user's timeout gives a fraction."""
        if type(tick := time - self.start) is int:
            return tick
        tick = round(tick, 9)
        return int(tick) if tick == int(tick) else tick  # type: ignore[return-value]

    def count(self, crew: Crew, place: int) -> None:
        """Count an activation that no declared rule's last send has counted."""
        self.counts[crew.first + place] += 1
        self.totals[crew.kind] += 1

    @abstractmethod
    def open_tick(self, delay: int) -> list[Parcel]:
        """Make the list in `due` for the symbols that will arrive after this delay."""

    def end(self, ports: Ports | None, failure: BaseException | None) -> None:
        """End the run, unless it has ended."""
        ended, self._ended, self.halted = self._ended, None, True
        if ended is not None:
            ended(ports, failure)
