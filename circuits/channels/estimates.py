"""The Z of every vertex, from a sample of a channel.

Counting cannot see a Z far below one over the number of blocks, so each vertex is also predicted from its
parent, by density evolution on the ratios that arrived. If every measurement agrees with that, the channel
behaves as a memoryless one, and the predictions are used. Otherwise each vertex gets a mean of the two,
weighted by their precision. That mean is taken of the log-odds, ln(Z/(1 − Z)).
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circuits.channels.base import Medium
from circuits.channels.densities import Mixtures
from circuits.channels.evolution import Evolution, Evolved, NoisyChannels
from circuits.channels.rows import Bools, Channels, Floats
from circuits.channels.sampling import CERTAIN, Measured, Sample

_LN2 = math.log(2)


class _Memoryless(Evolved):
    """The memoryless symmetric channel whose ratios have the sizes of a sample's."""

    def __init__(self, sample: Sample) -> None:
        self.sample = sample

    def mixture(self) -> Mixtures:
        sizes = np.clip(self.sample.sizes, 1e-20, 1000)
        return Mixtures.of(np.log(self.sample.shares)[np.newaxis], sizes[np.newaxis])


class Fit:
    """The estimates that one sample gives."""

    def __init__(self, sample: Sample) -> None:
        self.sample, model = sample, _Memoryless(sample)
        only_erases = np.isin(sample.sizes, (0, CERTAIN)).all()
        self._evolution = None if only_erases else Evolution(model)
        log_z, log_y = model.mixture().totals()
        self._root = log_z - log_y
        if only_erases:  # an event that was never seen is given half an occurrence
            most = math.log(2 * sample.levels[0].samples)
            self._root = np.clip(self._root, -most, most)
        self.memoryless = True
        self.levels = self.estimate()
        if any(map(_contradicts, sample.levels[1:], self.levels[1:])):
            self.memoryless = False
            self.levels = self.estimate()

    def estimate(self, rng: np.random.Generator | None = None) -> list[Channels]:
        """The vertices of each depth. With `rng`, each figure is moved at random by its own uncertainty."""
        root = self.sample.levels[0]
        spread = np.sqrt(root.variance) / np.maximum(root.z * (1 - root.z), 1 / root.samples)
        levels = [_of_odds(self._root + spread * _noise(rng, 1))]
        for depth, measured in enumerate(self.sample.levels[1:]):
            parents = levels[-1]
            row = self.predicting(parents, depth, np.arange(len(parents))).children()
            row = Channels(row.mantissa, row.exponent, row.bad)
            levels.append(row if self.memoryless else _blend(parents, row, measured, rng))
        return levels

    def predicting(self, row: Channels, depth: int, paths: NDArray[np.intp]) -> Channels:
        """The same vertices, as a row whose children are those of a memoryless channel."""
        fields = row.mantissa, row.exponent, row.bad
        return NoisyChannels(*fields, self._evolution, depth, paths) if self._evolution else Channels(*fields)


class Estimated(Medium):
    """A channel that is known only by one estimate of its vertices."""

    def __init__(self, fit: Fit, levels: list[Channels], setting: str) -> None:
        self.fit, self.levels, self._setting = fit, levels, setting

    @property
    def setting(self) -> str:
        return self._setting

    def row(self, depth: int, copies: int = 1) -> Channels:
        return self.at(0, np.zeros(copies, np.intp))

    def at(self, depth: int, paths: NDArray[np.intp]) -> Channels:
        row = self.levels[depth][paths]
        if depth == len(self.levels) - 1:
            return self.fit.predicting(row, depth, paths)
        return _Row(row.mantissa, row.exponent, row.bad, self, depth, paths)


@dataclass(frozen=True)
class _Row(Channels):
    """Vertices of one depth, whose children are looked up."""

    source: Estimated
    depth: int
    paths: NDArray[np.intp]

    def __getitem__(self, which: slice | NDArray[Any]) -> Channels:
        return self.source.at(self.depth, self.paths[which])

    def child(self, sharp: Bools | bool) -> Channels:
        return self.source.at(self.depth + 1, 2 * self.paths + sharp)

    def children(self) -> Channels:
        return self.source.at(self.depth + 1, (2 * self.paths[:, np.newaxis] + (0, 1)).ravel())


