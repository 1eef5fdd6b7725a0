"""How belief propagation is shown: beliefs on the reply wires, and a panel of what each pass decided."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

from automata.decoders.sc.face.erasure import ErasureFace
from automata.decoders.sc.face.noise import FlipFace, NoiseFace, ValueFace
from automata.engine.activation import Activation
from automata.player.faces.face import Decision, Face, utilized_receivers
from automata.player.faces.lens import Lens
from automata.records.record import Record
from circuits.drawing.snapshot import Edge
from circuits.support.text.words import abridge_apart


def _decided(record: Record) -> list[str]:
    """The K decisions of each pass, with `?` for a tie."""
    details = record.result.details
    if "heard" not in details:
        return list(details["decisions"])
    return [
        "".join("?" if ratio == 0 else bit for bit, ratio in zip(bits, heard, strict=True))
        for bits, heard in zip(details["decisions"], details["heard"], strict=True)
    ]


class BeliefLens(Lens):
    def remembered(self, activation: Activation) -> tuple[str, str] | None:
        symbol = activation.consumed.get("lower_reply")
        return None if symbol is None else ("v̂", symbol)

    def panel(self, nodes: Mapping[str, int]) -> dict[str, Any] | None:
        decided = _decided(self.record)
        if len(decided) < self.record.result.passes:  # a user's device has stopped the run
            return None
        return {
            "kind": "beliefs",
            "title": "Passes",
            "hint": "what each one decided",
            "notes": [self._note(word) for word in decided],
            "ending": self._ending(),
        }

    def _note(self, word: str) -> str:
        block = self.record.block
        wrong = sum(got not in (sent, "?") for got, sent in zip(word, block.sent_bits, strict=True))
        blank = word.count("?")
        faults = {"wrong": wrong, "missing" if block.medium.erases else "tied": blank}
        told = ", ".join(f"{number} {fault}" for fault, number in faults.items() if number)
        return told or ("all known" if block.medium.erases else "all right")

    def _ending(self) -> str:
        """Why no further pass was made."""
        block, result = self.record.block, self.record.result
        last = result.details["decisions"][-1]
        if block.crc and "?" not in last and block.crc.passes(last):
            return f"Pass {result.passes} satisfies the CRC, so it is the last."
        if result.details["has_settled"]:
            return f"Pass {result.passes} changed no wire, so no further pass would."
        return f"It stops at its limit of {result.passes} pass{'es' * (result.passes > 1)}."


class BeliefFace(Face):
    """The player's look for SCAN. It is mixed in before the channel's face, which handles clicks."""

    lens: ClassVar[type[Lens]] = BeliefLens
    words: ClassVar[Mapping[str, str]] = {
        "feedback": "a belief",
        "decoder": "Each row has what the utilized receivers made of their bits in one pass. Red bits are "
        "not those sent, and a blue mark is on each that differs from the pass before. Click a row to go to "
        "the end of its pass. In the circuit, the purple value in a decoder is the v̂ that it remembers.",
    }

    @property
    def summary(self) -> str:
        return f"{super().summary}, {self.block.scheme.label}"

    def decisions(self, record: Record, step: int | None = None) -> Iterator[Decision]:
        decided, sent = _decided(record), self.block.sent_bits
        for name, bit in utilized_receivers(record):
            for activation, word in zip(record.history(name), decided, strict=False):
                yield Decision(name, activation.step, word[bit], word[bit] != sent[bit])

    def wrong_feedback(self, record: Record, pass_number: int = 1) -> set[Edge]:
        """A reply is a belief, and no decision is fed back."""
        return set()

    def as_json(self) -> dict[str, Any]:
        shown = super().as_json()
        return shown | {"help": {**shown["help"], **self.words}}


class ErasureBeliefFace(BeliefFace, ErasureFace):
    words: ClassVar = {
        **BeliefFace.words,
        "failure": "A message bit is still ? after the last pass. Any shaded wires are a stopping set: they "
        "are all ?, and no device can fill in one of them from the rest. + marks a repair.",
    }


class NoisyBeliefFace(BeliefFace, NoiseFace):
    words: ClassVar = {
        **BeliefFace.words,
        "signs": "y ⊞ z has the product of the signs, and the smaller size, or by the exact rule a little "
        "less. A frozen receiver replies +∞, a sure 0, and a utilized one replies ±0.",
        "failure": "In the last pass a message bit is decided wrongly, marked ×, or is a tie.",
    }

    def outcome(self, record: Record) -> str:
        sent, decoded = abridge_apart([self.block.message, record.result.decoded], 33)
        if sent == decoded:
            return f"The last pass gives {decoded}, but a tie or a wrong bit of the CRC loses the block."
        return f"The last pass gives {decoded}, but {sent} was sent."


class FlipBeliefFace(NoisyBeliefFace, FlipFace):
    pass


class ValueBeliefFace(NoisyBeliefFace, ValueFace):
    pass


FACES = {"erased": ErasureBeliefFace, "flipped": FlipBeliefFace, "llr": ValueBeliefFace}
