"""Bit slicing: between arrays with a row for each block, and words with a bit for each block.

Block b is bit b mod 64 of word b // 64 of each row. Eight blocks are gathered in bytes, and eight of those in
words, so that all but the last step run along a block, on as many symbols as a vector holds.
"""

import numpy as np

from automata.batch.compiling import kernel
from automata.batch.layout import Bytes, Rows, Words


@kernel
def slice_blocks(blocks: Bytes, symbol: int, rows: Rows, width: int, words: Words) -> None:
    """Mark in row `rows[i]` of `words` the blocks whose symbol i is this one."""
    octets, line = np.empty(len(rows), np.uint8), np.empty(len(rows), np.uint64)
    for word in range(width):
        line.fill(0)
        for first in range(64 * word, min(64 * word + 64, len(blocks)), 8):
            for i in range(len(rows)):
                octet = np.uint8(0)
                for k in range(8):  # the last block also fills the bits past it
                    found = blocks[min(first + k, len(blocks) - 1), i] == np.uint8(symbol)
                    octet |= np.uint8(1 << k) if found else np.uint8(0)
                octets[i] = octet
            for i in range(len(rows)):
                line[i] |= np.uint64(octets[i]) << np.uint64(first % 64)
        for i in range(len(rows)):
            words[np.uint64(rows[i] * width + word)] = line[i]


@kernel
def unslice_blocks(blocks: Bytes, symbol: int, rows: Rows, width: int, words: Words) -> None:
    """The way back: raise `blocks` to this symbol where `words` has a mark."""
    octets, line = np.empty(len(rows), np.uint8), np.empty(len(rows), np.uint64)
    for word in range(width):
        for i in range(len(rows)):
            line[i] = words[np.uint64(rows[i] * width + word)]
        for first in range(64 * word, min(64 * word + 64, len(blocks)), 8):
            for i in range(len(rows)):
                octets[i] = line[i] >> np.uint64(first % 64)
            for block in range(first, min(first + 8, len(blocks))):
                bit = np.uint8(1 << block % 8)
                for i in range(len(rows)):
                    blocks[block, i] = max(blocks[block, i], np.uint8(symbol if octets[i] & bit else 0))
