"""The options that choose a decoder."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, ClassVar

from automata.choosing.codes import CodeOptions, Limit, TreeOptions
from automata.choosing.options import Option
from automata.model.decoder_choice import DecoderChoice
from circuits import Code
from circuits.circuit import require_automata_length
from circuits.support import limits

PANEL = "The decoder"


@dataclass(frozen=True)
class DecoderOptions(TreeOptions):
    """A code and its decoder. With no option that is successive cancellation."""

    decoder: Annotated[
        str | None, Option("NAME", "sc (default), or ml: the best one, on erasures.", PANEL)
    ] = None
    list: Annotated[
        int | None, Option("L", "Keep this many paths: up to 256, or 128 in sweep and decode.", PANEL)
    ] = None
    crc: Annotated[
        str | None, Option("CRC", "End the K bits with crc6, crc11, crc16, … or 0xE21.", PANEL)
    ] = None

    _MOST_PATHS: ClassVar[int] = limits.LIST_SIZE

    def chosen_decoder(self, noisy: bool = False, most: int | None = None) -> DecoderChoice:
        return DecoderChoice.of(
            "sc" if self.decoder is None else self.decoder,
            self.list,
            self.crc,
            noisy=noisy,
            most=most or self._MOST_PATHS,
            spell=lambda name: self.spell(name.removesuffix("_size")),
        )

    def message_rate(self, bits: int, length: int) -> Fraction:
        return Fraction(self.chosen_decoder().message_bits(bits), length)


@dataclass(frozen=True)
class RunOptions(DecoderOptions, CodeOptions):
    """A code, one channel, and a decoder that the automata will run."""

    _MOST_PATHS: ClassVar[int] = limits.AUTOMATA_LIST_SIZE

    @property
    def is_noisy(self) -> bool:
        return self.channel_option != "erasure"

    def runnable_code(self, limit: Limit = require_automata_length) -> Code:
        choice = self.chosen_decoder(self.is_noisy)

        def both(length: int) -> None:
            limit(length)
            choice.require_automata_length(length)

        code = self.chosen_code(both)
        choice.message_bits(code.bits)
        return code
