"""The log of a run's activations, which is kept only while stepping or an observer needs it."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from typing import Any

from automata.engine.activation import Activation, LaterActivation
from automata.engine.crews import Route
from automata.model.alphabets.fitted import fitted_rule
from automata.model.alphabets.rules import Rule
from automata.model.blocks.transmission import Transmission
from automata.model.ports import Ports


class Log:
    """Activations that have happened and have not been read. One that has been read is forgotten.

    Args:
        transmission: That of the block, by which the channels of a code of any length are told.
        steps: How many activations the run has had so far.
        missed: Those of them that are still to be read.
        keeps: Whether to keep a `transcript` of all as well.
    """

    def __init__(
        self,
        transmission: Transmission | None,
        steps: int = 0,
        missed: Iterator[Activation] | None = None,
        keeps: bool = False,
    ) -> None:
        self.unread: deque[Activation] = deque()
        self.transcript: list[Activation] | None = [] if keeps else None
        self.open: int | None = None  # the step of the latest activation, while nothing has been read since
        self._transmission, self._steps, self._missed = transmission, steps, missed
        self._sent: list[Any] = []  # the symbols that the current rule has sent so far

    def read(self) -> Activation | None:
        """The next activation, if it has happened."""
        if self._missed is not None:
            if (activation := next(self._missed, None)) is not None:
                return activation
            self._missed = None
        if not self.unread:
            return None
        self.open = None
        return self.unread.popleft()

    def note(self, ports: Ports, route: Route, symbol: Any) -> None:
        """Record a symbol that a built-in automaton sent, and write the activation if its rule ends."""
        self._sent.append(symbol)
        if route.ends_rule:
            rule = ports.device.rules[route.rule]
            if self._transmission is not None and rule.kind == "channel":
                rule = fitted_rule(rule, self._transmission, ports.node["index"])
            elif rule.if_clipped is not None and getattr(symbol, "is_clipped", False):
                rule = rule.if_clipped
            self.write(ports, rule, self._sent)
            self._sent.clear()

    def write(self, ports: Ports, rule: Rule, sent: Iterable[Any]) -> None:
        texts = []
        for port in rule.reads:
            wire = getattr(ports, port)
            if wire.symbol is not None:
                texts.append(wire.symbol.text)
            else:  # it is remembered from the pass before
                texts.append(rule.at_first if wire.earlier is None else wire.earlier.text)
        for symbol in sent:
            texts.append(symbol.text)
        letters = "".join(texts)
        symbols = letters if len(letters) == len(texts) else tuple(texts)
        self.open = self._steps = self._steps + 1
        if (pass_number := ports.pass_number) == 1:
            activation = Activation(self._steps, ports.tick, ports.name, rule, symbols)
        else:
            activation = later = LaterActivation(self._steps, ports.tick, ports.name, rule, symbols)
            later.pass_number = pass_number
        self.unread.append(activation)
        if self.transcript is not None:
            self.transcript.append(activation)

    def take_back(self) -> None:
        """Remove the `open` activation, so that it can be written again with one more send."""
        self._steps -= 1
        self.unread.pop()
        if self.transcript is not None:
            self.transcript.pop()
