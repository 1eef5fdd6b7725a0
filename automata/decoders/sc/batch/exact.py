"""Successive cancellation with the exact rule, in two tries.

Every block is first decoded on likelihood ratios, which is quick. The few that come too near a tie for that,
or in which two very large ratios disagree, are decoded again with the automata's own rounding. So the
decisions and the counts are those of the automata.
"""

from collections.abc import Callable

import numpy as np

from automata.batch.layout import Words, empty_words
from automata.batch.subtrees import COPIES, Numbers
from circuits.channels import Floats


def exact_decoder(tree: Numbers, wires: Floats, words: Words) -> Callable[[], None]:
    """What does the work of `decode_values`, for the ratios that are in `wires` when it is called."""
    from automata.decoders.sc.kernels.exact.decoders import decode_odds
    from automata.decoders.sc.kernels.noise.decoders import decode_values

    arrived, odds, replies = _root(tree, wires), _floats(len(wires)), words.view(np.uint8)
    ratios = arrived.reshape(-1)
    codewords, doubtful = replies[: arrived.size].reshape(arrived.shape), np.empty(arrived.shape[1], bool)

    def decode() -> None:
        decode_odds(tree, ratios, odds, replies, words, doubtful)
        if len(blocks := doubtful.nonzero()[0]):
            size = len(arrived) * len(blocks)
            again = empty_words(-(-size // 8))
            decode_values(tree, _narrowed(arrived, blocks, odds), True, again.view(np.uint8), again)
            codewords[:, blocks] = again.view(np.uint8)[:size].reshape(len(arrived), -1)

    return decode


def exact_counter(tree: Numbers, wires: Floats) -> Callable[[Numbers, Numbers], None]:
    """What does the work of `count_mistakes`, for the ratios that are in `wires` when it is called."""
    from automata.decoders.sc.kernels.exact.mistakes import DOUBTFUL, find_mistakes
    from automata.decoders.sc.kernels.noise.mistakes import count_mistakes

    arrived, odds = _root(tree, wires), _floats(len(wires))
    ratios = arrived.reshape(-1)

    def count(ties: Numbers, first: Numbers) -> None:
        if find_mistakes(tree, ratios, odds, ties, first):
            blocks = np.flatnonzero(ties == DOUBTFUL)
            again = np.empty((2, len(blocks)), np.int64)
            count_mistakes(tree, _narrowed(arrived, blocks, odds), True, again[0], again[1])
            ties[blocks], first[blocks] = again

    return count


def _floats(size: int) -> Floats:
    return empty_words(size).view(np.float64)


def _root(tree: Numbers, wires: Floats) -> Floats:
    """The channels' N rows, with a column for each block."""
    return wires[len(wires) // 2 :].reshape(tree[COPIES, 0], -1)


def _narrowed(arrived: Floats, blocks: Numbers, room: Floats) -> Floats:
    """Wires for these blocks alone, which overwrite the start of `room`."""
    wires = room[: 2 * len(arrived) * len(blocks)]
    wires.reshape(2, len(arrived), -1)[1] = arrived[:, blocks]
    return wires
