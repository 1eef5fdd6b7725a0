"""An activation: one automaton following one rule, once."""

from collections.abc import Sequence
from typing import NamedTuple

from automata.model.alphabets.appendix import RULES
from automata.model.alphabets.rules import Rule
from circuits.support.text.names import label


class Activation(NamedTuple):
    """One step of a run, in which one automaton follows one rule.

    Symbols are strings such as "0", "1" and "?". `consumed`, `recalled` and `sent` give them by port.

    Attributes:
        step: Its place in the run, from 1.
        tick: The time at which it happened. Several automata may act in one tick.
        automaton: The automaton's name in the graph.
        rule: The name of the rule, or for a device of your own the name of its function.
        symbols: The values of `consumed`, `recalled` and `sent`, in that order. It is one string if each is
            one letter.

    Examples:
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

    step: int
    tick: int
    automaton: str
    rule: str
    symbols: Sequence[str]

    @property
    def pass_number(self) -> int:
        """The pass that it belongs to, from 1. Only decoders and receivers take part in later ones."""
        return 1

    @property
    def kind(self) -> str:
        """One of "sender", "encoder", "channel", "decoder" and "receiver"."""
        return rule_of(self).kind

    @property
    def consumed(self) -> dict[str, str]:
        """The symbols that it took off its wires."""
        return dict(zip(rule_of(self).takes, self.symbols, strict=False))

    @property
    def recalled(self) -> dict[str, str]:
        """The symbols that it had kept from earlier activations and used now."""
        rule = rule_of(self)
        return dict(zip(rule.recalls, self.symbols[len(rule.takes) :], strict=False))

    @property
    def sent(self) -> dict[str, str]:
        """The symbols that it sent. A receiver that raises sends none."""
        return rule_of(self).sent(self.symbols)

    @property
    def narration(self) -> str:
        """One line that tells what happened, with the values and the reason."""
        rule = rule_of(self)
        return f"{rule.subject or label(self.automaton)} {rule.tell(*self.symbols)}"


class LaterActivation(Activation):
    """An activation after the first pass. It is the same tuple, with its pass beside it."""

    pass_number = 2


def rule_of(activation: Activation) -> Rule:
    rule = activation.rule
    return rule if isinstance(rule, Rule) else RULES[rule]


def situation(activation: Activation) -> tuple[int, Sequence[str]]:
    """Equal for those activations of a run that differ only in who and when. Names of rules may coincide."""
    return id(activation.rule), activation.symbols
