"""Successive cancellation on arrays of log-likelihood ratios, a batch at a time."""

import numpy as np

from automata.batch.layout import Bytes, Layout, Rows, empty_words
from automata.batch.subtrees import blocks_at_once, subtrees
from circuits.channels import Floats


def decode_ratios(
    layout: Layout, ratios: Floats, positions: Rows, systematic: bool, exact: bool
) -> Bytes | None:
    """The message for each row of `ratios`, whose columns are the rows `positions`. None if one is NaN."""
    from automata.batch.soft_decoders import decode_values, load, unencode, unload

    code, tree = layout.code, subtrees(layout.code)
    width = max(1, min(blocks_at_once(code.length), len(ratios)))
    wires = empty_words(2 * code.length * width).view(np.float64)
    words = empty_words(-(-code.length * width // 8))
    replies = words.view(np.uint8)
    rows = layout.systematic_rows if systematic else layout.leaf_rows
    messages = np.empty((len(ratios), code.bits), np.uint8)
    for start in range(0, len(ratios), width):
        batch = np.require(ratios[start : start + width], np.float64, ["C", "A", "E"])
        batch.flags.writeable = False  # of this view alone, so that Numba compiles for one type of array
        if not load(batch, positions, width, exact, wires):
            return None
        decode_values(tree, wires, exact, replies, words)
        if not systematic:
            unencode(tree, width, replies, words)
        unload(replies, rows, width, messages[start : start + width])
    return messages
