"""Channels that are not ours: a user's own, and one of which only the ratios and a name are left."""

from __future__ import annotations

import threading
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from circuits.channels.base import Channel, Medium
from circuits.channels.laws import information
from circuits.channels.rows import Channels, Floats
from circuits.support.errors import InputError
from circuits.support.guests import Guest

if TYPE_CHECKING:
    from circuits.channels.estimates import Estimated

_SAMPLED_DEPTH = 20  # to which blocks have the tree's own length
_STAND_IN_DEPTH = 16  # of the blocks that are sampled for a deeper tree
_USUAL_DEPTH = 10  # of the blocks that are sampled when no length is known
_KEPT_LEAVES = 2**18  # in all the estimates that are kept, beside the newest

#: A cache of estimates, keyed by the channel's digest and the depth. The most recently used is last.
_estimates: dict[tuple[str, int], Estimated] = {}
_lock = threading.RLock()


class OwnChannel(Medium):
    """A user's channel. All that the project asks of it is answered by calling its `transmit`."""

    def __init__(self, channel: Channel) -> None:
        self.guest = Guest(channel, "channel")
        if type(channel).transmit is Channel.transmit:
            self.guest.refuse("has no transmit(self, codewords, rng)")
        declared = {name: self.guest.flag(name) for name in ("symmetric", "erases")}
        vars(self).update(declared, order=self.guest.order(), kind=self.guest.name)
        self._digests: dict[int, str] = {}

    @property
    def given(self) -> Channel:
        channel: Channel = self.guest.thing
        return channel

    @property
    def keys(self) -> dict[str, Any]:
        return {"channel": self.guest.text}

    @property
    def setting(self) -> str:
        return self.guest.text

    def transmit(self, codewords: NDArray[Any], rng: np.random.Generator) -> Floats:
        # Signed, so that 1 - 2 * codewords is ±1, and a copy, so that the channel may write to it.
        answer = self.guest.call("transmit", codewords.astype(np.int8), rng)
        ratios = self.guest.array("transmit", answer, codewords.shape)
        if ratios.dtype.kind not in "if":
            self.guest.refuse(f"gave {ratios.dtype} from transmit, which must give log-likelihood ratios")
        ratios = ratios.astype(np.float64, copy=False)
        if np.isnan(ratios.max(initial=0)):
            self.guest.refuse("gave NaN from transmit; a ratio that tells nothing is 0")
        if self.erases and not ((ratios == 0) | np.isinf(ratios) & ((ratios < 0) == codewords)).all():
            self.guest.refuse("declares erases, so each ratio must be 0, or inf for a 0, or -inf for a 1")
        return ratios

    def estimated(self, depth: int) -> Estimated:
        """What sampling says of the vertices of a tree this deep. It is kept for the next call."""
        from circuits.channels.estimates import Estimated, Fit  # only here, so that a run starts fast
        from circuits.channels.sampling import sample

        depth = _sampled_depth(depth)
        if depth not in self._digests:  # the object may have been changed since it was wrapped
            self._digests[depth] = Guest(self.guest.thing, "channel").digest
        key = self._digests[depth], depth
        with _lock:
            if (found := _estimates.pop(key, None)) is None:
                fit = Fit(sample(self, self.guest, depth))
                found = Estimated(fit, fit.levels, self.setting)
            while sum(max(1 << each, 2**11) for _, each in _estimates) > _KEPT_LEAVES:
                del _estimates[next(iter(_estimates))]
            _estimates[key] = found
        return found

    def row(self, depth: int, copies: int = 1) -> Channels:
        return self.estimated(depth).row(depth, copies)

    def z_method(self, depth: int) -> str:
        from circuits.channels.sampling import blocks_for

        length = 1 << _sampled_depth(depth)
        below = ", and an approximation below their depth" * (depth > _SAMPLED_DEPTH)
        return f"{blocks_for(length):,} sampled blocks of N = {length:,}{below}"

    @property
    def bhattacharyya(self) -> float:
        """Z, averaged over the positions of a block."""
        return float(self._any_estimate().levels[0].erasure[0])

    @property
    def capacity(self) -> float:
        """The mean information in one ratio, in bits. Memory or uneven inputs may allow a higher rate."""
        sample = self._any_estimate().fit.sample
        return min(1.0, float(sample.shares @ information(sample.sizes)))

    def _any_estimate(self) -> Estimated:
        """An estimate of the channel, at a length already used if any, since it may accept no other."""
        return self.estimated(next(iter(self._digests), _USUAL_DEPTH))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OwnChannel) and self.guest.digest == other.guest.digest

    def __hash__(self) -> int:
        return hash(self.guest.digest)

    def __repr__(self) -> str:
        return self.guest.text


def _sampled_depth(depth: int) -> int:
    return depth if depth <= _SAMPLED_DEPTH else _STAND_IN_DEPTH


@dataclass(frozen=True)
class Recorded(Medium):
    """The channel of ratios that were typed or saved. A saved file gives a user's class as `text`."""

    text: str = ""
    erases: bool = False  # type: ignore[misc]
    kind = "recorded"

    @property
    def given(self) -> Channel | None:
        return self if self.text else None

    @property
    def keys(self) -> dict[str, Any]:
        return {"channel": self.text or None}

    @property
    def setting(self) -> str:
        return self.text or "L as given"

    @property
    def has_z(self) -> bool:
        return False

    def transmit(self, codewords: NDArray[Any], rng: np.random.Generator) -> Floats:
        self._refuse()

    def row(self, depth: int, copies: int = 1) -> Channels:
        self._refuse()

    def _refuse(self) -> NoReturn:
        if self.text:
            raise InputError(f"a saved file only names the channel {self.text}; give that channel itself")
        raise InputError("these ratios came with no channel; choose one")

    def __str__(self) -> str:
        return self.setting
