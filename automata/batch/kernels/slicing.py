"""Bit slicing: between arrays with a row for each block, and words with a bit for each block.

Block b is bit b mod 64 of word b // 64 of each row. Eight blocks are gathered in bytes, and eight of those in
words, so that all but the last step run along a block, on as many symbols as a vector holds.

There is a plane of words for each symbol but 0: one for a bit, and a second where there may be `ERASED`.
"""

import numpy as np

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Bytes, Rows, Words


@kernel
def slice_blocks(blocks: Bytes, columns: Rows, width: int, planes: tuple[Words, ...]) -> None:
    """Mark in row r of each plane the blocks that have that plane's symbol in column `columns[r]`."""
    size = blocks.shape[1]
    octets, line = np.empty(size, np.uint8), np.empty(size, np.uint64)
    for word in range(width):
        for plane in range(len(planes)):
            symbol, words = np.uint8(plane + 1), planes[plane]
            line.fill(0)
            for first in range(64 * word, min(64 * word + 64, len(blocks)), 8):
                for i in range(size):
                    octet = np.uint8(0)
                    for k in range(8):  # the last block also fills the bits past it
                        found = blocks[min(first + k, len(blocks) - 1), i] == symbol
                        octet |= np.uint8(1 << k) if found else np.uint8(0)
                    octets[i] = octet
                for i in range(size):
                    line[i] |= np.uint64(octets[i]) << np.uint64(first % 64)
            for row in range(len(columns)):  # in order, since scattered writes are far slower than reads
                words[np.uint64(row * width + word)] = line[np.uint64(columns[row])]


@kernel
def unslice_blocks(blocks: Bytes, rows: Rows, width: int, planes: tuple[Words, ...]) -> None:
    """The way back, from row `rows[i]` to column i. Where several planes have a mark, the last one counts."""
    shape = len(planes), len(rows)
    octets, lines = np.empty(shape, np.uint8), np.empty(shape, np.uint64)
    for word in range(width):
        for plane in range(len(planes)):
            words = planes[plane]
            for i in range(len(rows)):
                lines[plane, i] = words[np.uint64(rows[i] * width + word)]
        for first in range(64 * word, min(64 * word + 64, len(blocks)), 8):
            for plane in range(len(planes)):
                for i in range(len(rows)):
                    octets[plane, i] = lines[plane, i] >> np.uint64(first % 64)
            for block in range(first, min(first + 8, len(blocks))):
                bit = np.uint8(1 << block % 8)
                for i in range(len(rows)):
                    symbol = np.uint8(0)
                    for plane in range(len(planes)):
                        symbol = np.uint8(plane + 1) if np.uint8(octets[plane, i] & bit) else symbol
                    blocks[block, i] = symbol
