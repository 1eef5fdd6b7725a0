"""How a device is declared: its generator, and each rule's ports, formulas and words."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields
from functools import cached_property
from typing import Any, NamedTuple, Self

from automata.model.ports import Automaton, Ports
from automata.model.soft import is_soft, shown

#: The words by which the narration says where each output port sends.
WHERE = {
    "output": "onward",
    "reply": "back",
    "upper_out": "above",
    "lower_out": "below",
    "upper_back": "back above",
    "lower_back": "back below",
}


class Output(NamedTuple):
    where: str
    working: str  # the formula, then the same with values; empty where the rule fixes the symbol
    symbol: str


@dataclass(eq=False, repr=False)
class Rule(str):
    """A rule's name, with its ports and its narration. It reports recorded symbols, and computes none.

    A rule's *symbols* are the texts of what it took, recalled and sent, in that order.

    >>> from automata.model.alphabets.appendix import RULE_2
    >>> RULE_2 == "decoder rule 2", RULE_2.givens("0?11")
    (True, [('û', '0'), ('y', '?'), ('z', '1')])
    >>> RULE_2.outputs("0?11")
    [Output(where='below', working='(y − û) ∨ z = (? − 0) ∨ 1', symbol='1')]
    """

    name: str
    kind: str
    _: KW_ONLY
    takes: Mapping[str, str] = field(default_factory=dict)  # each port's letter in the paper
    recalls: Mapping[str, str] = field(default_factory=dict)  # likewise, for ports that it took earlier
    sends: Mapping[str, str]  # each port's formula, with the letters in braces; empty if it has none
    at_first: str = "?"  # what it recalls of a port at which nothing has arrived in any pass
    keeps: bool = False  # whether the automaton holds on to what it took
    caption: str = ""  # a label for its only output, shown in place of where that goes
    subject: str = ""  # the subject of its sentence, if that is not the automaton's own label
    tell: Callable[..., str]  # from the symbols to a sentence without its subject
    #: The same for a vertex's automata together: {0}, {1}, … are their symbols side by side, {pairs} the last
    #: two of those woven together, and {vertex} its name.
    together: str
    upshot: Callable[..., str] | None = None  # ends that sentence, given a list of symbols for each port
    if_clipped: Rule | None = (
        None  # the rule that is told in its place when the sum that it sends was clipped
    )
    is_clipped: bool = False  # whether this rule is the `if_clipped` of another

    def __new__(cls, name: str, *_: Any, **__: Any) -> Self:
        return super().__new__(cls, name)

    def but(self, **changes: Any) -> Rule:
        """The same rule with other words, as another kind of symbol needs."""
        return Rule(**{each.name: getattr(self, each.name) for each in fields(self)} | changes)

    def clipping(self, tell: Callable[..., str]) -> Rule:
        """The same rule, with the words for a sum that fixed point has clipped."""
        return self.but(if_clipped=self.but(tell=tell, is_clipped=True, if_clipped=None))

    @cached_property
    def ports(self) -> tuple[str, ...]:
        return (*self.takes, *self.recalls, *self.sends)

    @cached_property
    def reads(self) -> tuple[str, ...]:
        return (*self.takes, *self.recalls)

    @cached_property
    def shape(self) -> tuple[object, ...]:
        """The ports and their counts, which tell this rule from another of the same name."""
        return self.ports, len(self.takes), len(self.sends)

    def sent(self, symbols: Sequence[str]) -> dict[str, str]:
        return dict(zip(self.sends, symbols[len(self.takes) + len(self.recalls) :], strict=False))

    def givens(self, symbols: Sequence[str]) -> list[tuple[str, str]]:
        """Pair the paper's letter for each input with its symbol, formatted for display."""
        return list(zip([*self.takes.values(), *self.recalls.values()], map(shown, symbols), strict=False))

    def outputs(self, symbols: Sequence[str]) -> list[Output]:
        pairs, found = zip(self.givens(symbols), symbols, strict=False), []
        givens = {
            letter: f"({text})" if is_soft(symbol) or " " in symbol else text
            for (letter, text), symbol in pairs
        }
        for port, symbol in self.sent(symbols).items():
            formula = self.sends[port]
            working = formula.replace("{", "").replace("}", "")
            if " " in formula:
                working += f" = {formula.format_map(givens)}"
            found.append(Output(self.caption or WHERE[port], working, shown(symbol)))
        return found


@dataclass(frozen=True, eq=False)
class Device:
    """One kind of automaton. `start` takes the run's alphabet and the ports, and gives the generator."""

    start: Callable[[Any, Ports], Automaton]
    rules: tuple[Rule, ...]  # in the order in which it follows them
    rests: tuple[str, ...] = ()  # ports whose symbol it never takes

    @cached_property
    def inputs(self) -> dict[str, str]:
        """The ports that it takes from, in order, with their letters."""
        return {port: letter for rule in self.rules for port, letter in rule.takes.items()}

    @cached_property
    def starts_at(self) -> str | None:
        """The last port that the first rule reads. The automaton can do nothing until a symbol is there."""
        return next(reversed(list(self.rules[0].takes)), None)

    @cached_property
    def waits_at(self) -> tuple[str, ...]:
        """The input ports other than `starts_at`, at which the process may have to wait."""
        return tuple(port for port in self.inputs if port != self.starts_at)

    @cached_property
    def arrivals(self) -> tuple[str, ...]:
        """All the ports at which a symbol arrives."""
        return (*self.inputs, *self.rests)

    @cached_property
    def sending(self) -> dict[str, tuple[int, bool]]:
        """For each output, which rule sends there, and whether that is the last thing that the rule does."""
        return {port: (k, port == rule.ports[-1]) for k, rule in enumerate(self.rules) for port in rule.sends}

    @cached_property
    def outputs(self) -> tuple[str, ...]:
        return tuple(port for rule in self.rules for port in rule.sends)

    @cached_property
    def ports(self) -> tuple[str, ...]:
        return (*self.inputs, *self.outputs, *self.rests)
