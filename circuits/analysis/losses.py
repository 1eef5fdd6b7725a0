"""Which message bits an erasure pattern loses: an AND/OR formula over the channels, with no symbols at all.

While all earlier feedback is known, a ♭ wire is erased when either of its inputs is, and a ♯ wire when both
are. A receiver for which this formula is true is *blind*. The first blind receiver raises, and a block
fails exactly when there is one.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from circuits.channels import Bools
from circuits.code import Code, levels
from circuits.trees.notation import SPLIT, UTILIZED, path_text


class LostBit(NamedTuple):
    leaf: str
    copy: int
    bit: int


def erasure_mask(length: int, erased: Iterable[int]) -> Bools:
    mask = np.zeros(length, bool)
    mask[list(erased)] = True
    return mask


class Formula:
    """The formulas of all receivers of a code at once.

    A device gives as many `?` as it takes. So a subtree with no frozen leaf has a blind receiver for each
    erased wire that enters it, and the first of them is at its top leaf. The work stops at the largest such
    subtrees, the *parts*, and skips those with no utilized leaf.

    >>> formula = Formula(Code("22F2FU22FUU"))
    >>> formula.starts, formula.top_leaf(2)
    (array([0, 1, 2]), '++')
    >>> formula.blind(erasure_mask(8, [4, 5, 6, 7]))
    array([False, False, False,  True])
    """

    def __init__(self, code: Code) -> None:
        self.bits = code.bits
        self._steps: list[tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.intp]]] = []
        parts = []
        vertices, first = np.zeros(1, np.intp), np.zeros(1, np.intp)
        for depth, (level, (bits, tops)) in enumerate(zip(levels(code), _below(code), strict=True)):
            if depth:
                first = np.concatenate([first, first + bits[vertices[: len(first)]]])
            copies = code.length >> depth
            whole = np.flatnonzero(bits[vertices] == copies)
            mixed = np.flatnonzero(bits[vertices] % copies)
            self._steps.append((whole, first[whole, np.newaxis] + np.arange(copies), mixed))
            heights = tops[vertices[whole]]
            paths = level.paths[vertices[whole]].astype(np.intp) << heights
            parts.append(np.stack([first[whole], paths, depth + heights, heights]))
            flat = 2 * (np.cumsum(level.letters == SPLIT)[vertices[mixed]] - 1)
            vertices, first = np.concatenate([flat, flat + 1]), first[mixed]
        table = np.concatenate(parts, axis=1)
        #: For each part from the top: its first message bit, and how far below it its top leaf lies.
        self.starts, self._paths, self._depths, self.heights = table[:, table[0].argsort()]

    def blind(self, erased: NDArray[Any]) -> NDArray[Any]:
        """Which of the K wires that enter the parts are erased, from the top.

        The first axis of `erased` is the channel. Further axes, and the bits of a word, are separate blocks.
        """
        blocks = erased.shape[1:]
        found = np.empty((self.bits, *blocks), erased.dtype)
        wires = erased[np.newaxis]
        for whole, rows, mixed in self._steps:
            found[rows] = wires[whole]
            if not len(mixed):
                break
            # Picking the vertices that go on also sets their upper pins apart from their lower ones.
            upper, lower = wires[mixed, 0::2], wires[mixed, 1::2]
            wires = np.empty((2, *upper.shape), erased.dtype)
            np.bitwise_or(upper, lower, wires[0])
            np.bitwise_and(upper, lower, wires[1])
            wires = wires.reshape(2 * len(mixed), *upper.shape[1:])
        return found

    def top_leaf(self, part: int) -> str:
        return path_text(self._paths[part], int(self._depths[part]))


def _below(code: Code) -> list[tuple[NDArray[np.intp], NDArray[np.intp]]]:
    """For each vertex of each level: the message bits below it, and the distance to its top leaf."""
    found = [(np.zeros(0, np.intp), np.zeros(0, np.intp))]
    for depth, level in reversed(list(enumerate(levels(code)))):
        (child_bits, child_tops), splits = found[-1], level.letters == SPLIT
        bits, tops = (level.letters == UTILIZED) * (code.length >> depth), np.zeros(len(splits), np.intp)
        bits[splits], tops[splits] = child_bits[0::2] + child_bits[1::2], child_tops[0::2] + 1
        found.append((bits, tops))
    return found[:0:-1]


def count_blind(code: Code, erased: Bools) -> NDArray[np.int64]:
    """How many receivers are blind. The first axis of `erased` is the channel; others are separate blocks.

    >>> count_blind(Code("22F2FF22FFU"), erasure_mask(8, [4, 5, 6, 7]))
    array(1)
    """
    return np.asarray(Formula(code).blind(erased).sum(axis=0, dtype=np.int64))


def first_loss(code: Code, erased: Iterable[int]) -> LostBit | None:
    """The receiver that raises when these channels erase, if any does.

    >>> first_loss(Code("22F2FF22FFU"), [4, 5, 6, 7])
    LostBit(leaf='++', copy=1, bit=1)
    """
    formula = Formula(code)
    wires = np.flatnonzero(formula.blind(erasure_mask(code.length, erased)))
    if not len(wires):
        return None
    part = int(np.searchsorted(formula.starts, wires[0], "right")) - 1
    start = int(formula.starts[part])
    copy = int(wires[0]) - start >> int(formula.heights[part])
    return LostBit(formula.top_leaf(part), copy, start + copy)


class Blame:
    """One receiver's formula on one erasure pattern. It reads 2^depth adjacent channels, each once.

    `forever` marks those of the `erased` channels that no repair can deliver, such as punctured ones.

    >>> blame = Blame("++", 1, erasure_mask(8, [4, 5, 6, 7]))
    >>> blame.cause(), blame.repair()
    ([4, 5, 6, 7], [4])
    """

    def __init__(self, leaf: str, copy: int, erased: Bools, forever: Bools | None = None) -> None:
        self.leaf, self.copy = leaf, copy
        # For each wire on the way, the fewest deliveries that clear it; 0 for a wire that is clear already.
        rows = slice(copy << len(leaf), copy + 1 << len(leaf))
        self._costs = [np.where(False if forever is None else forever[rows], np.inf, erased[rows])]
        for turn in leaf:
            upper, lower = self._costs[-1][0::2], self._costs[-1][1::2]
            self._costs.append(upper + lower if turn == "-" else np.minimum(upper, lower))

    @property
    def is_blind(self) -> bool:
        return bool(self._costs[-1][0])

    def is_erased(self, depth: int, copy: int) -> bool:
        """Whether `?` is on this copy of the leaf's ancestor at this depth."""
        return bool(self._costs[depth][copy - (self.copy << len(self.leaf) - depth)])

    def cause(self) -> list[int]:
        """Erased channels that blind the receiver by themselves, none to spare: one of ♭'s, both of ♯'s.

        Channels that are erased for ever are preferred, so none of the others is spare even beside them all.
        """
        return self._descend(both_at="+", if_forever=0)

    def repair(self) -> list[int]:
        """A smallest set of channels whose delivery clears the receiver: both of ♭'s, the cheaper of ♯'s.

        It is empty if the channels that are erased for ever blind the receiver by themselves.
        """
        return self._descend(both_at="-", if_forever=np.inf) if self._costs[-1][0] < np.inf else []

    def _descend(self, both_at: str, if_forever: float) -> list[int]:
        wires = np.flatnonzero(self._costs[-1])
        for turn, costs in zip(reversed(self.leaf), reversed(self._costs[:-1]), strict=True):
            inputs = np.stack([2 * wires, 2 * wires + 1], axis=1)
            if turn == both_at:
                wires = inputs[costs[inputs] > 0]
            else:
                prices = np.where(np.isinf(costs[inputs]), if_forever, costs[inputs])
                wires = 2 * wires + np.where(costs[inputs] > 0, prices, np.inf).argmin(axis=1)
        channels: list[int] = (wires + (self.copy << len(self.leaf))).tolist()
        return channels
