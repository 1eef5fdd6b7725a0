"""The channel that a mother code meets when E bits are sent for it, so that no decoder knows of the fit.

On a channel with a law, the sum of each bit's copies is drawn directly. The copies themselves are drawn only
for a failing block that is kept, given their sums.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from automata.batch.layout import Bytes
from automata.model.blocks.block import Block
from automata.model.blocks.transmission import Transmission
from automata.model.decoding.base import Scheme
from circuits.analysis.encoding import as_bits
from circuits.channels import Bools, Floats, Medium
from circuits.channels.laws import Law, Normal, Struck
from circuits.lengths.fitted import (
    AnyCode,
    FittedCode,
    chain_of,
    law_of,
    matching_of,
    mother_of,
    reordering,
    segments_of,
)
from circuits.support.running.seeds import random_stream

Fill = Callable[[Floats], None]
Words = NDArray[np.uint64]

_SPREADING = 10  # the first word of a random stream's key


class Gathered(Medium):
    """The N channels of one segment's mother, in the natural order. Its `law` is that of one sent bit."""

    order = "natural"

    def __init__(self, code: FittedCode, channel: Medium) -> None:
        vars(self).update(erases=channel.erases, kind=channel.kind)
        self._channel, self._law, self._fit = channel, law_of(code, channel), code.fit
        self.counts = matching_of(code, "natural").counts
        self.unheard = np.inf if code.fit == "shortening" else 0.0  #: the ratio of a bit that is not sent

    @property
    def law(self) -> Law | None:
        return self._law

    @property
    def bhattacharyya(self) -> float:
        return self._channel.bhattacharyya

    def erasing(self, words_of: Callable[[Bools], Words]) -> Callable[[Words, Words], None]:
        """What overwrites words with the mother's erasures, from the state of a random stream.

        `words_of` marks, in such words, all the bits that belong to some of the N channels.
        """
        from automata.batch.kernels.draws.erasures import fill_erasures

        assert isinstance(self._law, Struck)
        chance, least = self._law.chance, max(1, int(self.counts.min()))
        usual = words_of(self.counts == least)
        others, more = ~usual, np.empty_like(usual)

        def fill(words: Words, state: Words) -> None:
            fill_erasures(words, chance**least, state)
            if self._fit == "puncturing":
                words |= others
            elif self._fit == "shortening":
                words &= usual
            else:  # the others have one more copy, which must be erased too
                fill_erasures(more, chance, state)
                words &= more | usual

        return fill

    def summing(self, fill: Fill, values_of: Callable[[NDArray[Any]], NDArray[Any]]) -> Fill:
        """Turn a function that draws the noise of sent bits into one that draws the mother code's noise.

        `values_of` lays out a value for each of the N channels as that array has them.
        """
        counts, least = self.counts, int(self.counts.min())
        if self._fit != "repetition":
            unsent = values_of(counts == 0)

            def leave_out(values: Floats) -> None:
                fill(values)
                np.copyto(values, self.unheard, where=unsent)

            return leave_out
        if isinstance(law := self._law, Normal):  # a sum of Gaussian values is Gaussian
            scale, shift = values_of(np.sqrt(counts)), values_of((counts - np.sqrt(counts)) * law.mean)

            def widen(values: Floats) -> None:
                fill(values)
                values *= scale
                values += shift

            return widen
        once_more = values_of(counts > least)
        more = np.empty(len(once_more))

        def add_up(values: Floats) -> None:
            fill(values)
            for copy in range(1, int(counts.max())):
                fill(more)
                np.add(values, more, out=values, where=True if copy < least else once_more)

        return add_up


def message_length(code: AnyCode, scheme: Scheme) -> int:
    """How many bits of a whole block are the user's."""
    return chain.message_bits if (chain := chain_of(code)) else scheme.message_bits(code.bits)


def span(code: AnyCode) -> int:
    """The power of two by which the work of a block is reckoned. For a `Code` it is N."""
    return max(mother_of(code).length * segments_of(code), 1 << (code.length - 1).bit_length())


def transmit(
    code: FittedCode, channel: Medium, codewords: Sequence[Bytes], random: np.random.Generator
) -> tuple[list[Floats], Floats]:
    """Send whole words of E bits through a user's channel, which may have memory.

    Args:
        code, channel, random: What is sent, through what, and with which randomness.
        codewords: For each segment, the mother's codewords in the natural order.

    Returns:
        For each segment the N ratios that its decoder gets, and the E ratios relative to the sent bits.
    """
    matching = matching_of(code, "natural")
    size, words = len(matching.sources), np.zeros((len(codewords[0]), code.length), np.uint8)
    parts = [slice(k * size, (k + 1) * size) for k in range(len(codewords))]
    for part, each in zip(parts, codewords, strict=True):
        words[:, part] = each.take(matching.sources, axis=1)
    there, back = reordering(code, "natural", channel.order), reordering(code, channel.order, "natural")
    ratios = channel.transmit(words.take(there, axis=1), random).take(back, axis=1)
    return [matching.gather(ratios[:, part]) for part in parts], ratios * (1 - 2 * words.view(np.int8))


def spread(block: Block, sums: Floats) -> Block:
    """The block under noise on its E bits, drawn given the N `sums` that arrive for zeros.

    The sums are in the block's order, and its channel has a law.
    """
    sent = block.transmission
    assert sent is not None
    law, random = law_of(sent.code, block.medium), random_stream(block.seed or 0, _SPREADING)
    assert law is not None
    sources = sent.matching.sources
    copies, total = sent.matching.counts[sources], sums[sources]
    if isinstance(law, Normal):
        apart = random.normal(0, law.deviation, len(sources))
        return _under(block, total / copies + (apart - np.bincount(sources, apart)[sources] / copies))
    shuffled = np.lexsort((random.random(len(sources)), sources))
    turn = np.empty_like(sources)  # of each copy among those of its channel, in a random order
    turn[shuffled] = np.arange(len(sources)) - np.searchsorted(sources[shuffled], sources[shuffled])
    if not law.erases:
        flips = np.rint((copies - total / law.size) / 2) if 0 < law.size < np.inf else 0
        return _under(block, np.where(turn < flips, -law.size, law.size))
    # Where a channel delivers, the first copy that does so is geometric, and the later ones are free.
    below = 1 - random.random(len(sums))[sources] * (1 - law.chance**copies)
    is_before, is_after = law.chance ** (turn + 1) >= below, law.chance**turn < below
    is_erased = (total == 0) | is_before | is_after & (random.random(len(sources)) < law.chance)
    return _under(block, np.where(is_erased, 0, np.inf))


def struck_as_sent(block: Block, noise: Sequence[float]) -> Block:
    """The block under the E ratios that `transmit` gave relative to the sent bits."""
    sent = block.transmission
    assert sent is not None
    return _under(block, np.array(noise)[reordering(sent.code, "natural", sent.order)])


def _under(block: Block, noise: Floats) -> Block:
    old = block.transmission
    assert old is not None
    if block.medium.erases:
        sent = Transmission(old.code, old.order, tuple(np.flatnonzero(noise == 0).tolist()))
    else:
        ratios = np.where(as_bits(old.matching.word(block.codeword)), -noise, noise) + 0.0
        sent = Transmission(old.code, old.order, llr=tuple(ratios.tolist()))
    return replace(block, transmission=sent, **sent.folded())
