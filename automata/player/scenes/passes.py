"""What each wire carries in each pass of a run, and which of those symbols are news."""

from collections.abc import Iterator
from typing import Any

from automata.model.soft import is_soft, leaning, shown
from automata.player.faces.face import Face
from automata.player.faces.lens import Lens
from automata.records.record import Record
from circuits.drawing.layout import Layout
from circuits.drawing.snapshot import Edge

#: A symbol, the steps in which it is sent and taken, whether it is wrong feedback, and whether it is news.
#: Marks that are false are left off the end.
Passage = tuple[object, ...]


class Wires:
    """The wires of a recorded run in one of its passes."""

    def __init__(self, lens: Lens, face: Face, number: int) -> None:
        self.lens, self.number = lens, number
        self._wrong = face.wrong_feedback(lens.record, number)

    def passage(self, source: str, target: str) -> Passage | None:
        record = self.lens.record
        if not record.circuit.graph.has_edge(source, target):
            return None
        wire = record.wire(source, target, self.number)
        if wire.symbol is None:
            return None
        is_wrong = (source, target) in self._wrong
        marks = (is_wrong, True) if self._is_news((source, target), wire.symbol) else (True,) * is_wrong
        return shown(self.lens.on_wire(wire)), wire.sent, wire.consumed, *marks

    def _is_news(self, edge: Edge, symbol: str) -> bool:
        if self.number == 1:
            return False
        return _gist(self.lens.record.wire(*edge, self.number - 1).symbol) != _gist(symbol)


def _gist(symbol: str | None) -> str | None:
    """Most ratios move a little in every pass, so only a change of sign counts."""
    return leaning(float(symbol)) if symbol and is_soft(symbol) else symbol


def later_passes(lens: Lens, face: Face, layout: Layout) -> dict[str, Any]:
    """The part of a scene that a run of one pass lacks. static/run/passes.js reads it."""
    steps = list(lens.record.pass_steps)
    if len(steps) == 1:
        return {}
    wires = [list(_again(Wires(lens, face, number), layout)) for number in range(2, len(steps) + 1)]
    return {"passes": {"steps": steps, "wires": wires}}


def _again(wires: Wires, layout: Layout) -> Iterator[tuple[int, Passage | None, Passage | None]]:
    """The tracks from the channels onward, by number. Those before them are used only once."""
    for index, (source, target, _) in enumerate(layout.tracks):
        if layout.nodes[target].place.kind in ("decoder", "receiver"):
            yield index, wires.passage(source, target), wires.passage(target, source)


def pass_heading(record: Record, step: int) -> str:
    """The words that name a step's pass, or none in a run of one pass."""
    return f"pass {record.pass_at(step)}, " if len(record.pass_steps) > 1 else ""
