"""The decoders' rules on log-likelihood ratios. They round exactly as those of `automata.model.soft` do.

A row holds one wire of several blocks, and `wires` has 2N rows, end to end. One vertex of each depth is at
work at a time, and one with M copies has its input in rows M to 2M. So the channels fill the second half.
Each rule fills the `size` values of a child from the 2·`size` of its parent.
"""

import math

from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Bytes
from circuits.channels import Floats

_LARGE = 40.0  # from here on, 1 + e^−x is 1
_LEAST = math.ulp(0)


@kernel(_nrt=False)
def rule_1(wires: Floats, size: int, exact: bool) -> None:
    """y − z."""
    out, y, z = uint64(size), uint64(2 * size), uint64(3 * size)
    if exact:
        for i in range(out):
            wires[out + i] = exact_f(wires[y + i], wires[z + i])
        return
    for i in range(out):
        wires[out + i] = min_sum_f(wires[y + i], wires[z + i])


@kernel(inline="always")
def min_sum_f(y: float, z: float) -> float:
    a, b = abs(y), abs(z)
    return math.copysign(a if a < b else b, y * z)


@kernel(inline="always")
def exact_f(y: float, z: float) -> float:
    a, b = abs(y), abs(z)
    return math.copysign(_exactly(min(a, b), max(a, b)), y * z)


@kernel(inline="always")
def _exactly(weak: float, strong: float) -> float:
    """2·artanh(tanh(weak/2)·tanh(strong/2))."""
    if weak == 0 or strong == math.inf:
        return weak
    odds = math.exp(weak - strong)
    if weak > _LARGE:
        return weak - math.log1p(odds)
    return max(math.log1p(math.expm1(weak) * -math.expm1(-strong) / (1 + odds)), _LEAST)


@kernel(_nrt=False)
def rule_2(wires: Floats, size: int, replies: Bytes, start: int) -> None:
    """(y − û) | z, where û begins at `start`. Two certainties that disagree leave 0."""
    out, y, z, u = uint64(size), uint64(2 * size), uint64(3 * size), uint64(start)
    for i in range(out):
        total = (-wires[y + i] if replies[u + i] else wires[y + i]) + wires[z + i]
        wires[out + i] = total if total == total else 0.0


@kernel(_nrt=False)
def rule_2_of_zeros(wires: Floats, size: int) -> None:
    """y | z, which is rule 2 where every û is 0."""
    out, y, z = uint64(size), uint64(2 * size), uint64(3 * size)
    for i in range(out):
        total = wires[y + i] + wires[z + i]
        wires[out + i] = total if total == total else 0.0
