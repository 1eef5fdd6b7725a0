"""The receivers of a list, by the rule of `automata.decoders.scl.paths`.

Each path has a *lane*: its place in every row of wires and replies. A child stays in its parent's lane if it
can, and a twin takes a free one. No wire is ever copied. The lane's *origins* say, for each depth, in which
lane the vertex at work there has left its values.
"""

import math
from types import SimpleNamespace
from typing import Any

import numba
import numpy as np
from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Bytes
from automata.decoders.scl import BATCH_PATHS
from automata.decoders.scl.kernels.quads import QUAD

#: For what only kernels call. Wrappers for Python would double the time of compiling.
inner = kernel(_nrt=False, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)

Paths = Any  # a record of `_PATHS`, which a kernel gets as one pointer

#: How a list computes: by min-sum, by the exact rule as the automata round it, or by the exact rule of
#: `exact`, which is many times quicker. A block in which that could make a difference is decoded again.
MIN_SUM, EXACT, QUICK = range(3)

_DEPTHS = 32
_CLOSE = 1e-12

_PATHS = np.dtype(
    [
        ("size", np.int64),  # how many paths the list holds
        ("width", np.int64),  # the lanes of a row: as many, in whole quads
        ("alive", np.int64),
        ("sent", np.int64),  # the lane of the path of zeros, or −1 once it is dead
        ("lost_at", np.int64),  # the first leaf where that died or tied, or −1
        ("moved", np.int64),  # a bit for each depth whose origins have moved
        ("crowded", np.int64),  # whether a path of finite metric was cut
        ("rule", np.int64),
        ("unsure", np.int64),  # whether `QUICK` had to choose between two metrics that are `close`
        ("margin", np.float64),  # more than the errors of `QUICK` add up to in a difference of metrics
        ("most", np.float64),  # the size to which a sum is clipped in fixed point, or else infinity
        ("metrics", np.float64, BATCH_PATHS),  # by lane
        ("heard", np.float64, BATCH_PATHS),  # by lane: what the receiver at work has got
        ("best", np.float64, BATCH_PATHS),  # the metrics of the children that it keeps
        ("parities", np.float64, BATCH_PATHS),  # by lane: −1 where a parity check fails
        ("weakest", np.float64, BATCH_PATHS),  # by lane: the least size among that check's inputs
        ("sums", np.int64, BATCH_PATHS),  # by lane: the running sum for each parity-check bit
        ("old_sums", np.int64, BATCH_PATHS),  # the same, before a fork
        ("unsorted", np.float64, 16),  # for a list of 5 to 8: the metrics of all the children
        ("ranks", np.int64, 16),  # and their places
        ("children", np.uint8, BATCH_PATHS),  # twice the parent's place, and 1 for a bit that goes against L
        ("lanes", np.uint8, BATCH_PATHS),  # of the living paths, in the list's order
        ("before", np.uint8, BATCH_PATHS),  # of their parents, in a fork
        ("taken", np.uint8, BATCH_PATHS),
        ("origins", np.uint8, _DEPTHS * BATCH_PATHS),  # a row for each depth
    ],
    align=True,
)


def empty_list(size: int, length: int, most: float) -> Paths:
    paths: Paths = np.zeros(1, _PATHS).view(np.recarray)[0]
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        paths = _for_python(paths)
    paths.size, paths.width, paths.most = size, size + -size % QUAD, most
    paths.margin = 1e-11 * length * (length.bit_length() + 1)  # for each value that is computed
    return paths


def _for_python(record: Paths) -> Paths:
    """The same fields, for kernels that run as Python.

    There a record's `size` would be NumPy's attribute, and a sum with a byte would overflow.
    """
    fields = {name: record[name] for name in record.dtype.names}
    wide = {name: each.astype(np.int64) for name, each in fields.items() if each.dtype == np.uint8}
    return SimpleNamespace(**fields | wide)


@inner
def begin(paths: Paths, rule: int) -> None:
    """One path, of metric 0."""
    paths.rule, paths.unsure = rule, 0
    paths.alive, paths.sent, paths.lost_at, paths.moved, paths.crowded = 1, 0, -1, -1, 0
    paths.lanes[0], paths.metrics[0], paths.sums[0] = 0, 0.0, 0


@inner
def align(paths: Paths, depth: int) -> None:
    """Note that the values at this depth are in each path's own lane."""
    if paths.moved >> depth & 1:
        paths.moved ^= 1 << depth
        size = paths.width
        for lane in range(size):
            paths.origins[uint64(depth * size + lane)] = lane


@inner
def next_row(row: int, copies: int) -> int:
    """The copies stand in bit-reversed order, so this adds 1 from the top."""
    step = copies >> 1
    while row & step:
        row, step = row ^ step, step >> 1
    return row | step


@inner
def ties(less: float, more: float) -> bool:
    """Whether a metric is as good as a smaller one."""
    return more * (1 - _CLOSE) <= less


@inner
def close(paths: Paths, less: float, more: float) -> bool:
    """Whether the last digits of the exact rule could decide between two metrics, or make them tie."""
    return bool(more <= less * (1 + 10 * _CLOSE) + paths.margin)


@inner
def sort(paths: Paths) -> None:
    """Stably, by metric. The list is nearly in order."""
    lanes, metrics = paths.lanes, paths.metrics
    for place in range(1, paths.alive):
        lane, at = lanes[uint64(place)], place
        while at and metrics[lanes[uint64(at - 1)]] > metrics[lane]:
            lanes[uint64(at)] = lanes[uint64(at - 1)]
            at -= 1
        lanes[uint64(at)] = lane


@inner
def pay_for_doubt(paths: Paths) -> None:
    """What the exact rule adds to the metric of either bit."""
    for place in range(uint64(paths.alive)):
        lane = paths.lanes[place]
        paths.metrics[lane] += math.log1p(math.exp(-abs(paths.heard[lane])))


@inner
def finite_zeros(paths: Paths) -> int:
    """How many paths keep a finite metric with a 0."""
    finite = 0
    for place in range(uint64(paths.alive)):
        finite += paths.metrics[paths.lanes[place]] - paths.heard[paths.lanes[place]] < math.inf
    return finite


@inner
def freeze(paths: Paths) -> None:
    """Extend each path by 0."""
    lanes, metrics, heard, alive = paths.lanes, paths.metrics, paths.heard, paths.alive
    finite, kept = finite_zeros(paths), 0
    for place in range(uint64(alive)):
        lane = lanes[place]
        metrics[lane] -= heard[lane] if heard[lane] < 0 else 0.0
        lanes[uint64(kept)] = lane
        kept += (metrics[lane] < math.inf) | (finite == 0)
    paths.alive = kept


@inner
def imply(paths: Paths, reads: int, replies: Bytes, row: int) -> None:
    """Reply each path's parity-check bit from `row` on, and turn L so that `freeze` charges for that bit."""
    for lane in range(paths.width):
        bit = paths.sums[uint64(lane)] & reads != 0
        replies[uint64(row + lane)] = bit
        paths.heard[uint64(lane)] *= -1.0 if bit else 1.0


@inner
def add_to_sums(paths: Paths, feeds: int, depth: int, replies: Bytes, row: int) -> None:
    """Each path takes the sums of its parent, whose lane is its origin at `depth`, and adds its new bit."""
    width = paths.width
    for lane in range(width):
        paths.old_sums[uint64(lane)] = paths.sums[uint64(lane)]
    for lane in range(width):
        inherited = paths.old_sums[paths.origins[uint64(depth * width + lane)]]
        paths.sums[uint64(lane)] = inherited ^ (feeds if replies[uint64(row + lane)] else 0)
