"""Activations, read off the log of what was sent. The automata know nothing of being counted."""

from __future__ import annotations

from collections.abc import Sequence

from automata.engine.activation import Activation
from automata.model.alphabets.rules import Rule
from automata.model.ports import Board, Ports, Wire


class Reader:
    """A place in a run's log. The environment may run ahead of it."""

    def __init__(self, board: Board) -> None:
        self._board = board
        self._place = self._steps = 0
        self._at_end = False

    def read(self) -> Activation | None:
        """The next activation, if it has happened."""
        board = self._board
        if self._at_end:
            return None
        if self._place < len(board.log):
            wire = board.log[self._place]
            ports, time, rule = wire.source, wire.time, _rule_that_sent(wire)
        elif board.raised is not None:
            (ports, time), self._at_end = board.raised, True
            rule = ports.device.rules[count_activations(ports) - 1]
        else:
            return None
        self._place += len(rule.sends)
        self._steps += 1
        board.told = len(board.log)
        texts = [symbol.text for port in rule.ports if (symbol := getattr(ports, port).symbol) is not None]
        letters = "".join(texts)
        symbols = letters if len(letters) == len(texts) else tuple(texts)
        return Activation(self._steps, board.tick(time), ports.name, rule, symbols)

    def skip_to_end(self) -> None:
        self._at_end = True


def _rule_that_sent(wire: Wire) -> Rule:
    """A wire is sent on once, so it tells the rule, and a reader need remember nothing of the automata."""
    ports = wire.source
    rules: Sequence[Rule] = ports.device.rules
    for rule in rules:
        for port in rule.sends:
            if getattr(ports, port) is wire:
                return rule
    raise AssertionError(f"{ports.name} has no rule for what it sent")


def count_activations(ports: Ports) -> int:
    """An automaton has activated once for each rule by which it has sent, and once if it has raised."""
    raised = ports.board.raised
    count = int(raised is not None and raised[0] is ports)
    for rule in ports.device.rules:
        if rule.sends and getattr(ports, rule.ports[-1]).symbol is not None:
            count += 1
    return count
