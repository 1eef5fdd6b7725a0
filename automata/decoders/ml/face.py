"""The face of sums such as 1 + a, and the panel of the equations that settle them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, ClassVar

from automata.decoders.ml.equations import Note
from automata.decoders.ml.sums import brief
from automata.decoders.sc.face.erasure import ErasureFace
from automata.engine.activation import Activation
from automata.player.faces.face import Decision, utilized_receivers
from automata.player.faces.lens import Lens
from automata.records.record import Record, WireHistory
from circuits.drawing.looks import BIT_LOOKS, Look
from circuits.support.text.words import abridge, count

_ON_A_WIRE, _IN_A_CAPTION = 5, 4  # letters, and equations


class UnknownsLens(Lens):
    def __init__(self, record: Record) -> None:
        super().__init__(record)
        self.notes = [
            (record.history(note.automaton)[0].step, note)
            for note in record.result.details.get("algebra", ())
        ]

    def on_wire(self, wire: WireHistory) -> str:
        return brief(wire.symbol or "")

    def names(self, activation: Activation) -> Sequence[str]:
        return tuple(map(brief, activation.symbols))

    def caption(self, step: int) -> list[str]:
        notes = [note for when, note in self.notes if when <= step]
        if not notes:
            return []
        known = {name: bit for note in notes for name, bit in note.known}
        named = [note.text for note in notes if note.kind == "named"]
        unknowns = [f"{name} = {known[name]}" if name in known else name for name in named]
        learnt = [f"{brief(note.text)} = 0" for note in notes if note.kind == "equation"]
        return [f"Unknowns: {_last(unknowns, 2 * _IN_A_CAPTION)}. Equations: {_last(learnt, _IN_A_CAPTION)}."]

    def panel(self, nodes: Mapping[str, int]) -> dict[str, Any]:
        return {
            "kind": "equations",
            "title": "Equations",
            "hint": "a lost bit gets a name",
            "notes": [
                (
                    nodes[note.automaton],
                    step,
                    note.kind,
                    brief(note.text),
                    note.solves,
                    _use(note),
                    note.known,
                )
                for step, note in self.notes
            ],
            "ending": self._ending(),
        }

    def _ending(self) -> str:
        result = self.record.result
        decoded = abridge(result.decoded, 33)
        left = sum((note.kind == "named") - (note.solves is not None) for _, note in self.notes)
        if left:
            fit = f"{2**left:,} messages" if left < 20 else f"2^{left} messages"
            return f"{count(left, 'equation')} too few: {fit} fit, and they share {decoded}."
        start = "Solved" if self.notes else "No unknown was needed"
        return f"{start}: the message is {decoded or 'empty'}."


def _use(note: Note) -> str:
    """What an equation is good for."""
    if note.known:
        return _last([f"{name} = {bit}" for name, bit in note.known], _IN_A_CAPTION)
    if note.solves is not None:
        return f"{note.solves} = {brief(note.value or '')}"
    return "nothing new" if note.value is None else "impossible"


def _last(items: list[str], most: int) -> str:
    return ", ".join(["…"] * (len(items) > most) + items[-most:]) or "none yet"


class UnknownsFace(ErasureFace):
    key = (
        ("1", "a bit that is known"),
        ("?", "erased, on a dashed wire"),
        ("1 + a", "a sum with an unknown"),
    )
    help: ClassVar = {
        **ErasureFace.help,
        "wires": "A bit, an erased one, and in orange a sum with unknowns. A long sum is cut short on its "
        "wire, and the rule under the circuit has more of it.",
        "signs": "Sums have 1 + 1 = 0 and a + a = 0, and any sum with ? is ?. The sign ∨ takes a side that "
        "is not ?, the one with fewer unknowns.",
        "failure": "At the end, the equations leave a message bit open. No decoder could do better.",
        "decoder": "A utilized receiver that gets ? names an unknown. A frozen one that gets a sum learns "
        "that the sum is 0, which removes one unknown if it is news. Click a line to go to its step.",
    }
    lens = UnknownsLens

    @property
    def summary(self) -> str:
        return f"{super().summary}, ml"

    def look(self, symbol: str) -> Look:
        """
        >>> [UnknownsFace.look(None, each).text for each in ("1 + a + c", "1 + a + b + c", "b2 + c2 + d2")]
        ['1+a+c', '1+a+…', 'b2+…']
        """
        if symbol in BIT_LOOKS:
            return BIT_LOOKS[symbol]
        text = symbol.replace(" ", "")
        if len(text) > _ON_A_WIRE:
            text = text[: _ON_A_WIRE - 1].rpartition("+")[0] + "+…"
        return Look(text, "unknown", 0.11, solid=True)

    def decisions(self, record: Record, step: int | None = None) -> Iterator[Decision]:
        """A receiver holds its sum until the end, when the equations make a bit of it if they can."""
        result, end = record.result, len(record)
        error = result.block_error
        for name, bit in utilized_receivers(record):
            first = record.history(name)[0]
            reply = brief(first.sent.get("reply", "?"))
            yield Decision(name, first.step, reply, False)
            if not self.block.systematic:
                solved = result.decoded[bit]
                yield Decision(name, end, reply if solved == "?" else solved, solved == "?")
            elif error is None:
                yield Decision(name, end, self.block.sent_bits[bit], False)
            elif name == error.automaton:
                yield Decision(name, end, reply, True)


FACES = {"erased": UnknownsFace}
