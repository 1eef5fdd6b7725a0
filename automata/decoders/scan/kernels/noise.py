"""A pass on log-likelihood ratios, which rounds exactly as the automata do.

All values are in one array, whose rows each hold one wire of several blocks. Its first 2N rows are those of
successive cancellation: a vertex with M copies has its input in rows M to 2M. Its reply begins in the row
that `homes` gives.
"""

from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import ERASED, Bytes
from automata.batch.subtrees import AFTER, COPIES, FROZEN, KIND, LEAF, UNCODED, Numbers
from automata.decoders.sc.kernels.noise.rules import exact_f, min_sum_f
from automata.decoders.scan.kernels.sums import add_symbols
from circuits.channels import Floats


@kernel(_nrt=False)
def make_pass(
    tree: Numbers, homes: Numbers, before: Numbers, wires: Floats, exact: bool, heard: Bytes, path: Numbers
) -> None:
    """Walk the tree once, and put the decisions in the N rows of `heard`, with `ERASED` for a tie.

    `before` gives the rows in which rule 1 finds the v̂ of the pass before. A subtree that is all frozen or
    all utilized is not entered, since its reply is constant. `path` is room for the ancestors of a vertex.
    """
    length = tree[COPIES, 0]
    width = len(heard) // length
    vertex = start = depth = 0
    while True:
        kind, copies = tree[KIND, vertex], tree[COPIES, vertex]
        if kind in (LEAF, UNCODED):
            _decide(tree, vertex, wires, width, heard, start * width)
        elif kind != FROZEN:
            path[depth], size = vertex, copies // 2 * width
            vertex, depth = vertex + 1, depth + 1
            if tree[KIND, vertex] != FROZEN:  # rule 1: y − (z ∨ v̂)
                _f_of_sum(wires, size, 2 * size, 3 * size, before[tree[AFTER, vertex]] * width, size, exact)
            continue
        while start & copies:  # rule 3: û − (v̂ ∨ z) above, and v̂ ∨ (y − û) below
            depth, size = depth - 1, copies * width
            parent = path[depth]
            out, u, v = homes[parent] * width, homes[parent + 1] * width, homes[vertex] * width
            _f_of_sum(wires, out, u, v, 3 * size, size, exact)
            _sum_with_f(wires, out + size, 2 * size, u, v, size, exact)
            vertex, start, copies = parent, start - copies, 2 * copies
        if copies == length:
            return
        u, size = homes[vertex] * width, copies * width
        vertex, start = tree[AFTER, vertex], start + copies
        if tree[KIND, vertex] != FROZEN:  # rule 2: (y − û) ∨ z
            _sum_with_f(wires, size, 2 * size, u, 3 * size, size, exact)


@kernel(_nrt=False)
def _f_of_sum(
    wires: Floats, target: int, first: int, second: int, third: int, size: int, exact: bool
) -> None:
    """a − (b ∨ c), on `size` values from each of these places."""
    out, a, b, c = uint64(target), uint64(first), uint64(second), uint64(third)
    if exact:
        for i in range(uint64(size)):
            wires[out + i] = exact_f(wires[a + i], _total(wires[b + i], wires[c + i]))
        return
    for i in range(uint64(size)):
        wires[out + i] = min_sum_f(wires[a + i], _total(wires[b + i], wires[c + i]))


@kernel(_nrt=False)
def _sum_with_f(
    wires: Floats, target: int, first: int, second: int, third: int, size: int, exact: bool
) -> None:
    """(a − b) ∨ c, likewise."""
    out, a, b, c = uint64(target), uint64(first), uint64(second), uint64(third)
    if exact:
        for i in range(uint64(size)):
            wires[out + i] = _total(exact_f(wires[a + i], wires[b + i]), wires[c + i])
        return
    for i in range(uint64(size)):
        wires[out + i] = _total(min_sum_f(wires[a + i], wires[b + i]), wires[c + i])


@kernel(inline="always")
def _total(a: float, b: float) -> float:
    """Two certainties that disagree leave 0."""
    total = a + b
    return total if total == total else 0.0


@kernel(_nrt=False)
def _decide(tree: Numbers, top: int, wires: Floats, width: int, heard: Bytes, place: int) -> None:
    """Decide a subtree without frozen leaves. Its replies are all 0, so ♭ hears y − z and ♯ hears z."""
    size = uint64(tree[COPIES, top] * width)
    for i in range(size):
        value = wires[size + i]
        heard[uint64(place) + i] = ERASED if value == 0 else value < 0
    for vertex in range(top, tree[AFTER, top]):
        if tree[KIND, vertex] == LEAF:
            place += tree[COPIES, vertex] * width
        else:
            add_symbols(heard, place, tree[COPIES, vertex] // 2 * width)
