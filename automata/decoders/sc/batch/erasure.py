"""Successive cancellation on erasures. A count needs no message: the pattern says who is blind."""

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from automata.batch.arrivals import erasure_rows, halves, struck
from automata.batch.choices import Decoding
from automata.batch.counting import Chunk, Counted
from automata.batch.judging import Verdicts
from automata.batch.layout import Bytes, Layout, Rows, empty_words, slices
from automata.batch.sending import Sent
from automata.batch.subtrees import Numbers
from automata.batch.tally import MOST_GUESSES, Tally
from automata.diagnosis.failures import BlindSampler, failing_like
from automata.model.blocks.block import Block
from circuits import Code
from circuits.analysis.losses import Formula
from circuits.support.orders import bit_reversal
from circuits.support.running.seeds import random_stream

NOT_RARE: str | None = None
NO_BIT_ERRORS: str | None = "--bit-errors is for a noisy channel or a list; choose one, or leave it out"

Words = NDArray[np.uint64]
#: N rows of erasures in the natural order, and how many blocks they hold.
Batches = Iterator[tuple[Words, int]]

_BATCH_WORDS = 2**16  # of erasures, counted directly, which stay in the cache
_LARGEST_WORDS = 2**20  # for a long code, whose rows would be too short to fill a vector
_LEAST_WIDTH, _MOST_WIDTH = 8, 128  # words in a row
_BATCH_SYMBOLS = 2**18  # of conditioned patterns


class Failed(NamedTuple):
    """The failing blocks of one batch."""

    erased: Words  #: the whole batch, if it was asked for
    counts: Numbers  #: the c of each
    fair: Rows  #: the places in the batch of a fair sample of them
    first: Numbers  #: the part that fails first in each of those, if there is such a thing


class _Parts:
    """The parts of a code's `Formula`, from the top: each one's top leaf, first row and number of rows."""

    def __init__(self, text: str) -> None:
        self.code = code = Code(text)
        formula, binary = Formula(code), str.maketrans("-+", "01")
        self.leaves = [formula.top_leaf(part) for part in range(len(formula.starts))]
        rows = [int("0" + leaf.translate(binary), 2) * (code.length >> len(leaf)) for leaf in self.leaves]
        self.rows = np.array(rows, np.int64)
        self.sizes = np.diff(formula.starts, append=code.bits).astype(np.int64)
        self.channel_rows = bit_reversal(code.length)


_parts = lru_cache(maxsize=2)(_Parts)
_sampler = lru_cache(maxsize=2)(BlindSampler)


def decode(layout: Layout, blocks: Bytes, positions: Rows, decoding: Decoding) -> Bytes:
    from automata.batch.kernels.slicing import slice_blocks, unslice_blocks
    from automata.decoders.sc.kernels.erasure import Symbols, decode_words

    code, width = layout.code, layout.width(len(blocks))
    inputs, replies, heard = (
        Symbols(empty_words(rows * width), empty_words(rows * width))
        for rows in (2 * code.length, code.length, code.bits)
    )
    root = tuple(plane[code.length * width :] for plane in inputs)
    result, rows = (replies, layout.systematic_rows) if decoding.systematic else (heard, layout.message_rows)
    messages = np.empty((len(blocks), code.bits), np.uint8)
    for batch in slices(len(blocks), 64 * width):
        slice_blocks(blocks[batch], positions, width, root)
        decode_words(layout.leaves, width, inputs, replies, heard)
        unslice_blocks(messages[batch], rows, width, tuple(result))
    return messages


def judge(sent: Sent) -> Verdicts:
    parts, (_, c, first) = _parts(str(sent.layout.code)), blind(sent)
    return Verdicts(np.minimum(c, MOST_GUESSES), [parts.leaves[part] for part in first[c > 0].tolist()])


