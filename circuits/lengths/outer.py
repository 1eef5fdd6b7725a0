"""What 5G puts between a message and the utilized leaves, where that is more than a CRC at the end."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from circuits.analysis.crc import Crc, Syndromes
from circuits.lengths.tables import INTERLEAVER

_REGISTER = 5  # the length of the shift register that makes the parity-check bits


@dataclass(frozen=True, repr=False)
class OuterCode(Crc):
    """Padding, a CRC, an interleaver and parity-check bits. A decoder uses it as it uses any CRC."""

    message_bits: int
    padding: int = 0  #: how many zeros follow the message
    rnti: int | None = None  #: on the downlink, where the CRC also starts from 24 ones
    is_interleaved: bool = False
    leaves: tuple[int, ...] = ()  #: the index of each utilized leaf, if there are parity-check bits
    parity_leaves: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        """The standard's polynomials need no checking."""

    @property
    def length(self) -> int:
        return self.padding + self.degree + len(self.parity_leaves)

    def with_crc(self, message: str) -> str:
        """The padded message, and after it its CRC, of which the RNTI masks the last 16 bits."""
        padded = message + "0" * self.padding
        check = Crc(self.polynomial).check(padded if self.rnti is None else "1" * self.degree + padded)
        return f"{padded}{int(check, 2) ^ (self.rnti or 0):0{self.degree}b}"

    def append(self, bits: str) -> str:
        checked = self.with_crc(bits)
        word = ["0" if source is None else checked[source] for source in self._sources]
        for place, earlier in self.implied.items():
            word[place] = str(sum(word[each] == "1" for each in earlier) % 2)
        return "".join(word)

    def check(self, bits: str) -> str:
        return self.with_crc(bits)[-self.degree :]

    def passes(self, bits: str) -> bool:
        return self.append(self.message_of(bits)) == bits

    def message_places(self, bits: int) -> Sequence[int]:
        return self._message_places

    @cached_property
    def _message_places(self) -> list[int]:
        return [self._sources.index(bit) for bit in range(self.message_bits)]

    @cached_property
    def _sources(self) -> list[int | None]:
        """For each utilized leaf, which bit of `with_crc` it takes. A parity-check bit takes none."""
        size = self.message_bits + self.padding + self.degree
        spare = len(INTERLEAVER) - size
        order = (
            [each - spare for each in INTERLEAVER if each >= spare] if self.is_interleaved else range(size)
        )
        if not self.parity_leaves:
            return list(order)
        coming = iter(order)
        return [None if leaf in self.parity_leaves else next(coming) for leaf in self.leaves]

    @cached_property
    def implied(self) -> Mapping[int, tuple[int, ...]]:
        carriers = [(place, leaf) for place, leaf in enumerate(self.leaves) if leaf not in self.parity_leaves]
        return {
            self.leaves.index(parity): tuple(
                place for place, leaf in carriers if leaf < parity and (parity - leaf) % _REGISTER == 0
            )
            for parity in sorted(self.parity_leaves)
        }

    def syndromes(self, bits: int) -> Syndromes:
        """All of it is affine in the message, so each bit's part is found by sending that bit alone."""
        checks = sorted(set(range(bits)) - set(self._message_places))

        def checks_of(ones: int | None) -> int:
            word = self.append("".join("01"[bit == ones] for bit in range(self.message_bits)))
            return sum(int(word[place]) << k for k, place in enumerate(checks))

        constant, each = checks_of(None), {place: 1 << k for k, place in enumerate(checks)}
        each |= {place: checks_of(bit) ^ constant for bit, place in enumerate(self._message_places)}
        return Syndromes([each[place] for place in range(bits)], constant)

    def __repr__(self) -> str:
        return f"<5G's {self} for {self.message_bits} bits>"
