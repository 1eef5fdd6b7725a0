"""An activation: one automaton following one rule, once."""

from typing import NamedTuple

from automata.model.narration import narrate
from automata.model.rules import RULES


class Activation(NamedTuple):
    """What one automaton did at one tick. Symbols are the strings "0", "1" and "?", by port.

    >>> from automata import Simulation
    >>> from circuits import Circuit, Code
    >>> step = list(Simulation(Circuit(Code("2FU")), message="1", erased=[0]))[7]
    >>> step.tick, step.automaton, step.rule
    (6, 'decoder:W:0', 'decoder rule 2')
    >>> step.consumed, step.recalled, step.sent
    ({'upper_reply': '0'}, {'upper_in': '?', 'lower_in': '1'}, {'lower_out': '1'})
    >>> print(step.narration)
    decoder 0 of W hears û = 0, but y is erased, so it passes z = 1 on as its guess of v
    """

    step: int  #: its place in the run, from 1
    tick: int
    automaton: str  #: the node's name in the graph
    rule: str
    symbols: str  #: the values of `consumed`, `recalled` and `sent`, in that order

    @property
    def kind(self) -> str:
        """One of "sender", "encoder", "channel", "decoder" and "receiver"."""
        return RULES[self.rule].kind

    @property
    def consumed(self) -> dict[str, str]:
        """The symbols that it took off its wires."""
        return dict(zip(RULES[self.rule].consumes, self.symbols, strict=False))

    @property
    def recalled(self) -> dict[str, str]:
        """The symbols that it had kept from earlier activations and used now."""
        rule = RULES[self.rule]
        return dict(zip(rule.recalls, self.symbols[len(rule.consumes) :], strict=False))

    @property
    def sent(self) -> dict[str, str]:
        """The symbols that it sent. A receiver that raises sends none."""
        rule = RULES[self.rule]
        return dict(zip(rule.sends, self.symbols[len(rule.consumes) + len(rule.recalls) :], strict=False))

    @property
    def narration(self) -> str:
        """One line that tells what happened, with the values and the reason."""
        return narrate(self.automaton, self.rule, self.symbols)
