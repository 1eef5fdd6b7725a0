"""The receivers of a short list, by the rule of `automata.decoders.scl.paths`.

The list is in the first rows of an array, `paths`. A receiver gives its bits as a mask, with −1 for 1.
"""

from numpy import uint64

from automata.batch.layout import Bytes
from automata.batch.subtrees import Numbers
from automata.decoders.scl.kernels.paths import inner, next_row
from automata.decoders.scl.kernels.short.octets import (
    Octet,
    all_of,
    below,
    count,
    counting,
    first,
    in_order,
    largest,
    least,
    load,
    lower_half,
    most,
    size_of,
    store,
    taken,
)
from automata.decoders.scl.kernels.short.plain_octets import OCTET, Octets
from automata.decoders.scl.kernels.short.replies import WORD, fill, row_of

#: The rows of `paths`. `SENT` is the mask of the path of zeros, until that dies or ties at the leaf
#: `LOST_AT`. `SUMS` has the running sum for each parity-check bit. `SIZE` and `MOST` are the list's size and
#: the size to which a sum is clipped. From `STACK` on there is a row of parents for each depth of the tree.
METRICS, SENT, LOST_AT, SUMS, SIZE, MOST, STACK = range(7)
ROWS = STACK + 32

#: An empty place has at least this metric, and a path has less. So a metric and four more bits fit in a lane.
EMPTY = 2**26


@inner
def begin(paths: Octets) -> None:
    """One path, of metric 0."""
    others = below(all_of(0), counting())
    store(paths, METRICS, others & all_of(EMPTY))
    store(paths, SENT, others ^ all_of(-1))
    store(paths, LOST_AT, all_of(-1))
    store(paths, SUMS, all_of(0))


@inner
def living(paths: Octets) -> Octet:
    return below(load(paths, METRICS), all_of(EMPTY))


@inner
def turned(values: Octet, bits: Octet) -> Octet:
    return (values ^ bits) - bits


@inner
def clipped(values: Octet, limit: Octet) -> Octet:
    return most(least(values, limit), all_of(0) - limit)


@inner
def cost_of_zero(heard: Octet) -> Octet:
    return most(all_of(0) - heard, all_of(0))


@inner
def pay(paths: Octets, costs: Octet) -> None:
    store(paths, METRICS, load(paths, METRICS) + costs)


@inner
def fork(paths: Octets, heard: Octet, coin: int, leaf: int) -> tuple[Octet, Octet]:
    """Extend each path both ways and keep the best. Give their bits and their parents.

    A child's key is its metric, then its parent's place, and then 1 if it goes against L. No two keys are
    equal, so sorting them is a stable sort of the metrics. `coin` is the bit that agrees with an L of 0.
    """
    metrics, sent, size, one = load(paths, METRICS), load(paths, SENT), load(paths, SIZE), all_of(1)
    against, places = metrics + size_of(heard), counting() << one
    keys = lower_half(in_order(metrics << all_of(4) | places), in_order(against << all_of(4) | places | one))
    parents = keys >> one & all_of(OCTET - 1)
    bits = taken(below(heard, all_of(coin)), parents) ^ all_of(0) - (keys & one)
    if count(sent):
        past_zeros = largest(metrics + cost_of_zero(heard) & sent) + one
        if count(below(metrics, past_zeros)) + count(below(against, past_zeros)) > first(size):
            store(paths, LOST_AT, all_of(leaf))
            sent = all_of(0)
    kept = below(counting(), size)
    store(paths, METRICS, least(keys >> all_of(4) | (kept ^ all_of(-1)) & all_of(EMPTY), all_of(EMPTY)))
    store(paths, SENT, taken(sent, parents) & (bits ^ all_of(-1)) & kept)
    return bits, parents


@inner
def receive(
    paths: Octets, heard: Octet, coin: int, leaf: int, masks: Numbers, bit: int
) -> tuple[Octet, Octet]:
    """The receiver of one of the K bits, which may be a parity-check bit or feed one."""
    is_summed, sums = bit < masks.shape[1], load(paths, SUMS)
    if is_summed and masks[1, uint64(bit)]:
        bits, parents = below(all_of(0), sums & all_of(masks[1, uint64(bit)])), counting()
        pay(paths, cost_of_zero(turned(heard, bits)))
    else:
        bits, parents = fork(paths, heard, coin, leaf)
    if is_summed:
        store(paths, SUMS, taken(sums, parents) ^ bits & all_of(masks[0, uint64(bit)]))
    return bits, parents


@inner
def receive_copies(
    paths: Octets, wires: Octets, copies: int, coins: Bytes, leaf: int, masks: Numbers, bit: int
) -> Octet:
    """The receivers of a leaf, copy by copy. Each leaves its parents and its bits in place of its input."""
    parents, row = counting(), 0
    for each in range(bit, bit + copies):
        heard = taken(load(wires, copies + row), parents)
        bits, step = receive(paths, heard, coins[uint64(each)], leaf, masks, each)
        store(wires, copies + row, step | bits << all_of(3))
        parents, row = taken(parents, step), next_row(row, copies)
    return parents


@inner
def trace(wires: Octets, copies: int, replies: Octets, start: int) -> None:
    """After `receive_copies`, follow each path back through its parents, and reply with its bits."""
    fill(replies, start, copies, all_of(0))
    ancestors, row = counting(), 0
    for _ in range(copies):
        at = copies - 1 - row
        left, word = taken(load(wires, copies + at), ancestors), row_of(start) + (at >> 5)
        store(replies, word, load(replies, word) | left >> all_of(3) & all_of(1) << all_of(at & WORD - 1))
        ancestors, row = left & all_of(OCTET - 1), next_row(row, copies)
