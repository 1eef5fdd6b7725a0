"""A user's decoder is shown as successive cancellation is, under its own name and without that one's sums."""

from collections.abc import Iterator
from typing import Any

from automata.decoders.own.alphabet import OwnErasures, OwnRatios
from automata.decoders.sc.face import FACES as PLAIN
from automata.player.faces.face import Decision, Face
from automata.records.record import Record


class _Own(Face):
    @property
    def summary(self) -> str:
        return f"{super().summary}, {self.block.scheme.label}"

    def decisions(self, record: Record, step: int | None = None) -> Iterator[Decision]:
        """What a receiver replies counts, whatever it heard."""
        for each in super().decisions(record, step):
            last = record.history(each.receiver)[-1]
            if (reply := last.sent.get("reply")) is None or (each.symbol == "?" and not self._erases):
                yield each
            else:
                sent = self.block.sent_bits[record.circuit.graph.nodes[each.receiver]["bit"]]
                yield Decision(each.receiver, last.step, reply, reply != sent)

    @property
    def _erases(self) -> bool:
        return self.block.medium.erases

    def outcome(self, record: Record) -> str:
        if "?" in record.result.decoded and not self.block.keep_going:
            return super().outcome(record)
        return f"The run is over: {(OwnErasures if self._erases else OwnRatios).damage(record.result)}."

    def as_json(self) -> dict[str, Any]:
        shown = super().as_json()
        signs = f"{self.help['signs']} The decoder {self.block.scheme.label} may follow other rules."
        failure = "A message bit is lost, or is decided wrongly."
        return shown | {"help": {**shown["help"], "signs": signs, "failure": failure}}


FACES = {harm: type(f"Own{face.__name__}", (_Own, face), {}) for harm, face in PLAIN.items()}
