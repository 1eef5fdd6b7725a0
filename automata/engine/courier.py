"""Delivers symbols to their automata, in order and a few at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from operator import itemgetter

import simpy

from automata.engine.board import Board, Ended, Parcel
from automata.engine.crews import Crew
from automata.engine.layout import Layout
from automata.engine.passes import Passes
from automata.engine.stations import Station
from automata.engine.usher import Usher
from automata.model.alphabets.base import Alphabet
from automata.model.errors import WiringError
from automata.model.ports import Wire
from automata.model.symbols import ERASURE, ONE, ZERO

_ROW = itemgetter(0)
# SimPy's queue is slow when it is long, so it is given this many events at a time: fewer while it has others.
_FEW, _SOME = 8, 32


class Courier(Board):
    """A board that delivers what is sent on it."""

    def __init__(self, env: simpy.Environment, layout: Layout, alphabet: Alphabet, ended: Ended) -> None:
        super().__init__(env, layout, alphabet, ended)
        self._usher = Usher.of(env)
        if alphabet.block.scheme.repeats:
            self.passes = Passes(self)
        self._alarms: dict[float, simpy.Event] = {}  # the events that will deliver, by their time
        # A symbol that nobody waits for yet needs no event of its own, so it shares one that has already
        # fired.
        self._over = {id(symbol): Wire(env) for symbol in (ZERO, ONE, ERASURE)}
        for symbol in (ZERO, ONE, ERASURE):
            self._over[id(symbol)].symbol = symbol
            self._over[id(symbol)].succeed(symbol)

    def open_tick(self, delay: int) -> list[Parcel]:
        time = self.env.now + delay
        self._alarms[time] = alarm = self.env.timeout(delay)
        alarm.callbacks.append(self._arrive)
        parcels = self.due[time] = []
        return parcels

    def start_in_turn(self, automata: Iterator[tuple[Crew, int]], _: object = None) -> None:
        """Start automata that wait for nothing, a few at a time, so that they are not all alive at once."""
        started = 0
        for crew, place in islice(automata, _SOME):
            Station(self, crew, place).start()
            started += 1
        if started == _SOME:
            self._then(partial(self.start_in_turn, automata))

    def clear(self) -> None:
        """Let go of all that an ended run has left waiting, so that no garbage collector is needed.

        A user's device still gets the symbols that are on their way, since it may hold a shared resource.
        """
        has_users = False
        if self.passes is not None:
            self.passes.abandon()
            self.passes = None
        for crew in self.layout.crews.values():
            for station in crew.live.values():
                if not station.is_watched:
                    station.abandon()
            users = ((place, each) for place, each in crew.live.items() if each.is_watched)
            crew.live = {place: each for place, each in users if each.device is not crew.device}  # not ended
            crew.routes, has_users = None, has_users or bool(crew.live)
        self.layout.crews.clear()
        if not has_users:
            for alarm in self._alarms.values():
                if alarm.callbacks:
                    del alarm.callbacks[0]  # ours; the usher's may follow it
            self._alarms.clear()
            self.due.clear()

    def _then(self, go_on: Callable[[simpy.Event], None]) -> None:
        """Call `go_on` after all the events that are already scheduled for this moment."""
        self._alarms[self.env.now] = alarm = self.env.event()
        alarm.callbacks.append(go_on)
        self._usher.admit_late(alarm)

    def _arrive(self, _: simpy.Event) -> None:
        parcels = self.due.pop(self.env.now)
        parcels.sort(key=_ROW)
        parcels.reverse()
        self._deliver(parcels)

    def _deliver(self, parcels: list[Parcel], _: object = None) -> None:
        """Deliver parcels from the end of the list, which holds those for the top of the circuit.

        One of our automata becomes a process only when a symbol has arrived that its first rule needs.
        """
        env, over, pop = self.env, self._over, parcels.pop
        is_next = self._usher.is_quiet()  # whether an automaton that started now would move in its turn
        is_first = is_next  # whether a wire needs no usher, since nothing that may raise is ahead of it
        for _k in range(min(_SOME if is_next else _FEW, len(parcels))):
            _row, crew, place, port, symbol = pop()
            station = crew.live.get(place)
            if station is None:
                if self.halted or port not in crew.device.inputs:
                    continue
                station = Station(self, crew, place)
            elif not port:  # a loose end
                continue
            wire = getattr(station, port)
            if wire is None:
                starts = port == crew.device.starts_at
                if is_next and (wire := over.get(id(symbol))) is not None:
                    setattr(station, port, wire)
                    if starts:
                        station.start()
                        is_next = is_first = crew.kind != "receiver"  # if it raises, nobody else may move
                    continue
                setattr(station, port, wire := Wire(env))
                if starts:
                    wire.callbacks.append(station.start)
            elif wire.symbol is not None:
                if (
                    self.pass_number > 1 and port in crew.device.rests
                ):  # a user's channel hears the first only
                    continue
                self.end(station, WiringError(f"{station.name} got a second symbol at port {port}"))
                return
            wire.symbol = symbol
            if is_first:
                wire.succeed(symbol)
                is_first = crew.kind != "receiver" and not station.is_watched  # either may raise
            else:
                self._usher.admit_late(wire, symbol)
            is_next = False
        if parcels:
            self._then(partial(self._deliver, parcels))
        else:
            self._alarms.pop(self.env.now, None)
