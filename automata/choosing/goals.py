"""What `--cheapest` searches for, and what must be said of the tree that it finds."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from circuits import Code
from circuits.channels import Medium
from circuits.trees.cheapest import cheapest
from circuits.trees.full import full_depth

Warn = Callable[[str], object]


class Goal(NamedTuple):
    """The goal of `--cheapest`: `bits` or more on `length` channels, with a union bound within `target`."""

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
                f"at {self.channel.setting} the tree stops at depth {code.depth}, so N falls from "
                f"{self.length:,} to {code.length:,}; a block of {self.length:,} channels is "
                f"{self.length // code.length:,} of these"
            )
        return code

    def doubt(self, code: Code, met: Medium, warn: Warn) -> None:
        """Warn if the code meets a worse channel than it was searched for.

        That takes Eb/N0 and a CRC. Each block of a shallower tree has its own CRC, which lowers Es/N0.
        """
        if met.bhattacharyya > self.channel.bhattacharyya:
            searched, real = (
                code.union_bound(each) * (self.length // code.length) for each in (self.channel, met)
            )
            warn(
                "each shorter block has a CRC of its own, which lowers Es/N0 and raises the union bound for "
                f"{self.length:,} channels from {searched:.4g} to {real:.4g}"
            )


def matched_bound(code: Code, channel: Medium) -> float:
    """The target that a code's own union bound sets.

    Where Z is only approximated, that bound counts to nine digits. Many trees share all its further digits
    but the last few, so rounding alone would decide which of them keep the promise.
    """
    return code.union_bound(channel) * (1 + 1e-9 if channel.z_method(code.depth) else 1)


@lru_cache(maxsize=16)
def _search(goal: Goal) -> Code:
    """Find the cheapest code. Unlike `Code.cheapest`, this prints no warning on a server's terminal.

    A sweep that resumes asks twice for each code, and so does a class server that checks its budget.
    """
    found = cheapest(goal.channel, full_depth(goal.length), goal.bits, goal.target, goal.processors)
    code = Code(found.text)
    vars(code)["search"] = found
    return code
