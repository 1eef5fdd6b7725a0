"""Density evolution: a symmetric channel as a mixture of a few binary symmetric ones, after Tal and Vardy.

A BSC whose ratios have the size L has z = sech(L/2), y = 1 − z and t = tanh(L/2), with z² + t² = 1. Each is
held as its logarithm, and no formula subtracts from 1, so that both Z and 1 − Z keep their digits.
"""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from circuits.channels.rows import Floats

_LN2 = math.log(2)
_NOTHING = 1e-200  # the share of an empty part, so that every logarithm is finite

_pairs = cache(np.triu_indices)


class Mixtures(NamedTuple):
    """A row of channels. The axes are the channel and its parts, each of which is a BSC."""

    log_weight: Floats
    log_z: Floats
    log_y: Floats

    @classmethod
    def of(cls, log_weight: Floats, sizes: Floats) -> Mixtures:
        """Build the mixtures from the log-probability that |L| has each of these magnitudes."""
        log_sum = np.log1p(np.exp(-sizes))
        log_z = np.minimum(_LN2 - sizes / 2 - log_sum, 0)
        return cls(log_weight, log_z, 2 * np.log(-np.expm1(-sizes / 2)) - log_sum)

    @classmethod
    def gaussian(cls, snr: Floats, parts: int) -> Mixtures:
        """BPSK at each Es/N0, where L is normal with the mean 4·snr and the variance 8·snr."""
        sigma, step = np.sqrt(8 * snr)[:, np.newaxis], 12 / parts
        middles = (np.arange(parts) + 0.5) * step
        log_density = _log_add(-((middles - sigma / 2) ** 2) / 2, -((middles + sigma / 2) ** 2) / 2)
        # What lies past 12σ adds nothing to Z, and is one part.
        beyond = [[math.erfc((12 - each / 2) / math.sqrt(2)) / 2 + _NOTHING] for each in sigma[:, 0]]
        log_weight = np.hstack([log_density + math.log(step / math.sqrt(2 * math.pi)), np.log(beyond)])
        return cls.of(log_weight, np.hstack([middles * sigma, (sigma + 12) * sigma]))

    def rows(self, which: slice) -> Mixtures:
        return Mixtures(*(each[which] for each in self))

    def totals(self) -> tuple[Floats, Floats]:
        """ln Z and ln(1 − Z) of each channel."""
        return _shares(self.log_weight + self.log_z)[1], _shares(self.log_weight + self.log_y)[1]

    def flat_totals(self) -> tuple[Floats, Floats]:
        """The `totals` of W♭. They are sums of shares, which are far quicker than logarithms."""
        i, j = _pairs(self.log_z.shape[1])
        log_t = self._log_t()
        of_z, log_z = _shares(self.log_weight + self.log_z)
        of_t, log_t2 = _shares(self.log_weight + 2 * log_t)
        weight, z, t = (np.exp(np.maximum(each, -100)) for each in (self.log_weight, self.log_z, log_t))
        of_z, twice = np.maximum(of_z, math.exp(-100)), 1.0 + (i != j)
        # A pair has z² = z₁² + (z₂t₁)², and y = (t₁t₂)²/(1 + z).
        flat_z = np.sqrt((of_z[:, i] * weight[:, j]) ** 2 + (of_z[:, j] * (weight * t)[:, i]) ** 2)
        flat_y = of_t[:, i] * of_t[:, j] / (1 + np.sqrt((z * z)[:, i] + (z[:, j] * t[:, i]) ** 2))
        return log_z + np.log((flat_z * twice).sum(axis=1)), 2 * log_t2 + np.log((flat_y * twice).sum(axis=1))

    def _log_t(self) -> Floats:
        return (self.log_y + np.log1p(np.exp(self.log_z))) / 2

    def split(self) -> tuple[Mixtures, Mixtures]:
        """W♭ has a part for each pair of parts. W♯ has two: their signs agree, or they differ."""
        i, j = _pairs(self.log_z.shape[1])
        log_t = self._log_t()
        z1, z2, t1, t2 = self.log_z[:, i], self.log_z[:, j], log_t[:, i], log_t[:, j]
        weight = self.log_weight[:, i] + self.log_weight[:, j] + _LN2 * (i != j)
        flat = _from_t(weight, _log_add(2 * z1, 2 * (z2 + t1)) / 2, t1 + t2)
        agree = np.log1p(np.exp(t1 + t2))  # 1 + t₁t₂, twice the chance that the signs agree
        differ = 2 * flat.log_z - agree  # 1 − t₁t₂
        t_sum = _log_add(t1, t2)
        # |t₁ − t₂|·(t₁ + t₂) = |z₁ − z₂|·(z₁ + z₂), and the smaller of z and y gives z₁ − z₂ best.
        weak = np.minimum(z1, z2) > -_LN2
        z_gap = _log_gap(np.where(weak, self.log_y[:, i], z1), np.where(weak, self.log_y[:, j], z2))
        t_gap = z_gap + _log_add(z1, z2) - t_sum
        sharp = _from_t(
            np.hstack([weight + agree, weight + differ]) - _LN2,
            np.hstack([z1 + z2 - agree, z1 + z2 - differ]),
            np.hstack([t_sum - agree, t_gap - differ]),
        )
        return flat, sharp

    def merged(self, parts: int) -> Mixtures:
        """The same channels in this many parts. Neighbours merge so that Z and 1 − Z stay as they are."""
        of_z, log_z = _shares(self.log_weight + self.log_z)
        of_y, log_y = _shares(self.log_weight + self.log_y)
        count = len(log_z)
        rows = np.arange(count)[:, np.newaxis]
        order = np.argsort(self.log_y - self.log_z) + rows * of_z.shape[1]
        of_z, of_y = of_z.take(order), of_y.take(order)
        # The cuts are densest where the lesser of Z and 1 − Z comes from, but reach far into its tails.
        below = np.cumsum(of_z * np.exp(log_y)[:, np.newaxis] + of_y * np.exp(log_z)[:, np.newaxis], axis=1)
        below /= below[:, -1:]
        strength = np.sqrt(-self.log_z.take(order))
        need = np.sqrt(np.sqrt(below * (1 - below)))[:, :-1] * np.abs(np.diff(strength))
        reach = np.cumsum(np.hstack([np.zeros((count, 1)), need]), axis=1)
        bins = (
            np.minimum(reach * (parts / (reach[:, -1:] + _NOTHING)), parts - 1).astype(np.intp) + rows * parts
        ).ravel()
        z, y = (
            np.log(np.bincount(bins, shares.ravel(), count * parts) + _NOTHING).reshape(count, parts)
            + total[:, np.newaxis]
            for shares, total in ((of_z, log_z), (of_y, log_y))
        )
        weight = _log_add(z, y)
        return Mixtures(weight - _shares(weight)[1][:, np.newaxis], z - weight, y - weight)


def _from_t(log_weight: Floats, log_z: Floats, log_t: Floats) -> Mixtures:
    log_z = np.minimum(log_z, 0)
    return Mixtures(log_weight, log_z, np.minimum(2 * log_t - np.log1p(np.exp(log_z)), 0))


def _log_add(a: Floats, b: Floats) -> Floats:
    """`np.logaddexp`, in a third of its time."""
    total: Floats = np.maximum(a, b) + np.log1p(np.exp(np.maximum(-np.abs(a - b), -60)))
    return total


def _log_gap(a: Floats, b: Floats) -> Floats:
    gap: Floats = np.maximum(a, b) + np.log(_NOTHING - np.expm1(-np.abs(a - b)))
    return gap


def _shares(logs: Floats) -> tuple[Floats, Floats]:
    """Each term's share of its row's sum, and the logarithm of that sum."""
    largest = logs.max(axis=1, keepdims=True)
    terms = np.exp(np.maximum(logs - largest, -500))
    total = terms.sum(axis=1, keepdims=True)
    return terms / total, (largest + np.log(total))[:, 0]
