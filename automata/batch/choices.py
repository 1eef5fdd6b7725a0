"""How blocks are decoded, and what is counted in them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from automata.batch.layout import require_batch_length
from automata.model.decoder_choice import DecoderChoice
from circuits import InputError
from circuits.analysis.crc import Crc
from circuits.support import limits
from circuits.support.errors import LimitError

_ML_LENGTH = 2**16  # the elimination is cubic in the number of unknowns
_NOISES = "--crossover, --ebn0 or --esn0"


@dataclass(frozen=True)
class Decoding:
    """The choices of a sweep that belong to neither the code nor the channel.

    >>> Decoding.of(noisy=True, list_size=8, crc="0xE21", adaptive=True).name
    'list8 crc11 adaptive'
    """

    exact: bool = False  #: the exact rule 1, where the default is min-sum
    bit_errors: bool = False  #: send random messages through the real decoder, and count the wrong bits
    systematic: bool = False  #: those bits, and a CRC, are read off the codeword
    decoder: str = "sc"
    list_size: int | None = None  #: None for plain successive cancellation; at least 1 with a CRC
    crc: Crc | None = None
    adaptive: bool = False  #: try short lists first, and stop at the first in which a path passes the CRC

    @classmethod
    def of(
        cls,
        *,
        noisy: bool,
        decoder: str = "sc",
        list_size: int | None = None,
        crc: Crc | str | int | None = None,
        **flags: bool,
    ) -> Decoding:
        """Refuse what does not go together, or means nothing on this kind of channel."""
        choice = DecoderChoice.of(decoder, list_size, crc, noisy=noisy, spell=_as_option)
        fields: dict[str, Any] = {name: bool(flag) for name, flag in flags.items()}
        self = cls(**choice._asdict(), **fields)
        if self.exact and not noisy:
            raise InputError(f"--exact is for a noisy channel; add {_NOISES}, or leave it out")
        if self.bit_errors and not (noisy or self.list_size):
            lists = "" if self.decoder == "ml" else f"add {_NOISES}, or "
            raise InputError(f"--bit-errors is for a noisy channel or a list; {lists}leave it out")
        if self.systematic and not self.bit_errors and self.crc is None:
            raise InputError(
                "--systematic changes only the bit error rate on noise, and what a CRC checks; "
                "add --bit-errors or --crc, or leave it out"
            )
        if self.adaptive and (self.crc is None or self.list_size == 1):
            needed = "--crc" if self.list_size and self.crc is None else "a --list of 2 or more"
            needed += " and --crc" * (self.list_size is None)
            raise InputError(
                f"--adaptive tries short lists until a path passes the CRC, so it needs {needed}"
            )
        return self

    @property
    def choice(self) -> DecoderChoice:
        return DecoderChoice(self.decoder, self.list_size, self.crc)

    @property
    def mode(self) -> dict[str, Any]:
        """The keywords that give a `Block` this decoder."""
        return {"exact": self.exact, "systematic": self.systematic, **self.choice._asdict()}

    @property
    def is_plain(self) -> bool:
        """Whether it is successive cancellation, the decoder that the union bound is about."""
        return self.choice == DecoderChoice()

    @property
    def name(self) -> str:
        """The decoder in a few lower-case words, as a sweep's file gives it."""
        words = [f"list{self.list_size}" if self.list_size else self.decoder]
        words += [str(self.crc).lower()] * (self.crc is not None)
        return " ".join(words + [name for name in ("adaptive", "exact", "systematic") if getattr(self, name)])

    def require_length(self, length: int) -> None:
        if self.decoder == "ml":
            who, instead = "the batch engine with ml", "the decoder sc takes longer codes"
            limits.require_length(length, _ML_LENGTH, who, instead)
        require_batch_length(length)
        if self.list_size and self.list_size > limits.LIST_SIZE:  # the automata may have a longer one
            raise LimitError(
                f"a list of {self.list_size} is past the limit of {limits.LIST_SIZE} for the batch engine, "
                "which counts failures and searches for them; choose a shorter list"
            )
        if self.list_size and length * self.list_size > limits.BATCH_LENGTH:
            raise LimitError(
                f"N·L = {length:,}·{self.list_size} is past the limit of {limits.BATCH_LENGTH:,} for lists "
                "in the batch engine; choose a shorter list or code"
            )


def _as_option(name: str) -> str:
    return "--" + name.removesuffix("_size")
