"""Which of a block's channels a repair may change, and what that gives. A channel that is not sent cannot be.

The decoders' analyses ask this, and need know nothing else of a code of any length.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from automata.model.blocks.block import Block, as_sent
from automata.model.soft import Arithmetic
from circuits.analysis.encoding import as_bits
from circuits.analysis.losses import Blame, LostBit, erasure_mask, first_loss
from circuits.channels import Bools, Floats
from circuits.lengths.matching import Matching
from circuits.lengths.patterns import Indices
from circuits.support.orders import channel_numbers, renamed


def beyond_repair(block: Block) -> Bools:
    """For each row of the circuit, whether its channel says nothing, whatever is delivered."""
    return erasure_mask(block.code.length, _punctured_rows(block))


def is_useless(block: Block, leaf: str, copy: int) -> bool:
    """Whether this receiver learns nothing from the channels that are sent, given the bits above it."""
    return block.transmission is not None and Blame(leaf, copy, beyond_repair(block)).is_blind


def first_useless(block: Block) -> LostBit | None:
    """The first utilized receiver of which that is true."""
    return first_loss(block.code, _punctured_rows(block))


def _punctured_rows(block: Block) -> tuple[int, ...]:
    sent = block.transmission
    return () if sent is None else renamed(sent.matching.punctured.tolist(), block.code.length, block.order)


def says_nothing(block: Block) -> bool:
    """Whether it went through a binary symmetric channel with p = 1/2, where undoing a flip does not help."""
    return as_sent(block).llr is None and not _Sent.of(block).supports.any()


class Corrections(NamedTuple):
    """What correcting sent bits can make of each row's support: its ratio, negated where its bit is 1."""

    supports: Floats  #: item [k, row] is the support once the row's k worst copies are corrected
    useful: Indices  #: how many copies of each row are worth correcting


def corrections(block: Block, most: int) -> Corrections:
    """Up to `most` for each row. Under min-sum the supports are in a unit that keeps a BSC's ties exact."""
    sent = _Sent.of(block)
    ranks, sources = sent.ranks, sent.matching.sources
    useful = np.minimum(np.bincount(sources[sent.supports <= sent.tie], minlength=block.code.length), most)
    steps = np.arange(max(int(useful.max()), 1) + 1)[:, np.newaxis]
    fixed = block.scheme.fixed
    unit = Arithmetic.of(sent.supports.tolist(), block.exact, fixed).unit
    supports = sent.matching.gather(np.where(ranks < steps, sent.corrected, sent.supports) / unit)
    supports = fixed.quantized(supports) if fixed else supports
    rows = channel_numbers(block.code.length, block.order)
    return Corrections(supports[:, rows], useful[rows])


def corrected(block: Block, channels: Iterable[int]) -> Block:
    """The block in which these channels point the right way. Each mention corrects one more copy."""
    times = Counter(channels)
    if block.llr is None:
        return replace(block, flipped=tuple(set(block.flipped) - set(times)), seed=None)
    sent = _Sent.of(block)
    wanted = np.array([times[channel] for channel in sent.matching.sources.tolist()])
    llr = tuple((np.where(sent.ranks < wanted, sent.corrected, sent.supports) * sent.signs + 0.0).tolist())
    if block.transmission is None:
        return replace(block, llr=llr, seed=None)
    mended = replace(block.transmission, llr=llr)
    return replace(block, transmission=mended, seed=None, **mended.folded())


class _Sent(NamedTuple):
    """The bits that went through a noisy channel. A plain code sends each of its own once."""

    matching: Matching
    signs: Floats  #: −1 where a 1 was sent
    supports: Floats
    tie: float  #: up to this size a ratio counts as 0, since fixed point rounds it to that

    @classmethod
    def of(cls, block: Block) -> _Sent:
        sent, size = block.transmission, block.code.length
        matching = sent.matching if sent else Matching(size, "repetition", np.arange(size))
        signs = 1 - 2.0 * as_bits(block.codeword)[matching.sources]
        fixed = block.scheme.fixed if as_sent(block).llr else None  # undoing a flip cannot change a size
        tie = 0.5 / 2**fixed.fraction if fixed else 0.0
        return cls(matching, signs, np.array(sent.llr if sent else block.ratios) * signs, tie)

    @property
    def corrected(self) -> Floats:
        """A correction keeps a ratio's size. A tie has none, and gets the block's largest finite size."""
        sizes = abs(self.supports)
        telling = sizes[(sizes > self.tie) & (sizes < math.inf)]
        return np.where(sizes <= self.tie, max(telling.tolist(), default=1.0), sizes)

    @property
    def ranks(self) -> Indices:
        """Each bit's place among the copies of its channel, by how much its correction gains."""
        is_tie = abs(self.supports) <= self.tie
        from_tie = (self.corrected - np.where(is_tie, self.supports, 0)) / 2
        half_gains = np.select([is_tie, self.supports < 0], [from_tie, self.corrected])
        order = np.lexsort((-half_gains, self.matching.sources))
        sources, ranks = self.matching.sources[order], np.empty(len(order), np.intp)
        ranks[order] = np.arange(len(order)) - np.searchsorted(sources, sources)
        return ranks
