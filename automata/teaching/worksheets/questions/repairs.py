"""The smallest repairs of a lost bit, traced back along the wires as someone has filled them in."""

from typing import NamedTuple

from automata.teaching.worksheets.questions.steps import Values
from automata.teaching.worksheets.questions.wires import Half


class Repairs(NamedTuple):
    """Every smallest set of channels that would clear a wire, as a formula of `and` and `or`."""

    size: int
    joint: str = "and"
    parts: tuple["Repairs", ...] = ()
    channel: int | None = None

    @classmethod
    def of(cls, wires: Half, values: Values, wire: str) -> "Repairs":
        """The repairs of the wire with this id. An upper output needs both inputs, and a lower one either."""
        if values[wire] != "?":
            return cls(0)
        _, automaton, port = wire.split(".")
        if automaton.startswith("channel:"):
            return cls(1, channel=int(automaton.removeprefix("channel:")))
        parts = [cls.of(wires, values, wires.into(automaton, pin)) for pin in ("upper_in", "lower_in")]
        if port == "upper_out":
            joint, size = "and", sum(part.size for part in parts)
        else:
            joint, size = "or", min(part.size for part in parts)
        kept = tuple(part for part in parts if part.size and (joint == "and" or part.size == size))
        return kept[0] if len(kept) == 1 else cls(size, joint, kept)

    @property
    def first(self) -> frozenset[int]:
        """One set of channels whose delivery repairs the wire."""
        if self.channel is not None:
            return frozenset({self.channel})
        needed = self.parts if self.joint == "and" else self.parts[:1]
        return frozenset(channel for part in needed for channel in part.first)

    def include(self, channels: frozenset[int]) -> bool:
        """Whether these channels are one of the sets."""
        return len(channels) == self.size and self._met_by(channels)

    def _met_by(self, channels: frozenset[int]) -> bool:
        if self.channel is not None or not self.parts:
            return not self.size or self.channel in channels
        return (all if self.joint == "and" else any)(part._met_by(channels) for part in self.parts)

    def __str__(self) -> str:
        """The formula, such as `(0 or 1) and 2`."""
        if not self.parts:
            return "none" if self.channel is None else str(self.channel)
        texts = (f"({part})" if part.parts and part.joint != self.joint else str(part) for part in self.parts)
        return f" {self.joint} ".join(texts)
