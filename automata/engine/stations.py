"""One automaton while it is at work: its ports, its process, and what happens when it sends."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import simpy

from automata.engine.board import Board
from automata.engine.crews import Crew
from automata.model.ports import OUTPUTS, REPEATING, Ports, Wire


class Station(Ports):
    """The ports of an automaton. They are made when its first symbol arrives, and let go when it ends."""

    __slots__ = ("board", "crew", "delay", "is_watched", "place")

    def __init__(self, board: Board, crew: Crew, place: int, is_watched: bool = False) -> None:
        self.board = board
        self.crew = crew
        self.place = place
        self.is_watched = is_watched  # whether a user's device stands here
        self.device = crew.device
        # An input gets its wire when a symbol arrives there, or when the process that waits for one starts.
        self.input = self.upper_in = self.lower_in = None  # type: ignore[assignment]
        self.estimate = self.upper_reply = self.lower_reply = None  # type: ignore[assignment]
        crew.live[place] = self
        if is_watched:
            for port in crew.device.arrivals:
                setattr(self, port, Wire(board.env))

    @property
    def env(self) -> simpy.Environment:
        return self.board.env

    @property
    def name(self) -> str:
        return self.crew.name(self.place)

    @property
    def node(self) -> Mapping[str, Any]:
        return self.crew.node(self.place)

    @property
    def tick(self) -> int:
        return self.board.tick(self.board.env.now)

    @property
    def pass_number(self) -> int:
        return self.board.pass_number

    @property
    def again(self) -> simpy.Event:
        passes = self.board.passes
        if passes is None or passes.is_over or self.crew.kind not in REPEATING:
            return self.env.event().succeed(False)
        return passes.wait(self)

    def start(self, _: object = None) -> None:
        board, crew = self.board, self.crew
        if crew.routes is None:
            board.layout.connect(crew)
        for port in crew.device.waits_at:
            if getattr(self, port) is None:
                setattr(self, port, Wire(board.env))
        delays = board.delays  # the ticks that an activation takes
        self.delay = delays.get(crew.first + self.place) or delays.get(crew.kind, 1) if delays else 1
        simpy.Process(board.env, self.device.start(board.alphabet, self)).callbacks.append(self._end)

    def _end(self, process: simpy.Process) -> None:
        board, crew = self.board, self.crew
        if self.is_watched:  # it stays, since it may have ended before its symbols came
            self.device.leave()
        if not process.ok:
            process.defused = True  # the run as a whole fails in its place
            board.end(self, process.value)
        elif not board.halted:
            if not self.is_watched:
                del crew.live[self.place]
                crew.left -= 1
                if not crew.left:
                    board.layout.retire(crew)
            board.unfinished -= 1
            if not board.unfinished:
                board.end(None, None)

    def abandon(self) -> None:
        """Release the automaton's process, which the wire that it waits for would keep in a cycle."""
        for port in self.crew.device.arrivals:
            if (wire := getattr(self, port)) is not None and wire.callbacks:
                wire.callbacks.clear()


class Outlet:
    """An output port. Sending is where activations are counted, and the automata know nothing of that."""

    __slots__ = ("port", "station")

    station: Station
    port: str

    def send(self, symbol: Any) -> None:
        station = self.station
        board = station.board
        if board.halted:
            return
        crew, place = station.crew, station.place
        route = crew.routes[self.port]  # type: ignore[index]
        target, pin, shift = route.target, route.pins[place], route.shift
        there = pin >> shift
        board.sent_last = now = board.env.now
        due = board.due.get(now + station.delay) or board.open_tick(station.delay)
        due.append((target.rows[there], target, there, route.ports[pin & shift], symbol))
        if route.taps:
            for word, offset, is_targets in route.taps:
                word[offset + (there if is_targets else place)] = symbol
                if word is board.words.replies:
                    board.words.ticks[offset + place] = board.tick(now)
            if board.passes is not None and crew.kind == "channel":
                board.passes.held.append(due[-1])
        if station.is_watched:  # it declares no rules, so its watch does the counting
            return
        if route.ends_rule:
            board.counts[crew.first + place] += 1
            board.totals[crew.kind] += 1
        if board.log is not None:
            board.log.note(station, route, symbol)


def _output(port: str) -> property:
    def outlet(station: Station) -> Outlet:
        made = Outlet()  # quicker than an `__init__`
        made.station = station
        made.port = port
        return made

    return property(outlet)


for _port in OUTPUTS:
    setattr(Station, _port, _output(_port))
