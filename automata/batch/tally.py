"""What was counted in some blocks: whole numbers only, so that sums and saved files are exact."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

#: On noise, the c of a block with a wrong decision: a guesser's chance 2^−c is then nothing.
WRONG = 1024
#: With a list, which makes its guesses, the c of a block that was lost to a tie and yet came out right.
GUESSED = 1023
#: A direct count needs only a guesser's chance 2^−c, which is nothing beside 1 from here on.
MOST_GUESSES = 64

_MOST_LEAVES = 256


@dataclass(frozen=True)
class Tally:
    """Counts that every rate and interval is computed from.

    >>> both = Tally({0: 90, 1: 10}, 10, {"+-": 10}) + Tally({0: 99, 2: 1}, 1, {"++": 1})
    >>> both.blocks, both.errors
    (200, 11)
    """

    #: For each c, the blocks with c blind receivers. With ml, c is the number of unknowns that stay free.
    blind: dict[int, int] = field(default_factory=dict)
    errors: int = 0  #: how many of the blocks make up a fair sample of failing blocks
    leaves: dict[str, int] = field(default_factory=dict)  #: how often each leaf was the first to fail in it
    #: if asked for: for each w > 0, the blocks whose message came out with w wrong bits
    bit_errors: dict[int, int] = field(default_factory=dict)
    #: if the decoder reports them: for each number of passes, the blocks that took so many
    passes: dict[int, int] = field(default_factory=dict)
    #: Whether the clock chose where these blocks end. No leaf is dropped there, so that a seed fixes them.
    is_cut: bool = field(default=False, compare=False, repr=False)

    @property
    def blocks(self) -> int:
        return sum(self.blind.values())

    @property
    def mean_passes(self) -> float | None:
        """The mean number of passes for a block, or None if the decoder reports no passes."""
        total = sum(passes * blocks for passes, blocks in self.passes.items())
        return total / sum(self.passes.values()) if self.passes else None

    def __add__(self, other: Tally) -> Tally:
        """Both together. Only the most frequent leaves are kept, so a tally does not grow with the code."""
        leaves = Counter(self.leaves) + Counter(other.leaves)
        frequent = sorted(leaves.items(), key=lambda item: (-item[1], item[0]))
        return Tally(
            _merged(self.blind, other.blind),
            self.errors + other.errors,
            dict(frequent if other.is_cut else frequent[:_MOST_LEAVES]),
            _merged(self.bit_errors, other.bit_errors),
            _merged(self.passes, other.passes),
        )


def _merged(one: dict[int, int], other: dict[int, int]) -> dict[int, int]:
    return dict(sorted((Counter(one) + Counter(other)).items()))
