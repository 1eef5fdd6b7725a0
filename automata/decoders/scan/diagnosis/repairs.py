"""A few erased channels whose delivery lets belief propagation finish. Each answer is decoded to check it."""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from automata.decoders.scan.diagnosis.peeling import Peeled, Tree, peel
from circuits import Code
from circuits.analysis.systematic import message_channels
from circuits.channels import Bools

_WIRES = 2**20  # N times the patterns that are decoded side by side
_EFFORT = 2**14  # N times the rounds of each of the two searches


class Repair(NamedTuple):
    rows: list[int]
    is_fewest: bool  #: whether it is known that no smaller one exists


def find_repair(code: Code, tree: Tree, erased: Bools, most: int | None, forever: Bools) -> Repair:
    """Greedily deliver the channel that fills in the most, and then drop those that are not needed.

    The smallest repair of a stopping set is hard to find, so the search has a limited number of rounds.
    The rows marked `forever` cannot be delivered. If they lose the block by themselves, the repair is empty.
    """
    if forever.any() and not peel(tree, forever[:, np.newaxis], most).saved[0]:
        return Repair([], True)
    rounds, lanes = max(1, _EFFORT // code.length), max(1, _WIRES // code.length)

    def decoded(delivered: list[int], toggled: list[int] | None = None) -> Peeled:
        """Decode with these rows delivered. Each row in `toggled` gets a pattern where it is reversed."""
        patterns = np.repeat(erased[:, np.newaxis], len(toggled or [0]), axis=1)
        patterns[delivered] = False
        if toggled:
            patterns[toggled, range(len(toggled))] ^= True
        return peel(tree, patterns, most)

    def candidates(delivered: list[int], unknown: Bools) -> list[int]:
        """The rows worth delivering. With a limit on passes, one that is filled in later may help too."""
        useful = (unknown if most is None else erased) & ~forever
        useful[delivered] = False
        rows = np.flatnonzero(useful)
        # The channels of an information set come first, since none of them follows from the others.
        ranked: list[int] = rows[np.argsort(~np.isin(rows, informative), kind="stable")].tolist()
        return ranked

    informative = message_channels(code)
    rows: list[int] = []
    unknown = decoded(rows).unknown[:, 0]
    no_single = len(candidates(rows, unknown)) <= lanes  # the first round then tries every single channel
    for _ in range(rounds):
        tried = candidates(rows, unknown)[:lanes]
        outcome = decoded(rows, tried)
        best = int(np.where(outcome.saved, -1, outcome.unknown.sum(axis=0)).argmin())
        rows.append(tried[best])
        unknown = outcome.unknown[:, best]
        if outcome.saved[best]:
            break
    else:
        rest = candidates(rows, unknown)
        rows += rest[
            : bisect_left(range(len(rest)), True, key=lambda size: decoded(rows + rest[:size]).saved[0])
        ]
    for _ in range(rounds if len(rows) > 1 else 0):
        if not (spare := decoded(rows, rows[:lanes]).saved).any():
            break
        del rows[int(spare.argmax())]
    return Repair(sorted(rows), len(rows) == 1 or (len(rows) == 2 and no_single))
