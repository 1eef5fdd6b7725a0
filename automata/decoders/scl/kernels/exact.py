"""The exact rule on four paths at a time. Each result is within 10⁻¹³ of the automata's.

Under this rule a codeword of a subtree costs a path what it does under min-sum, plus the *doubt* of the
inputs, which is the sum of ln(1 + e^−|L|) over them. It is the same for every codeword.
"""

from automata.batch.subtrees import FROZEN, PARITY, REPETITION
from automata.decoders.scl.kernels.paths import Paths, inner
from automata.decoders.scl.kernels.quads import (
    QUAD,
    all_of,
    decay,
    least,
    load,
    log,
    log_of_ratio,
    most,
    signed,
    size_of,
    store,
    where_negative,
)
from circuits.channels import Floats

MOST_COPIES = 512  #: of a subtree that is weighed whole, so that a product of 1 + e^−|L| cannot overflow


@inner
def quick_rule_1(wires: Floats, size: int) -> None:
    """y − z. For sizes a and b it has the size min(a, b) + ln(1 + e^−(a + b)) − ln(1 + e^−|a − b|)."""
    one = all_of(1.0)
    for at in range(size, 2 * size, QUAD):
        y, z = load(wires, at + size), load(wires, at + 2 * size)
        a, b = size_of(y), size_of(z)
        result = least(a, b) + log_of_ratio(one + decay(a + b), one + decay(size_of(a - b)))
        store(wires, at, signed(signed(most(result, all_of(0.0)), y), z))


@inner
def pay_for_doubt_quickly(paths: Paths) -> None:
    """As `pay_for_doubt`."""
    one = all_of(1.0)
    for lane in range(0, paths.width, QUAD):
        doubt = log_of_ratio(one + decay(size_of(load(paths.heard, lane))), one)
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
                others = where_negative(load(paths.parities, lane), odd * all_of(1 + 1e-12) - likeliest, even)
            store(paths.best, lane, doubt - log(most(others, all_of(1e-300))))
