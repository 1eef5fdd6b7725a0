"""The work of a sweep: draw one chunk of erasure patterns, and count the receivers that they blind."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from automata.batch.erasures import Erasures
from automata.batch.slicing import keep_freed_memory
from automata.batch.tally import Tally
from automata.diagnosis.failures import BlindSampler
from circuits import Code
from circuits.analysis.losses import Formula
from circuits.support.seeds import random_stream

Words = NDArray[np.uint64]

_BATCH_WORDS = 2**16  # of erasures, counted directly
_BATCH_SYMBOLS = 2**18  # of conditioned patterns
_MOST_BLIND = 64  # a direct count needs only 2^−c, which is nothing beside 1 from here on


class Counted(NamedTuple):
    tally: Tally
    failures: list[list[int]]  #: the erased channels of the first few failing blocks


class Chunk(NamedTuple):
    """Some consecutive blocks of one point. Its counts are fixed by these fields, wherever it runs."""

    code: str
    erasure: float
    rare: bool
    seed: int
    start: int
    blocks: int
    keep: int = 0  #: how many failing blocks to hand back


def count_chunk(chunk: Chunk) -> Counted:
    """
    >>> count_chunk(Chunk("2FU", erasure=1.0, rare=False, seed=1, start=0, blocks=100, keep=1))
    Counted(tally=Tally(blind={1: 100}, errors=100, leaves={'+': 100}), failures=[[0, 1]])
    """
    keep_freed_memory()
    code, formula = _prepared(chunk.code)
    z_bits = int(np.float64(chunk.erasure).view(np.uint64))
    random = random_stream(chunk.seed, chunk.rare, *divmod(z_bits, 2**32), chunk.start)
    blind_counts: Counter[int] = Counter()
    firsts = np.zeros(len(formula.starts), np.int64)
    failures: list[list[int]] = []
    for erased, blocks in (_conditioned if chunk.rare else _free)(code, chunk, random):
        blind = formula.blind(erased)
        c = _count_columns(blind)[:blocks]
        if chunk.rare:
            fair = random.random(blocks) * c < 1
            blind &= _pack(fair)
        else:
            c, fair = np.minimum(c, _MOST_BLIND), c > 0
        histogram = np.bincount(c)
        blind_counts.update({int(k): int(histogram[k]) for k in np.flatnonzero(histogram)})
        if fair.any():
            firsts += _count_firsts(blind, formula.starts)
        for block in np.flatnonzero(fair)[: chunk.keep - len(failures)].tolist() if chunk.keep else ():
            failures.append(np.flatnonzero(erased[:, block // 64] >> block % 64 & 1).tolist())
    leaves = {formula.top_leaf(part): int(firsts[part]) for part in np.flatnonzero(firsts).tolist()}
    return Counted(Tally() + Tally(dict(blind_counts), int(firsts.sum()), leaves), failures)


@lru_cache(maxsize=2)
def _prepared(text: str) -> tuple[Code, Formula]:
    code = Code(text)
    return code, Formula(code)


_sampler = lru_cache(maxsize=2)(BlindSampler)


def _free(code: Code, chunk: Chunk, random: np.random.Generator) -> Iterator[tuple[Words, int]]:
    """Batches of patterns as the channel gives them, and how many blocks each holds."""
    erasures, erased = Erasures(chunk.erasure), np.empty((0, 0), np.uint64)
    for blocks in _sizes(chunk.blocks, 64 * min(1024, max(1, _BATCH_WORDS // code.length))):
        if erased.shape != (shape := (code.length, -(-blocks // 64))):
            erased = np.empty(shape, np.uint64)
        erasures.fill(erased, random)
        if blocks % 64:
            erased[:, -1] &= (1 << blocks % 64) - 1
        yield erased, blocks


def _conditioned(code: Code, chunk: Chunk, random: np.random.Generator) -> Iterator[tuple[Words, int]]:
    """Batches of patterns that each blind some receiver."""
    sampler, step = _sampler(code, chunk.erasure), max(1, _BATCH_SYMBOLS // code.length)
    for blocks in _sizes(chunk.blocks, max(16, step)):
        yield _pack(np.concatenate([sampler.draw(size, random) for size in _sizes(blocks, step)], 1)), blocks


def _sizes(total: int, most: int) -> Iterator[int]:
    return (min(most, total - start) for start in range(0, total, most))


def _pack(bits: NDArray[np.bool_]) -> Words:
    """Put block b of the last axis in bit b mod 64 of word b // 64."""
    packed = np.zeros((*bits.shape[:-1], -(-bits.shape[-1] // 64) * 8), np.uint8)
    packed[..., : -(-bits.shape[-1] // 8)] = np.packbits(bits, axis=-1, bitorder="little")
    return packed.view("<u8")


def _count_columns(rows: Words) -> NDArray[np.uint32]:
    """How many rows have each block's bit set. Halves are added in binary, with an array for each digit."""
    digits = [rows if len(rows) else np.zeros((1, rows.shape[1]), np.uint64)]
    while (height := len(digits[0])) > 1:
        if height % 2:
            digits = [np.concatenate([digit, np.zeros_like(digit[:1])]) for digit in digits]
        halves = [digit.reshape(2, -1, rows.shape[1]) for digit in digits]
        digits, carry = [halves[0][0] ^ halves[0][1]], halves[0][0] & halves[0][1]
        for a, b in halves[1:]:
            odd = a ^ b
            digits.append(odd ^ carry)
            carry = a & b | odd & carry
        if carry.any():
            digits.append(carry)
    counts = np.zeros(64 * rows.shape[1], np.uint32)
    for digit in reversed(digits):
        counts += counts
        counts += np.unpackbits(digit.astype("<u8").view(np.uint8), bitorder="little")
    return counts


def _count_firsts(blind: Words, starts: NDArray[np.intp]) -> NDArray[np.int64]:
    """For each part, how many blocks have their first blind receiver there."""
    so_far = np.bitwise_or.accumulate(np.bitwise_or.reduceat(blind, starts))
    failed: NDArray[np.int64] = np.bitwise_count(so_far).sum(axis=1, dtype=np.int64)
    return np.diff(failed, prepend=0)
