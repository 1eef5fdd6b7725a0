"""Rows of ratios through the kernels of a list."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from automata.batch.choices import Decoding
from automata.batch.layout import Bytes, Rows, empty_words, layout_of, slices
from automata.batch.messages import constant_of, syndromes_of
from automata.batch.quantizing import as_whole
from automata.batch.subtrees import Numbers, subtrees
from automata.decoders.sc.parities import implied_bits, parity_masks
from automata.model.decoding.base import Scheme
from circuits import Code

Flags = NDArray[np.bool_]
_Rule = tuple[Numbers, Rows, Numbers, int, Numbers, bool]  # the first arguments of either kernel

WIRES_IN_A_CALL = 2**18  # of the channels, on all paths: under 0.1 s with the exact rule


class Winners(NamedTuple):
    """What a list makes of each block. The last three mean something if zeros were sent."""

    bits: Bytes  #: a row of K, with the CRC
    doubts: Bytes  #: on erasures, 1 where a path that passes and ties with the winner has the other bit
    passed: Flags  #: whether it passes the CRC, if there is one
    partial: Flags  #: on erasures, whether a path that was possible was cut, or the winner is not possible
    right: Flags
    shaken: Flags  #: whether the sent path died or tied, or the winner tied at the end
    leaf: Numbers  #: where the sent path first died or tied, or −1


def decode_lists(code: Code, ratios: NDArray[Any], decoding: Decoding, coins: Bytes | None = None) -> Winners:
    """Decode each row of `ratios`, which are in the natural order. In fixed point they go through `as_whole`.

    With `coins`, which has the K sent bits of each block, the ratios and the winners are relative to what
    was sent. Where L is 0 the bit 0 comes first, and the coins say which path has it.
    """
    scheme, systematic, shape = decoding.scheme, bool(decoding.systematic), (len(ratios), code.bits)
    crc, rows = scheme.crc, layout_of(code).shown_rows(systematic)
    syndromes = syndromes_of(crc, code.bits) if crc else np.empty(0, np.int64)
    constant = constant_of(crc, code.bits) if crc and coins is None else 0
    masks = np.array(parity_masks(implied_bits(crc, systematic)), np.int64)
    is_short = _is_short(scheme, code.length, masks)
    decode = (_short_list if is_short else _any_list)(
        scheme, code, (subtrees(code), rows, syndromes, constant, masks, systematic)
    )
    coins = np.zeros(shape, np.uint8) if coins is None else np.ascontiguousarray(coins)
    bits, doubts = np.zeros((2, *shape), np.uint8)
    facts = np.empty((len(ratios), 5), np.int64)
    for some in slices(len(ratios), max(1, WIRES_IN_A_CALL // (code.length * max(4, scheme.breadth)))):
        values = as_whole(ratios[some], scheme.fixed) if scheme.fixed else ratios[some]
        blocks = np.array(values, np.int32 if is_short else np.float64, order="C")
        decode(blocks, coins[some], (bits[some], doubts[some], facts[some]))
    passed, incomplete, right, shaken = facts[:, :4].T.astype(bool)
    return Winners(bits, doubts, passed, incomplete, right, shaken, facts[:, 4])


def _is_short(scheme: Scheme, length: int, masks: Numbers) -> bool:
    """Whether the list is in fixed point, and its paths, metrics and parity checks all fit in octets."""
    if not scheme.fixed:
        return False
    from automata.decoders.scl.kernels.short.octets import OCTET
    from automata.decoders.scl.kernels.short.paths import EMPTY

    return bool(
        scheme.breadth <= OCTET and length * scheme.fixed.most_inner < EMPTY and (masks < 2**31).all()
    )


def _short_list(scheme: Scheme, code: Code, rule: _Rule) -> Callable[..., None]:
    from automata.decoders.scl.kernels.short.decoders import decode_blocks
    from automata.decoders.scl.kernels.short.octets import OCTET
    from automata.decoders.scl.kernels.short.paths import ROWS
    from automata.decoders.scl.kernels.short.replies import WORD, butterflies

    assert scheme.fixed
    sizes = (ROWS, 2 * code.length, WORD + -(-code.length // WORD))
    paths, wires, replies = (empty_words(rows * OCTET // 2).view(np.int32) for rows in sizes)
    return partial(
        decode_blocks,
        *rule,
        (scheme.breadth, scheme.fixed.most_inner, butterflies(code), paths, wires, replies),
    )


def _any_list(scheme: Scheme, code: Code, rule: _Rule) -> Callable[..., None]:
    from automata.decoders.scl.kernels.blocks import decode_blocks
    from automata.decoders.scl.kernels.paths import empty_list

    paths = empty_list(scheme.breadth, code.length, scheme.fixed.most_inner if scheme.fixed else math.inf)
    size = code.length * int(paths.width)
    wires, words = empty_words(2 * size).view(np.float64), empty_words(-(-size // 8))
    wires[:] = words[:] = 0
    room = (paths, wires, words.view(np.uint8), words, np.zeros(size, np.uint8))
    return partial(decode_blocks, *rule, bool(scheme.exact), room)
