"""The Z of every vertex on a noisy channel.

Z♯ = Z² on every channel. Z♭ lies between the erasure channel's 2Z − Z² and the BSC's Z·√(2 − Z²), and a
vertex's *softness* says where: 0 at the first and 1 at the second. Density evolution finds it down to
`EVOLVED_DEPTH`. Below, a vertex is taken for the Gaussian channel of its Z: the Gaussian approximation.
"""

from __future__ import annotations

import math
import os
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circuits.channels.base import Medium
from circuits.channels.densities import Mixtures
from circuits.channels.rows import Bools, Channels, Floats

EVOLVED_DEPTH = 12
PARTS = 24  # of a mixture at the last evolved level

_PAIRS = 2**15  # handled at once, so that the arrays stay in the cache
_THREADS = 4  # more would wait for Python's lock


class Evolved(Medium):
    """A memoryless symmetric channel. It gives its own Z and its density, and each vertex's Z follows."""

    symmetric = True
    #: Whether the Gaussian approximation of a rate-matched code's Z must be corrected by density evolution.
    is_far_from_gaussian = False

    def root(self) -> Channels:
        """The channel's Bhattacharyya parameter Z, with full relative precision near 0 and near 1."""
        raise NotImplementedError

    def mixture(self) -> Mixtures:
        """The channel's LLR density, as a mixture of binary symmetric channels."""
        raise NotImplementedError

    def row(self, depth: int, copies: int = 1) -> Channels:
        return NoisyChannels.of(self, copies)

    def z_method(self, depth: int) -> str:
        below = f" to depth {EVOLVED_DEPTH}, and the Gaussian approximation below"
        return "density evolution" + below * (depth > EVOLVED_DEPTH)


class Evolution:
    """The softness of the full tree's vertices, worked out a level at a time as it is asked for."""

    def __init__(self, noise: Evolved, depth: int = EVOLVED_DEPTH, parts: int = PARTS) -> None:
        self.depth, self._parts = depth, parts
        #: The mixtures of the deepest level that has been asked for.
        self.deepest = noise.mixture().merged(self._parts_at(0))
        self._levels: list[Floats] = []
        self._lock = threading.Lock()

    def softness(self, depth: int) -> Floats:
        with self._lock:
            while len(self._levels) <= depth:
                self._descend()
        return self._levels[depth]

    def _parts_at(self, depth: int) -> int:
        """Near the root vertices are few, and each ♯ below doubles their error, so they get more parts."""
        height = min(max(EVOLVED_DEPTH - 1 - depth, 0), 8)
        return round(self._parts * math.exp2(height / 3))

    def _descend(self) -> None:
        parents = self._children() if self._levels else self.deepest
        softness = np.concatenate(_in_chunks(_softness, parents))
        self.deepest, self._levels = parents, [*self._levels, softness]

    def _children(self) -> Mixtures:
        parts = self._parts_at(len(self._levels))
        pairs = _in_chunks(lambda chunk: [each.merged(parts) for each in chunk.split()], self.deepest)
        fields = np.concatenate([np.stack(pair, axis=2) for pair in pairs], axis=1)
        return Mixtures(*fields.reshape(3, -1, parts))


