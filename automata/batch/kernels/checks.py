"""The CRCs of many blocks, each from a table of what every bit adds to it."""

import numpy as np

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Bytes, Rows
from automata.batch.subtrees import Numbers


@kernel
def add_syndromes(bits: Bytes, table: Numbers, totals: Numbers) -> None:
    """Add to each block's total, by XOR, the entries of its ones."""
    for block in range(len(bits)):
        total = totals[block]
        for i in range(len(table)):
            total ^= table[i] & -np.int64(bits[block, i] & 1)
        totals[block] = total


@kernel
def write_checks(totals: Numbers, places: Rows, words: Bytes) -> None:
    """Write bit k of each block's total into its column `places[k]`."""
    for block in range(len(words)):
        total = totals[block]
        for k in range(len(places)):
            words[block, np.uint64(places[k])] = total >> k & 1
