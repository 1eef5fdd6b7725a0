"""The list of Tal and Vardy: paths that fork, gain metric and die. The batch engine follows the same rule.

The list starts as one path of metric 0. The receivers act one at a time, leaf by leaf and copy by copy from
the top. On each path a receiver hears a ratio L, in the unit of the run's `Arithmetic`.

- The bit that *agrees* is 1 if L < 0, else 0. Its metric is the parent's, plus `log1p(exp(-|L|))` under the
  exact rule. The other bit's metric is that, plus |L|.
- A frozen receiver extends each path by 0, and the paths keep their order. A utilized one extends each by the
  bit that agrees and then by the other, sorts these stably by metric, and keeps the first `size`.
- The receiver of a parity-check bit acts as a frozen one, with the bit that each path's earlier bits imply.
- At any of them, paths of infinite metric die if a finite one is there.
- At the end the paths are sorted stably by metric. The first that passes the CRC wins, or else the first.

Two metrics *tie* if they are equal to 12 digits, since rounding must not break a tie. But the two children of
one path tie only if its L is 0. The block is lost if the sent path dies, if it is kept while a path that ties
with it is cut, or if at the end another path that passes the CRC comes before it or ties with it.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from operator import itemgetter
from typing import Any, Literal, NamedTuple

from automata.decoders.sc.parities import implied_bits, parity_masks
from automata.model.fixed import Format
from automata.model.soft import SEPARATOR, for_json
from circuits import Code
from circuits.analysis.crc import Crc
from circuits.analysis.fitting import received_word
from circuits.analysis.systematic import message_channels
from circuits.support.orders import Order
from circuits.support.text.names import Place


class Branch(NamedTuple):
    """One way in which a receiver extended a path."""

    parent: int  #: its place in the list before
    bit: int
    metric: float
    alive: bool
    sent: bool  #: whether all its bits are those that were sent


class Fork(NamedTuple):
    """What one receiver did to the list."""

    automaton: str
    tick: int
    bit: int | None  #: which of the K utilized receivers it is, or None for a frozen one
    branches: tuple[Branch, ...]  #: the best first, unless it is frozen or has a parity-check bit
    tied: bool  #: whether it kept the sent path, and cut one that ties with that
    heard: tuple[float, ...]  #: the ratio on each path of the list before
    summed: tuple[int, ...] | None = None  #: for a parity-check bit, the earlier bits whose sum it replies

    @property
    def alive(self) -> tuple[Branch, ...]:
        """The branches that survive this fork, which make up the next list."""
        return tuple(branch for branch in self.branches if branch.alive)


class Candidate(NamedTuple):
    """A path that lived to the end."""

    message: str
    metric: float
    crc_ok: bool | None  #: None without a CRC
    bits: str  #: those of the K utilized receivers
    place: int  #: in the last receiver's list
    sent: bool

    def as_dict(self) -> dict[str, Any]:
        return {"message": self.message, "metric": for_json(self.metric), "crc_ok": self.crc_ok}


class Loss(NamedTuple):
    """How a list lost its block. `unchecked` is for an unknown message, where no path passes the CRC."""

    kind: Literal["cut", "tied at the cut", "beaten", "tied at the end", "unchecked"]
    stage: int  #: how many receivers had acted, the one at fault included
    rank: int  #: of the sent path, from 1: among that receiver's branches, or the candidates
    bit: int  #: that receiver's, or else the first in which the rival differs
    rival: Candidate | None = None


class PathList:
    """The list that the receivers of one run share. `sent` has the K bits of the path to watch, if any."""

    def __init__(
        self,
        code: Code,
        size: int,
        crc: Crc | None,
        sent: str | None,
        *,
        unit: float,
        exact: bool,
        order: Order,
        systematic: bool,
        fixed: Format | None = None,
    ) -> None:
        self.code, self.size, self.crc, self.sent = code, size, crc, sent
        self.unit, self.exact, self.order, self.systematic = unit, exact, order, systematic
        self.fixed, self.metrics = fixed, [0.0]
        self.forks: list[Fork] = []
        self.candidates: tuple[Candidate, ...] = ()  #: once the last receiver has acted
        self.loss: Loss | None = None  #: the first
        self._receivers = [(leaf, copy) for leaf in code.leaves for copy in range(leaf.copies)]
        self._bits = 0
        self._implied = implied_bits(crc, systematic)
        self._feeds, self._reads = parity_masks(self._implied)
        self._sums = [0]  # for each path, what its bits so far give the parity-check bits
        self._sent_place = None if sent is None else 0
        self._parents: list[list[int]] = []
        self._ancestors = [[0]]  # the paths' places now, one stage ago, and so on as far as was asked

    @property
    def stage(self) -> int:
        """How many receivers have acted."""
        return len(self.forks)

    def ancestors(self, stage: int) -> list[int]:
        """For each path, the place that its ancestor had at an earlier stage."""
        known, now = self._ancestors, self.stage
        while len(known) <= now - stage:
            known.append(list(map(self._parents[now - len(known)].__getitem__, known[-1])))
        return known[now - stage]

    def extend(self, ratios: Sequence[float], tick: int = 0) -> Fork:
        """The next receiver acts, on one ratio for each path."""
        leaf, copy = self._receivers[self.stage]
        bit = self._bits if leaf.role == "utilized" else None
        children = self._children(ratios, self._forced(bit))
        finite = any(metric < math.inf for metric, _, _ in children)
        kept = [k for k, child in enumerate(children) if child[0] < math.inf or not finite][: self.size]
        wanted = (self._sent_place, 0 if bit is None or self.sent is None else int(self.sent[bit]))
        rank = next((k for k, child in enumerate(children) if child[1:] == wanted), None)
        places = {k: place for place, k in enumerate(kept)}
        tied = rank in places and any(
            not ratios[parent] if parent == wanted[0] else _tie(metric, children[rank][0])
            for metric, parent, _ in (child for k, child in enumerate(children) if k not in places)
        )
        branches = tuple(
            Branch(parent, value, metric * self.unit, k in places, k == rank)
            for k, (metric, parent, value) in enumerate(children)
        )
        heard = tuple(ratio * self.unit + 0.0 for ratio in ratios)
        name, summed = (
            Place("receiver", leaf.path, copy).name,
            None if bit is None else self._implied.get(bit),
        )
        self.forks.append(Fork(name, tick, bit, branches, tied, heard, summed))
        if self._bits < len(self._feeds):
            feeds = self._feeds[self._bits]  # a frozen receiver's 0 adds nothing
            self._sums = [self._sums[children[k][1]] ^ feeds * children[k][2] for k in kept]
        self._parents.append([children[k][1] for k in kept])
        self.metrics, self._ancestors = [children[k][0] for k in kept], [list(range(len(kept)))]
        if rank is not None:
            self._sent_place = places.get(rank)
            if self.loss is None and (tied or rank not in places):
                at = min(self._bits, self.code.bits - 1)
                self.loss = Loss("tied at the cut" if tied else "cut", self.stage, rank + 1, at)
        self._bits += bit is not None
        if self.stage == len(self._receivers):
            self._conclude()
        return self.forks[-1]

    def _forced(self, bit: int | None) -> list[int] | None:
        """The bit that each path must take, or None if the paths fork."""
        if bit is None:
            return [0] * len(self.metrics)
        return [int(sums & self._reads[bit] > 0) for sums in self._sums] if bit in self._implied else None

    def _children(self, ratios: Sequence[float], forced: list[int] | None) -> list[tuple[float, int, int]]:
        """The extensions of all the paths, each as its metric, its parent and its bit."""
        children = []
        for parent, (metric, ratio) in enumerate(zip(self.metrics, ratios, strict=True)):
            agrees, size = int(ratio < 0), abs(ratio)
            if self.exact:
                metric += math.log1p(math.exp(-size))
            children += [(metric, parent, agrees), (metric + size, parent, 1 - agrees)]
        if forced is None:
            return sorted(children, key=itemgetter(0))
        return [child for child in children if child[2] == forced[child[1]]]

    def _conclude(self) -> None:
        code, crc, words = self.code, self.crc, path_words(self.forks)
        shown_on = message_channels(code, self.order).tolist() if self.systematic else None
        found = []
        for place in sorted(range(len(words)), key=self.metrics.__getitem__):
            checked = bits = words[place]
            if shown_on is not None:
                checked = "".join(map(received_word(code, bits, (), self.order).__getitem__, shown_on))
            message = crc.message_of(checked) if crc else checked
            metric, sent = self.metrics[place] * self.unit, place == self._sent_place
            found.append(Candidate(message, metric, crc.passes(checked) if crc else None, bits, place, sent))
        self.candidates = tuple(found)
        if self.loss is None and self._sent_place is not None:
            self.loss = self._last_loss()

    def _last_loss(self) -> Loss | None:
        rank, sent = next(each for each in enumerate(self.candidates, start=1) if each[1].sent)
        if sent.crc_ok is False:
            return Loss("unchecked", self.stage, rank, self.code.bits - 1)
        rival = next((each for each in self.candidates if each.crc_ok is not False and not each.sent), None)
        if rival is None or not ((tied := _tie(rival.metric, sent.metric)) or rival.metric < sent.metric):
            return None
        bit = next(k for k, (a, b) in enumerate(zip(rival.bits, sent.bits, strict=True)) if a != b)
        return Loss("tied at the end" if tied else "beaten", self.stage, rank, bit, rival)


def _tie(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-12)


def winner(candidates: Sequence[Candidate]) -> Candidate:
    """The best that passes the CRC, or the best of all if none does."""
    return next((each for each in candidates if each.crc_ok), candidates[0])


def ancestry(forks: Sequence[Fork], stage: int, place: int) -> list[int]:
    """Given a path's place after `stage` receivers have acted: its place at each stage from 0 to that."""
    places = [place]
    for fork in reversed(forks[:stage]):
        places.append(fork.alive[places[-1]].parent)
    return places[::-1]


def path_words(forks: Sequence[Fork]) -> list[str]:
    """For each path that these receivers leave, the bits of the utilized ones."""
    places, columns = list(range(len(forks[-1].alive) if forks else 1)), []
    for fork in reversed(forks):
        branches = list(map(fork.alive.__getitem__, places))
        places = [branch.parent for branch in branches]
        if fork.bit is not None:
            columns.append(["01"[branch.bit] for branch in branches])
    return list(map("".join, zip(*columns[::-1], strict=True))) or [""] * len(places)


def branch_words(forks: Sequence[Fork]) -> list[str]:
    """The same for each branch of the last receiver, cut or not."""
    before, last = path_words(forks[:-1]), forks[-1]
    return [before[each.parent] + ("" if last.bit is None else str(each.bit)) for each in last.branches]


def value(text: str, place: int) -> str:
    """One path's value in the text of a symbol. A single value is that of every path.

    >>> value("+1.5 | -2.0", 1), value("0", 1)
    ('-2.0', '0')
    """
    values = text.split(SEPARATOR)
    return values[place if len(values) > 1 else 0]