def _contradicts(measured: Measured, predicted: Channels) -> bool:
    """Whether any vertex is further from its prediction than chance and rounding can explain."""
    z, y, count = predicted.erasure, predicted.y, measured.samples
    variance = np.maximum(measured.variance, y * (1 - y) / count) + count**-2.0
    far = np.abs(measured.z - z) > 6 * np.sqrt(variance) + 0.02 * y + 1e-6
    unheard_of = (measured.z > max(0.1 / count, 1e-6)) & (measured.z > 1e4 * len(z) * z)
    return bool((far | unheard_of | _overconfident(measured, 6)).any())


def _overconfident(measured: Measured, deviations: float) -> Bools:
    """Mark where the ratios are wrong more often than their magnitudes imply, as in unmarked bursts."""
    promised = measured.promised
    return measured.wrong > 1.05 * promised + deviations * np.sqrt(promised) + deviations**2 / 6


def _observed(measured: Measured) -> tuple[Floats, Floats]:
    """Z and its standard error. Where the sizes of the ratios cannot be trusted, Z comes from the errors."""
    chance = np.minimum(measured.wrong / measured.samples, 0.5)
    gaussian = (4 * chance * (1 - chance)) ** 0.8  # about the Z of Gaussian noise that errs so often
    raised = np.clip(measured.z * measured.wrong / measured.promised, 2 * chance, gaussian)
    z = np.where(_overconfident(measured, 3), np.maximum(raised, measured.z), measured.z)
    variance = measured.variance + (z - measured.z) ** 2 / np.maximum(measured.wrong, 1)
    return z, np.sqrt(variance + max(1 / measured.samples, 1e-6) ** 2)


def _blend(parents: Channels, row: Channels, measured: Measured, rng: np.random.Generator | None) -> Channels:
    """The predicted `row`, drawn toward what was measured."""
    z, error = _observed(measured)
    seen, predicted = _odds(z), _odds_of(row)
    variance = (error / np.maximum(z * (1 - z), 1e-30)) ** 2
    clear = variance < 0.1
    # With memory, the step that would square Z or 1 − Z does less. The clear vertices say how much less.
    for sharp in (False, True):
        squared = np.tile([not sharp, sharp], len(parents)) & (parents.bad.repeat(2) != sharp)
        if (known := squared & clear & (np.abs(predicted) > 2)).any():
            predicted[squared] *= np.clip(np.median(seen[known] / predicted[known]), 0.5, 1)
    size = 1 + np.abs(predicted)
    misfit = (((seen - predicted) ** 2 - variance) / size**2)[clear]
    doubt = max(float(misfit.mean()) if misfit.size else 0.01, 1e-4) * size**2
    weight = doubt / (doubt + variance)
    odds = predicted + weight * (seen - predicted) + np.sqrt(weight * variance) * _noise(rng, len(z))
    # Whatever was predicted, a vertex stays near its measurement, and one event rules out a tiny Z.
    least = np.maximum(z - 3 * error, np.where(z > error / 10, z / 30, 0))
    low = np.where(least > 0, _odds(least), -np.inf)
    return _of_odds(np.clip(odds, low, np.where(z + 3 * error < 1, _odds(z + 3 * error), np.inf)))


def _noise(rng: np.random.Generator | None, count: int) -> Floats:
    return np.zeros(count) if rng is None else rng.standard_normal(count)


def _odds(z: Floats) -> Floats:
    z = np.clip(z, 1e-15, 1 - 1e-15)
    return np.log(z / (1 - z))


def _odds_of(row: Channels) -> Floats:
    return np.where(row.bad, -1, 1) * (row.log2_y * _LN2 - np.log1p(-row.y))


def _of_odds(odds: Floats) -> Channels:
    exponent, rest = np.divmod(-np.logaddexp(0, np.abs(odds)) / _LN2, 1)
    return Channels(2 ** (rest - 1), exponent + 1, odds > 0)
