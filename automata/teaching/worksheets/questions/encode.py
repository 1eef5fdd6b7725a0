"""Encoding a message, wire by wire."""

from functools import cached_property
from random import Random
from typing import TYPE_CHECKING, Self

from automata.teaching.tasks.task import counted
from automata.teaching.worksheets.blanks import Filled, ask
from automata.teaching.worksheets.pictures import ENCODERS
from automata.teaching.worksheets.questions.base import Blank, sheet_code
from automata.teaching.worksheets.questions.reading import written
from automata.teaching.worksheets.questions.steps import Step, Values, Worked, says
from automata.teaching.worksheets.questions.wires import Half, half
from circuits.support.orders import read_order

if TYPE_CHECKING:
    from automata.teaching.worksheets.dealing import Hand


_COUNTING = {
    "paper": "Bits and channels count from 0 at the top.",
    "natural": "Bits count from 0 at the top. Words go by the channels' numbers, in natural order.",
}


def about(wires: Half) -> str:
    """The sentences that introduce a code."""
    size = f"N = {counted(wires.code.length, 'channel')} and K = {counted(wires.code.bits, 'message bit')}"
    return f"This code has {size}. {_COUNTING[wires.order]}"


class Encode(Worked):
    """The question of encoding a message. Its givens are `code`, `order` and `message`."""

    name, title, POINTS = "encode", "Encode", 4

    @classmethod
    def draw(cls, random: Random, hand: "Hand", points: float | None = None) -> Self:
        block = hand.to_encode
        return cls({"code": str(block.code), "order": block.order, "message": block.message}, points)

    @cached_property
    def _wires(self) -> Half:
        return half(sheet_code(self.givens["code"]), read_order(self.givens["order"]), ENCODERS)

    @property
    def known(self) -> Values:
        senders = (self._wires.sent(sender, "output") for sender in self._wires.ends)
        return dict(zip(senders, self.givens["message"], strict=True))

    @cached_property
    def steps(self) -> list[Step]:
        wires = self._wires
        channels = [wires.into(f"channel:{number}", "input") for number in range(wires.code.length)]
        codeword = Step(
            Blank("encode.codeword", "the codeword", "word", len(channels), ("0", "1")),
            lambda values: "".join(values[each] for each in channels),
            says("reading off the codeword", "The codeword is what enters the channels, from channel 0 on."),
        )
        return [*wires.steps, codeword]

    @property
    def answer(self) -> str:
        return written(self.values["encode.codeword"])

    def body(self, filled: Filled | None) -> str:
        return f"""<p>{about(self._wires)} A frozen sender, F, sends 0, and each other sender sends its bit of
the message. An <b>encoder</b> takes u on its upper wire and v on its lower. It sends u + v, modulo 2, on the
upper and v on the lower.</p>
<p>Encode the message <b>{written(self.givens["message"])}</b>. Write each wire's symbol in its square.</p>
{self._wires.picture(self.known, filled)}
{ask("The codeword, from channel 0:", self.by_id["encode.codeword"], filled)}"""
