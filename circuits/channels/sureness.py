"""How sure a design is, when its channel could only be sampled."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from circuits.channels.base import Medium
from circuits.channels.own import OwnChannel
from circuits.channels.rows import Bools
from circuits.support.errors import PolarWarning

_REDRAWS = 8


@dataclass(frozen=True)
class Sampling:
    """How a code was designed for a user's channel, and how sure that design is.

    >>> print(Sampling(blocks=4096, length=1024, leaves=1024, doubtful=6))
    designed from 4,096 sampled blocks of N = 1,024; in doubt: 6 of 1,024 leaves
    """

    blocks: int  #: how many were sent through the channel
    length: int  #: of each of those blocks
    leaves: int  #: of the code
    doubtful: int  #: the leaves whose role changed when the estimates were moved by their own uncertainty

    def __str__(self) -> str:
        return (
            f"designed from {self.blocks:,} sampled blocks of N = {self.length:,}; "
            f"in doubt: {self.doubtful:,} of {self.leaves:,} leaves"
        )


def warn_of_sample(channel: Medium, depth: int, stacklevel: int = 3) -> None:
    """Warn if the sample of a user's channel is a poor guide to a tree of this depth."""
    if not isinstance(channel, OwnChannel):
        return
    fit, name = channel.estimated(depth).fit, channel.guest.name
    if not fit.sample.repeats:
        message = (
            f"the channel {name} gave other ratios for the same words and the same seed, so no seed fixes "
            "its results; draw all randomness from rng, and keep no state between calls of transmit"
        )
        warnings.warn(message, PolarWarning, stacklevel)
    if not 0.8 < fit.sample.scale < 1.25:
        message = (
            f"the channel {name} does not give true log-likelihood ratios: they are wrong "
            f"{'less' if fit.sample.scale > 1 else 'more'} often than their sizes say; the design multiplied "
            f"them by {fit.sample.scale:.3g}, but a decoder gets them as they are, so check transmit"
        )
        warnings.warn(message, PolarWarning, stacklevel)
    if depth >= len(fit.levels) and not fit.memoryless:
        message = (
            f"the channel {name} has memory or differs by position, but a tree this deep is sampled only to "
            f"depth {len(fit.levels) - 1}; below that it is taken to be memoryless"
        )
        warnings.warn(message, PolarWarning, stacklevel)


def sureness(channel: Medium, depth: int, changed: Callable[[Medium], Bools]) -> Sampling | None:
    """How much a design for a user's channel depends on its sample, or None for a built-in channel.

    `changed` marks the leaves to which another estimate of the channel gives another role.
    """
    if not isinstance(channel, OwnChannel):
        return None
    from circuits.channels.estimates import Estimated

    warn_of_sample(channel, depth, stacklevel=4)
    fit, rng = channel.estimated(depth).fit, np.random.default_rng(0)
    marks = np.any([changed(Estimated(fit, fit.estimate(rng), channel.setting)) for _ in range(_REDRAWS)], 0)
    found = Sampling(fit.sample.blocks, len(fit.levels[-1]), len(marks), int(marks.sum()))
    if found.doubtful > max(8, found.leaves / 4):
        message = (
            f"the design for the channel {channel.guest.name} is doubtful: {found.blocks:,} sampled blocks "
            f"leave the roles of {found.doubtful:,} of {found.leaves:,} leaves open; measure the code with "
            "error_rate before relying on it"
        )
        warnings.warn(message, PolarWarning, 3)
    return found
