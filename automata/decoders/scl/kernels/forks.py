"""A utilized receiver's work: each path forks, and the best children stay."""

import math

from numpy import uint64

from automata.batch.layout import Bytes
from automata.decoders.scl.kernels.paths import QUICK, Paths, close, inner, ties
from automata.decoders.scl.kernels.quads import rank_sixteen, shuffle_bytes


@inner
def fork(paths: Paths, leaf: int, depth: int, coin: int, replies: Bytes, row: int) -> None:
    """Extend each path both ways, keep the best, and reply from `row` on. `coin` agrees with an L of 0."""
    lanes, before, is_eight = paths.lanes, paths.before, paths.width == 8
    sent, kept = paths.sent, _select_of_eight(paths) if is_eight else _select(paths)
    while paths.best[uint64(kept - 1)] == math.inf and paths.best[0] < math.inf:
        kept -= 1
    tied = _ties_at_the_cut(paths, kept, coin)
    if paths.rule == QUICK:
        paths.unsure |= _is_close_at_the_cut(paths, kept)
    for place in range(uint64(kept)):
        before[place] = lanes[paths.children[place] >> 1]
    if is_eight:
        _move_all(paths, depth)
    else:
        _move_twins(paths, kept, depth)
    paths.alive, paths.sent = kept, -1
    for place in range(uint64(kept)):
        lane, parent = lanes[place], before[place]
        bit = _agreeing(paths.heard[parent], coin) ^ paths.children[place] & 1
        paths.metrics[lane], replies[uint64(row + lane)] = paths.best[place], bit
        paths.sent = lane if (parent == sent) & (bit == 0) else paths.sent
    if paths.lost_at < 0 and (tied or paths.sent < 0):
        paths.lost_at = leaf


@inner
def _move_twins(paths: Paths, kept: int, depth: int) -> None:
    """Give each child its parent's lane, which is in `before`, or a free one if its twin has that."""
    width, taken, free = paths.width, paths.taken, 0
    for lane in range(uint64(width)):
        taken[lane] = 0
    for place in range(uint64(kept)):
        taken[paths.before[place]] = 1
    for place in range(uint64(kept)):
        paths.lanes[place] = parent = paths.before[place]
        if taken[parent] == 2:
            while taken[uint64(free)]:
                free += 1
            paths.lanes[place] = free
            paths.moved |= (2 << depth) - 1
            for start in range(0, (depth + 1) * width, width):
                paths.origins[uint64(start + free)] = paths.origins[uint64(start + parent)]
        taken[paths.lanes[place]] = 2


@inner
def _move_all(paths: Paths, depth: int) -> None:
    """Give each child the lane of its place. With eight lanes, one shuffle moves the origins of a depth."""
    for place in range(8):
        paths.lanes[place] = place
    paths.moved |= (2 << depth) - 1
    for row in range(depth + 1):
        shuffle_bytes(paths.origins, row * 8, paths.before, 0)


@inner
def _agreeing(ratio: float, coin: int) -> int:
    return (ratio < 0) | (ratio == 0) & coin


@inner
def _select(paths: Paths) -> int:
    """Fill `best` and `children`, and count them. Few of the children that go against L get in."""
    best, children, size, kept = paths.best, paths.children, paths.size, 0
    for against in range(2):
        for place in range(paths.alive):
            lane, child, at = paths.lanes[uint64(place)], 2 * place + against, kept
            metric = paths.metrics[lane] + abs(paths.heard[lane]) if against else paths.metrics[lane]
            if kept == size and max(metric, best[uint64(size - 1)]) < math.inf:
                paths.crowded = 1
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
    return kept


@inner
def _select_of_eight(paths: Paths) -> int:
    """The same in a row of eight lanes, with no branch for the processor to guess."""
    unsorted, size = paths.unsorted, paths.size
    for place in range(8):
        lane = paths.lanes[place]
        metric = paths.metrics[lane] if place < paths.alive else math.nan
        unsorted[2 * place], unsorted[2 * place + 1] = metric, abs(metric + abs(paths.heard[lane]))
    rank_sixteen(unsorted, paths.ranks)
    for child in range(16):
        rank = uint64(paths.ranks[child])
        paths.best[rank], paths.children[rank] = unsorted[child], child
    paths.crowded |= paths.best[uint64(size)] < math.inf
    return int(min(size, 2 * paths.alive))


@inner
def _is_close_at_the_cut(paths: Paths, kept: int) -> bool:
    edge, near = paths.best[uint64(kept - 1)], 0
    if paths.width == 8:  # where `best` has all the children
        return close(paths, edge, paths.best[uint64(kept)])
    for place in range(uint64(paths.alive)):
        lane = paths.lanes[place]
        near += close(paths, edge, paths.metrics[lane])
        near += close(paths, edge, paths.metrics[lane] + abs(paths.heard[lane]))
    return near > kept


@inner
def _ties_at_the_cut(paths: Paths, kept: int, coin: int) -> bool:
    """Whether a child that was cut ties with the path of zeros."""
    sent, edge = paths.sent, paths.best[uint64(kept - 1)]
    if sent < 0:
        return False
    ratio = paths.heard[uint64(sent)]
    own = paths.metrics[uint64(sent)] + (abs(ratio) if _agreeing(ratio, coin) else 0.0)
    if ties(own, edge):
        for child in range(2 * paths.alive):
            lane = paths.lanes[uint64(child >> 1)]
            metric = paths.metrics[lane] + (abs(paths.heard[lane]) if child & 1 else 0.0)
            is_cut = metric > edge or (metric == edge and child > paths.children[uint64(kept - 1)])
            if is_cut and ties(own, metric) and (lane != sent or ratio == 0):
                return True
    return False
