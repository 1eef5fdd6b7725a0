"""Wires, and the ports through which an automaton sees them."""

from __future__ import annotations

import simpy
from simpy.events import NORMAL, PENDING, EventPriority

from automata.model.symbols import Symbol

_schedule = simpy.Environment.schedule


class Clock(simpy.Environment):
    """Time in whole ticks from 1, and the wires that the current activation has sent on."""

    def __init__(self) -> None:
        super().__init__(initial_time=1)
        self.sent: list[Wire] = []

    def schedule(self, event: simpy.Event, priority: EventPriority = NORMAL, delay: float = 0) -> None:
        """SimPy calls this when a process starts or ends. An end that nobody awaits need not be queued."""
        if event.callbacks or not event._ok:
            _schedule(self, event, priority, delay)


class Wire(simpy.Event):
    """A wire carries one symbol, once. So it is itself the SimPy event of that symbol's arrival."""

    __slots__ = ("_ok", "_value", "callbacks", "env", "port", "priority", "source", "symbol")

    env: Clock

    def __init__(self, clock: Clock, source: Ports, port: str, priority: EventPriority) -> None:
        self.env = clock
        self.callbacks = []
        self._value = PENDING
        self.source = source
        self.port = port
        self.priority = priority
        self.symbol: Symbol | None = None

    def send(self, symbol: Symbol) -> None:
        """Put a symbol on the wire. It arrives when the sender's activation is over."""
        self._ok = True  # what Event.succeed does, but that cannot take a delay or a priority
        self._value = self.symbol = symbol
        _schedule(self.env, self, self.priority, self.source.delay)
        self.env.sent.append(self)


class Ports:
    """All that one automaton knows of the circuit: the wires plugged into it."""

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
        *("number", "delay", "priority"),
    )

    def __init__(self, number: int, row: int) -> None:
        self.number = number  # among the graph's nodes
        self.delay = 1  # the ticks that an activation takes
        # Symbols of one tick arrive from top to bottom. SimPy's own events have priorities 0 and 1, so an
        # exception that leaves a process surfaces before any other automaton moves.
        self.priority = EventPriority(2 + row)

    @property
    def tick(self) -> int:
        return int(self.input.env.now)
