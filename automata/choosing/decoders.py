"""The options that choose a decoder. There is one for each knob in the registry of decoders."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, Any, ClassVar

from automata.choosing.codes import CodeOptions, Limit, no_limit
from automata.choosing.lengths import LengthOptions
from automata.choosing.options import DECODER, Option, offering
from automata.model.decoding.base import CRC, Scheme, Use
from automata.model.decoding.chains import with_check
from automata.model.decoding.keywords import keywords_in, scheme_of
from automata.model.decoding.registry import decoder_classes, knobs
from circuits.lengths.fitted import AnyCode, mother_of

_NAMES = ", ".join(f"{' or '.join((each.name, *each.aliases))} ({each.title})" for each in decoder_classes())


def example_of(kind: type[Scheme]) -> str:
    """Options that choose a decoder of this class, with an example for each value that it needs."""
    needed = (f"--{knob.key} {knob.examples[0] if knob.examples else knob.metavar}" for knob in kind.needs())
    room = ["--length 32 --bits 16"] * (CRC in kind.needs())
    return " ".join([*room, f"--decoder {kind.name}", *needed])


def knob_options(*uses: Use) -> dict[str, tuple[type, Option]]:
    """The options of the knobs that are for these uses."""
    chosen = (knob for knob in knobs().values() if knob.use in uses)
    return {knob.key: (knob.type, Option(knob.metavar, knob.help, DECODER)) for knob in chosen}


@dataclass(frozen=True)
@offering(knob_options(Use.NAMING))
class DecoderOptions(LengthOptions):
    """A code and its decoder. With no option that is successive cancellation."""

    decoder: Annotated[str | None, Option("NAME", f"{_NAMES}.", DECODER)] = None

    USE: ClassVar[Use] = Use.DECODING

    @property
    def decoder_keys(self) -> dict[str, Any]:
        """Those of the decoder's options that are given."""
        keys = ("decoder", *(knob.key for knob in knobs().values()))
        return {key: getattr(self, key) for key in keys if hasattr(self, key) and self.given(key)}

    def chosen_decoder(
        self,
        erases: bool | None = None,
        noise: str = "a noisy channel",
        keys: Mapping[str, Any] | None = None,
    ) -> Scheme:
        """The decoder, for a channel that `erases` or does not. `keys` stand in for the options."""
        keys = self.decoder_keys if keys is None else keys
        asked = with_check(self.standard, keys.get("decoder"), keywords_in(keys, self.spell))
        return scheme_of(*asked, erases=erases, use=self.USE, spell=self.spell, noise=noise)

    @property
    def added_bits(self) -> int:
        crc = keywords_in(self.decoder_keys, self.spell).get(CRC.field)
        return crc.length if crc else 0

    def message_rate(self, bits: int, length: int) -> Fraction:
        return Fraction(self.chosen_decoder().message_bits(bits), length)


@dataclass(frozen=True)
class RunOptions(DecoderOptions, CodeOptions):
    """A code, one channel, and a decoder that the automata will run."""

    @property
    def scheme(self) -> Scheme:
        """The decoder, which must take the channel."""
        return self.chosen_decoder(self.given_channel.erases)

    def runnable_any(self, limit: Limit = no_limit) -> AnyCode:
        """The code, within the limits of the automata with this decoder. `limit` is a tighter one."""
        scheme = self.scheme

        def both(length: int) -> None:
            limit(length)
            scheme.require_automata_length(length)

        code = self.chosen_any(both)
        scheme.message_bits(mother_of(code).bits)
        return code


@dataclass(frozen=True)
@offering(knob_options(Use.DECODING))
class DecodingOptions(RunOptions):
    """The options of a run, and also those that matter only once a word is decoded."""
