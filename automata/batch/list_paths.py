"""The receivers of a list, by the rule of `automata.model.paths`.

Each path has a *lane*: its place in every row of wires and replies. A child stays in its parent's lane if it
can, and a twin takes a free one. No wire is copied then. The lane's *origins* say, for each depth, in which
lane the vertex at work there has left its values.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy import uint64

from automata.batch.compiling import kernel
from automata.batch.layout import Bytes
from automata.batch.subtrees import Numbers
from circuits.channels import Floats

#: The places in `Paths.counts`: how many paths live; the lane of the path of zeros, or −1 once it is dead; the
#: first leaf where that died or tied, or −1; a bit for each depth whose origins have moved; and whether a path
#: of finite metric was cut.
ALIVE, SENT, LOST_AT, MOVED, CROWDED = range(5)

_DEPTHS = 32
_CLOSE = 1e-12


class Paths(NamedTuple):
    """The list, and room to work on it. The receiver at work has `heard` on each lane."""

    counts: Numbers
    lanes: Bytes  #: of the living paths, in the list's order
    metrics: Floats  #: by lane
    origins: Bytes  #: a row for each depth
    heard: Floats
    best: Floats  #: the metrics of the children that are kept
    children: Bytes  #: and which they are: twice the parent's place, and 1 if the bit goes against L
    before: Bytes  #: `lanes`, before a fork
    taken: Bytes

    @classmethod
    def of(cls, size: int) -> "Paths":
        lanes, children, before, taken = np.zeros((4, size), np.uint8)
        metrics, heard, best = np.zeros((3, size))
        origins = np.zeros(_DEPTHS * size, np.uint8)
        return cls(np.zeros(5, np.int64), lanes, metrics, origins, heard, best, children, before, taken)


@kernel(_nrt=False)
def begin(paths: Paths) -> None:
    """One path, of metric 0."""
    counts = paths.counts
    counts[ALIVE], counts[SENT], counts[LOST_AT], counts[MOVED], counts[CROWDED] = 1, 0, -1, -1, 0
    paths.lanes[0], paths.metrics[0] = 0, 0.0


@kernel(_nrt=False, forceinline=True)
def align(paths: Paths, depth: int) -> None:
    """Note that the values at this depth are in each path's own lane."""
    if paths.counts[MOVED] >> depth & 1:
        paths.counts[MOVED] ^= 1 << depth
        size = len(paths.lanes)
        for lane in range(size):
            paths.origins[uint64(depth * size + lane)] = lane


@kernel(_nrt=False, forceinline=True)
def ties(less: float, more: float) -> bool:
    """Whether a metric is as good as a smaller one."""
    return more * (1 - _CLOSE) <= less


@kernel(_nrt=False, forceinline=True)
def sort(paths: Paths) -> None:
    """Stably, by metric. The list is nearly in order."""
    lanes, metrics = paths.lanes, paths.metrics
    for place in range(1, paths.counts[ALIVE]):
        lane, at = lanes[uint64(place)], place
        while at and metrics[lanes[uint64(at - 1)]] > metrics[lane]:
            lanes[uint64(at)] = lanes[uint64(at - 1)]
            at -= 1
        lanes[uint64(at)] = lane


@kernel(_nrt=False, forceinline=True)
def is_settled(paths: Paths) -> bool:
    """Whether every path that went against what it has `heard` would die, with no tie."""
    worst, rival = 0.0, math.inf
    for place in range(uint64(paths.counts[ALIVE])):
        lane = paths.lanes[place]
        metric = paths.metrics[lane]
        against = metric + abs(paths.heard[lane])
        worst, rival = metric if metric > worst else worst, against if against < rival else rival
    return not ties(worst, rival) and (paths.counts[ALIVE] == len(paths.lanes) or rival == math.inf)


@kernel(_nrt=False, forceinline=True)
def pay_for_doubt(paths: Paths) -> None:
    """What the exact rule adds to the metric of either bit."""
    for place in range(uint64(paths.counts[ALIVE])):
        lane = paths.lanes[place]
        paths.metrics[lane] += math.log1p(math.exp(-abs(paths.heard[lane])))


