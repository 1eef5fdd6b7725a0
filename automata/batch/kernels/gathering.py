"""From the E symbols of a received word to the N of its mother code, as `Matching.gather` has it.

Channel i takes column `first[i]`. The `unsent` channels then get a fixed value, and each of the `repeats`,
which is a channel and a column, is added to its channel.
"""

import numpy as np

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import ERASED, Bytes, Rows
from circuits.channels import Floats


@kernel
def gather_ratios(words: Floats, first: Rows, unsent: Rows, fixed: float, repeats: Rows, out: Floats) -> None:
    """Certainties that contradict each other leave a tie."""
    for block in range(len(words)):
        word, mothers = words[block], out[block]
        for i in range(len(first)):
            mothers[i] = word[np.uint64(first[i])]
        for i in range(len(unsent)):
            mothers[np.uint64(unsent[i])] = fixed
        for i in range(repeats.shape[1]):
            channel, more = np.uint64(repeats[0, i]), word[np.uint64(repeats[1, i])]
            mothers[channel] = 0.0 if mothers[channel] == -more else mothers[channel] + more


@kernel
def gather_symbols(words: Bytes, first: Rows, unsent: Rows, fixed: int, repeats: Rows, out: Bytes) -> None:
    """Copies that contradict each other leave an erasure. With no `first`, each column stays where it is."""
    for block in range(len(words)):
        word, mothers = words[block], out[block]
        for i in range(0 if len(first) else len(word)):
            mothers[i] = word[i]
        for i in range(len(first)):
            mothers[i] = word[np.uint64(first[i])]
        for i in range(len(unsent)):
            mothers[np.uint64(unsent[i])] = fixed
        for i in range(repeats.shape[1]):
            channel, more = np.uint64(repeats[0, i]), word[np.uint64(repeats[1, i])]
            old = mothers[channel]
            mothers[channel] = min(old, more) + ERASED * (old ^ more == 1)
