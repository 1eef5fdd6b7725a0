"""What `--cheapest` searches for, and what must be said of the tree that it finds."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from circuits import Code
from circuits.channels import Medium
from circuits.support.text import values

Warn = Callable[[str], object]


class Goal(NamedTuple):
    """At least `bits` bits on `length` channels, with a union bound of at most `target`."""

    length: int
    bits: int
    channel: Medium
    target: float | str
    processors: int | None

    def search(self, warn: Warn) -> Code:
        """The tree that the search finds. `warn` is told if it is shallower than N."""
        code = _search(self)
        if code.length < self.length:
            warn(
                f"the tree that was found has no leaf at depth {self.length.bit_length() - 1}, so N falls from "
                f"{self.length:,} to {code.length:,}; a block of {self.length:,} channels is "
                f"{self.length // code.length:,} of these"
            )
        return code

    def doubt(self, code: Code, met: Medium, warn: Warn) -> None:
        """Warn if the code misses the target on the channel that it really meets.

        That takes Eb/N0 and a CRC. Each block of a shallower tree has its own CRC, which lowers Es/N0.
        """
        if met.bhattacharyya <= self.channel.bhattacharyya:
            return
        bound = code.union_bound(met) * (self.length // code.length)
        if bound > (values.probability(self.target) if isinstance(self.target, str) else self.target):
            warn(
                "each shorter block has a CRC of its own, which lowers Es/N0, so the union bound for "
                f"{self.length:,} channels is {bound:.4g}, which misses the target"
            )


@lru_cache(maxsize=16)
def _search(goal: Goal) -> Code:
    """A sweep that resumes asks twice for each code, and so does a class server that checks its budget."""
    return Code.cheapest(
        goal.length, goal.bits, channel=goal.channel, target=goal.target, processors=goal.processors
    )
