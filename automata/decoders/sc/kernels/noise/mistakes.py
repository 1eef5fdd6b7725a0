"""Which noisy blocks fail, found with no feedback: until the first error every û is right, so send zeros."""

from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, UNCODED, Numbers
from automata.batch.tally import MOST_GUESSES, WRONG
from automata.decoders.sc.kernels.noise.rules import rule_1, rule_2_of_zeros
from circuits.channels import Floats


@kernel(_nrt=False)
def count_mistakes(tree: Numbers, wires: Floats, exact: bool, ties: Numbers, first: Numbers) -> None:
    """Set each block's number of `ties`, or `WRONG` if a receiver hears less than 0.

    Where that is not 0, `first` gets the first leaf to fail. The second half of `wires` is left as it was.
    """
    width = len(ties)
    for block in range(width):
        ties[block] = 0
    vertex = 0
    while True:
        kind, copies = tree[KIND, vertex], tree[COPIES, vertex]
        # Both rules keep positive values positive. Min-sum is too quick for that to be worth asking often.
        asked = exact or kind in (LEAF, UNCODED)
        if kind != FROZEN and not (asked and _all_positive(wires, copies * width)):
            if kind != LEAF:
                vertex += 1
                if tree[KIND, vertex] != FROZEN:
                    rule_1(wires, copies // 2 * width, exact)
                continue
            _note(wires, copies, vertex, ties, first)
        vertex = tree[AFTER, vertex]
        if vertex == tree.shape[1]:
            return
        if tree[KIND, vertex] != FROZEN:
            rule_2_of_zeros(wires, tree[COPIES, vertex] * width)


@kernel(inline="always")
def _all_positive(wires: Floats, size: int) -> bool:
    others = 0
    for i in range(uint64(size)):
        others += wires[uint64(size) + i] <= 0
    return others == 0


@kernel(inline="always")
def _note(wires: Floats, copies: int, leaf: int, ties: Numbers, first: Numbers) -> None:
    for row in range(copies, 2 * copies):
        for block in range(uint64(len(ties))):
            heard, before = wires[uint64(row * len(ties)) + block], ties[block]
            first[block] = first[block] if before else leaf
            ties[block] = WRONG if heard < 0 else before + ((heard == 0) & (before < MOST_GUESSES))