def blind(sent: Sent) -> tuple[Words, Numbers, Numbers]:
    """The erasures as N rows of words, each block's blind receivers, and the part of the first of those."""
    from automata.batch.kernels.slicing import slice_blocks
    from automata.decoders.sc.kernels.blindness import count_blind

    parts, width = _parts(str(sent.layout.code)), -(-len(sent) // 64)
    erased, patterns = np.empty(parts.code.length * width, np.uint64), np.equal(sent.arrived, 0, order="C")
    patterns.flags.writeable = False  # so that Numba compiles for one type of array
    slice_blocks(patterns.view(np.uint8), sent.positions, width, (erased,))
    c, first = np.empty((2, 64 * width), np.int64)
    count_blind(erased.copy(), parts.rows, parts.sizes, c, first)
    return erased.reshape(-1, width), c[: len(sent)], first[: len(sent)]


def count(code: Code, chunk: Chunk) -> Counted:
    return counted(chunk, failing(chunk, patterns=chunk.keep > 0))


def cost(decoding: Decoding, union_bound: float) -> int:
    return 1


def failing_block(block: Block, failure: list[int]) -> Block:
    """The block with the channels in `failure` erased. They are numbered in the paper's order."""
    ratios = np.full(block.code.length, np.inf)
    ratios[failure] = 0
    return struck(block, ratios)


def find_failure(block: Block, seed: int, most_blocks: int | None) -> Block:
    return failing_like(block, seed)


def failing(chunk: Chunk, patterns: bool) -> Iterator[Failed]:
    """Draw the chunk's blocks. Finding the blind uses their `patterns` up, unless those are asked for."""
    from automata.decoders.sc.kernels.blindness import count_blind

    parts, erasure = _parts(chunk.code), chunk.channel.bhattacharyya
    # No two chunks of a point have the same start, even if another version counted the earlier ones.
    key = (chunk.rare, *halves(erasure), chunk.start)
    random = random_stream(chunk.seed, *key)
    drawn = _conditioned(parts, chunk, erasure, random) if chunk.rare else _free(parts, chunk, key)
    for wires, blocks in drawn:
        erased = wires.copy() if patterns else wires
        c, first = np.empty((2, 64 * wires.shape[1]), np.int64)
        count_blind(wires.reshape(-1), parts.rows, parts.sizes, c, first)
        failed = (c[:blocks] > 0).nonzero()[0]
        fair = failed[random.random(blocks) * c[:blocks] < 1] if chunk.rare else failed
        yield Failed(erased, c[failed], fair, first[fair])


def counted(chunk: Chunk, batches: Iterable[Failed]) -> Counted:
    parts, errors = _parts(chunk.code), 0
    histogram = np.zeros(parts.code.bits + 1 if chunk.rare else MOST_GUESSES + 1, np.int64)
    firsts = np.zeros(len(parts.leaves), np.int64)
    failures: list[list[int]] = []
    for erased, counts, fair, first in batches:
        np.add.at(firsts, first, 1)
        np.add.at(histogram, np.minimum(counts, len(histogram) - 1), 1)
        errors += len(fair)
        for block in fair[: chunk.keep - len(failures)].tolist():
            pattern = erased[parts.channel_rows, block // 64] >> block % 64 & 1
            failures.append(np.flatnonzero(pattern).tolist())
    histogram[0] = chunk.blocks - histogram.sum()
    leaves = {parts.leaves[part]: count for part, count in _nonzero(firsts).items()}
    return Counted(Tally() + Tally(_nonzero(histogram), errors, leaves), failures)


def _free(parts: _Parts, chunk: Chunk, key: tuple[int, ...]) -> Batches:
    """Patterns as the channel gives them."""
    from automata.batch.kernels.draws.randomness import stream

    length, state = parts.code.length, stream(chunk.seed, *key)
    width = min(_MOST_WIDTH, max(1, _BATCH_WORDS // length, min(_LEAST_WIDTH, _LARGEST_WORDS // length)))
    room, filler = np.empty(length * width, np.uint64), cache(partial(erasure_rows, chunk.channel))
    for blocks in _sizes(chunk.blocks, 64 * width):
        words = room[: length * -(-blocks // 64)]
        filler(len(words) // length)(words, state)
        yield words.reshape(length, -1), blocks


def _conditioned(parts: _Parts, chunk: Chunk, erasure: float, random: np.random.Generator) -> Batches:
    """Patterns that each blind some receiver."""
    sampler, step = _sampler(parts.code, erasure), max(1, _BATCH_SYMBOLS // parts.code.length)
    for blocks in _sizes(chunk.blocks, max(16, step)):
        patterns = np.concatenate([sampler.draw(size, random) for size in _sizes(blocks, step)], 1)
        packed = np.zeros((len(patterns), -(-blocks // 64) * 8), np.uint8)
        packed[:, : -(-blocks // 8)] = np.packbits(patterns, axis=1, bitorder="little")
        yield packed.view("<u8")[parts.channel_rows], blocks


def _sizes(total: int, most: int) -> Iterator[int]:
    return (min(most, total - start) for start in range(0, total, most))


def _nonzero(counts: NDArray[np.int64]) -> dict[int, int]:
    places = np.flatnonzero(counts)
    return dict(zip(places.tolist(), counts[places].tolist(), strict=True))
