"""Sums of the symbols 0, 1 and `?`, with a byte for each. A sum is `?` if either of its terms is."""

from numpy import uint8, uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import ERASED, Bytes, Rows


@kernel(inline="always")
def add_symbols(symbols: Bytes, start: int, size: int) -> None:
    """u + v in the place of u, which v follows."""
    u, v = uint64(start), uint64(start + size)
    for i in range(uint64(size)):
        a, b = symbols[u + i], symbols[v + i]
        symbols[u + i] = uint8(ERASED) if uint8((a | b) & ERASED) else uint8(a ^ b)


@kernel(_nrt=False)
def encode_symbols(leaves: Rows, width: int, symbols: Bytes) -> None:
    """Turn the N rows of the leaves into those of the codeword. `leaves` has the copies of each."""
    start = 0
    for leaf in range(len(leaves)):
        copies = leaves[leaf]
        while start & copies:
            start -= copies
            add_symbols(symbols, start * width, copies * width)
            copies *= 2
        start += copies
