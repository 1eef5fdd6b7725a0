"""Wires, and the ports through which an automaton sees them."""

from __future__ import annotations

from collections.abc import Generator
from typing import Any

import simpy
from simpy.events import PENDING, EventPriority

#: What an automaton is written as: a generator that yields what it waits for.
Automaton = Generator[simpy.Event, Any, None]


class Board:
    """What the automata of one run share: the environment, and the log of the wires that were sent on."""

    def __init__(self, env: simpy.Environment) -> None:
        self.env = env
        self.start = env.now
        self.log: list[Wire] = []
        self.halted = False  # by an exception. What is sent after that goes nowhere
        self.raised: tuple[Ports, float] | None = None  # who raised BlockError, and when
        self.told = 0  # how much of the log has been given out as activations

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
        self.callbacks = []
        self._value = PENDING
        self.source = source
        self.target = target
        self.symbol: Any = None

    def send(self, symbol: Any) -> None:
        """Put a symbol on the wire. It arrives when the sender's activation is over."""
        source, env = self.source, self.env
        if not source.board.halted:
            self._ok = True  # what Event.succeed does, but that cannot take a delay or a priority
            self._value = self.symbol = symbol
            self.time = env.now
            env.schedule(self, self.target.priority, source.delay)
            source.board.log.append(self)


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
        *("board", "env", "name", "node", "priority", "delay", "device"),
    )

    device: Any  # its declaration, which the assembly picks

    def __init__(self, board: Board, name: str, node: dict[str, Any], priority: EventPriority) -> None:
        self.board = board
        self.env = board.env
        self.name = name
        self.node = node  # its attributes in the graph
        self.priority = priority  # of the symbols that come to it
        self.delay = 1  # the ticks that an activation takes

    @property
    def tick(self) -> int:
        return self.board.tick(self.env.now)
