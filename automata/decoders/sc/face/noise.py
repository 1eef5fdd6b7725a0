"""The face of log-likelihood ratios. The sign is hollow or solid, as 0 and 1 are, and the size is a width."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from automata.decoders.sc.face import fixed as in_fixed
from automata.decoders.sc.ratios import Ratios
from automata.diagnosis.explanation import Explanation
from automata.diagnosis.sent import of_mother
from automata.model.blocks.block import Block, sent_misled
from automata.model.blocks.ratios import read_ratios
from automata.model.fixed import Format
from automata.model.soft import is_soft, shown
from automata.player.faces.face import Click, Decision, Face, Share, utilized_receivers
from automata.player.faces.lens import Lens
from automata.records.record import Record
from circuits import Code, InputError
from circuits.channels.laws import Normal
from circuits.drawing.looks import BIT_LOOKS, Look
from circuits.drawing.snapshot import Edge
from circuits.support.errors import quote
from circuits.support.orders import channel_numbers, renamed

_THINNEST, _THICKEST, _HALFWAY = 0.06, 0.36, 6  # widths in rows, and the size of L that lies between them
_FEEDBACK = ("reply", "upper_back", "lower_back")


def brief(ratio: float) -> str:
    """Short enough for a wire. Only a tie reads 0.

    >>> [brief(each) for each in (2.09, -12.6, 0.04, -0.0002, 0, 4e4)]
    ['+2.1', '−13', '+.04', '−2e-4', '±0', '+4e4']
    """
    size = abs(ratio)
    if size in (0, math.inf):
        return shown(ratio)
    if size < 0.005 or size >= 999.5:
        digits, _, power = f"{size:.0e}".partition("e")
        digits += f"e{int(power)}"
    else:
        digits = f"{size:.2f}"[1:] if size < 0.095 else f"{size:.1f}" if size < 9.95 else f"{size:.0f}"
    return shown(ratio)[0] + digits.removesuffix(".0")


def ratio_look(symbol: str) -> Look:
    if not is_soft(symbol):
        return BIT_LOOKS[symbol]
    if (ratio := float(symbol)) == 0:
        return BIT_LOOKS["?"]._replace(text=brief(0))
    width = round(_THICKEST - (_THICKEST - _THINNEST) * _HALFWAY / (_HALFWAY + abs(ratio)), 2)
    return Look(brief(ratio), "one" if ratio < 0 else "zero", width, solid=ratio < 0, hollow=ratio > 0)


def whole_look(name: str, fixed: Format) -> Look:
    """The look of a wire that carries a fixed-point symbol.

    It is as wide as for the ratio that the symbol stands for, or wider in a narrow format.
    """
    symbol = in_fixed.unmarked(name)
    if not is_soft(symbol):
        return BIT_LOOKS[symbol]
    halfway = min(_HALFWAY * 2**fixed.fraction, fixed.most_inner / 2)
    look = ratio_look(f"{float(symbol) * _HALFWAY / halfway:+}")
    return look._replace(text=shown(name), colour=look.colour if symbol == name else in_fixed.COLOUR)


def wrong_feedback(record: Record, pass_number: int) -> set[Edge]:
    """Right feedback is what the mirror image of its wire carried to the channels."""

    def mirrored(name: str) -> str:
        return name.replace("decoder", "encoder").replace("receiver", "sender")

    return {
        (source, target)
        for source, target, edge in record.circuit.graph.edges(data=True)
        if edge["source_port"] in _FEEDBACK
        and record.wire(source, target, pass_number).symbol
        not in (None, record.wire(mirrored(source), mirrored(target)).symbol)
    }


class NoiseFace(Face):
    """What the noisy channels share."""

    key: tuple[tuple[str, str], ...] = (
        ("+6", "probably 0: a hollow wire"),
        ("-6", "probably 1: solid; wider is surer"),
        ("+0", "a tie: a dashed wire"),
    )
    help: ClassVar = {
        "wires": "After the channels a wire carries L = ln(P(0)/P(1)). A hollow wire says 0, a solid one "
        "says 1, and the wider it is, the surer. ±0 is a tie.",
        "channels": "The channels. A red, dashed one delivers an L that points to the wrong bit.",
        "signs": "Bits have 1 + 1 = 0. y ⊞ z has the product of the signs, and the smaller size, or by the "
        "exact rule a little less. (−1)^û·y is y, turned round if û is 1.",
        "failure": "A message bit is decided wrongly, marked ×, or is a tie. Its L came along the pink wires "
        "from the thick red channels, each with its share, and + marks a repair. Orange wires take wrong "
        "feedback back.",
        "z": "Z, the red bar, is a channel's Bhattacharyya parameter: 0 if it is perfect, 1 if useless.",
    }
    repair = "Correct the channels marked +"
    lens: ClassVar[type[Lens]] = in_fixed.ClippingLens

    def __init__(self, block: Block) -> None:
        super().__init__(block)
        if fixed := block.scheme.fixed:
            self.key = in_fixed.key(fixed)

    def look(self, symbol: str) -> Look:
        fixed = self.block.scheme.fixed
        return whole_look(symbol, fixed) if fixed else ratio_look(symbol)

    def as_json(self) -> dict[str, Any]:
        found = super().as_json()
        if fixed := self.block.scheme.fixed:
            found["help"]["fixed"] = in_fixed.help_words(fixed)
            found["arrivals"] = in_fixed.arrivals(self.block.ratios, fixed)
        return found

    @property
    def summary(self) -> str:
        channel = self.block.medium.setting.partition(" (")[0]
        fixed = self.block.scheme.fixed
        return channel + ", exact" * self.block.exact + (f", fixed {fixed}" if fixed else "")

    @property
    def listed(self) -> tuple[int, ...]:
        return sent_misled(self.block)

    def harmed(self, record: Record) -> list[int]:
        pairs = enumerate(zip(*self.channel_words(record), strict=True))
        wrong = [number for number, (bit, says) in pairs if says not in (bit, "?")]
        if (fixed := self.block.scheme.fixed) and not self.block.changes:  # one that rounds to 0 is a tie
            wholes = fixed.quantized(self.block.ratios)
            return [number for number in wrong if wholes[number]]
        return wrong

    def decisions(self, record: Record, step: int | None = None) -> Iterator[Decision]:
        sent = self.block.sent_bits
        for name, bit in utilized_receivers(record):
            first = record.history(name)[0]
            is_tie = Ratios.is_blank(first.consumed.get("input", ""))
            # One that raises sends no reply: it has decided the other bit.
            decided = first.sent.get("reply") or "10"[int(sent[bit])]
            yield Decision(name, first.step, "?" if is_tie else decided, is_tie or decided != sent[bit])

    def wrong_feedback(self, record: Record, pass_number: int = 1) -> set[Edge]:
        return wrong_feedback(record, pass_number)

    def shares(self, why: Explanation) -> dict[int, Share]:
        sent, text = self.block.transmission, shown if self.block.scheme.fixed else brief
        return {
            each.channel: Share(each.share, text(each.share))
            for each in of_mother(why).shares
            if sent is None or sent.matching.copies[each.channel] or each.share  # an unsent one mostly adds 0
        }

    def remarks(self, record: Record, why: Explanation) -> dict[str, str]:
        remarks = {} if why.heard is None else {"sum": f"The shares add up to L = {shown(why.heard)}"}
        if self.wrong_feedback(record):
            remarks["spread"] = "Orange wires carry wrong feedback, which turns y round at the next rule 2."
        return remarks

    def outcome(self, record: Record) -> str:
        if not self.block.keep_going:
            return super().outcome(record)
        return f"The run is over: {Ratios.damage(record.result)}."


class FlipFace(NoiseFace):
    """A binary symmetric channel, whose block lists the flips."""

    list_key = "flip"

    @property
    def click(self) -> Click:
        return Click("Flip", [("flip it", "turn")], [("undo its flip", "turn")])

    def with_listed(self, channels: Iterable[int]) -> Block:
        if self.block.transmission:
            return self._like(self.block.code, message=self.block.message, flipped=tuple(channels))
        return replace(self.block, flipped=tuple(channels), seed=None)

    def with_code(self, code: Code, message: str) -> Block:
        block = self.block
        if block.transmission:
            return self._like(code, message=message, flipped=self.listed)
        rows = (row for row in renamed(block.flipped, block.code.length, block.order) if row < code.length)
        flipped = renamed(rows, code.length, block.order)
        return replace(block, code=code, message=message, flipped=flipped, seed=None)


class ValueFace(NoiseFace):
    """Gaussian noise, or ratios from anywhere, whose block has each channel's value."""

    @property
    def _ratios(self) -> tuple[float, ...]:
        """The block's ratios, one for each bit that is sent."""
        sent = self.block.transmission
        return sent.llr if sent and sent.llr else self.block.ratios

    @property
    def click(self) -> Click:
        choices = [("Turn its sign", "turn"), ("Make it a tie", "zero")]
        values = [shown(ratio).replace("±", "") for ratio in self._ratios]
        return Click("Change", choices, choices, values, "L")

    def toggled(self, channel: int) -> Block:
        return self._with(channel, -self._ratios[channel])

    def with_value(self, channel: int, text: str) -> Block:
        try:
            (ratio,) = read_ratios(text, 1)
        except InputError:
            raise InputError(
                f"a channel's L is one number, such as -1.5, 0 or inf; got {quote(text)}"
            ) from None
        return self._with(channel, ratio)

    def _with(self, channel: int, ratio: float) -> Block:
        block, ratios = self.block, (*self._ratios[:channel], ratio, *self._ratios[channel + 1 :])
        if block.transmission:
            return self._like(block.code, message=block.message, llr=ratios)
        return replace(block, llr=ratios, seed=None, stand_in=False)

    def with_code(self, code: Code, message: str) -> Block:
        """The block with another code and message. Each row keeps its noise, and a new row has none."""
        old = self.block
        if sent := old.transmission:
            toward = _signed(self._ratios, sent.matching.word(old.codeword))
            word = sent.matching.word(self._like(code, message=message, llr=toward).codeword)
            return self._like(code, message=message, llr=_signed(toward, word))
        toward = _signed(old.ratios, old.codeword)
        clean = law.mean if isinstance(law := old.medium.law, Normal) else max(map(abs, toward))
        rows = [toward[number] for number in channel_numbers(old.code.length, old.order)]
        rows += [clean] * (code.length - len(rows))
        noise = tuple(rows[row] for row in channel_numbers(code.length, old.order))
        block = replace(old, code=code, message=message, llr=noise, seed=None, stand_in=False)
        return replace(block, llr=_signed(noise, block.codeword))


def _signed(ratios: Sequence[float], word: str) -> tuple[float, ...]:
    return tuple(-ratio if bit == "1" else ratio for ratio, bit in zip(ratios, word, strict=True))
