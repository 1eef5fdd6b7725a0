"""The work of a sweep: draw one chunk of blocks, and count the receivers that fail in them."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from automata.batch.arrivals import halves
from automata.batch.decoding import Decoding
from automata.batch.lists import count_lists
from automata.batch.noise import count_noise
from automata.batch.solving import free_unknowns
from automata.batch.tally import Tally
from automata.diagnosis.failures import BlindSampler
from circuits import Code
from circuits.analysis.losses import Formula
from circuits.channels import Channel, Noise
from circuits.support.orders import bit_reversal
from circuits.support.seeds import random_stream

Words = NDArray[np.uint64]
#: N rows of erasures in the natural order, and how many blocks they hold.
Batches = Iterator[tuple[Words, int]]

_BATCH_WORDS = 2**16  # of erasures, counted directly, which stay in the cache
_LARGEST_WORDS = 2**20  # for a long code, whose rows would be too short to fill a vector
_LEAST_WIDTH, _MOST_WIDTH = 8, 128  # words in a row
_BATCH_SYMBOLS = 2**18  # of conditioned patterns
_MOST_BLIND = 64  # a direct count needs only 2^−c, which is nothing beside 1 from here on


class Counted(NamedTuple):
    tally: Tally
    #: The first few failing blocks: the erased channels, or on noise what arrives when zeros are sent.
    #: A list decoder has its own record of one.
    failures: list[Any]


class Chunk(NamedTuple):
    """Some consecutive blocks of one point. Its counts are fixed by these fields, wherever it runs."""

    code: str
    channel: Channel
    rare: bool  #: on the erasure channel only
    seed: int
    start: int
    blocks: int
    keep: int = 0  #: how many failing blocks to hand back
    decoding: Decoding = Decoding()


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


_code = lru_cache(maxsize=2)(Code)
_parts = lru_cache(maxsize=2)(_Parts)
_sampler = lru_cache(maxsize=2)(BlindSampler)


def count_chunk(chunk: Chunk) -> Counted:
    """
    >>> count_chunk(Chunk("2FU", 1.0, rare=False, seed=1, start=0, blocks=100, keep=1))
    Counted(tally=Tally(blind={1: 100}, errors=100, leaves={'+': 100}, bit_errors={}), failures=[[0, 1]])
    """
    job = (chunk.decoding, chunk.seed, chunk.start, chunk.blocks, chunk.keep)
    if chunk.decoding.list_size:
        return Counted(*count_lists(_code(chunk.code), chunk.channel, *job))
    if isinstance(chunk.channel, Noise):
        return Counted(*count_noise(_code(chunk.code), chunk.channel, *job))
    return _count_erasures(chunk, float(chunk.channel))


def _count_erasures(chunk: Chunk, erasure: float) -> Counted:
    from automata.batch.blindness import count_blind

    parts, solving = _parts(chunk.code), chunk.decoding.decoder == "ml"
    # No two chunks of a point have the same start, even if another version counted the earlier ones.
    key = (chunk.rare, *halves(erasure), chunk.start)
    random = random_stream(chunk.seed, *key)
    histogram = np.zeros(parts.code.bits + 1 if chunk.rare else _MOST_BLIND + 1, np.int64)
    firsts = np.zeros(len(parts.leaves), np.int64)
    failures: list[list[int]] = []
    errors = 0
    drawn = _conditioned(parts, chunk, erasure, random) if chunk.rare else _free(parts, chunk, erasure, key)
    for wires, blocks in drawn:
        erased = wires.copy() if solving or len(failures) < chunk.keep else wires
        c, first = np.empty((2, 64 * wires.shape[1]), np.int64)
        count_blind(wires.reshape(-1), parts.rows, parts.sizes, c, first)
        failed = (c[:blocks] > 0).nonzero()[0]
        fair = failed[random.random(blocks) * c[:blocks] < 1] if chunk.rare else failed
        if solving:  # it fails on some of a fair sample of the failures of successive cancellation
            free = free_unknowns(parts.code, np.ascontiguousarray(erased), fair)
            counts, fair = free[free > 0], fair[free > 0]
        else:
            counts = c[failed]
            np.add.at(firsts, first[fair], 1)
        np.add.at(histogram, np.minimum(counts, len(histogram) - 1), 1)
        errors += len(fair)
        for block in fair[: chunk.keep - len(failures)].tolist():
            failures.append(
                np.flatnonzero(erased[parts.channel_rows, block // 64] >> block % 64 & 1).tolist()
            )
    histogram[0] = chunk.blocks - histogram.sum()
    leaves = {parts.leaves[part]: count for part, count in _nonzero(firsts).items()}
    return Counted(Tally() + Tally(_nonzero(histogram), errors, leaves), failures)


def _free(parts: _Parts, chunk: Chunk, erasure: float, key: tuple[int, ...]) -> Batches:
    """Patterns as the channel gives them."""
    from automata.batch.erasures import fill_erasures
    from automata.batch.randomness import stream

    length, state = parts.code.length, stream(chunk.seed, *key)
    width = min(_MOST_WIDTH, max(1, _BATCH_WORDS // length, min(_LEAST_WIDTH, _LARGEST_WORDS // length)))
    room = np.empty(length * width, np.uint64)
    for blocks in _sizes(chunk.blocks, 64 * width):
        words = room[: length * -(-blocks // 64)]
        fill_erasures(words, erasure, state)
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
