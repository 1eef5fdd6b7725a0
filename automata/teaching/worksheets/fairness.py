"""Choosing blocks one student at a time, so that the work is alike and the answers differ."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np

from automata.model.blocks.block import Block

Kind = Literal["any", "arrive", "fail", "recoverable"]
Chance = Callable[[], float]

_FIRST_POOL = 400  # candidates from which the first student's block is chosen
_GROWTH = 4  # candidates that join the pool for each further student


class Limit(NamedTuple):
    """The share of a class that may have one answer in common."""

    what: str
    share: Fraction

    def most(self, students: int) -> int:
        """How many sheets that is. Two may always agree, since no small class could meet a share."""
        return max(2, int(self.share * students))

    def excess(self, answers: Counter[str]) -> str | None:
        """A note on the commonest of a class's answers, if it is past the limit."""
        ((answer, times),) = answers.most_common(1)
        if times <= self.most(answers.total()):
            return None
        return f"{self.what} is {answer} on {times:,} of {answers.total():,} sheets"


class Candidate(NamedTuple):
    """A block that a student might be given to decode."""

    block: Callable[[], Block]  # most candidates are never dealt, so their blocks are never made
    answers: tuple[str, ...]  # one for each limit: the decoded message, the first bit that fails, and more
    unusual: int  # how far its work is from that of the others, or 0 if it is alike
    last_resort: str = ""  # what is wrong with it, if it should be dealt only when nothing else is left


def choose(candidates: Iterable[Candidate], limits: Sequence[Limit]) -> Iterator[Candidate]:
    """Give out candidates until none is left. No choice depends on how many more will be asked for.

    Each choice keeps within the limits if it can, and the earlier limits count for more. Among such
    candidates it takes one with the usual work, and among those the one whose answers are rarest so far.
    """
    stream = iter(candidates)
    pool: list[Candidate] = []
    numbers: dict[tuple[int, str], int] = {}  # of each answer, by its limit's place and its text
    table = np.zeros((0, len(limits) + 2), np.int64)  # a row for each candidate of the pool
    times = np.zeros(0, np.int64)  # that each answer has been dealt
    weights = 4 ** np.arange(len(limits))[::-1]
    shares = np.array([float(limit.share) for limit in limits])
    dealt = 0
    while True:
        if fresh := list(islice(stream, _GROWTH if dealt else _FIRST_POOL)):
            pool += fresh
            rows = [
                [bool(each.last_resort), each.unusual]
                + [numbers.setdefault(answer, len(numbers)) for answer in enumerate(each.answers)]
                for each in fresh
            ]
            table = np.concatenate([table, np.array(rows, np.int64)])
            times = np.pad(times, (0, len(numbers) - len(times)))
        if not pool:
            return
        dealt += 1
        seen = times[table[:, 2:]]
        excess = np.maximum(seen + 1 - [limit.most(dealt) for limit in limits], 0) @ weights
        best = np.arange(len(pool))
        for cost in (table[:, 0], excess, table[:, 1], (seen / shares).sum(axis=1).round(6)):
            best = best[cost[best] == cost[best].min()]
        times[table[best[0], 2:]] += 1
        table = np.delete(table, best[0], axis=0)
        yield pool.pop(best[0])


def notes(chosen: Sequence[Candidate], limits: Sequence[Limit]) -> list[str]:
    """A note for each way in which the blocks dealt to a class fall short of being fair."""
    found = [limit.excess(Counter(each.answers[k] for each in chosen)) for k, limit in enumerate(limits)]
    for fault, times in Counter(each.last_resort for each in chosen if each.last_resort).items():
        found.append(f"the word to decode has {fault} on {times:,} of {len(chosen):,} sheets")
    return [note for note in found if note]
