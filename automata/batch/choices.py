"""How blocks are decoded, and what is counted in them."""

from dataclasses import dataclass

from automata.model.decoding.base import Scheme
from automata.model.decoding.own import OwnDecoder


@dataclass(frozen=True)
class Decoding:
    """A decoder, and the choices of a sweep that belong to neither the code nor the channel.

    >>> from automata import SCL
    >>> Decoding(SCL(8, "0xE21", adaptive=True)).name
    'list8 crc11 adaptive'
    """

    scheme: Scheme
    systematic: bool = False  #: the message bits, and a CRC, are read off the codeword
    bit_errors: bool = False  #: send random messages through the real decoder, and count the wrong bits
    #: The other decoders of the same sweep. All then get the same messages and the same noise.
    rivals: tuple[Scheme, ...] = ()

    @property
    def name(self) -> str:
        """The decoder in a few words, as a sweep's file gives it. No two decoders have the same."""
        words = self.scheme.words
        if isinstance(self.scheme, OwnDecoder):
            words = [self.scheme.guest.text, f"#{self.scheme.guest.digest}", *words[1:]]
        return " ".join(words + ["systematic"] * self.systematic)
