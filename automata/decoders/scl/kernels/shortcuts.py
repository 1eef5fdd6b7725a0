"""Subtrees that a list takes whole, with the outcome that their receivers would reach.

A codeword of a subtree costs a path the sizes of the inputs that it goes against, and under the exact rule
their doubt too. `EXACT` takes no shortcut, since that would round otherwise.
"""

import math

from numpy import uint64

from automata.batch.layout import Bytes
from automata.batch.subtrees import FROZEN, PARITY
from automata.decoders.scl.kernels.exact import add_doubt
from automata.decoders.scl.kernels.paths import QUICK, Paths, close, finite_zeros, freeze, inner, sort, ties
from automata.decoders.scl.kernels.quads import QUAD, all_of, least, load, most, signed, store
from circuits.channels import Floats


@inner
def pay_for_frozen(wires: Floats, copies: int, kind: int, paths: Paths) -> bool:
    """Add what the frozen receivers of a frozen subtree or a repetition code would: the cheapest codeword.

    If that ends the last finite metrics, it matters which receiver ends which. Nothing is done then, nor if a
    sum in fixed point could be clipped to a value that changes the cost.
    """
    width, zero = paths.width, all_of(0.0)
    for lane in range(0, width, QUAD):
        zeros = ones = zero
        for row in range(copies, 2 * copies):
            values = load(wires, row * width + lane)
            zeros, ones = zeros + least(values, zero), ones + most(values, zero)
        store(paths.heard, lane, zeros if kind == FROZEN else most(zeros, signed(ones, all_of(-1.0))))
        store(paths.best, lane, least(zeros, zero if kind == FROZEN else signed(ones, all_of(-1.0))))
    for at in range(uint64(paths.alive if paths.most < math.inf else 0)):
        if -paths.best[paths.lanes[at]] > paths.most:
            return False
    if not finite_zeros(paths) and paths.metrics[paths.lanes[0]] < math.inf:
        return False
    freeze(paths)
    if paths.rule == QUICK and paths.alive > 1:  # what one path pays, all later paths pay alike
        add_doubt(wires, copies, kind, paths, paths.metrics)
    return True


@inner
def by_signs(wires: Floats, copies: int, kind: int, paths: Paths, replies: Bytes, place: int) -> bool:
    """Give each path its cheapest codeword, in a subtree with no frozen bit or a single parity check.

    Nothing is done if some path's second cheapest could stay in the list, or if the path of zeros would die.
    """
    _weigh(wires, copies, kind, paths)
    if _has_rival(paths):
        return False
    if paths.rule == QUICK:  # which seldom passes where min-sum does not, and takes longer
        add_doubt(wires, copies, kind, paths, paths.heard)
        if _has_rival(paths):
            return False
    width, size, costs = paths.width, copies * paths.width, paths.heard
    for i in range(uint64(size)):
        replies[uint64(place) + i] = wires[uint64(size) + i] < 0
    for lane in range(width if kind == PARITY else 0):
        for row in range(copies if paths.parities[uint64(lane)] < 0 else 0):
            i = row * width + lane
            replies[uint64(place + i)] ^= abs(wires[uint64(size + i)]) == paths.weakest[uint64(lane)]
    for row in range(copies if paths.sent >= 0 else 0):
        if replies[uint64(place + row * width + paths.sent)]:
            return False
    for lane in range(0, width, QUAD):
        store(paths.metrics, lane, load(paths.metrics, lane) + load(costs, lane))
    if paths.rule != QUICK or width > 8:  # to that rule the order means nothing, but a long list forks faster
        sort(paths)
    return True


@inner
def _has_rival(paths: Paths) -> bool:
    """Whether a path with the cost in `best` could stay in a list of the paths with the costs in `heard`."""
    worst, rival = 0.0, math.inf
    for at in range(uint64(paths.alive)):
        lane = paths.lanes[at]
        first, second = paths.metrics[lane] + paths.heard[lane], paths.metrics[lane] + paths.best[lane]
        worst, rival = first if first > worst else worst, second if second < rival else rival
    is_near = close(paths, worst, rival) if paths.rule == QUICK else ties(worst, rival)
    return bool(is_near or (paths.alive < paths.size and rival < math.inf))


@inner
def _weigh(wires: Floats, copies: int, kind: int, paths: Paths) -> None:
    """For each lane, put the cost of the cheapest codeword in `heard`, and that of the next in `best`."""
    width, zero = paths.width, all_of(0.0)
    for lane in range(0, width, QUAD):
        weakest, second, parity = all_of(math.inf), all_of(math.inf), all_of(1.0)
        for row in range(copies, 2 * copies):
            values = load(wires, row * width + lane)
            sizes, parity = signed(values, values), signed(parity, values)
            second, weakest = least(second, most(weakest, sizes)), least(weakest, sizes)
        if kind == PARITY:  # if it is odd, one input is flipped, and else none or two
            store(paths.parities, lane, parity)
            store(paths.weakest, lane, weakest)
            store(paths.heard, lane, most(signed(signed(weakest, parity), all_of(-1.0)), zero))
            store(paths.best, lane, least(second + most(signed(weakest, parity), zero), all_of(paths.most)))
        else:
            store(paths.heard, lane, zero)
            store(paths.best, lane, weakest)
