"""A full subtree with no frozen leaf, decided directly and yet exactly as its devices would.

Each input is decided by its sign. If one input is 0, only the first receiver meets a tie. It decides 0, and
its bit is the parity of the whole reply, so that input's pin gets the parity of the others.
"""

from automata.batch.kernels.compiling import kernel
from automata.batch.kernels.plain_rows import RowArray
from automata.batch.kernels.rows import all_of, below, common, has, load, masked, plus, signs, store, xor
from automata.batch.layout import Wholes
from automata.decoders.sc.kernels.fixed.small import Four


@kernel(_nrt=False, forceinline=True)
def decide_uncoded(wires: RowArray, octets: int, replies: RowArray, start: int, bits: RowArray) -> bool:
    """Decide 8·`octets` copies, unless some block has two ties among them. Say whether it was done."""
    zeros, ones = all_of(wires, 0), all_of(wires, 1)
    parity, spare = zeros, ones
    for octet in range(octets):
        negative = tied = zeros
        for k in range(8):
            heard = load(wires, 8 * (octets + octet) + k)
            sign = below(heard, zeros)
            tie = xor(below(heard, ones), sign)
            parity, spare = xor(parity, sign), plus(spare, tie)
            negative, tied = xor(negative, masked(sign, 1 << k)), xor(tied, masked(tie, 1 << k))
        store(replies, start + octet, negative)
        store(wires, octets + octet, tied)  # the wires of the vertices below are free
    if signs(spare):
        return False
    for octet in range(octets):
        reply = xor(load(replies, start + octet), common(load(wires, octets + octet), parity))
        store(replies, start + octet, reply)
        store(wires, octets + octet, reply)
    _unencode(wires, octets, bits, 8 * start)
    return True


@kernel(_nrt=False, forceinline=True)
def _unencode(wires: RowArray, octets: int, bits: RowArray, leaf: int) -> None:
    """From the reply, which is in `wires` from row `octets` on, to the bits of the leaves."""
    span = 1
    while span < octets:
        for row in range(octets, 2 * octets):
            if not row & span:
                store(wires, row, xor(load(wires, row), load(wires, row + span)))
        span *= 2
    for octet in range(octets):
        reply = load(wires, octets + octet)
        upper, lower = _unencoded(reply, 0x01), _unencoded(reply, 0x10)
        for k in range(4):
            store(bits, leaf + 8 * octet + k, xor(upper[k], lower[k]))
            store(bits, leaf + 8 * octet + 4 + k, lower[k])


@kernel(_nrt=False, forceinline=True)
def _unencoded(reply: Wholes, first: int) -> Four:
    a, b, c, d = has(reply, first), has(reply, 2 * first), has(reply, 4 * first), has(reply, 8 * first)
    return xor(xor(a, b), xor(c, d)), xor(b, d), xor(c, d), d