@kernel(_nrt=False, forceinline=True)
def freeze(paths: Paths, at_once: bool) -> bool:
    """Extend each path by 0.

    If several receivers act `at_once` and no finite metric would be left, it matters which of them was last to
    end one. Nothing is done then, and the answer is False.
    """
    lanes, metrics, heard, alive = paths.lanes, paths.metrics, paths.heard, paths.counts[ALIVE]
    finite = 0
    for place in range(uint64(alive)):
        finite += metrics[lanes[place]] - heard[lanes[place]] < math.inf
    if at_once and not finite and metrics[lanes[0]] < math.inf:
        return False
    kept = 0
    for place in range(uint64(alive)):
        lane = lanes[place]
        metrics[lane] -= heard[lane] if heard[lane] < 0 else 0.0
        lanes[uint64(kept)] = lane
        kept += (metrics[lane] < math.inf) | (finite == 0)
    paths.counts[ALIVE] = kept
    return True


@kernel(_nrt=False)
def fork(paths: Paths, leaf: int, depth: int, coin: int, replies: Bytes, row: int) -> None:
    """Extend each path both ways, keep the best, and reply from `row` on. `coin` agrees with an L of 0."""
    counts, lanes, before, taken = paths.counts, paths.lanes, paths.before, paths.taken
    size, sent, kept = len(lanes), counts[SENT], _select(paths)
    for lane in range(uint64(size)):
        before[lane], taken[lane] = lanes[lane], 0
    for place in range(uint64(kept)):
        taken[before[paths.children[place] >> 1]] = 1
    tied = _ties_at_the_cut(paths, kept, coin)
    counts[ALIVE], counts[SENT], free = kept, -1, 0
    for place in range(uint64(kept)):
        child = paths.children[place]
        lane = parent = before[child >> 1]
        if taken[parent] == 2:
            while taken[uint64(free)]:
                free += 1
            lane = np.uint8(free)
            counts[MOVED] |= (2 << depth) - 1
            for start in range(0, (depth + 1) * size, size):
                paths.origins[uint64(start + lane)] = paths.origins[uint64(start + parent)]
        bit = _agreeing(paths.heard[parent], coin) ^ child & 1
        lanes[place], taken[lane], paths.metrics[lane] = lane, 2, paths.best[place]
        replies[uint64(row + lane)] = bit
        counts[SENT] = lane if (parent == sent) & (bit == 0) else counts[SENT]
    if counts[LOST_AT] < 0 and (tied or counts[SENT] < 0):
        counts[LOST_AT] = leaf


@kernel(_nrt=False, forceinline=True)
def _agreeing(ratio: float, coin: int) -> int:
    return (ratio < 0) | (ratio == 0) & coin


@kernel(_nrt=False, forceinline=True)
def _select(paths: Paths) -> int:
    """Fill `best` and `children`, and count them. Few of the children that go against L get in."""
    best, children, size, kept = paths.best, paths.children, len(paths.lanes), 0
    for against in range(2):
        for place in range(paths.counts[ALIVE]):
            lane, child, at = paths.lanes[uint64(place)], 2 * place + against, kept
            metric = paths.metrics[lane] + abs(paths.heard[lane]) if against else paths.metrics[lane]
            if kept == size and max(metric, best[uint64(size - 1)]) < math.inf:
                paths.counts[CROWDED] = 1
            while at:
                last = uint64(at - 1)
                if best[last] < metric or (best[last] == metric and children[last] < child):
                    break
                if at < size:
                    best[uint64(at)], children[uint64(at)] = best[last], children[last]
                at -= 1
            if at < size:
                best[uint64(at)], children[uint64(at)] = metric, child
            kept += kept < size
    while best[uint64(kept - 1)] == math.inf and best[0] < math.inf:
        kept -= 1
    return kept


@kernel(_nrt=False, forceinline=True)
def _ties_at_the_cut(paths: Paths, kept: int, coin: int) -> bool:
    """Whether a child that was cut ties with the path of zeros."""
    sent, edge = paths.counts[SENT], paths.best[uint64(kept - 1)]
    if sent < 0:
        return False
    ratio = paths.heard[uint64(sent)]
    own = paths.metrics[uint64(sent)] + (abs(ratio) if _agreeing(ratio, coin) else 0.0)
    if ties(own, edge):
        for child in range(2 * paths.counts[ALIVE]):
            lane = paths.lanes[uint64(child >> 1)]
            metric = paths.metrics[lane] + (abs(paths.heard[lane]) if child & 1 else 0.0)
            is_cut = metric > edge or (metric == edge and child > paths.children[uint64(kept - 1)])
            if is_cut and ties(own, metric) and (lane != sent or ratio == 0):
                return True
    return False
