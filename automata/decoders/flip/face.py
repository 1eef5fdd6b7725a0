"""How SC-flip is shown: ratios on the wires, and a panel of the first pass's decisions in order of doubt."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

from automata.decoders.flip.attempts import Attempts
from automata.decoders.sc.face.erasure import ErasureFace
from automata.decoders.sc.face.noise import FlipFace, NoiseFace, ValueFace, ratio_look, wrong_feedback
from automata.diagnosis.explanation import Explanation
from automata.model.soft import shown
from automata.player.faces.face import Decision, Face, utilized_receivers
from automata.player.faces.lens import Lens
from automata.records.record import Record
from circuits.drawing.looks import Look
from circuits.drawing.snapshot import Edge
from circuits.support.text.words import abridge_apart

_HALFWAY = 6  # the |L| whose bar is half full; the small ones matter most


def _attempts(record: Record) -> Attempts:
    attempts: Attempts = record.result.details["attempts"]
    return attempts


class DoubtLens(Lens):
    def panel(self, nodes: Mapping[str, int]) -> dict[str, Any] | None:
        attempts = _attempts(self.record)
        if len(attempts.decisions) < self.record.result.passes:  # a user's device has stopped the run
            return None
        receivers = {bit: nodes[name] for name, bit in utilized_receivers(self.record)}
        # The decoder never tries a sure decision, but the panel lists those too, at the end.
        order = list(dict.fromkeys([*attempts.order, *range(len(attempts.heard))]))
        crc = self.record.block.crc
        order = [
            bit for bit in order if not (crc and bit in crc.implied)
        ]  # a parity-check bit is no decision
        bars = [round(1 - _HALFWAY / (_HALFWAY + abs(ratio)), 2) for ratio in attempts.heard]
        passes = {bit: number for number, bit in enumerate(attempts.tried, 2)}
        error = attempts.first_error(self.record.block.sent_bits)
        return {
            "kind": "doubts",
            "title": "Doubts",
            "hint": "the least sure first",
            "doubts": [
                (receivers[bit], shown(attempts.heard[bit]), bars[bit], passes.get(bit)) for bit in order
            ],
            "firstError": None if error is None else order.index(error),
            "winner": attempts.winner,
            "ending": self._ending(),
        }

    def _ending(self) -> str:
        winner = _attempts(self.record).winner
        if winner is None:
            return "No pass satisfies the CRC, so the decisions of pass 1 stand."
        if self.record.result.block_error:
            return f"Pass {winner} satisfies the CRC, but its bits are not those sent."
        return f"Pass {winner} satisfies the CRC" + (", so nothing is inverted." if winner == 1 else ".")


class DoubtFace(Face):
    """The player's look for SC-Flip. It is mixed in before the channel's face, which handles clicks."""

    lens: ClassVar[type[Lens]] = DoubtLens
    words: ClassVar[Mapping[str, str]] = {
        "wires": NoiseFace.help["wires"],
        "signs": NoiseFace.help["signs"],
        "failure": "The decisions that stand at the end are not those sent. A wrong one is marked ×, and "
        "orange wires take wrong feedback back.",
        "decoder": "The decisions of pass 1, from the smallest |L| upward. While the CRC fails, each further "
        "pass inverts the next of them. Only inverting the first wrong decision can mend the block, but the "
        "decoder does not know which that is. Click a line to go to its decision.",
    }

    @property
    def summary(self) -> str:
        return f"{super().summary}, {self.block.scheme.label}"

    def look(self, symbol: str) -> Look:
        return ratio_look(symbol)

    def decisions(self, record: Record, step: int | None = None) -> Iterator[Decision]:
        """The receivers' decisions. If no pass satisfies the CRC, each ends with its first one again."""
        attempts, sent = _attempts(record), self.block.sent_bits
        for name, bit in utilized_receivers(record):
            made = [(each.step, each.pass_number) for each in record.history(name)]
            made = made[: len(attempts.decisions)]
            if attempts.winner is None and len(made) > 1:
                made.append((len(record), 1))
            for when, number in made:
                decided = attempts.decisions[number - 1][bit]
                yield Decision(name, when, decided, decided != sent[bit])

    def wrong_feedback(self, record: Record, pass_number: int = 1) -> set[Edge]:
        return wrong_feedback(record, pass_number)

    def remarks(self, record: Record, why: Explanation) -> dict[str, str]:
        return {} if why.heard is None else {"sum": f"In pass 1 the shares add up to L = {shown(why.heard)}"}

    def outcome(self, record: Record) -> str:
        sent, decoded = abridge_apart([self.block.message, record.result.decoded], 33)
        if sent == decoded:
            return f"The decoder gives {decoded}, but a bit of its CRC is wrong, so the block counts as lost."
        return f"The decoder gives {decoded}, but {sent} was sent."

    def as_json(self) -> dict[str, Any]:
        shown = super().as_json()
        return shown | {"help": {**shown["help"], **self.words}}


class ErasureDoubtFace(DoubtFace, ErasureFace):
    key = (("+inf", "surely 0: a hollow wire"), ("-inf", "surely 1: solid"), ("+0", "erased: a dashed wire"))


class FlipDoubtFace(DoubtFace, FlipFace):
    pass


class ValueDoubtFace(DoubtFace, ValueFace):
    pass


FACES = {"erased": ErasureDoubtFace, "flipped": FlipDoubtFace, "llr": ValueDoubtFace}
