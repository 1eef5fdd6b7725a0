"""What `decode --soft` says when its words seem to follow another convention."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from automata.batch import mixups
from automata.batch.quantizing import is_whole
from automata.cli.printing.output import note
from automata.model.decoding.base import Scheme
from circuits.formats.words import looks
from circuits.lengths.fitted import AnyCode, chain_of
from circuits.support.orders import Order
from circuits.support.text.words import count

_SAMPLE_WORDS = 32
_SAMPLE_VALUES = 2**15


def real_ratios(words: NDArray[Any], scheme: Scheme) -> NDArray[Any]:
    """The ratios that some words stand for. In fixed point, the whole number w stands for w/2^Qf."""
    return words / 2.0**scheme.fixed.fraction if scheme.fixed and is_whole(words) else words


def negated(words: NDArray[Any]) -> NDArray[Any]:
    """Negate the words. The most negative 16-bit number is clipped first, since it would overflow."""
    return -np.maximum(words, np.int16(-(2**15) + 1), dtype=np.int16) if is_whole(words) else -words


class Review:
    """Keeps the first words of a stream, and judges them once: when there are enough, or at the end."""

    def __init__(
        self, code: AnyCode, scheme: Scheme, order: Order, *, systematic: bool, negate: bool
    ) -> None:
        self.code, self.scheme, self.order = code, scheme, order
        self.systematic, self.negate = systematic, negate
        self.room = max(1, min(_SAMPLE_WORDS, _SAMPLE_VALUES // code.length))
        self.sample: list[NDArray[Any]] = []
        self.failed = 0  # of the sample's words, to pass the CRC
        self.has_warned = self.has_remarked = False
        self.is_first = True

    def add(self, given: NDArray[Any], failed: NDArray[np.bool_]) -> None:
        """Take words as they were `given`, before any --negate, and which of them `failed` the CRC."""
        if (fixed := self.scheme.fixed) and not self.has_remarked and (self.is_first or is_whole(given)):
            if remark := looks.fixed_remark(given, fixed.channel, fixed.fraction):
                note(f"note: {remark}")
            self.has_remarked, self.is_first = bool(remark), False
        if self.room and self.sample and given.dtype != self.sample[0].dtype:
            self.room = 0
            self.finish()
        if self.room:
            self.sample.append(given[: self.room].copy())
            self.failed += int(failed[: self.room].sum())
            self.room -= len(self.sample[-1])
            if not self.room:
                self.finish()

    def finish(self) -> None:
        if self.sample:
            given, self.sample = np.concatenate(self.sample), []
            if doubt := self._doubt(given):
                self.has_warned = True
                note(f"warning: {doubt}")

    def _doubt(self, given: NDArray[Any]) -> str | None:
        for_bits = "leave out --soft, or if some may be wrong, give 1 for each 0 and -1 for each 1"
        if doubt := looks.mistaken_ratios(given, for_bits):
            return doubt
        if chain_of(self.code):  # it has one order, and `Failures` tries the other sign
            return None
        real = real_ratios(given, self.scheme)
        ratios, other = -real if self.negate else real, mixups.other_order(self.order)
        if 2 * self.failed > len(ratios) and (doubt := self._mix_up(ratios)):
            return doubt
        if mixups.fits_other_order(self.code, ratios, self.order):
            return f"the words fit the code far better in the other order; try --order {other}"
        return None

    def _mix_up(self, ratios: NDArray[Any]) -> str | None:
        found = mixups.passing_reading(self.code, ratios, self.order, self.scheme, systematic=self.systematic)
        if found is None:
            return None
        (order, is_negated), passed = found
        changes, advice = [], []
        if is_negated:
            changes.append("the opposite sign")
            advice.append("leave out --negate" if self.negate else "add --negate")
        if order != self.order:
            changes.append("the other order")
            advice.append(f"give --order {order}")
        return (
            f"with {' and '.join(changes)}, {self.scheme.crc} passes in {passed:,} of "
            f"{count(len(ratios), 'word')} tried; {' and '.join(advice)}"
        )
