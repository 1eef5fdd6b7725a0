"""Which decoder is asked for: successive cancellation, unknowns, or a list with or without a CRC."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from circuits.analysis.crc import Crc, doubt_top_bit
from circuits.circuit import require_automata_length
from circuits.support import limits
from circuits.support.errors import InputError, LimitError, quote
from circuits.support.text import values


class DecoderChoice(NamedTuple):
    """Its fields are those of a `Block`, and the keywords of whatever takes a decoder."""

    decoder: str = "sc"
    list_size: int | None = None  #: 1 where only a CRC was given
    crc: Crc | None = None

    @classmethod
    def of(
        cls,
        decoder: str = "sc",
        list_size: int | None = None,
        crc: Crc | str | int | None = None,
        *,
        noisy: bool = False,
        most: int = limits.LIST_SIZE,
        spell: Callable[[str], str] = str,
    ) -> DecoderChoice:
        """Refuse what does not go together, or a list past `most`. `spell` gives a field's name as typed.

        >>> DecoderChoice.of(crc="crc6").keys
        {'list': 1, 'crc': 'crc6'}
        """
        name = decoder.strip().lower() if isinstance(decoder, str) else None
        if name not in ("sc", "ml"):
            raise InputError(
                f"{spell('decoder')} must be sc (successive cancellation) or ml (unknowns, on erasures), "
                f"and a list decoder is chosen by {spell('list_size')}; got {quote(decoder)}"
            )
        if list_size is not None:
            list_size = values.whole(list_size, spell("list_size"), 1, most)
        if spell("crc") in ("crc", "--crc"):  # a keyword or an option, since a saved file means what it says
            doubt_top_bit(crc)
        check = None if crc is None else Crc.of(crc)
        if name == "ml" and noisy:
            raise InputError(
                f"{spell('decoder')} ml is for the erasure channel; on noise, a long {spell('list_size')} "
                "comes close to the best decoder"
            )
        if name == "ml" and (list_size or check is not None):
            other = spell("list_size" if list_size else "crc")
            raise InputError(
                f"{spell('decoder')} ml keeps no list and checks no CRC; leave out it or {other}"
            )
        return cls(name, list_size or (None if check is None else 1), check)

    @classmethod
    def of_automata(cls, *choice: Any, **keywords: Any) -> DecoderChoice:
        """The same for the automata, which take longer lists than the batch engine."""
        return cls.of(*choice, **keywords, most=limits.AUTOMATA_LIST_SIZE)

    def message_bits(self, bits: int) -> int:
        """How many of K utilized bits are the user's."""
        if self.crc is None:
            return bits
        if self.crc.length >= bits:
            raise InputError(
                f"the CRC {self.crc} takes {self.crc.length:,} of the code's K = {bits:,} bits, which leaves "
                "none for the message; choose a shorter CRC or a larger K"
            )
        return bits - self.crc.length

    def require_automata_length(self, length: int) -> None:
        """The better decoders' symbols are larger than a bit, so with them the limit is tighter."""
        if self.decoder == "ml":
            who, instead = "the automata with ml", "`sweep` takes longer codes"
            limits.require_length(length, limits.ML_LENGTH, who, instead)
        require_automata_length(length)
        if self.list_size and length * self.list_size > limits.LIST_VALUES:
            raise LimitError(
                f"N·L = {length:,}·{self.list_size} is past the limit of {limits.LIST_VALUES:,} for the "
                f"automata; take a list of at most {limits.LIST_VALUES // length}, or use `sweep` or `decode`"
            )

    @property
    def paths(self) -> int:
        """How many the decoder keeps: one, unless it has a list."""
        return self.list_size or 1

    @property
    def label(self) -> str:
        """For people. Successive cancellation goes without saying.

        >>> [DecoderChoice.of(*each).label for each in (["sc"], ["ml"], ["sc", 8, "crc6"])]
        ['', 'ml', 'a list of 8, with crc6']
        """
        if self.list_size is None:
            return "" if self.decoder == "sc" else self.decoder
        return f"a list of {self.list_size}" + (f", with {self.crc.label}" if self.crc else "")

    @property
    def keys(self) -> dict[str, Any]:
        """Of an address, a trace and JSON. Successive cancellation has none."""
        if self.list_size is None:
            return {} if self.decoder == "sc" else {"decoder": self.decoder}
        return {"list": self.list_size} | ({} if self.crc is None else {"crc": str(self.crc)})
