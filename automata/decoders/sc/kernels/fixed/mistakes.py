"""Which blocks fail in fixed point, found with no feedback: until the first error every û is right."""

from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.kernels.plain_rows import RowArray
from automata.batch.kernels.rows import all_of, below, least, load, negated, plus, signs, store
from automata.batch.layout import Wholes
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, PARITY, UNCODED, Numbers
from automata.decoders.sc.kernels.fixed.rules import rule_1, rule_2_of_zeros


@kernel(_nrt=False)
def count_mistakes(
    tree: Numbers,
    most: int,
    wires: RowArray,
    arrived: RowArray,
    start: int,
    lowest: RowArray,
    ties: RowArray,
    first: Numbers,
) -> None:
    """Follow batches of zeros. Each is N rows of `arrived`, and has a row of the results from `start` on.

    `lowest` gets the least value that a utilized receiver hears, or 1 if that is more. Where it is below 1,
    `first` gets the first leaf to fail. Where it is 0, `ties` gets how many hear that, if its type holds it.
    """
    length, limit, ones = len(wires) // 2, all_of(wires, most), all_of(wires, 1)
    for batch in range(len(arrived) // length):
        for row in range(length):
            store(wires, length + row, load(arrived, batch * length + row))
        vertex, failed, low, tied = 0, uint64(0), ones, all_of(wires, 0)
        while True:
            kind, copies = tree[KIND, vertex], tree[COPIES, vertex]
            is_done = kind == FROZEN
            if kind in (LEAF, UNCODED, PARITY):  # both rules keep positive values positive
                weakest = _weakest(wires, copies)
                failing = signs(below(weakest, ones))
                is_done = kind == LEAF or not failing
                if failing and kind == LEAF:
                    for row in range(copies, 2 * copies):
                        tied = plus(tied, negated(below(load(wires, row), ones)))
                    _note(first[start + batch], failing & ~failed, vertex)
                    low, failed = least(low, weakest), failed | failing
            if not is_done:
                vertex += 1
                if tree[KIND, vertex] != FROZEN:
                    rule_1(wires, copies >> 1)
                continue
            vertex = tree[AFTER, vertex]
            if vertex == tree.shape[1]:
                break
            if tree[KIND, vertex] != FROZEN:
                rule_2_of_zeros(wires, tree[COPIES, vertex], limit)
        store(lowest, start + batch, low)
        store(ties, start + batch, tied)


@kernel(inline="always")
def _weakest(wires: RowArray, copies: int) -> Wholes:
    """The least of a vertex's inputs, in each lane."""
    row: Wholes = load(wires, copies)
    for other in range(copies + 1, 2 * copies):
        row = least(row, load(wires, other))
    return row


@kernel(_nrt=False)
def _note(first: Numbers, lanes: uint64, leaf: int) -> None:
    """Write the leaf in the places whose bits are set in `lanes`."""
    for lane in range(len(first) if lanes else 0):
        first[lane] = leaf if lanes >> uint64(lane) & uint64(1) else first[lane]
