"""The exact rule on four paths at a time. Each result is within 10⁻¹¹ of the automata's.

Under this rule a codeword of a subtree costs a path what it does under min-sum, plus the *doubt* of the
inputs, which is the sum of ln(1 + e^−|L|) over them. It is the same for every codeword.
"""

from numpy import uint64

from automata.batch.subtrees import FROZEN, PARITY, REPETITION
from automata.decoders.scl.kernels.logarithms import decay, log, twice_artanh
from automata.decoders.scl.kernels.paths import Paths, inner
from automata.decoders.scl.kernels.quads import (
    QUAD,
    all_of,
    least,
    load,
    most,
    size_of,
    store,
    where_negative,
    with_signs,
)
from circuits.channels import Floats

MOST_COPIES = 512  #: of a subtree that is weighed whole, so that a product of 1 + e^−|L| cannot overflow


@inner
def quick_rule_1(wires: Floats, copies: int, width: int, is_alike: bool) -> None:
    """Fill the rows of a child with y − z. If all lanes are alike, that is worked out for one of them."""
    size = copies * width
    is_packed = is_alike and copies >= QUAD
    count, inputs = (copies, size + copies) if is_packed else (size, 2 * size)
    for row in range(2 * copies if is_packed else 0):  # the child's own rows have room for these
        wires[uint64(inputs + row)] = wires[uint64(2 * size + row * width)]
    _exact_f(wires, size, inputs, count)
    for row in range(copies - 1 if is_packed else -1, -1, -1):
        value = all_of(wires[uint64(size + row)])
        for lane in range(0, width, QUAD):
            store(wires, size + row * width + lane, value)


@inner
def _exact_f(wires: Floats, out: int, inputs: int, count: int) -> None:
    """For sizes a and b, y − z has the size min(a, b) + 2·artanh((p − q)/(2 + p + q)).

    Here p = e^−(a + b) and q = e^−|a − b|. A processor overlaps more steps of three short loops than of one.
    """
    for i in range(0, count, QUAD):
        a, b = size_of(load(wires, inputs + i)), size_of(load(wires, inputs + count + i))
        store(wires, out + i, decay(a + b))
    for i in range(0, count, QUAD):
        a, b = size_of(load(wires, inputs + i)), size_of(load(wires, inputs + count + i))
        p, q = load(wires, out + i), decay(size_of(a - b))
        store(wires, out + i, (p - q) / (all_of(2.0) + p + q))
    for i in range(0, count, QUAD):
        y, z = load(wires, inputs + i), load(wires, inputs + count + i)
        size = least(size_of(y), size_of(z)) + twice_artanh(load(wires, out + i))
        store(wires, out + i, with_signs(size, y, z))


@inner
def pay_for_doubt_quickly(paths: Paths) -> None:
    """As `pay_for_doubt`."""
    for lane in range(0, paths.width, QUAD):
        odds = decay(size_of(load(paths.heard, lane)))
        doubt = twice_artanh(odds / (all_of(2.0) + odds))
        store(paths.metrics, lane, load(paths.metrics, lane) + doubt)


@inner
def add_doubt(wires: Floats, copies: int, kind: int, paths: Paths, costs: Floats) -> None:
    """Add the inputs' doubt to each lane's cost.

    For a subtree with no frozen bit, or a parity check whose `parities` are known, also put in `best` the
    cost of all codewords but the cheapest together. No child that leaves the cheapest can cost less.
    """
    zero, one = all_of(0.0), all_of(1.0)
    for lane in range(0, paths.width, QUAD):
        odd = even = likeliest = zero  # the odds of flipping an odd or an even number of inputs, and just one
        for row in range(copies, 2 * copies):
            odds = decay(size_of(load(wires, row * paths.width + lane)))
            odd, even, likeliest = odd + odds + odds * even, even + odds * odd, most(likeliest, odds)
        doubt = log(one + odd + even)
        store(costs, lane, load(costs, lane) + doubt)
        if kind != FROZEN and kind != REPETITION:
            others = odd + even
            if kind == PARITY:  # the factor covers what the difference loses by rounding
                others = where_negative(load(paths.parities, lane), odd * all_of(1 + 1e-9) - likeliest, even)
            store(paths.best, lane, doubt - log(most(others, all_of(1e-300))))
