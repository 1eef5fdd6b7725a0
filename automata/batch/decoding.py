"""How the blocks of a noisy channel are decoded, and what is counted in them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Decoding:
    """The choices of a sweep that belong to neither the code nor the channel."""

    exact: bool = False  #: the exact rule 1, where the default is min-sum
    bit_errors: bool = False  #: send random messages through the real decoder, and count the wrong bits
    systematic: bool = False  #: those bits are read off the codeword. The same blocks fail either way

    @property
    def name(self) -> str:
        """The decoder in a few lower-case words, as a sweep's file and a plot's legend give it."""
        return "sc" + " exact" * self.exact + " systematic" * self.systematic
