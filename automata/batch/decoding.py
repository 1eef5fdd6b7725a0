"""How the blocks of a noisy channel are decoded, and what is counted in them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Decoding:
    """The choices of a sweep that belong to neither the code nor the channel."""

    exact: bool = False  #: the exact rule 1, where the default is min-sum
    bit_errors: bool = False  #: send random messages through the real decoder, and count the wrong bits
