"""The Z of each vertex of a mother code, when its channels differ because some are left out or repeated.

The copies of one vertex then differ too. Two neighbouring copies with the figures a and b give Z♯ = ab on
every channel, and Z♭ = a + b − ab on erasures. On noise, Z♭ lies between that and the √(a² + b² − a²b²) of
two binary symmetric channels, and the Gaussian approximation says where. On a BSC it is corrected by as much
as it errs at the same vertex of the unfitted tree, which density evolution knows. A user's channel is
sampled.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from circuits.channels import Channels, Floats, Medium
from circuits.channels.evolution import Evolved, NoisyChannels, gaussian_softness
from circuits.channels.own import OwnChannel
from circuits.lengths.matching import Matching
from circuits.lengths.patterns import Indices
from circuits.support import limits
from circuits.trees.notation import SPLIT, Letters

_LN2 = math.log(2)
_SAMPLED_LENGTH = 2**20
_NEARLY_NEVER = -(2.0**20)  # a logarithm that stands for a chance of 0, where leaves must still be ranked


class Row(NamedTuple):
    """The vertices of one depth. Their copies are of a few kinds, so the arrays have a column for each kind.

    Both Z and 1 − Z are kept as natural logarithms, so that neither underflows nor rounds to 1.
    """

    log_z: Floats
    log_y: Floats
    kinds: Indices  #: of each copy, from the top

    @property
    def log2_z(self) -> Floats:
        """For each vertex, log₂ Z of each of its copies."""
        return self.log_z[:, self.kinds] / _LN2

    @property
    def log2_mean(self) -> Floats:
        """For each vertex, the logarithm of the mean Z of its copies."""
        return self._log2_mean(self.log_z)

    @property
    def means(self) -> Channels:
        """Each vertex as one channel, with the mean Z of its copies."""
        log2_z, log2_y = self._log2_mean(self.log_z), self._log2_mean(self.log_y)
        less = np.minimum(log2_z, log2_y)
        exponent = np.floor(np.where(np.isinf(less), 0, less)) + 1
        return Channels(np.exp2(less - exponent), exponent, log2_z > log2_y)

    def _log2_mean(self, logs: Floats) -> Floats:
        shares = np.log(np.bincount(self.kinds) / len(self.kinds))
        mean: Floats = np.minimum(np.logaddexp.reduce(logs + shares, axis=1), 0) / _LN2
        return mean

    def of(self, which: NDArray[Any]) -> Row:
        return Row(self.log_z[which], self.log_y[which], self.kinds)


class SampledThroughFit(OwnChannel):
    """A user's channel as the mother code meets it. Only the E sent bits cross it."""

    def __init__(self, own: OwnChannel, matching: Matching) -> None:
        limits.require_length(
            matching.mother_length,
            _SAMPLED_LENGTH,
            "sampling a channel of your own through a fit",
            "design the code for a built-in channel, or by a ranking",
        )
        super().__init__(own.given)
        self._matching = matching
        pattern = hash(matching.sources.tobytes())
        vars(self).update(order="paper")  # the matching has put the sent bits in the channel's own order
        self._digests[_depth(matching)] = f"{self.guest.digest} {matching.fit} {pattern}"

    def transmit(self, codewords: NDArray[Any], rng: np.random.Generator) -> Floats:
        ratios = self._matching.gather(super().transmit(codewords[:, self._matching.sources], rng))
        known = self._matching.shortened
        ratios[:, known] *= 1 - 2 * codewords[:, known]  # the sampled words are not 0 there
        return ratios


def through_fit(medium: Medium, matching: Matching) -> Medium:
    """The channel that `rows` takes. `matching` numbers the mother's channels in the paper's order."""
    return SampledThroughFit(medium, matching) if isinstance(medium, OwnChannel) else medium


def rows(
    medium: Medium, matching: Matching, tree: Sequence[Letters] | None = None, *, for_ranking: bool = False
) -> Iterator[Row]:
    """The row of each depth of a tree, which is given by its levels. The default is the full tree.

    With `for_ranking`, a perfect or useless channel gives way to one that is very nearly so.
    """
    depth = _depth(matching)
    is_followed = medium.erasure is not None or (isinstance(medium, Evolved) and (matching.counts != 1).any())
    averaged = None if is_followed else medium.row(depth)
    # Where `averaged` gives the figures, erasures still show which copies are useless or certain.
    root = medium.row(depth) if is_followed else Channels.root(0.5)
    row = _root(root, matching.counts, matching.fit == "shortening", for_ranking)
    guide = None
    if is_followed and isinstance(medium, Evolved) and medium.is_far_from_gaussian:
        guide = _guide(medium, matching)
    is_noisy = is_followed and medium.erasure is None
    for level in range(depth + 1):
        yield row if averaged is None else _with_figures(row, averaged, for_ranking)
        if level < depth:
            splits = np.ones(len(row.log_z), bool) if tree is None else tree[level] == SPLIT
            guide = None if guide is None else guide[splits]
            excess = np.zeros(1) if guide is None else guide.excess_softness
            row = _children(row.of(splits), excess if is_noisy else None)
            guide = None if guide is None else guide.children()
            averaged = None if averaged is None else averaged[splits].children()


