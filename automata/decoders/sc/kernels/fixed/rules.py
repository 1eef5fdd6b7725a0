"""The decoders' rules on whole numbers, exactly as `automata.model.soft.Whole` has them.

The 2N rows of `wires` are used as on real ratios: a vertex with M copies has its input in rows M to 2M. Each
rule fills the `size` rows of a child. A bit is 0 or −1 in its lane. No wire holds the most negative number
of its type, so each can be negated.
"""

from automata.batch.kernels.compiling import kernel
from automata.batch.kernels.plain_rows import RowArray
from automata.batch.kernels.rows import has, least, load, minus, most, negated, plus, store, xor
from automata.batch.layout import Wholes


@kernel(_nrt=False)
def min_sum(y: Wholes, z: Wholes) -> Wholes:
    """The smaller size with the product of the signs, which takes no absolute value in this form."""
    row: Wholes = most(least(y, z), negated(most(y, z)))
    return row


@kernel(_nrt=False)
def within(row: Wholes, limit: Wholes) -> Wholes:
    clipped: Wholes = most(least(row, limit), negated(limit))
    return clipped


@kernel(_nrt=False)
def turned(y: Wholes, bit: Wholes) -> Wholes:
    """y, or −y where the bit is set."""
    row: Wholes = minus(xor(y, bit), bit)
    return row


@kernel(_nrt=False)
def total(y: Wholes, z: Wholes, bit: Wholes, limit: Wholes) -> Wholes:
    """z + y, or z − y where the bit is set, clipped to ±`limit`."""
    return within(plus(turned(y, bit), z), limit)


@kernel(inline="always")
def rule_1(wires: RowArray, size: int) -> None:
    """y − z."""
    for i in range(size):
        store(wires, size + i, min_sum(load(wires, 2 * size + i), load(wires, 3 * size + i)))


@kernel(inline="always")
def rule_2(wires: RowArray, size: int, replies: RowArray, start: int, limit: Wholes) -> None:
    """(y − û) | z, where û begins at row `start` of `replies`, which has eight bits in each lane."""
    for octet in range(size >> 3):
        bits, out = load(replies, start + octet), size + 8 * octet
        for k in range(8):
            y, z = load(wires, out + size + k), load(wires, out + 2 * size + k)
            store(wires, out + k, total(y, z, has(bits, 1 << k), limit))


@kernel(inline="always")
def rule_2_of_zeros(wires: RowArray, size: int, limit: Wholes) -> None:
    """y | z, which is rule 2 where every û is 0."""
    for i in range(size):
        store(wires, size + i, within(plus(load(wires, 2 * size + i), load(wires, 3 * size + i)), limit))
