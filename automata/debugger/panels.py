"""What a decoder keeps beside its wires: a few rows under the picture, and the commands that go with them."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from automata.model.decoding.registry import part_of
from automata.records.record import Record, WireHistory

WIDTH = 79


class Panel:
    """The base of the panels. It shows nothing, which suits a decoder that keeps nothing."""

    help = ""  #: its lines among the commands
    legend = ""

    def __init__(self, record: Record) -> None:
        self.record = record
        #: Each takes the rest of its line and the step. One that gives None wants the screen drawn again.
        self.commands: dict[str, Callable[[str, int], str | None]] = {}

    def rows(self, step: int) -> list[str]:
        return []

    def reader(self, step: int) -> Callable[[WireHistory], str]:
        """A function that gives the symbol to show on a wire at this step, or "" before one is sent."""
        return lambda wire: wire.carried(step) or ""

    def _steps(self, automata: Sequence[str]) -> list[int]:
        """The step at which each of these receivers last acts."""
        return [self.record.history(name)[-1].step for name in automata]


def panel_of(record: Record) -> Panel:
    """The `PANEL` of the decoder's folder, if it has one."""
    part = part_of(record.block.scheme, "panel")
    panel: Panel = (part.PANEL if part else Panel)(record)
    return panel
