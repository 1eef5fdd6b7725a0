"""Random words from many SFC64 generators side by side, which a processor steps several at a time.

SFC64 is Chris Doty-Humphrey's Small Fast Chaotic generator, and each lane gives what `numpy.random.SFC64`
gives from the same state. The number of lanes is fixed, so the words are the same at any vector width.
"""

import numpy as np
from numpy.typing import NDArray

from automata.batch.kernels.compiling import kernel
from circuits.support.running.seeds import random_stream

Words = NDArray[np.uint64]

LANES = 32


def stream(seed: int, *key: int) -> Words:
    """The state of an independent stream: the words a, b and c and the counter, each for all lanes."""
    state = np.ones(4 * LANES, np.uint64)
    state[: 3 * LANES] = random_stream(seed, *key).bit_generator.random_raw(3 * LANES)
    return state


@kernel(inline="always")
def next_word(state: Words, lane: int) -> np.uint64:
    """Step one lane. A loop over all lanes vectorizes."""
    a, b, c, counter = state[lane], state[LANES + lane], state[2 * LANES + lane], state[3 * LANES + lane]
    word: np.uint64 = a + b + counter
    state[lane] = b ^ b >> np.uint64(11)
    state[LANES + lane] = c + (c << np.uint64(3))
    state[2 * LANES + lane] = (c << np.uint64(24) | c >> np.uint64(40)) + word
    state[3 * LANES + lane] = counter + np.uint64(1)
    return word


@kernel
def fill(words: Words, state: Words) -> None:
    """Overwrite a flat array with fair bits. Word i comes from lane i mod LANES.

    >>> words = np.empty(10_000, np.uint64)
    >>> fill(words, stream(1))
    >>> print(f"{np.bitwise_count(words).mean() / 64:.2f}")
    0.50
    """
    for start in range(0, len(words), LANES):
        row = words[start : start + LANES]
        for lane in range(len(row)):
            row[lane] = next_word(state, lane)
