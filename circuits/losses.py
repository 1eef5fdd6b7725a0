"""Which message bits an erasure pattern loses: an AND/OR formula over the channels, with no symbols at all.

While all earlier feedback is known, a ♭ wire is erased when either of its inputs is, and a ♯ wire when both
are. A receiver for which this formula is true is *blind*. The first blind receiver raises, and a block
fails exactly when there is one.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from circuits.channels import Bools
from circuits.code import Code, levels
from circuits.notation import SPLIT, UTILIZED, Level, path_text


class LostBit(NamedTuple):
    leaf: str
    copy: int
    bit: int


def erasure_mask(length: int, erased: Iterable[int]) -> Bools:
    mask = np.zeros(length, bool)
    mask[list(erased)] = True
    return mask


def count_blind(code: Code, erased: Bools) -> NDArray[np.int64]:
    """How many receivers are blind. The first axis of `erased` is the channel; others are separate blocks.

    >>> count_blind(Code("22F2FF22FFU"), erasure_mask(8, [4, 5, 6, 7]))
    array(1)
    """
    count = np.zeros(erased.shape[1:], np.int64)
    for level, wires in _erased_wires(code, erased):
        count += wires[level.letters == UTILIZED].sum(axis=(0, 1))
    return count


def first_loss(code: Code, erased: Iterable[int]) -> LostBit | None:
    """The receiver that raises when these channels erase, if any does.

    >>> first_loss(Code("22F2FF22FFU"), [4, 5, 6, 7])
    LostBit(leaf='++', copy=1, bit=1)
    """
    blind = {}
    for depth, (level, wires) in enumerate(_erased_wires(code, erasure_mask(code.length, erased))):
        for k in np.flatnonzero((level.letters == UTILIZED) & wires.any(axis=1))[:1]:
            blind[path_text(level.paths[k], depth)] = int(wires[k].argmax())
    for leaf in code.leaves if blind else ():
        if leaf.path in blind:
            return LostBit(leaf.path, blind[leaf.path], leaf.first_bit + blind[leaf.path])
    return None


def _erased_wires(code: Code, erased: Bools) -> Iterator[tuple[Level, Bools]]:
    """Each level, with the state of each copy of each of its vertices."""
    wires = erased[np.newaxis]
    for depth, level in enumerate(levels(code)):
        if depth:
            upper, lower = wires[:, 0::2], wires[:, 1::2]
            wires = np.stack([upper | lower, upper & lower], axis=1).reshape(2 * len(upper), *upper.shape[1:])
        yield level, wires
        wires = wires[level.letters == SPLIT]


class Blame:
    """One receiver's formula on one erasure pattern. It reads 2^depth adjacent channels, each once.

    >>> blame = Blame("++", 1, erasure_mask(8, [4, 5, 6, 7]))
    >>> blame.cause(), blame.repair()
    ([4, 5, 6, 7], [4])
    """

    def __init__(self, leaf: str, copy: int, erased: Bools) -> None:
        self.leaf, self.copy = leaf, copy
        # For each wire on the way, the fewest deliveries that clear it; 0 for a wire that is clear already.
        self._costs = [erased[copy << len(leaf) : copy + 1 << len(leaf)].astype(np.int64)]
        for turn in leaf:
            upper, lower = self._costs[-1][0::2], self._costs[-1][1::2]
            self._costs.append(upper + lower if turn == "-" else np.minimum(upper, lower))

    def is_erased(self, depth: int, copy: int) -> bool:
        """Whether `?` is on this copy of the leaf's ancestor at this depth."""
        return bool(self._costs[depth][copy - (self.copy << len(self.leaf) - depth)])

    def cause(self) -> list[int]:
        """Erased channels that blind the receiver by themselves, none to spare: one of ♭'s, both of ♯'s."""
        return self._descend(both_at="+")

    def repair(self) -> list[int]:
        """A smallest set of channels whose delivery clears the receiver: both of ♭'s, the cheaper of ♯'s."""
        return self._descend(both_at="-")

    def _descend(self, both_at: str) -> list[int]:
        wires = np.flatnonzero(self._costs[-1])
        for turn, costs in zip(reversed(self.leaf), reversed(self._costs[:-1]), strict=True):
            inputs = np.stack([2 * wires, 2 * wires + 1], axis=1)
            if turn == both_at:
                wires = inputs[costs[inputs] > 0]
            else:
                wires = 2 * wires + np.where(costs[inputs] > 0, costs[inputs], np.inf).argmin(axis=1)
        channels: list[int] = (wires + (self.copy << len(self.leaf))).tolist()
        return channels
