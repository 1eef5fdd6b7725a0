"""What happened to the E bits that a code of any length sends. The automata see only its mother's N."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from automata.model.blocks.ratios import read_ratios
from automata.model.soft import leaning
from circuits.analysis.encoding import as_bits
from circuits.channels import Medium
from circuits.channels.laws import Struck
from circuits.lengths.fitted import (
    AnyCode,
    FittedCode,
    check_systematic,
    law_of,
    matching_of,
    segments_of,
)
from circuits.lengths.matching import Matching
from circuits.support.errors import InputError
from circuits.support.orders import Order
from circuits.support.text import values


@dataclass(frozen=True)
class Transmission:
    """What the channel did to the E bits sent. The block's N channels are derived from this.

    >>> from circuits import Code
    >>> sent = Transmission(FittedCode(Code("22FF2UU"), 3, "puncturing"), "natural", erased=(1,))
    >>> sent.folded()
    {'erased': (0, 2), 'llr': None}
    """

    code: FittedCode
    order: Order
    erased: tuple[int, ...] = ()  #: the erased positions, on the erasure channel
    llr: tuple[float, ...] | None = None  #: the E ratios, on any other channel

    @classmethod
    def of_flips(
        cls, code: FittedCode, order: Order, medium: Medium, codeword: str, flipped: Sequence[int]
    ) -> Transmission:
        """The transmission of `codeword` through a BSC that flips the positions `flipped`."""
        law = law_of(code, medium)
        assert isinstance(law, Struck)
        ratios = np.where(as_bits(codeword), -law.size, law.size)
        ratios[list(flipped)] *= -1
        return cls(code, order, llr=tuple((ratios + 0.0).tolist()))

    @property
    def matching(self) -> Matching:
        return matching_of(self.code, self.order)

    def folded(self) -> dict[str, Any]:
        """The fields `erased` and `llr` for the N channels of the mother code.

        A channel is erased if it is punctured, or if all its copies are erased.
        """
        if self.llr is not None:
            return {"erased": (), "llr": tuple(self.matching.gather(np.array(self.llr)).tolist())}
        delivered = np.ones(self.code.length)
        delivered[list(self.erased)] = 0
        return {"erased": tuple(np.flatnonzero(self.matching.gather(delivered) == 0).tolist()), "llr": None}

    def following(self, erased: Sequence[int], llr: Sequence[float] | None) -> Transmission:
        """Change the transmission as little as possible so that `folded` gives these fields.

        A channel that is not sent cannot be changed, and stays as it is.
        """
        copies, now = self.matching.copies, self.folded()
        if llr is None:
            mended = {copies[each][0] for each in set(now["erased"]) - set(erased) if copies[each]}
            struck = {*self.erased, *self.positions(erased)} - mended
            return replace(self, erased=tuple(sorted(struck)), llr=None)
        ratios = list(self.llr or [0.0] * self.code.length)
        for channel, ratio in enumerate(llr):
            if self.llr is None or ratio != now["llr"][channel]:
                for k, position in enumerate(copies[channel]):
                    ratios[position] = 0.0 if k else ratio
        return replace(self, erased=(), llr=tuple(ratios))

    def positions(self, channels: Iterable[int]) -> tuple[int, ...]:
        """The positions at which these channels of the mother code are sent, repeats included."""
        return tuple(sorted(position for each in channels for position in self.matching.copies[each]))

    def received(self, codeword: str) -> str:
        """The E symbols that arrive for the mother's `codeword`. On noise, the bit that each points to."""
        if self.llr is not None:
            return "".join(map(leaning, self.llr))
        erased = set(self.erased)
        return "".join("?" if k in erased else bit for k, bit in enumerate(self.matching.word(codeword)))

    def misled(self, codeword: str) -> tuple[int, ...]:
        """The positions whose ratios point to the wrong bit."""
        pairs = enumerate(zip(self.received(codeword), self.matching.word(codeword), strict=True))
        return tuple(position for position, (says, bit) in pairs if says not in (bit, "?"))


def harm_fields(code: AnyCode, medium: Medium, order: Order, codeword: str, harm: Any) -> dict[str, Any]:
    """The fields of a block that hold what the channels did. `codeword` is the mother's."""
    if not isinstance(code, FittedCode):
        return {medium.harm: harm}
    if medium.harm == "llr":
        sent = Transmission(code, order, llr=read_ratios(harm, code.length))
    elif medium.harm == "erased":
        sent = Transmission(code, order, values.channel_list(harm, code.length))
    else:
        word, flipped = (
            matching_of(code, order).word(codeword),
            values.channel_list(harm, code.length, "flipped"),
        )
        sent = Transmission.of_flips(code, order, medium, word, flipped)
    return {"transmission": sent, **sent.folded()}


def require_one_block(code: AnyCode, systematic: bool) -> None:
    if segments_of(code) > 1:
        raise InputError(
            "5G splits this message into two segments, and the automata run one block at a time; "
            "`encode`, `decode` and `sweep` take it"
        )
    check_systematic(code, systematic)
