"""From the N bits of a mother code to the E that are sent, and back."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circuits.channels import Floats
from circuits.lengths.patterns import Fit, Indices


@dataclass(frozen=True, eq=False)
class Matching:
    """The rate matching of one segment, in one order. A *channel* is the mother's, and a *position* is sent.

    >>> matching = Matching(4, "repetition", np.array([0, 1, 2, 3, 0]))
    >>> matching.word("10?1"), matching.gather(np.array([1.0, 2, 3, 4, -5])), matching.copies[0]
    ('10?11', array([-4.,  2.,  3.,  4.]), (0, 4))
    """

    mother_length: int
    fit: Fit
    sources: Indices  #: the channel of each position

    @cached_property
    def copies(self) -> list[tuple[int, ...]]:
        """The positions at which each channel is sent."""
        found: list[list[int]] = [[] for _ in range(self.mother_length)]
        for position, channel in enumerate(self.sources.tolist()):
            found[channel].append(position)
        return list(map(tuple, found))

    @cached_property
    def counts(self) -> Indices:
        """How often each channel is sent."""
        return np.bincount(self.sources, minlength=self.mother_length)

    @property
    def punctured(self) -> Indices:
        return np.flatnonzero((self.counts == 0) & (self.fit == "puncturing"))

    @property
    def shortened(self) -> Indices:
        return np.flatnonzero((self.counts == 0) & (self.fit == "shortening"))

    def word(self, mothers: str) -> str:
        """The symbols of a word of the mother that are sent."""
        return "".join(map(mothers.__getitem__, self.sources.tolist()))

    def gather(self, ratios: NDArray[Any]) -> Floats:
        """What the decoder gets for the ratios along the last axis: the sum of each channel's copies.

        A punctured channel gets 0, and a shortened one +∞. Certainties that contradict leave a tie.
        """
        first, *others = self._rounds
        gathered: Floats = np.asarray(ratios, float).take(first[1], axis=-1)
        gathered[..., self.counts == 0] = np.inf if self.fit == "shortening" else 0
        for channels, positions in others:
            old, more = gathered[..., channels], ratios[..., positions]
            gathered[..., channels] = np.add(old, more, out=np.zeros_like(old), where=old != -more)
        return gathered

    @cached_property
    def _rounds(self) -> list[tuple[Indices, Indices]]:
        """The channels and sent positions of all first copies, then of all second copies, and so on."""
        first = np.array([each[0] if each else 0 for each in self.copies])
        rounds = [(np.arange(self.mother_length), first)]
        for k in range(1, int(self.counts.max())):
            channels = np.flatnonzero(self.counts > k)
            rounds.append((channels, np.array([self.copies[each][k] for each in channels.tolist()])))
        return rounds

    def label(self, channel: int) -> str:
        """A channel of the mother, as people number it: by the positions that are sent."""
        if not (copies := self.copies[channel]):
            return "a shortened channel" if self.fit == "shortening" else "a punctured channel"
        return "channel " + "+".join(map(str, copies if len(copies) <= 3 else [*copies[:2], "…"]))
