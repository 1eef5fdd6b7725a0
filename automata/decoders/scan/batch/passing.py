"""When each block stops, and what it then delivers. This is the same on erasures and on noise."""

from __future__ import annotations

from itertools import count
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from automata.batch.choices import Decoding
from automata.batch.layout import ERASED, Bytes, Layout
from automata.batch.messages import passes_crc
from automata.batch.subtrees import Numbers
from circuits.channels import Floats

Flags = NDArray[np.bool_]


class Batch(Protocol):
    """Some blocks that go through the decoders side by side."""

    erases: bool

    def make_pass(self, is_first: bool) -> Flags | bool:
        """Go round once, and say for which blocks it is known that another pass would change nothing."""

    def decisions(self) -> Bytes:
        """For each block, what the K receivers made of the last pass, with `ERASED` for `?` or a tie."""

    def beliefs(self) -> Floats:
        """For each block, the N ratios that the root sent back in the last pass, in the natural order."""


class Outcome(NamedTuple):
    """What some blocks came to, each in its own last pass."""

    decisions: Bytes  #: as a `Batch` gives them
    passes: Numbers
    passed: Flags  #: whether they satisfy the CRC, if there is one

    @classmethod
    def empty(cls, blocks: int, bits: int) -> Outcome:
        return cls(np.empty((blocks, bits), np.uint8), np.empty(blocks, np.int64), np.ones(blocks, bool))

    def part(self, rows: slice) -> Outcome:
        return Outcome(self.decisions[rows], self.passes[rows], self.passed[rows])


def repeat(
    layout: Layout,
    batch: Batch,
    decoding: Decoding,
    outcome: Outcome,
    beliefs: Floats | None,
    *,
    of_zeros: bool = False,
) -> None:
    """Make passes until every block has stopped. Fill in its `outcome`, and any `beliefs`.

    Blocks `of_zeros` stand for any message under the same erasures. Zeros need not satisfy the CRC, but
    the message does as soon as none of its bits is erased.
    """
    crc, most = decoding.scheme.crc, decoding.scheme.most_passes(batch.erases)
    going = np.ones(len(outcome.passes), bool)
    for number in count(1):
        stops = going & (batch.make_pass(number == 1) | (number == most))
        if crc is None and not stops.any():
            continue
        decisions = batch.decisions()
        if crc is not None:
            bits = read(layout, decisions[going], decoding.systematic, batch.erases)
            outcome.passed[going] = ~bits.any(axis=1) if of_zeros else passes_crc(bits, crc)
            stops |= going & outcome.passed
        outcome.decisions[stops], outcome.passes[stops] = decisions[stops], number
        if beliefs is not None:
            beliefs[stops] = batch.beliefs()[stops]
        going &= ~stops
        if not going.any():
            return


def read(layout: Layout, decisions: Bytes, systematic: bool, erases: bool) -> Bytes:
    """The K bits of the message and its CRC. On noise a tie is decided as 0, and on erasures it stays."""
    bits = decisions if erases else decisions & np.uint8(1)
    if not systematic:
        return bits
    from automata.decoders.scan.kernels.sums import encode_symbols

    rows = np.zeros((layout.code.length, len(bits)), np.uint8)
    rows[layout.leaf_rows] = bits.T
    encode_symbols(layout.leaves.copies, len(bits), rows.reshape(-1))
    return np.ascontiguousarray(rows[layout.systematic_rows].T)


def delivered(layout: Layout, outcome: Outcome, systematic: bool, erases: bool) -> Bytes:
    """What `decode` gives. A block in which no pass satisfied the CRC is erased."""
    bits = read(layout, outcome.decisions, systematic, erases)
    bits[~outcome.passed] = ERASED
    return bits