@dataclass(frozen=True)
class NoisyChannels(Channels):
    """A row of vertices of one depth.

    >>> from circuits import BSC
    >>> NoisyChannels.of(BSC(0.11)).children().children().erasure.round(5)
    array([0.92897, 0.62985, 0.57262, 0.15335])
    """

    evolution: Evolution
    depth: int
    paths: NDArray[np.intp]  # as binary numbers; not kept up below the evolved levels

    @classmethod
    def of(cls, noise: Evolved, copies: int = 1, evolution: Evolution | None = None) -> NoisyChannels:
        root = noise.root()[np.zeros(copies, np.intp)]
        evolution = evolution or _evolution(noise.at_rate(0))  # with no Eb/N0, which differs with a CRC
        return cls._beside(root, evolution, 0, np.zeros(copies, np.intp))

    @classmethod
    def _beside(cls, row: Channels, *place: Any) -> NoisyChannels:
        return cls(row.mantissa, row.exponent, row.bad, *place)

    def __getitem__(self, which: slice | NDArray[Any]) -> NoisyChannels:
        return self._beside(super().__getitem__(which), self.evolution, self.depth, self.paths[which])

    @property
    def excess_softness(self) -> Floats:
        """How much softer each vertex is than the Gaussian channel of its Z."""
        if self.depth >= self.evolution.depth or not len(self):
            return np.zeros(len(self))
        gaussian = gaussian_softness(np.where(self.bad, -1, 1) * self.log2_y)
        return self.evolution.softness(self.depth)[self.paths] - gaussian

    def children(self) -> NoisyChannels:
        return self[np.arange(len(self)).repeat(2)].child(np.tile([False, True], len(self)))

    def child(self, sharp: Bools | bool) -> NoisyChannels:
        if not len(self):
            return self
        y, z = self.y, self.erasure
        if self.depth < self.evolution.depth:
            softness, paths = self.evolution.softness(self.depth)[self.paths], 2 * self.paths + sharp
        else:
            softness, paths = gaussian_softness(np.where(self.bad, -1, 1) * self.log2_y), self.paths
        gain, loss = _reach(z)
        gain, loss = np.where(sharp, 0, softness * gain), np.where(sharp, 0, softness * loss)
        squares = self.bad != sharp
        crosses = ~squares & (y * (2 - y - loss) > 0.5)
        kept = self.mantissa * np.where(squares, self.mantissa * (1 + gain), 2 - y - loss)
        factor = np.where(crosses, (1 - y) ** 2 * (1 + gain), kept)
        row = Channels._scaled(
            factor, np.where(crosses, 0.0, self.exponent * (1 + squares)), self.bad ^ crosses
        )
        return self._beside(row, self.evolution, self.depth + 1, paths)


def _reach(z: Floats) -> tuple[Floats, Floats]:
    """The gain and loss at a softness of 1, where 1 − Z♭ = (1 − Z)²·(1 + gain) and Z♭ = Z·(2 − Z − loss)."""
    root = np.sqrt(2 - z * z)
    return z * (2 + z - root) / (1 + z * root), 2 - z - root


def _softness(parents: Mixtures) -> Floats:
    (log_z, log_y), (flat_z, flat_y) = parents.totals(), parents.flat_totals()
    z = np.exp(np.minimum(log_z, 0))
    gain, loss = _reach(z)
    bad = z > 0.5
    gained, lost = np.expm1(np.minimum(flat_y - 2 * log_y, 1)), 2 - z - np.exp(np.minimum(flat_z - log_z, 1))
    return np.clip(np.where(bad, gained, lost) / np.where(bad, gain, loss), 0, 1)


def _in_chunks(work: Callable[[Mixtures], Any], row: Mixtures) -> list[Any]:
    """What `work` makes of each few channels. NumPy lets threads do that side by side."""
    from concurrent.futures import ThreadPoolExecutor  # only here, so that a run starts fast

    count, parts = row.log_z.shape
    step = max(1, _PAIRS // parts**2)
    chunks = [row.rows(slice(start, start + step)) for start in range(0, count, step)]
    np.empty(2**20)  # once so large a block is freed, glibc keeps the chunks' memory for the next to use
    with ThreadPoolExecutor(min(_THREADS, os.cpu_count() or 1)) as threads:
        return list(threads.map(work, chunks))


@lru_cache(maxsize=64)  # a sweep comes back to each of its channels at the end
def _evolution(noise: Evolved) -> Evolution:
    return Evolution(noise)


def gaussian_softness(keys: Floats) -> Floats:
    """The softness of the Gaussian channels with these log₂ Z, or past 1/2 with these −log₂(1 − Z)."""
    return np.asarray(np.interp(keys, *_gaussian()))


@cache
def _gaussian() -> tuple[Floats, Floats]:
    """Gaussian channels from the best to the worst: log₂ Z, or past 1/2 −log₂(1 − Z); and their softness."""
    snr = math.log(2) * 2 ** np.arange(6, -24, -1 / 8)
    keys = np.where(snr > math.log(2), -snr / math.log(2), -np.log2(-np.expm1(-snr)))
    softness = np.concatenate(_in_chunks(_softness, Mixtures.gaussian(snr, 64)))
    half = int(np.argmax(keys > 0))  # Z = 1/2 has both keys, −1 and 1
    return np.insert(keys, half, -1), np.insert(softness, half, softness[half])