def _guide(medium: Evolved, matching: Matching) -> NoisyChannels:
    """The root of a tree with equal channels that are about as good: each ♯ sends every bit twice."""
    root = NoisyChannels.of(medium)
    for _ in range(round(math.log2(max(matching.counts.mean(), 1)))):
        root = root.child(True)
    return root


def _depth(matching: Matching) -> int:
    return matching.mother_length.bit_length() - 1


def _logarithms(channels: Channels, for_ranking: bool) -> tuple[Floats, Floats]:
    less, more = channels.log2_y * _LN2, np.log1p(-channels.y)
    less = np.where(for_ranking & np.isinf(less), _NEARLY_NEVER, less)
    return np.where(channels.bad, more, less), np.where(channels.bad, less, more)


def _root(channel: Channels, counts: Indices, is_shortened: bool, for_ranking: bool) -> Row:
    """A bit that is sent k times has Zᵏ."""
    (log_z,), (log_y,) = _logarithms(channel, for_ranking)
    times, kinds = np.unique(counts, return_inverse=True)
    unsent = (-math.inf, 0.0) if is_shortened else (0.0, -math.inf)
    pairs = []
    for k in times.tolist():
        if k:  # 1 − Zᵏ = (1 − Z)·(1 + Z + … + Zᵏ⁻¹)
            series = math.expm1(k * log_z) / math.expm1(log_z) if log_z else k
            pairs.append((k * log_z, log_y + math.log(series)))
        else:
            pairs.append(unsent)
    return Row(*_consistent(*np.array(pairs).T[:, np.newaxis]), kinds)


def _with_figures(row: Row, averaged: Channels, for_ranking: bool) -> Row:
    """Give each copy the Z of its vertex, unless the fit alone makes it useless or certain."""
    is_settled = np.isinf(row.log_z) | np.isinf(row.log_y)
    log_z, log_y = (each[:, np.newaxis] for each in _logarithms(averaged, for_ranking))
    # The vertex's figure is a mean over all of its copies, so the others share what the settled ones leave.
    shares = np.bincount(row.kinds) / len(row.kinds)
    if len(shares) > 1:
        useless, certain = ((np.isinf(each) @ shares)[:, np.newaxis] for each in (row.log_y, row.log_z))
        left = np.maximum(1 - useless - certain, shares.min())
        with np.errstate(divide="ignore"):
            log_z, log_y = (
                np.minimum(np.where(part, np.log(np.maximum(np.exp(log) - part, 0)), log) - np.log(left), 0)
                for log, part in ((log_z, useless), (log_y, certain))
            )
    return Row(np.where(is_settled, row.log_z, log_z), np.where(is_settled, row.log_y, log_y), row.kinds)


def _children(row: Row, excess: Floats | None) -> Row:
    """Both children of each vertex, ♭ before ♯. On noise, `excess` is each one's `excess_softness`."""
    width = row.log_z.shape[1]
    pairs, kinds = np.unique(row.kinds[0::2] * width + row.kinds[1::2], return_inverse=True)
    first, second = np.divmod(pairs, width)
    za, ya, zb, yb = row.log_z[:, first], row.log_y[:, first], row.log_z[:, second], row.log_y[:, second]
    flat, sharp = (np.logaddexp(za, zb + ya), ya + yb), (za + zb, np.logaddexp(ya, yb + za))
    if excess is not None:
        softness = np.clip((_softness(za, ya) + _softness(zb, yb)) / 2 + excess[:, np.newaxis], 0, 1)
        with np.errstate(divide="ignore"):
            soft, hard = np.log(softness), np.log1p(-softness)
        of_bscs = _flat_of_bscs(za, ya, zb, yb)
        flat = (
            np.logaddexp(hard + flat[0], soft + of_bscs[0]),
            np.logaddexp(hard + flat[1], soft + of_bscs[1]),
        )
    log_z, log_y = (np.stack(each, axis=1).reshape(-1, len(pairs)) for each in zip(flat, sharp, strict=True))
    return Row(*_consistent(log_z, log_y), kinds)


def _softness(log_z: Floats, log_y: Floats) -> Floats:
    return gaussian_softness(np.where(log_z > log_y, -log_y, log_z) / _LN2)


def _flat_of_bscs(za: Floats, ya: Floats, zb: Floats, yb: Floats) -> tuple[Floats, Floats]:
    """1 − Z♭² = (1 − a²)·(1 − b²)."""
    rest_a, rest_b = ya + np.log1p(np.exp(za)), yb + np.log1p(np.exp(zb))
    log_z = np.logaddexp(2 * za, 2 * zb + rest_a) / 2
    return log_z, rest_a + rest_b - np.log1p(np.exp(log_z))


def _consistent(log_z: Floats, log_y: Floats) -> tuple[Floats, Floats]:
    """The smaller of Z and 1 − Z has all of its digits, so the other is taken from it."""
    is_bad, other = log_z > log_y, np.log1p(-np.exp(np.minimum(log_z, log_y))) + 0.0
    return np.where(is_bad, other, log_z), np.where(is_bad, log_y, other)
