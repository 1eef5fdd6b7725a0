"""Soft cancellation on log-likelihood ratios."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from automata.batch.choices import Decoding
from automata.batch.counting import first_leaves
from automata.batch.judging import Verdicts
from automata.batch.layout import ERASED, Bytes, Layout, Rows, empty_words, slices, vertices
from automata.batch.messages import messages_of
from automata.batch.sending import Sent
from automata.batch.subtrees import (
    AFTER,
    COPIES,
    FROZEN,
    KIND,
    LEAF,
    MIXED,
    UNCODED,
    Numbers,
    blocks_at_once,
    subtrees,
)
from automata.batch.tally import MOST_GUESSES, WRONG
from automata.decoders.sc.batch import noise
from automata.decoders.scan.batch.passing import Outcome, delivered, read, repeat
from circuits import Code
from circuits.channels import Floats
from circuits.trees.notation import SPLIT

NOT_RARE: str | None = "scan is counted directly, so leave out --method rare"

_PASS_COST = 2  # in blocks of successive cancellation
_HUGE = 1e290  # N smaller ratios cannot add up to infinity
#: After the 2N rows of the inputs, in units of N rows: the replies that are always 0 and always +∞, and those
#: of ♭ vertices and the root, which stand like the inputs. Then come those of ♯ vertices, which are kept.
_ZEROS, _SURE, _FLAT, _KEPT = 2, 3, 4, 6


class _Plan(NamedTuple):
    """A tree as the kernel walks it, and the first row of each vertex's reply."""

    tree: Numbers
    homes: Numbers
    unset: Numbers  #: the rows that stand for those before the first pass
    rows: int


@lru_cache(maxsize=2)
def _plan(code: Code, has_certainties: bool) -> _Plan:
    """A frozen subtree replies +∞, unless a certain input contradicts it. With such inputs it is entered."""
    tree, is_split, length = subtrees(code).copy(), vertices(code)[0] == SPLIT, code.length
    if has_certainties:
        tree[KIND, is_split & (tree[KIND] == FROZEN)] = MIXED
    is_sharp = np.zeros(tree.shape[1], bool)
    is_sharp[tree[AFTER, np.flatnonzero(is_split) + 1]] = True
    is_frozen, is_uncoded = tree[KIND] == FROZEN, np.isin(tree[KIND], (LEAF, UNCODED))
    kept = tree[COPIES] * (is_sharp & ~is_frozen & ~is_uncoded)
    homes = np.select(
        [is_frozen, is_uncoded, is_sharp],
        [_SURE * length, _ZEROS * length, _KEPT * length + kept.cumsum() - kept],
        _FLAT * length + tree[COPIES],
    )
    return _Plan(tree, homes, np.full_like(homes, _ZEROS * length), _KEPT * length + int(kept.sum()))


class _Batch:
    """Room for `width` blocks, which `load` fills anew."""

    erases = False

    def __init__(self, layout: Layout, width: int, exact: bool, has_certainties: bool) -> None:
        length = layout.code.length
        self.layout, self.width, self.exact = layout, width, exact
        self.plan = _plan(layout.code, has_certainties)
        self.wires = empty_words(self.plan.rows * width).view(np.float64)
        self.rows = self.wires.reshape(-1, width)
        self.rows[_ZEROS * length : _SURE * length], self.rows[_SURE * length : _FLAT * length] = 0, np.inf
        self.heard, self.path = np.empty(length * width, np.uint8), np.empty(length.bit_length(), np.int64)

    def load(self, blocks: Floats, positions: Rows) -> None:
        from automata.decoders.sc.kernels.noise.decoders import load

        self.blocks = np.require(blocks, np.float64, ["C", "A", "E"]).view()
        self.blocks.flags.writeable = False  # of this view alone, so that Numba compiles for one type
        load(self.blocks, positions, self.width, self.exact, self.wires)

    def make_pass(self, is_first: bool) -> bool:
        from automata.decoders.scan.kernels.noise import make_pass

        tree, homes, unset, _ = self.plan
        make_pass(tree, homes, unset if is_first else homes, self.wires, self.exact, self.heard, self.path)
        return False

    def decisions(self) -> Bytes:
        from automata.decoders.sc.kernels.noise.decoders import unload

        decisions = np.empty((len(self.blocks), self.layout.code.bits), np.uint8)
        unload(self.heard, self.layout.leaf_rows, self.width, decisions)
        return decisions

    def beliefs(self) -> Floats:
        from automata.decoders.sc.kernels.noise.decoders import unit_of

        units = np.array([1.0 if self.exact else unit_of(block) or 1.0 for block in self.blocks])
        replies = self.rows[self.plan.homes[0] :][: self.layout.code.length, : len(self.blocks)]
        with np.errstate(over="ignore"):
            beliefs: Floats = (replies * units).T + 0.0  # which leaves no −0
        return beliefs


def outcome_of(
    layout: Layout, blocks: Floats, positions: Rows, decoding: Decoding, beliefs: Floats | None = None
) -> Outcome | None:
    """Decode each row of `blocks`, and fill in its row of `beliefs` if given. None if a ratio is NaN."""
    outcome, width = Outcome.empty(len(blocks), layout.code.bits), blocks_at_once(layout.code.length)
    batches: dict[bool, _Batch] = {}
    for some in slices(len(blocks), width := max(1, min(width, len(blocks)))):
        largest = max(float(blocks[some].max()), -float(blocks[some].min()))
        if np.isnan(largest):
            return None
        if (is_huge := largest > _HUGE) not in batches:
            batches[is_huge] = _Batch(layout, width, bool(decoding.scheme.exact), is_huge)
        batches[is_huge].load(blocks[some], positions)
        repeat(
            layout, batches[is_huge], decoding, outcome.part(some), None if beliefs is None else beliefs[some]
        )
    return outcome


def decode(layout: Layout, blocks: Floats, positions: Rows, decoding: Decoding) -> Bytes | None:
    outcome = outcome_of(layout, blocks, positions, decoding)
    return None if outcome is None else delivered(layout, outcome, decoding.systematic, erases=False)


def judge(sent: Sent) -> Verdicts:
    """A block is lost if a decision of its last pass is wrong or tied."""
    layout, systematic = sent.layout, sent.decoding.systematic
    outcome = outcome_of(layout, sent.ratios, sent.positions, sent.decoding)
    assert outcome is not None  # no channel gives NaN
    missed = outcome.decisions != noise.leaf_bits(layout, sent.bits, systematic)
    lost = np.flatnonzero(missed.any(axis=1))
    blind, ties = np.zeros(len(sent), np.int64), np.count_nonzero(outcome.decisions[lost] == ERASED, axis=1)
    blind[lost] = np.where(missed[lost].sum(axis=1) > ties, WRONG, np.minimum(ties, MOST_GUESSES))
    bits = read(layout, outcome.decisions[lost], systematic, erases=False)
    messages = messages_of(bits, sent.decoding.scheme.crc)
    wrong_bits = np.count_nonzero(messages != sent.messages[lost], axis=1)
    return Verdicts(blind, first_leaves(layout.code, missed[lost]), wrong_bits, outcome.passes)


def cost(decoding: Decoding, union_bound: float) -> int:
    return noise.cost(decoding, union_bound) * _PASS_COST * (decoding.scheme.most_passes(erases=False) or 1)
