"""Wires, and the ports through which an automaton sees them."""

from __future__ import annotations

from collections.abc import Generator, Mapping
from typing import TYPE_CHECKING, Any, Protocol

import simpy

#: What an automaton is written as: a generator that yields what it waits for.
Automaton = Generator[simpy.Event, Any, None]


class Wire(simpy.Event):
    """The receiving end of a wire: a SimPy event that fires when the one symbol of this pass arrives."""

    symbol: Any = None
    earlier: Any = None  # what it carried in the pass before


class Turn(simpy.Event):
    """An event by which one automaton waits for another of the same run, with no wire between them."""


class Output(Protocol):
    """The sending end of a wire."""

    def send(self, symbol: Any) -> None:
        """Put a symbol on the wire. It arrives when the sender's activation is over."""


class Ports:
    """All that one automaton knows of the circuit: the wires plugged into it, and its own node."""

    # Senders, channels and receivers.
    input: Wire
    output: Output
    reply: Output  # a receiver's feedback
    estimate: Wire  # the feedback that comes to rest at a channel

    # Encoders and decoders: from the left, and to the right.
    upper_in: Wire
    lower_in: Wire
    upper_out: Output
    lower_out: Output

    # Decoders' feedback: from the successors, and to the predecessors.
    upper_reply: Wire
    lower_reply: Wire
    upper_back: Output
    lower_back: Output

    device: Any  # its declaration, which the engine picks

    __slots__ = ("device", "estimate", "input", "lower_in", "lower_reply", "upper_in", "upper_reply")

    if TYPE_CHECKING:  # the engine works these out when they are asked for

        @property
        def env(self) -> simpy.Environment: ...
        @property
        def name(self) -> str: ...
        @property
        def node(self) -> Mapping[str, Any]: ...  # its attributes in the graph
        @property
        def tick(self) -> int: ...
        @property
        def pass_number(self) -> int: ...  # from 1
        @property
        def again(self) -> simpy.Event: ...  # to wait for at the end of a pass: whether there is another


INPUTS = ("input", "estimate", "upper_in", "lower_in", "upper_reply", "lower_reply")
OUTPUTS = ("output", "reply", "upper_out", "lower_out", "upper_back", "lower_back")
#: The kinds of automata that go round again, under a decoder that makes several passes.
REPEATING = ("decoder", "receiver")
