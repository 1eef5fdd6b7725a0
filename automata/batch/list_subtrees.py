"""Subtrees that a list takes whole under min-sum, with the outcome that their receivers would reach.

A codeword of a subtree costs a path the sizes of the inputs that it goes against.
"""

import math

from numpy import uint64

from automata.batch.layout import Bytes
from automata.batch.list_paths import Paths, finite_zeros, freeze, inner, sort, ties
from automata.batch.subtrees import FROZEN, PARITY
from circuits.channels import Floats


@inner
def pay_for_frozen(wires: Floats, copies: int, kind: int, paths: Paths) -> bool:
    """Add what the frozen receivers of a frozen subtree or a repetition code would: the cheapest codeword.

    If that ends the last finite metrics, it matters which receiver ends which. Nothing is done then.
    """
    width = paths.width
    for lane in range(width):
        zeros = ones = 0.0
        for row in range(copies, 2 * copies):
            value = wires[uint64(row * width + lane)]
            zeros, ones = zeros + (value if value < 0 else 0.0), ones - (value if value > 0 else 0.0)
        paths.heard[uint64(lane)] = zeros if kind == FROZEN else zeros if zeros > ones else ones
    if not finite_zeros(paths) and paths.metrics[paths.lanes[0]] < math.inf:
        return False
    freeze(paths)
    return True


@inner
def by_signs(wires: Floats, copies: int, kind: int, paths: Paths, replies: Bytes, place: int) -> bool:
    """Give each path its cheapest codeword, in a subtree with no frozen bit or a single parity check.

    Nothing is done if some path's second cheapest could stay in the list, or if the path of zeros would die.
    """
    width, size, costs = paths.width, copies * paths.width, paths.heard
    worst, rival = 0.0, math.inf
    for at in range(uint64(paths.alive)):
        lane, weakest, second, odd = paths.lanes[at], math.inf, math.inf, False
        for row in range(copies, 2 * copies):
            value = wires[uint64(row * width + lane)]
            second, weakest = _least(second, _most(weakest, abs(value))), _least(weakest, abs(value))
            odd ^= value < 0
        costs[lane] = weakest if odd & (kind == PARITY) else 0.0
        other = second + (0.0 if odd else weakest) if kind == PARITY else weakest
        worst, rival = (
            _most(worst, paths.metrics[lane] + costs[lane]),
            _least(rival, paths.metrics[lane] + other),
        )
        paths.taken[lane] = odd & (kind == PARITY)
    if ties(worst, rival) or (paths.alive < width and rival < math.inf):
        return False
    for i in range(uint64(size)):
        replies[uint64(place) + i] = wires[uint64(size) + i] < 0
    for lane in range(width if kind == PARITY else 0):
        for row in range(copies if paths.taken[uint64(lane)] else 0):
            i = row * width + lane
            replies[uint64(place + i)] ^= abs(wires[uint64(size + i)]) == costs[uint64(lane)]
    for row in range(copies if paths.sent >= 0 else 0):
        if replies[uint64(place + row * width + paths.sent)]:
            return False
    for lane in range(uint64(width)):
        paths.metrics[lane] += costs[lane]
    sort(paths)
    return True


@inner
def _least(a: float, b: float) -> float:
    """One instruction, since it need not mind NaN."""
    return a if a < b else b


@inner
def _most(a: float, b: float) -> float:
    return a if a > b else b
