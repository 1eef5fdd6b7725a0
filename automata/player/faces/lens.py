"""How the symbols of one recorded run are read, and what its receivers share."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from automata.engine.activation import Activation, rule_of
from automata.records.record import Record, WireHistory


class Lens:
    """A symbol goes by a *name*, which is its text unless that is too much to show."""

    def __init__(self, record: Record) -> None:
        self.record = record

    def on_wire(self, wire: WireHistory) -> str:
        """The name of what this wire carries."""
        return wire.symbol or ""

    def names(self, activation: Activation) -> Sequence[str]:
        """The names by which the page knows the symbols of an activation."""
        return activation.symbols

    def kept(self, activation: Activation) -> dict[str, str]:
        """The names of what its automaton holds after it, by the paper's letters."""
        rule = rule_of(activation)
        return dict(zip(rule.takes.values(), self.names(activation), strict=False)) if rule.keeps else {}

    def remembered(self, activation: Activation) -> tuple[str, str] | None:
        """The letter and the name of what it puts by for its automaton's next pass, if anything."""
        return None

    def symbols(self) -> Iterator[str]:
        """All that may need a look."""
        return (name for activation in self.record.activations for name in self.names(activation))

    def reading(self, step: int) -> Callable[[str], str]:
        """A function from a symbol's name to the text that a picture of this step shows for it."""
        return str

    def caption(self, step: int) -> list[str]:
        """What the receivers share at this step, for a picture."""
        return []

    def panel(self, nodes: Mapping[str, int]) -> dict[str, Any] | None:
        """The same at every step, for static/decoder. `nodes` numbers the automata."""
        return None
