"""Measuring every vertex of a full tree on a channel of which only `transmit` is known.

Random words cross the channel. Each ratio is negated where a 1 was sent, and goes down the tree as in
successive cancellation with every earlier bit known. The mean of sech(L/2) at a vertex is then its Z.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from circuits.channels.base import Medium
from circuits.channels.rows import Floats
from circuits.support.guests import Guest

Ratios = NDArray[np.float32]

CERTAIN = 2.0**20  # stands for an infinite ratio
_CHUNK = 2**17  # ratios handled at once, so that the arrays stay in the cache
_SEED = 2009
_BIN_BITS = 17  # of a float32 that a histogram ignores, which leaves 64 bins to an octave


class Measured(NamedTuple):
    """What was seen at the vertices of one depth."""

    z: Floats
    variance: Floats  #: of `z`, from its spread between blocks
    wrong: Floats  #: how many ratios had the wrong sign, where a 0 counts as half
    promised: Floats  #: how many should have had it, by their sizes
    samples: int  #: how many ratios each vertex had


class Sample(NamedTuple):
    blocks: int
    scale: float  #: what the ratios had to be multiplied by, to be wrong as often as their sizes say
    sizes: Floats  #: of the ratios that arrived, in narrow bins
    shares: Floats  #: of each size
    levels: list[Measured]
    repeats: bool  #: whether the same seed gave the same ratios again


def blocks_for(length: int) -> int:
    """
    >>> [blocks_for(2**depth) for depth in (3, 10, 16, 20)]
    [32768, 4096, 256, 16]
    """
    return max(min(2**15, 2**22 // length), min(256, 2**24 // length))


def sample(channel: Medium, guest: Guest, depth: int) -> Sample:
    """Send seeded blocks of the length 2^depth, a few at a time. An error names `guest`."""
    blocks = blocks_for(1 << depth)
    chunks = _arrivals(channel, 1 << depth, blocks)
    first = list(islice(chunks, 4))
    scale = _scale(guest, np.concatenate(first))
    histogram = np.zeros((2, 2 ** (31 - _BIN_BITS)))
    sums = [np.zeros((4, 1 << level)) for level in range(depth + 1)]
    for chunk in chain(first, chunks):
        ratios = np.where(np.abs(chunk) < CERTAIN, chunk * np.float32(scale), chunk) if scale > 1 else chunk
        ratios = np.clip(ratios * np.float32(min(scale, 1)), -CERTAIN, CERTAIN)
        histogram += _histogram(ratios)
        row = np.ascontiguousarray(ratios.T)[np.newaxis]  # the axes are the vertex, its copy and the block
        for level, total in enumerate(sums):
            row = _children(row) if level else row
            total += _sums(row)
    levels = []
    for level, (z, squares, wrong, promised) in enumerate(sums):
        variance = np.maximum(squares / blocks - (z / blocks) ** 2, 0) / (blocks - 1)
        levels.append(Measured(np.minimum(z / blocks, 1), variance, wrong, promised, blocks << depth - level))
    counts, totals = histogram[:, histogram[0] > 0]
    repeats = np.array_equal(first[0], next(_arrivals(channel, 1 << depth, blocks)))
    return Sample(blocks, scale, totals / counts, counts / counts.sum(), levels, repeats)


def _arrivals(channel: Medium, length: int, blocks: int) -> Iterator[Ratios]:
    """Rows of ratios in the paper's order, each positive where it favours the bit that was sent."""
    rng, rows = np.random.default_rng(_SEED), min(blocks, max(1, _CHUNK // length))
    for _ in range(blocks // rows):
        words = rng.integers(0, 2, (rows, length), np.int8)
        ratios = np.clip(channel.send(words, "paper", rng), -CERTAIN, CERTAIN).astype(np.float32)
        yield ratios * (1 - 2 * words)


def _histogram(ratios: Ratios) -> Floats:
    """For each bin of sizes, how many ratios fall in it, and the sum of their sizes."""
    sizes = np.abs(ratios).ravel()
    bins = (sizes.view(np.int32) >> _BIN_BITS).astype(np.intp)
    return np.array([np.bincount(bins, weights, 2 ** (31 - _BIN_BITS)) for weights in (None, sizes)], float)


def _scale(guest: Guest, ratios: Ratios) -> float:
    """1, unless the ratios are clearly wrong more or less often than 1/(1 + e^|L|) of the time."""
    wrong, right = (ratios < 0).sum(axis=1), (ratios > 0).sum(axis=1)
    lead = wrong - right
    if lead.sum() > 5 * np.sqrt(max(lead.var() * len(lead), (wrong + right).sum())):
        guest.refuse(
            f"gives ratios of which {wrong.sum() / (wrong + right).sum():.0%} favour the wrong bit; "
            "a ratio is ln(P(0)/P(1)), which is positive for a 0, so negate them"
        )
    histogram = _histogram(ratios)
    counts, totals = histogram[:, histogram[1] > 0]

    def promised(scale: float) -> float:
        return float(counts @ np.exp(-np.logaddexp(0, scale * totals / counts)))

    excess = wrong - np.exp(-np.logaddexp(0, np.abs(ratios))).sum(axis=1, where=ratios != 0, dtype=float)
    if abs(excess.sum()) <= 5 * np.sqrt(max(excess.var() * len(excess), promised(1), 1)):
        return 1.0
    low, high = -30.0, 30.0
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (middle, high) if promised(2**middle) > max(wrong.sum(), 0.5) else (low, middle)
    return float(2**low)


def _children(row: Ratios) -> Ratios:
    """The exact f and g of each pair of neighbouring copies, ♭ before ♯."""
    a, b = row[:, 0::2], row[:, 1::2]
    size_a, size_b = np.abs(a), np.abs(b)
    near, far = (1 + np.exp(-np.minimum(each, 30)) for each in (np.abs(size_a - size_b), size_a + size_b))
    flat = np.copysign(np.minimum(size_a, size_b) + np.log(far / near), a * b)
    return np.stack([flat, a + b], axis=1).reshape(-1, *a.shape[1:])


def _sums(row: Ratios) -> Floats:
    """For each vertex, sums over the blocks: of Z, of its square, and of the errors seen and promised."""
    root = np.exp(np.minimum(np.abs(row), 40) * -0.5)
    half = root / (1 + root * root)
    z = 2 * half.mean(axis=1, dtype=float)
    wrong = (row[0].size - np.sign(row).sum(axis=(1, 2))) / 2
    return np.array([z.sum(axis=1), (z * z).sum(axis=1), wrong, (half * root).sum(axis=(1, 2))])
