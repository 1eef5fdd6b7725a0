"""Wires, and the ports through which an automaton sees them."""

from __future__ import annotations

from collections.abc import Generator
from operator import attrgetter
from typing import Any

import simpy
from simpy.events import NORMAL, PENDING, EventPriority

#: What an automaton is written as: a generator that yields what it waits for.
Automaton = Generator[simpy.Event, Any, None]

# After SimPy's own events, so that an exception that leaves a process is seen before another automaton moves.
_LAST = EventPriority(NORMAL + 1)
_ROW, _FEW = attrgetter("target.row"), 8


class Board:
    """What the automata of one run share: the environment, and the log of the wires that were sent on."""

    def __init__(self, env: simpy.Environment) -> None:
        self.env = env
        self.start = env.now
        self.log: list[Wire] = []
        self.halted = False  # by an exception. What is sent after that goes nowhere
        self.raised: tuple[Ports, float] | None = None  # who raised BlockError, and when
        self.told = 0  # how much of the log has been given out as activations
        self.due: dict[float, list[Wire]] = {}  # by the time at which they arrive

    def open_tick(self, delay: int) -> list[Wire]:
        """The list for the wires that will arrive after this delay."""
        time = self.env.now + delay
        wires = self.due[time] = []

        def arrive(_: simpy.Event) -> None:
            self.due.pop(time).sort(key=_ROW)
            self._deliver(wires, 0)

        self.env.timeout(delay).callbacks.append(arrive)
        return wires

    def _deliver(self, wires: list[Wire], start: int) -> None:
        """From top to bottom, and a few at a time: SimPy's queue is slow when it is long."""
        schedule, stop = self.env.schedule, start + _FEW
        for wire in wires[start:stop]:
            schedule(wire, _LAST)
        if stop < len(wires):
            last = wires[stop - 1]
            last.callbacks = [*last.callbacks, lambda _: self._deliver(wires, stop)]

    def tick(self, time: float) -> int:
        """Ticks count from the making of the run. Only a user's timeout can bring a fraction of one."""
        tick = round(time - self.start, 9)
        return int(tick) if tick == int(tick) else tick  # type: ignore[return-value]


class Wire(simpy.Event):
    """A wire carries one symbol, once. So it is itself the SimPy event of that symbol's arrival."""

    __slots__ = ("_ok", "_value", "callbacks", "env", "source", "symbol", "target", "time")

    time: float  # at which the symbol was sent

    def __init__(self, source: Ports, target: Ports) -> None:
        self.env = source.env
        self.callbacks = ()  # type: ignore[assignment]  # a list once its target starts, which saves memory
        self._value = PENDING
        self.source = source
        self.target = target
        self.symbol: Any = None

    def send(self, symbol: Any) -> None:
        """Put a symbol on the wire. It arrives when the sender's activation is over."""
        source = self.source
        board = source.board
        if not board.halted:
            self._ok = True  # what Event.succeed does, but that cannot wait for a later tick
            self._value = self.symbol = symbol
            self.time = now = self.env.now
            board.log.append(self)
            (board.due.get(now + source.delay) or board.open_tick(source.delay)).append(self)


class Turn(simpy.Event):
    """An event by which one automaton waits for another of the same run, with no wire between them."""


class Ports:
    """All that one automaton knows of the circuit: the wires plugged into it, and its own node."""

    # Senders, channels and receivers.
    input: Wire
    output: Wire
    reply: Wire  # a receiver's feedback
    estimate: Wire  # the feedback that comes to rest at a channel

    # Encoders and decoders: from the left, and to the right.
    upper_in: Wire
    lower_in: Wire
    upper_out: Wire
    lower_out: Wire

    # Decoders' feedback: from the successors, and to the predecessors.
    upper_reply: Wire
    lower_reply: Wire
    upper_back: Wire
    lower_back: Wire

    __slots__ = (
        *("input", "output", "reply", "estimate"),
        *("upper_in", "lower_in", "upper_out", "lower_out"),
        *("upper_reply", "lower_reply", "upper_back", "lower_back"),
        *("board", "env", "name", "node", "row", "delay", "device"),
    )

    device: Any  # its declaration, which the assembly picks

    def __init__(self, board: Board, name: str, node: dict[str, Any]) -> None:
        self.board = board
        self.env = board.env
        self.name = name
        self.node = node  # its attributes in the graph
        self.row = node["row"]
        self.delay = 1  # the ticks that an activation takes

    @property
    def tick(self) -> int:
        return self.board.tick(self.env.now)
