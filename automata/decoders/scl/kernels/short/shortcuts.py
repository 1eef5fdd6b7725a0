"""Subtrees that a short list takes whole, with the outcome that their receivers would reach."""

from automata.batch.subtrees import PARITY
from automata.decoders.scl.kernels.paths import inner
from automata.decoders.scl.kernels.short.octets import (
    OCTET,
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
    most,
    size_of,
    store,
    taken,
)
from automata.decoders.scl.kernels.short.paths import (
    EMPTY,
    METRICS,
    MOST,
    SENT,
    SIZE,
    clipped,
    cost_of_zero,
    living,
    pay,
)
from automata.decoders.scl.kernels.short.plain_octets import Octets
from automata.decoders.scl.kernels.short.replies import WORD, row_of, words_of


@inner
def pay_for_zeros(wires: Octets, copies: int, is_leaf: bool, paths: Octets) -> bool:
    """Charge each path the sizes of the negative inputs, as the receivers of a frozen subtree would.

    Nothing is done if these sizes add up to so much that a negative sum in the subtree could be clipped,
    unless the list has one path. Its cost then goes to all later paths alike, and decides nothing.
    """
    costs = all_of(0)
    for row in range(copies, 2 * copies):
        costs = costs - least(load(wires, row), all_of(0))
    alive = living(paths)
    if not is_leaf and count(below(load(paths, MOST), costs) & alive) and count(alive) > 1:
        return False
    pay(paths, costs)
    return True


@inner
def repeat(wires: Octets, copies: int, paths: Octets) -> Octet:
    """After `pay_for_zeros`, give what the utilized leaf of a repetition code hears, and refund its share."""
    limit = load(paths, MOST)
    while copies > 1:
        copies >>= 1
        for row in range(copies, 2 * copies):
            store(wires, row, clipped(load(wires, row + copies) + load(wires, row + 2 * copies), limit))
    pay(paths, all_of(0) - cost_of_zero(load(wires, 1)))
    return load(wires, 1)


@inner
def by_signs(
    wires: Octets, copies: int, kind: int, paths: Octets, replies: Octets, start: int
) -> tuple[bool, Octet]:
    """Give each path its cheapest codeword, in a subtree with no frozen bit or a single parity check.

    Say whether that was done, and give the parents. It is not done if some path's second cheapest codeword
    could stay in the list, or if the path of zeros would die.
    """
    zero, metrics, alive = all_of(0), load(paths, METRICS), living(paths)
    weakest = second = all_of(EMPTY)
    parity = zero
    for row in range(copies, 2 * copies):
        values = load(wires, row)
        sizes, parity = size_of(values), parity ^ values
        second, weakest = least(second, most(weakest, sizes)), least(weakest, sizes)
    odd, rival = zero, weakest
    if kind == PARITY:  # if it is odd, one input is flipped, and else none or two
        odd = below(parity, zero)
        rival = least(second + weakest - (weakest & odd), load(paths, MOST))
    rivals, metrics = metrics + rival, metrics + (weakest & odd)
    if count(below(largest(metrics & alive), rivals)) < OCTET or count(alive) < first(load(paths, SIZE)):
        return False, zero
    keys = metrics << all_of(4) | counting()
    if count(below(taken(keys, least(counting() + all_of(1), all_of(OCTET - 1))), keys)):
        keys = in_order(keys)
        parents = keys & all_of(OCTET - 1)
    else:  # as most often, and then nothing waits for the metrics
        parents = counting()
    flipped, ones = weakest + all_of(1) & odd, zero
    for word in range(words_of(copies)):
        bits, top = zero, copies + word * WORD
        for row in range(top + min(copies, WORD) - 1, top - 1, -1):
            values = load(wires, row)
            bits = bits + bits - (below(values, zero) ^ below(size_of(values), flipped))
        ones = ones | bits
        store(replies, row_of(start) + word, taken(bits, parents))
    if count((ones | zero - ones) & load(paths, SENT)):
        return False, zero
    store(paths, METRICS, least(keys >> all_of(4), all_of(EMPTY)))
    store(paths, SENT, taken(load(paths, SENT), parents))
    return True, parents
