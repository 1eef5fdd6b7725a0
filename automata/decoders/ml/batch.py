"""The best decoder on erasures. It runs only on the blocks in which successive cancellation fails."""

from dataclasses import replace

import numpy as np

from automata.batch.choices import Decoding
from automata.batch.counting import Chunk, Counted
from automata.batch.estimate import Estimate, Goal
from automata.batch.judging import Verdicts
from automata.batch.layout import ERASED, Bytes, Layout, Rows, Words, slices
from automata.batch.searching import START
from automata.batch.sending import Sent
from automata.batch.subtrees import Numbers, subtrees
from automata.batch.tally import MOST_GUESSES
from automata.decoders.sc.batch import erasure
from automata.model.blocks.block import Block
from circuits import Code, InputError

NOT_RARE: str | None = None
NO_BIT_ERRORS: str | None = "--bit-errors is for a noisy channel or a list; leave it out"

_COST = 32  # of solving a block
_CALL_SYMBOLS = 2**16  # in one call of a kernel, which Ctrl-C cannot stop

_SEARCH_SYMBOLS = 2**29  # some seconds of searching

failing_block = erasure.failing_block


def decode(layout: Layout, blocks: Bytes, positions: Rows, decoding: Decoding) -> Bytes:
    """Mend the messages of successive cancellation, so that only bits that nothing settles stay erased."""
    from automata.decoders.ml.kernels import solve_blocks

    messages = erasure.decode(layout, blocks, positions, decoding)
    tree, rows = subtrees(layout.code), layout.shown_rows(decoding.systematic)
    failed = np.flatnonzero(messages.max(axis=1, initial=0) == ERASED)
    for call in slices(len(failed), _blocks_in_a_call(layout.code)):
        solve_blocks(tree, blocks, failed[call], positions, decoding.systematic, rows, messages)
    return messages


def judge(sent: Sent) -> Verdicts:
    erased, free, _ = erasure.blind(sent)
    failed = np.flatnonzero(free)
    free[failed] = free_unknowns(sent.layout.code, erased, failed)
    return Verdicts(free)


def count(code: Code, chunk: Chunk) -> Counted:
    """Count ML's failures by solving a fair sample of the blocks that SC fails. No leaf is blamed."""

    def solved(failed: erasure.Failed) -> erasure.Failed:
        free = free_unknowns(code, failed.erased, failed.fair)
        return erasure.Failed(failed.erased, free[free > 0], failed.fair[free > 0], failed.first[:0])

    return erasure.counted(chunk, map(solved, erasure.failing(chunk, patterns=True)))


def cost(decoding: Decoding, union_bound: float) -> int:
    return 1 + round(_COST * min(1, union_bound))


def find_failure(block: Block, seed: int, most_blocks: int | None) -> Block:
    """Try it on blocks that successive cancellation fails on, however rare those are."""
    code, channel = block.code, block.medium
    most_blocks = most_blocks or _SEARCH_SYMBOLS // max(code.length, 64)
    goal = Goal.of("rare" if code.union_bound(channel) < 1 else "direct", 1, most_blocks, None)
    estimate, drawn = Estimate(code, channel, goal, seed, Decoding(block.scheme)), 0
    while drawn < most_blocks:
        chunk = estimate.chunk(drawn, keep=1)
        for rows in count(code, chunk._replace(start=START + drawn)).failures:
            return replace(failing_block(block, rows), seed=seed)
        drawn += chunk.blocks
    raise InputError(
        f"ml recovered all of {most_blocks:,} blocks at {channel.setting}, "
        "so its failures are too rare to find; try a larger Z"
    )


def free_unknowns(code: Code, erased: Words, blocks: Rows) -> Numbers:
    """The d of some blocks, up to `MOST_GUESSES`: 2^d messages fit what is delivered.

    `erased` has N rows in the natural order, with block b in bit b mod 64 of word b // 64.

    >>> erased = np.array([[0b110], [0b010], [0b011], [0b010]], np.uint64)
    >>> free_unknowns(Code("22FU2FU"), erased, np.arange(3))
    array([0, 2, 0])
    """
    from automata.decoders.ml.kernels import count_free

    free = np.empty(len(blocks), np.int64)
    for call in slices(len(blocks), _blocks_in_a_call(code)):
        count_free(subtrees(code), erased, blocks[call], MOST_GUESSES, free[call])
    return free


def _blocks_in_a_call(code: Code) -> int:
    return max(1, _CALL_SYMBOLS // code.length)
