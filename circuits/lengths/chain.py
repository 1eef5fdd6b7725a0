"""The polar codes of 5G: the sizes, the leaves and the order of the sent bits, by 3GPP TS 38.212."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from circuits.analysis.crc import Crc
from circuits.channels import Bools
from circuits.lengths import patterns
from circuits.lengths.outer import OuterCode
from circuits.lengths.patterns import Fit, Indices
from circuits.lengths.tables import WORST_FIRST
from circuits.support.errors import InputError
from circuits.support.text import values

Link = Literal["uplink", "downlink", "broadcast"]
LINKS: tuple[Link, ...] = get_args(Link)

_MESSAGE_BITS = {"uplink": (12, 1706, "6.3.1.2.1"), "downlink": (1, 140, "7.3.3")}
_BROADCAST = (32, 864)
_LEAST_DOWNLINK, _MOST_WITH_PARITY, _PARITY_BITS = 12, 19, 3
_SHORTEST_MOTHER, _LONGEST_SENT = 32, 8192


@dataclass(frozen=True)
class Chain:
    """One link of 5G at one size. `Chain.of` refuses the sizes that the standard forbids."""

    link: Link
    message_bits: int  #: A
    length: int  #: E, of all segments together
    rnti: int | None = None
    segments: int = 1

    @classmethod
    def of(cls, link: str, message_bits: int | None, length: int | None, rnti: int | None) -> Chain:
        """
        >>> chain = Chain.of("uplink", 64, 216, None)
        >>> chain.bits, chain.mother_length, chain.fit
        (75, 256, 'puncturing')
        """
        word = link.strip().lower() if isinstance(link, str) else link
        values.choice(word, "the link of 5G", *LINKS)
        name = next(each for each in LINKS if each == word)
        if name == "downlink":
            rnti = values.whole(0 if rnti is None else rnti, "the RNTI, which has 16 bits,", most=2**16 - 1)
        elif rnti is not None:
            raise InputError(f"only the downlink has an RNTI, so leave it out for the {name} of 5G")
        bits, sent = _sizes(name, message_bits, length)
        is_split = name == "uplink" and (bits >= 1013 or (bits >= 360 and sent >= 1088))
        chain = cls(name, bits, sent, rnti, 1 + is_split)
        chain._require_room()
        return chain

    def _require_room(self) -> None:
        one, each = self.segment, " in each of its two segments" * (self.segments > 1)
        if one.length > _LONGEST_SENT:
            raise InputError(
                f"5G sends at most {_LONGEST_SENT:,} bits for a segment (clause 5.4.1.3 of TS 38.212), and "
                f"E = {self.length:,} would send {one.length:,}{each}"
            )
        if one.length < (needed := self.bits + self.parity_bits):
            raise InputError(
                f"5G needs E ≥ K (clause 5.4.1 of TS 38.212), and this message has K = {needed:,} bits with "
                f"its checks{each}, so E must be at least {needed * self.segments:,}; got {self.length:,}"
            )

    @cached_property
    def segment(self) -> Chain:
        """The chain of one segment. An odd message gets a leading 0, and an odd E ends in 0."""
        if self.segments == 1:
            return self
        return replace(self, message_bits=-(-self.message_bits // 2), length=self.length // 2, segments=1)

    @property
    def parity_bits(self) -> int:
        return _PARITY_BITS * (self.link == "uplink" and self.message_bits <= _MOST_WITH_PARITY)

    @property
    def padding(self) -> int:
        return max(_LEAST_DOWNLINK - self.message_bits, 0) if self.link == "downlink" else 0

    @property
    def crc(self) -> Crc:
        return Crc.of("crc24c" if self.link != "uplink" else "crc6" if self.parity_bits else "crc11")

    @property
    def bits(self) -> int:
        """The standard's K: the message of a segment with its CRC, and without parity-check bits."""
        return self.segment.message_bits + self.padding + self.crc.length

    @property
    def mother_length(self) -> int:
        usual = patterns.mother_length(self.segment.length, self.bits)
        return max(min(usual, 1024 if self.link == "uplink" else 512), _SHORTEST_MOTHER)

    @property
    def fit(self) -> Fit:
        return patterns.usual_fit(self.mother_length, self.segment.length, self.bits)

    @cached_property
    def _best_leaves(self) -> list[int]:
        """The utilized leaves, from the best to the worst."""
        mother = self.mother_length
        barred = set(patterns.barred_leaves(mother, self.segment.length, self.fit).tolist())
        usable = [leaf for leaf in reversed(WORST_FIRST) if leaf < mother and leaf not in barred]
        if len(usable) < (needed := self.bits + self.parity_bits):
            raise InputError(
                f"5G's code for E = {self.length:,} has room for {len(usable):,} bits (clause 5.4.1.1 of "
                f"TS 38.212), and this message has K = {needed:,} with its checks"
            )
        return usable[:needed]

    @property
    def utilized(self) -> Bools:
        mask = np.zeros(self.mother_length, bool)
        mask[self._best_leaves] = True
        return mask

    @cached_property
    def check(self) -> Crc:
        """The outer code, which maps the message of a segment to the bits of the utilized leaves."""
        polynomial, leaves = self.crc.polynomial, self._best_leaves
        if self.link != "uplink":
            return OuterCode(polynomial, self.message_bits, self.padding, self.rnti, is_interleaved=True)
        if not self.parity_bits:
            return self.crc
        parity = leaves[self.bits :]
        if self.length - self.bits + 3 > 192:  # one of them then takes the best of the lightest rows
            parity[0] = min(leaves[: self.bits], key=int.bit_count)
        return OuterCode(
            polynomial, self.message_bits, leaves=tuple(sorted(leaves)), parity_leaves=tuple(sorted(parity))
        )

    @cached_property
    def sources(self) -> Indices:
        """The bit of the mother's codeword behind each sent bit of a segment."""
        bits = patterns.selected(self.mother_length, self.segment.length, self.fit)
        return bits[triangle(len(bits))] if self.link == "uplink" else bits


def triangle(length: int) -> Indices:
    """Clause 5.4.1.3: bits are written into a triangle by rows, the longest first, and read by columns.

    >>> triangle(5)
    array([0, 3, 1, 4, 2])
    """
    side = (math.isqrt(8 * length - 7) + 1) // 2
    columns = np.concatenate([np.arange(width) for width in range(side, 0, -1)])[:length]
    return np.argsort(columns, kind="stable")


def _sizes(link: Link, message_bits: int | None, length: int | None) -> tuple[int, int]:
    if link == "broadcast":
        if any(
            given not in (None, fixed)
            for given, fixed in zip((message_bits, length), _BROADCAST, strict=True)
        ):
            raise InputError(
                "5G's broadcast always sends a message of 32 bits as 864 (clause 7.1 of TS 38.212), "
                "so leave the sizes out"
            )
        return _BROADCAST
    if message_bits is None or length is None:
        raise InputError(f"5G's {link} needs the number of message bits, and the length that is sent")
    least, most, clause = _MESSAGE_BITS[link]
    if not least <= (bits := values.whole(message_bits, "the number of message bits")) <= most:
        shorter = "; a shorter one goes by a block code, not a polar code" * (
            link == "uplink" and bits < least
        )
        raise InputError(
            f"5G's {link} takes a message of {least} to {most:,} bits (clause {clause} of TS 38.212), "
            f"not {bits:,}{shorter}"
        )
    return bits, values.whole(length, "length", 1)
