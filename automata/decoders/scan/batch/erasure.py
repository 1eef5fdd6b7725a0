"""Soft cancellation on erasures. No message changes which wires carry `?`, so a count sends zeros."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from automata.batch.choices import Decoding
from automata.batch.counting import Chunk, Counted, first_leaves
from automata.batch.judging import Verdicts, tally_of
from automata.batch.layout import ERASED, Bytes, Layout, Rows, Words, layout_of, slices, vertices
from automata.batch.searching import START
from automata.batch.sending import Sent
from automata.batch.tally import MOST_GUESSES, Tally
from automata.decoders.sc.batch import erasure
from automata.decoders.scan.batch.passing import Flags, Outcome, delivered, repeat
from automata.model.blocks.block import Block
from circuits import Code, InputError
from circuits.channels import Floats
from circuits.trees.notation import SPLIT

NOT_RARE: str | None = "scan is counted directly, so leave out --method rare"
NO_BIT_ERRORS: str | None = "--bit-errors is for a noisy channel or a list; leave it out"

_RATIOS = np.array([np.inf, -np.inf, 0])  # of the symbols 0, 1 and ?
_BATCH_WORDS = 2**13  # in N rows
_COST = 16
_SEARCH_SYMBOLS, _SEARCH_STEP = 2**28, 2**18  # some seconds of searching, and one round of it

failing_block = erasure.failing_block


class _Batch:
    """Some blocks, with one in each bit of a word. The caller puts what they received in `root`."""

    erases = True

    def __init__(self, layout: Layout, blocks: int) -> None:
        code, width = layout.code, -(-blocks // 64)
        self.layout, self.blocks, self.width = layout, blocks, width
        text, copies = vertices(code)
        decoders = int(copies[text == SPLIT].sum()) // 2
        self.inputs, self.replies, self.heard, self.kept = (
            (np.zeros(rows * width, np.uint64), np.full(rows * width, ~np.uint64(0)))
            for rows in (2 * code.length, code.length, code.bits, decoders)
        )
        self.root = self.inputs[0][code.length * width :], self.inputs[1][code.length * width :]
        self.blind, self.path = self.kept[1].copy(), np.empty(code.length.bit_length(), np.int64)

    def make_pass(self, is_first: bool) -> Flags | bool:
        from automata.decoders.scan.kernels.erasure import make_pass

        news = np.zeros(self.layout.code.length * self.width, np.uint64)
        planes = self.inputs, self.replies, self.heard, self.kept
        make_pass(self.layout.leaves, *planes, self.blind, news, self.path)
        changed = np.bitwise_or.reduce(news.reshape(-1, self.width), axis=0).astype("<u8").view(np.uint8)
        return False if is_first else np.unpackbits(changed, count=self.blocks, bitorder="little") == 0

    def decisions(self) -> Bytes:
        return self._symbols(self.heard, self.layout.message_rows)

    def beliefs(self) -> Floats:
        return _RATIOS[self._symbols(self.replies, np.arange(self.layout.code.length))]

    def _symbols(self, planes: tuple[Words, Words], rows: Rows) -> Bytes:
        from automata.batch.kernels.slicing import unslice_blocks

        symbols = np.empty((self.blocks, len(rows)), np.uint8)
        unslice_blocks(symbols, rows, self.width, planes)
        return symbols


def outcome_of(
    layout: Layout,
    blocks: Bytes,
    positions: Rows,
    decoding: Decoding,
    beliefs: Floats | None = None,
    *,
    of_zeros: bool = False,
) -> Outcome:
    """Decode each row of `blocks`, and fill in its row of `beliefs` if given."""
    from automata.batch.kernels.slicing import slice_blocks

    outcome, blocks = Outcome.empty(len(blocks), layout.code.bits), np.ascontiguousarray(blocks).view()
    blocks.flags.writeable = False  # of this view alone, so that Numba compiles for one type of array
    for some in _batches(layout.code, len(blocks)):
        batch = _Batch(layout, len(blocks[some]))
        slice_blocks(blocks[some], positions, batch.width, batch.root)
        room = None if beliefs is None else beliefs[some]
        repeat(layout, batch, decoding, outcome.part(some), room, of_zeros=of_zeros)
    return outcome


def decode(layout: Layout, blocks: Bytes, positions: Rows, decoding: Decoding) -> Bytes:
    return delivered(
        layout, outcome_of(layout, blocks, positions, decoding), decoding.systematic, erases=True
    )


def judge(sent: Sent) -> Verdicts:
    zeros = np.equal(sent.arrived, 0).view(np.uint8) * np.uint8(ERASED)
    return _verdicts(
        sent.layout.code, outcome_of(sent.layout, zeros, sent.positions, sent.decoding, of_zeros=True)
    )


def _verdicts(code: Code, outcome: Outcome) -> Verdicts:
    """Judge all-zero blocks, in which every decision other than 0 is `?`."""
    lost = np.flatnonzero(outcome.decisions.max(axis=1, initial=0))
    blind = np.zeros(len(outcome.passes), np.int64)
    blind[lost] = np.minimum(np.count_nonzero(outcome.decisions[lost], axis=1), MOST_GUESSES)
    return Verdicts(blind, first_leaves(code, outcome.decisions[lost]), passes=outcome.passes)


def count(code: Code, chunk: Chunk) -> Counted:
    """The erasures are those that successive cancellation draws. All are decoded, to count their passes."""
    layout, tally = layout_of(code), Tally()
    failures: list[list[int]] = []
    for drawn in erasure.failing(chunk, patterns=True):
        blocks = min(64 * drawn.erased.shape[1], chunk.blocks - tally.blocks)
        for some in _batches(code, blocks):
            erased = drawn.erased[:, some.start // 64 : some.stop // 64]
            verdicts = _judge_patterns(layout, erased, min(blocks, some.stop) - some.start, chunk.decoding)
            tally += tally_of(verdicts, chunk.decoding)
            lost = np.flatnonzero(verdicts.blind)[: chunk.keep - len(failures)]
            failures += [_channels(layout, erased, block) for block in lost.tolist()]
    return Counted(tally + Tally(), failures)


def cost(decoding: Decoding, union_bound: float) -> int:
    return _COST


def find_failure(block: Block, seed: int, most_blocks: int | None) -> Block:
    """Try it on blocks that successive cancellation fails on, however rare those are."""
    code, channel, decoding = block.code, block.medium, Decoding(block.scheme, block.systematic)
    layout, most_blocks = layout_of(code), most_blocks or _SEARCH_SYMBOLS // max(code.length, 64)
    rare, step = code.union_bound(channel) < 1, max(16, _SEARCH_STEP // code.length)
    for start in range(0, most_blocks, step):
        chunk = Chunk(str(code), channel, decoding, rare, seed, START + start, min(step, most_blocks - start))
        for drawn in erasure.failing(chunk, patterns=True):
            lost = _judge_patterns(layout, drawn.erased, 64 * drawn.erased.shape[1], decoding).blind
            for found in drawn.fair[lost[drawn.fair] > 0].tolist():
                return replace(failing_block(block, _channels(layout, drawn.erased, found)), seed=seed)
    raise InputError(
        f"scan recovered all of {most_blocks:,} blocks at {channel.setting}, "
        "so its failures are too rare to find; try a larger Z"
    )


def _judge_patterns(layout: Layout, erased: Words, blocks: int, decoding: Decoding) -> Verdicts:
    """`erased` has N rows in the natural order, with block b in bit b mod 64 of word b // 64."""
    batch, outcome = _Batch(layout, blocks), Outcome.empty(blocks, layout.code.bits)
    batch.root[1].reshape(erased.shape)[:] = erased
    repeat(layout, batch, decoding, outcome, None, of_zeros=True)
    return _verdicts(layout.code, outcome)


def _channels(layout: Layout, erased: Words, block: int) -> list[int]:
    """The erased channels of one block, in the paper's order."""
    channels: list[int] = np.flatnonzero(erased[layout.channel_rows, block // 64] >> block % 64 & 1).tolist()
    return channels


def _batches(code: Code, blocks: int) -> Iterator[slice]:
    return slices(blocks, 64 * max(1, _BATCH_WORDS // code.length))
