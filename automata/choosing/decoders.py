"""The options that choose a decoder."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, ClassVar

from automata.choosing.codes import CodeOptions, Limit, TreeOptions, no_limit
from automata.choosing.options import DECODER, Option
from automata.model.decoder_choice import DecoderChoice
from circuits import Code
from circuits.analysis.crc import Crc
from circuits.support import limits


@dataclass(frozen=True)
class DecoderOptions(TreeOptions):
    """A code and its decoder. With no option that is successive cancellation."""

    decoder: Annotated[
        str | None, Option("NAME", "sc (successive cancellation), or ml on erasures.", DECODER)
    ] = None
    list: Annotated[int | None, Option("L", "Decode with a list of this many paths.", DECODER)] = None
    crc: Annotated[str | None, Option("CRC", "End the K bits with crc6, crc11, … or 0xE21.", DECODER)] = None

    _MOST_PATHS: ClassVar[int] = limits.LIST_SIZE

    def chosen_decoder(self, noisy: bool = False, most: int | None = None) -> DecoderChoice:
        return DecoderChoice.of(
            "sc" if self.decoder is None else self.decoder,
            self.list,
            None if self.crc is None else Crc.of(self.crc),  # a command warns of its top bit once, itself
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

    def runnable_code(self, limit: Limit = no_limit) -> Code:
        """The code, within the limits of the automata with this decoder. `limit` is a tighter one."""
        choice = self.chosen_decoder(self.is_noisy)

        def both(length: int) -> None:
            limit(length)
            choice.require_automata_length(length)

        code = self.chosen_code(both)
        choice.message_bits(code.bits)
        return code
