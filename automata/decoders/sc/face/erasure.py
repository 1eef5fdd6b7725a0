"""The face of 0, 1 and `?`."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import ClassVar

from automata.engine.replay import own_devices
from automata.model.blocks.block import Block, as_sent
from automata.player.faces.face import Click, Decision, Face, utilized_receivers
from automata.records.record import Record
from circuits import Code
from circuits.support.orders import renamed
from circuits.support.text.names import Place


class ErasureFace(Face):
    key = (
        ("0", "a zero, on a thin wire"),
        ("1", "a one, on a thick wire"),
        ("?", "erased, on a dashed wire"),
    )
    help: ClassVar = {
        "wires": "Symbols, on thin, thick and dashed wires. A ? is an erased bit.",
        "channels": "The channels. A red, dashed one erases its bit.",
        "signs": "Sums have 1 + 1 = 0, and any sum with ? is ?. The sign ∨ takes whichever side is not ?.",
        "failure": "A message bit is lost. Shaded wires are the chain of ?, thick red channels its cause, "
        "and + marks a repair.",
        "z": "Z, the red bar, is how likely a channel is to erase.",
    }
    repair = "Let the channels marked + deliver"
    list_key = "erase"

    @property
    def summary(self) -> str:
        return self.block.medium.setting if self.block.erasure is None else f"Z = {self.block.erasure:.4g}"

    @property
    def click(self) -> Click:
        return Click("Erase", [("erase it", "erase")], [("let it deliver", "erase")])

    @property
    def listed(self) -> tuple[int, ...]:
        return as_sent(self.block).erased

    def harmed(self, record: Record) -> list[int]:
        """A user's channel need not follow the block. A punctured one is not sent, so it erases nothing."""
        if sent := self.block.transmission:
            arrived = self.channel_words(record)[1]
            return [
                each for each, copies in enumerate(sent.matching.copies) if copies and arrived[each] == "?"
            ]
        own = {Place.of(name).number for name in own_devices(record.result) if name.startswith("channel")}
        erased = {number for number in own if record.result.received[number] == "?"}
        return sorted(erased | set(self.listed) - own)

    def decisions(self, record: Record, step: int | None = None) -> Iterator[Decision]:
        for name, _ in utilized_receivers(record):
            first = record.history(name)[0]
            if symbol := first.consumed.get("input"):
                yield Decision(name, first.step, symbol, symbol == "?")

    def with_listed(self, channels: Iterable[int]) -> Block:
        if self.block.transmission:
            return self._like(self.block.code, message=self.block.message, erased=tuple(channels))
        return replace(self.block, erased=tuple(channels), seed=None, stand_in=False)

    def with_code(self, code: Code, message: str) -> Block:
        if self.block.transmission:
            return self._like(code, message=message, erased=self.listed)
        rows = (row for row in self.block.erased_rows if row < code.length)
        erased = renamed(rows, code.length, self.block.order)
        return replace(self.block, code=code, message=message, erased=erased, seed=None, stand_in=False)
