"""The whole numbers that a decoder in fixed point gets when zeros are sent, drawn straight from their law.

Real ratios are drawn only for a failing block that is kept, given its whole numbers.
"""

from __future__ import annotations

import math
from functools import lru_cache
from statistics import NormalDist
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from automata.batch.arrivals import halves
from automata.batch.gathering import Gathered
from automata.batch.quantizing import Wholes, whole_type
from automata.model.fixed import Format
from circuits.channels import Floats, Medium
from circuits.channels.laws import Law, Normal
from circuits.support.running.seeds import random_stream

if TYPE_CHECKING:
    from automata.batch.kernels.draws.tables import Table

_DRAWING, _REFINING = 11, 12  # the first word of a random stream's key


class WholeArrivals:
    """An independent stream for each seed, key and noisy channel. That must have a law, and be `at_rate`.

    >>> from circuits import BSC
    >>> source, values = WholeArrivals(BSC(0.1), Format(6, 5, 1), seed=1, key=()), np.empty(500, np.int8)
    >>> source.fill(values)
    >>> np.unique(values), source.ratios(np.array([4, -4])).round(2)
    (array([-4,  4], dtype=int8), array([ 2.2, -2.2]))
    """

    def __init__(self, channel: Medium, fixed: Format, *, seed: int, key: tuple[int, ...]) -> None:
        from automata.batch.kernels.draws.randomness import stream

        law = channel.law
        assert law is not None
        level = halves(law.level if isinstance(law, Normal) else law.chance)
        self._state = stream(seed, _DRAWING, *level, *key)
        self._random = random_stream(seed, _REFINING, *level, *key)
        counts, unheard = np.ones(1, int), 0.0
        if isinstance(channel, Gathered):
            counts, unheard = channel.counts, channel.unheard
        # The channels fall into groups by how many copies of their bit are sent. The largest comes first.
        copies, sizes = np.unique(counts, return_counts=True)
        self._channels = len(counts)
        self._groups = [
            (np.flatnonzero(counts == each), _law_of_sum(law, each, unheard, fixed))
            for each in copies[np.argsort(-sizes, kind="stable")].tolist()
        ]

    def fill(self, values: Wholes) -> None:
        """Overwrite a contiguous array of `whole_type`, with a row for each channel in the natural order.

        It is flat, or its last two axes are the channels and the blocks.
        """
        from automata.batch.kernels.draws.tables import fill_from_table

        fill_from_table(values.reshape(-1), _table(self._groups[0][1]), self._state)
        for channels, law in self._groups[1:]:
            rows = values.reshape(self._channels, -1) if values.ndim == 1 else values
            others = np.empty((*rows.shape[:-2], len(channels), rows.shape[-1]), values.dtype)
            fill_from_table(others.reshape(-1), _table(law), self._state)
            rows[..., channels, :] = others

    def ratios(self, values: Wholes) -> Floats:
        """Real ratios, drawn given that they are quantized to these values. The last axis is the channels."""
        ratios, wholes = np.empty(values.shape), values.reshape(-1, self._channels)
        for channels, law in self._groups:
            some = wholes[:, channels]
            drawn = law.given(some.reshape(-1).astype(np.int64), self._random)
            ratios.reshape(wholes.shape)[:, channels] = drawn.reshape(some.shape)
        return ratios


class Bell(NamedTuple):
    """A Gaussian ratio whose variance is twice its mean."""

    mean: float
    fixed: Format

    def chances(self) -> Floats:
        """The probability of each whole number, from the lowest."""
        most = self.fixed.most_channel
        near, far, _ = self._tails(np.arange(-most, most + 1))
        chances: Floats = near - far
        return chances

    def given(self, values: Wholes, random: np.random.Generator) -> Floats:
        near, far, side = self._tails(values)
        tails = (far + (near - far) * random.random(len(values))).clip(1e-300, 1 - 2**-53)
        standard = np.fromiter(map(NormalDist().inv_cdf, tails.tolist()), float, len(tails))
        ratios = self.mean - side * math.sqrt(2 * self.mean) * standard
        # Rounding may have put a ratio just outside its step.
        return np.where(self.fixed.quantized(ratios) == values, ratios, values / 2.0**self.fixed.fraction)

    def _tails(self, values: Wholes) -> tuple[Floats, Floats, Floats]:
        """The tails past both edges of each value's step, away from the mean, so that no digits cancel.

        The third array is 1 where the step lies above the mean, and otherwise −1.
        """
        scale = 2**self.fixed.fraction
        side = np.where(values / scale > self.mean, 1.0, -1.0)
        edges = np.stack([values - side / 2, values + side / 2])
        edges = np.where(abs(edges) > self.fixed.most_channel, np.copysign(np.inf, edges), edges / scale)
        distances = side * (edges - self.mean) / (2 * math.sqrt(self.mean))
        near, far = np.vectorize(math.erfc, otypes=[float])(distances) / 2
        return near, far, side


class Atoms(NamedTuple):
    """A ratio that takes only a few values, in rising order."""

    ratios: tuple[float, ...]
    weights: tuple[float, ...]
    fixed: Format

    def chances(self) -> Floats:
        """The probability of each whole number, from the lowest."""
        most = self.fixed.most_channel
        places = self.fixed.quantized(self.ratios).astype(np.intp) + most
        return np.bincount(places, self.weights, 2 * most + 1) / math.fsum(self.weights)

    def given(self, values: Wholes, random: np.random.Generator) -> Floats:
        ratios, wholes = np.empty(len(values)), self.fixed.quantized(self.ratios)
        for value in np.unique(values):
            weights, here = np.where(wholes == value, self.weights, 0), values == value
            ratios[here] = random.choice(self.ratios, np.count_nonzero(here), p=weights / weights.sum())
        return ratios


def _law_of_sum(law: Law, copies: int, unheard: float, fixed: Format) -> Bell | Atoms:
    """The law of the sum of so many ratios. With none, the ratio is `unheard`."""
    if not copies:
        return Atoms((unheard,), (1.0,), fixed)
    if isinstance(law, Normal):
        is_spread = 0 < law.mean < math.inf
        return Bell(copies * law.mean, fixed) if is_spread else Atoms((law.mean,), (1.0,), fixed)
    weights = np.ones(1)
    for _ in range(copies):
        weights = np.convolve(weights, [law.chance, 1 - law.chance])
    ratios = tuple(each * law.size if each else 0.0 for each in range(-copies, copies + 1, 2))
    return Atoms(ratios, tuple(weights.tolist()), fixed)


@lru_cache(maxsize=16)
def _table(law: Bell | Atoms) -> Table:
    from automata.batch.kernels.draws.tables import table_of

    most = law.fixed.most_channel
    return table_of(np.arange(-most, most + 1).astype(whole_type(law.fixed)), law.chances())
