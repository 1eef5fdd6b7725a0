"""Subtrees of up to eight copies, decoded without leaving the processor's registers.

Each function takes its subtree's shape and its inputs, writes what its utilized leaves decide to the rows of
`bits` from `leaf` on, and gives what it sends back. The lowest two bits of a shape say what the vertex is.
Those of the ♭ child follow, and then those of the ♯ child, with room for 2M − 1 vertices in M copies.
"""

from automata.batch.kernels.compiling import kernel
from automata.batch.kernels.plain_rows import RowArray
from automata.batch.kernels.rows import all_of, below, load, masked, plus, store, xor
from automata.batch.layout import Wholes
from automata.batch.subtrees import FROZEN, LEAF
from automata.decoders.sc.kernels.fixed.rules import min_sum, total, turned, within

_BOTH_UTILIZED = LEAF | LEAF << 2

Two = tuple[Wholes, Wholes]
Four = tuple[Wholes, Wholes, Wholes, Wholes]


@kernel(_nrt=False, forceinline=True)
def eight(shape: int, wires: RowArray, limit: Wholes, bits: RowArray, leaf: int) -> Wholes:
    """A vertex that splits. Its inputs are on `wires`, and its reply is eight bits in each lane."""
    y = load(wires, 8), load(wires, 9), load(wires, 10), load(wires, 11)
    z = load(wires, 12), load(wires, 13), load(wires, 14), load(wires, 15)
    flat = min_sum(y[0], z[0]), min_sum(y[1], z[1]), min_sum(y[2], z[2]), min_sum(y[3], z[3])
    u = _four(shape >> 2, flat, limit, bits, leaf)
    sharp = (
        total(load(wires, 8), load(wires, 12), u[0], limit),
        total(load(wires, 9), load(wires, 13), u[1], limit),
        total(load(wires, 10), load(wires, 14), u[2], limit),
        total(load(wires, 11), load(wires, 15), u[3], limit),
    )
    v = _four(shape >> 16, sharp, limit, bits, leaf + 4)
    upper = xor(xor(masked(u[0], 0x01), masked(u[1], 0x02)), xor(masked(u[2], 0x04), masked(u[3], 0x08)))
    both = xor(xor(masked(v[0], 0x11), masked(v[1], 0x22)), xor(masked(v[2], 0x44), masked(v[3], 0x88)))
    reply: Wholes = xor(upper, both)
    return reply


@kernel(_nrt=False, forceinline=True)
def _four(shape: int, inputs: Four, limit: Wholes, bits: RowArray, leaf: int) -> Four:
    a, b, c, d = inputs
    if shape & 3 == FROZEN:
        zeros = all_of(bits, 0)
        return zeros, zeros, zeros, zeros
    if shape & 3 == LEAF:
        return _one(a, bits, leaf), _one(b, bits, leaf + 1), _one(c, bits, leaf + 2), _one(d, bits, leaf + 3)
    u = _two(shape >> 2, min_sum(a, c), min_sum(b, d), bits, leaf)
    y, z = plus(turned(a, u[0]), c), plus(turned(b, u[1]), d)
    if shape >> 10 & 15 == _BOTH_UTILIZED:
        v = _both(y, z, bits, leaf + 2)
    else:
        v = _two(shape >> 8, within(y, limit), within(z, limit), bits, leaf + 2)
    return xor(u[0], v[0]), xor(u[1], v[1]), v[0], v[1]


@kernel(_nrt=False, forceinline=True)
def _two(shape: int, y: Wholes, z: Wholes, bits: RowArray, leaf: int) -> Two:
    """Only signs and ties matter from here on, so nothing is clipped."""
    zeros = all_of(bits, 0)
    if shape & 3 == FROZEN:
        return zeros, zeros
    if shape & 3 == LEAF:
        return _one(y, bits, leaf), _one(z, bits, leaf + 1)
    if shape >> 2 & 3 == FROZEN:
        v = _one(plus(y, z), bits, leaf + 1)
        return v, v
    if shape >> 4 & 3 == FROZEN:
        return _one(min_sum(y, z), bits, leaf), zeros
    return _both(y, z, bits, leaf)


@kernel(_nrt=False, forceinline=True)
def _both(y: Wholes, z: Wholes, bits: RowArray, leaf: int) -> Two:
    """Two utilized leaves. Each pin gets the sign of its own input, or after a tie that of the other."""
    zeros = all_of(bits, 0)
    upper, v = below(plus(y, below(z, zeros)), zeros), _one(plus(z, below(y, zeros)), bits, leaf + 1)
    store(bits, leaf, xor(upper, v))
    return upper, v


@kernel(_nrt=False, forceinline=True)
def _one(heard: Wholes, bits: RowArray, leaf: int) -> Wholes:
    bit: Wholes = below(heard, all_of(bits, 0))
    store(bits, leaf, bit)
    return bit
