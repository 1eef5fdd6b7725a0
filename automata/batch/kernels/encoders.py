"""The senders and encoders on machine words: one block in each bit, and a row of words for each wire.

The kernels walk the leaves from top to bottom. `start` is the first row of the vertex at work and `copies`
its number of rows, so it is a ♯ child exactly if `start & copies`.
"""

from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Leaves, Words


@kernel
def encode_words(leaves: Leaves, width: int, message: Words, codeword: Words) -> None:
    """Fill the N rows of `codeword` from the K rows of `message`."""
    start = sent = 0
    for leaf in range(len(leaves.copies)):
        copies = leaves.copies[leaf]
        if leaves.utilized[leaf]:
            copy(message, sent * width, codeword, start * width, copies * width)
            sent += copies
        else:
            clear(codeword, start * width, copies * width)
        while start & copies:
            start -= copies
            _encoders(codeword, start * width, copies * width)
            copies *= 2
        start += copies


@kernel
def encode_words_systematically(leaves: Leaves, width: int, codeword: Words) -> None:
    """Complete a codeword whose systematic rows are given: the system of `circuits.analysis.systematic`.

    It is solved from the bottom up. The lower pins are added to the upper on entering ♭, and on leaving it.
    """
    start = length = len(codeword) // width
    for leaf in range(len(leaves.copies) - 1, -1, -1):
        copies = leaves.copies[leaf]
        start -= copies
        if not leaves.utilized[leaf]:
            clear(codeword, start * width, copies * width)
        while copies < length and not start & copies:
            _encoders(codeword, start * width, copies * width)
            copies *= 2
        if start:
            _encoders(codeword, (start - copies) * width, copies * width)


# Indices are unsigned: Numba tests a signed one for counting from the end, and that loop is not vectorized.


@kernel(inline="always")
def _encoders(words: Words, start: int, size: int) -> None:
    """u + v above. v is below already."""
    u, v = uint64(start), uint64(start + size)
    for i in range(uint64(size)):
        words[u + i] ^= words[v + i]


@kernel(inline="always")
def copy(source: Words, start: int, target: Words, place: int, size: int) -> None:
    for i in range(uint64(size)):
        target[uint64(place) + i] = source[uint64(start) + i]


@kernel(inline="always")
def clear(words: Words, start: int, size: int) -> None:
    for i in range(uint64(size)):
        words[uint64(start) + i] = 0
