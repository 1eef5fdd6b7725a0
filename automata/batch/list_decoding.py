"""List decoding on arrays of log-likelihood ratios, and the CRCs of arrays of messages."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from automata.batch.decoding import Decoding
from automata.batch.layout import ERASED, Bytes, Rows, empty_words, layout_of
from automata.batch.subtrees import Numbers, subtrees
from circuits import Code
from circuits.analysis.crc import Crc
from circuits.channels import Floats

Flags = NDArray[np.bool_]

_RATIOS = np.array([np.inf, -np.inf, 0])  # of the symbols 0, 1 and ?
_WIRES_IN_A_CALL = 2**18  # of the channels, on all paths: under 0.1 s with the exact rule


class Winners(NamedTuple):
    """What a list makes of each block. The last three mean something if zeros were sent."""

    bits: Bytes  #: a row of K, with the CRC
    doubts: Bytes  #: 1 where a path that passes the CRC and ties with the winner has the other bit
    passed: Flags  #: whether it passes the CRC, if there is one
    partial: Flags  #: whether a path that was possible was cut, or the winner is not possible
    right: Flags
    shaken: Flags  #: whether the sent path died or tied, or the winner tied at the end
    leaf: Numbers  #: where the sent path first died or tied, or −1


def decode_lists(code: Code, ratios: Floats, decoding: Decoding, coins: Bytes | None = None) -> Winners:
    """Decode each row of `ratios`, which are in the natural order.

    Where L is 0 the bit 0 comes first, or else the one in `coins`, which has a row of K for each block.
    """
    from automata.batch.list_blocks import decode_blocks
    from automata.batch.list_paths import empty_list

    layout, paths = layout_of(code), empty_list(decoding.list_size or 1)
    size, shape = code.length * int(paths.width), (len(ratios), code.bits)
    wires, words = empty_words(2 * size).view(np.float64), empty_words(-(-size // 8))
    wires[:] = words[:] = 0
    room = (paths, wires, words.view(np.uint8), words, np.zeros(size, np.uint8))
    rows = layout.systematic_rows if decoding.systematic else layout.leaf_rows
    syndromes = _syndromes(decoding.crc, code.bits) if decoding.crc else np.empty(0, np.int64)
    rule = (subtrees(code), rows, syndromes, bool(decoding.exact), bool(decoding.systematic))
    coins = np.zeros(shape, np.uint8) if coins is None else np.ascontiguousarray(coins)
    bits, doubts = np.zeros((2, *shape), np.uint8)
    facts, step = np.empty((len(ratios), 5), np.int64), max(1, _WIRES_IN_A_CALL // size)
    for start in range(0, len(ratios), step):
        some = slice(start, start + step)
        blocks = np.array(ratios[some], np.float64, order="C")
        decode_blocks(*rule, room, blocks, coins[some], (bits[some], doubts[some], facts[some]))
    passed, partial, right, shaken = facts[:, :4].T.astype(bool)
    return Winners(bits, doubts, passed, partial, right, shaken, facts[:, 4])


def list_messages(code: Code, blocks: NDArray[Any], positions: Rows, decoding: Decoding, soft: bool) -> Bytes:
    """The K bits for each row of ratios or symbols, whose columns are the rows `positions`.

    A block in which no path passes the CRC is erased. So is, on erasures, whatever the list leaves open.
    """
    bits, step = np.empty((len(blocks), code.bits), np.uint8), max(1, _WIRES_IN_A_CALL // code.length)
    for start in range(0, len(blocks), step):
        some = blocks[start : start + step].take(positions, axis=1)  # both orders are their own inverses
        winners = decode_lists(code, some if soft else _RATIOS[some], decoding)
        if not soft:
            winners.bits[winners.partial[:, None] | (winners.doubts == 1)] = ERASED
        winners.bits[~winners.passed] = ERASED
        bits[start : start + step] = winners.bits
    return bits


def with_crc(messages: Bytes, crc: Crc | None) -> Bytes:
    """Each row, followed by its check.

    >>> with_crc(np.array([[1, 0, 1]], np.uint8), Crc.of("crc6"))
    array([[1, 0, 1, 0, 0, 0, 1, 1, 0]], dtype=uint8)
    """
    if crc is None:
        return messages
    syndromes = _syndromes(crc, messages.shape[1] + crc.length)[: -crc.length].astype(np.uint32)
    checks = np.bitwise_xor.reduce(messages * syndromes, axis=1)
    return np.hstack([messages, (checks[:, None] >> np.arange(crc.length)[::-1] & 1).astype(np.uint8)])


@lru_cache(maxsize=2)
def _syndromes(crc: Crc, bits: int) -> Numbers:
    """The remainder of each bit alone. Those of the ones add up to 0 in a word that passes."""
    remainders, length = [1], crc.length
    for _ in range(bits - 1):
        doubled = remainders[-1] << 1
        remainders.append(doubled ^ crc.polynomial if doubled >> length else doubled)
    return np.array(remainders[::-1], np.int64)
