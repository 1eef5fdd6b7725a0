"""The tree with the fewest devices, or cycles, for a length, a number of bits and a union bound.

`goal` says what is wanted and judges each tree. `choices` lists the vertices that are worth considering,
`prices` gives lower bounds, `tables` combines subtrees, and `search` runs them in turn.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from circuits.channels import Medium

#: Up to this depth, which is N = 256, the search is exhaustive.
EXACT_DEPTH = 8


class Cheapest(NamedTuple):
    """What a search found. Its costs are for all N channels, even if the tree is shallower than that."""

    text: str  #: the tree, in prefix notation
    cost: int  #: its devices, or its cycles on shared processors
    lower_bound: int  #: no tree that keeps the promise costs less
    proven: bool  #: whether the two are equal, so that this tree is the cheapest


def cheapest(
    medium: Medium, depth: int, bits: int, target: float | str, processors: int | None = None
) -> Cheapest:
    """The cheapest tree that can be found with at least `bits` bits and a union bound of at most `target`.

    Args:
        medium: The channel. If it is given by Eb/N0, the rate is bits/N.
        depth: n, for a block of N = 2ⁿ channels.
        bits: K, the least number of information bits in that block.
        target: The greatest union bound of that block.
        processors: Minimize the decoder's cycles on this many shared processors, instead of the devices.

    >>> from circuits import BEC
    >>> cheapest(BEC(0.5), 3, 2, 0.5)
    Cheapest(text='2F2FU', cost=12, lower_bound=12, proven=True)
    """
    from circuits.trees.cheapest.goal import Goal
    from circuits.trees.cheapest.search import Search

    return Search(Goal(medium, depth, bits, target, processors)).run()
