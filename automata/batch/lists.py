"""Blocks through a list, on any channel: how many fail, how many bits they get wrong, and some that fail.

The channels are symmetric and a CRC is linear, so zeros are sent. A message shows only where L is 0 and the
bit 0 comes first: its bits are the `coins` that say which path that is.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from automata.batch.arrivals import arrivals, struck
from automata.batch.coding import decode, encode
from automata.batch.decoding import Decoding
from automata.batch.layout import Bytes, empty_words, layout_of
from automata.batch.list_decoding import Winners, decode_lists, with_crc
from automata.batch.subtrees import blocks_at_once, path_of, subtrees
from automata.batch.tally import GUESSED, WRONG, Tally
from automata.model.block import Block
from circuits import Code
from circuits.channels import Channel, Floats, Noise
from circuits.support.seeds import random_stream

_ROUND_SYMBOLS = 2**17  # of the blocks that go to the list together


class Failure(NamedTuple):
    """What makes a block fail again."""

    noise: list[float]  #: the N ratios that arrive when zeros are sent, in the paper's order
    message: str
    list_size: int  #: at which an adaptive decoder stopped


def count_lists(
    code: Code, channel: Channel, decoding: Decoding, seed: int, start: int, blocks: int, keep: int
) -> tuple[Tally, list[Failure]]:
    """The counts of one chunk, and `keep` of its failures. Gaussian noise must be `at_rate`."""
    verdicts: Counter[int] = Counter()
    leaves: Counter[int] = Counter()
    wrong_bits: Counter[int] = Counter()
    failures: list[Failure] = []
    random, bits = random_stream(seed, 5, start), code.bits - (decoding.crc.length if decoding.crc else 0)
    for arrived, unit in _rounds(code, channel, decoding, seed, start, blocks):
        words = random.bit_generator.random_raw((len(arrived), -(-bits // 64))).astype("<u8")
        messages = np.unpackbits(words.view(np.uint8), axis=1, count=bits)
        for size, failed, winners in _failures(code, arrived, decoding, _coins(code, messages, decoding)):
            verdicts.update(np.where(winners.right, GUESSED, WRONG).tolist())
            leaves.update(winners.leaf[winners.leaf >= 0].tolist())
            if decoding.bit_errors:
                wrong_bits.update(np.count_nonzero(winners.bits[:, :bits], axis=1).tolist())
            for row in failed[: keep - len(failures)]:
                message = "".join(map(str, messages[row].tolist()))
                failures.append(Failure(_as_ratios(code, arrived[row], unit).tolist(), message, size))
    errors, paths = verdicts.total(), {path_of(code, leaf): count for leaf, count in leaves.items()}
    del wrong_bits[0]
    return Tally() + Tally({0: blocks - errors, **verdicts}, errors, paths, dict(wrong_bits)), failures


def failing_block(code: Code, channel: Channel, decoding: Decoding, failure: Failure, **mode: Any) -> Block:
    """A counted failure as a block for the automata. `mode` may hold `seed`, `keep_going` and `order`."""
    mode |= {"channel" if isinstance(channel, Noise) else "erasure": channel, "list_size": failure.list_size}
    mode |= {"exact": decoding.exact, "systematic": decoding.systematic, "crc": decoding.crc}
    return struck(Block.draw(code, message=failure.message, **mode), failure.noise)


def first_failure(block: Block, seed: int, start: int, blocks: int) -> Block | None:
    """This block under the first noise that makes it fail, of so many."""
    code, channel = block.code, block.channel or block.erasure
    decoding = Decoding(block.exact, systematic=block.systematic, list_size=block.list_size, crc=block.crc)
    coins = np.frombuffer(block.sent_bits.encode(), np.uint8) & 1
    for arrived, unit in _rounds(code, channel, decoding, seed, start, blocks):
        for _, failed, _ in _failures(code, arrived, decoding, np.tile(coins, (len(arrived), 1))):
            if len(failed):
                return struck(block, _as_ratios(code, arrived[failed[0]], unit))
    return None


def _rounds(
    code: Code, channel: Channel, decoding: Decoding, seed: int, start: int, blocks: int
) -> Iterator[tuple[Floats, float]]:
    """Rows of what arrives, in the natural order, and their unit.

    If a list of 1 is tried first, the blocks that plain successive cancellation gets right are left out.
    """
    decoding.require_length(code.length)
    tree, width, exact = subtrees(code), blocks_at_once(code.length), bool(decoding.exact)
    wires = empty_words(2 * code.length * width).view(np.float64)
    root, (ties, first) = wires[code.length * width :], np.ones((2, width), np.int64)
    fill, unit = arrivals(channel, len(root), exact=exact, seed=seed, key=(start,))
    waiting: list[Floats] = []
    for done in range(0, blocks, width):
        fill(root)
        if _sizes(decoding)[0] == 1:
            from automata.batch.mistakes import count_mistakes

            count_mistakes(tree, wires, exact, ties, first)
        if len(columns := ties[: blocks - done].nonzero()[0]):
            waiting.append(root.reshape(-1, width).T[columns])
        if waiting and (done + width >= blocks or sum(each.size for each in waiting) >= _ROUND_SYMBOLS):
            yield np.concatenate(waiting), unit
            waiting = []


def _sizes(decoding: Decoding) -> list[int]:
    """
    >>> _sizes(Decoding(list_size=6, adaptive=True)), _sizes(Decoding(list_size=6))
    ([1, 2, 4, 6], [6])
    """
    size = decoding.list_size or 1
    return [2**power for power in range(math.ceil(math.log2(size)) if decoding.adaptive else 0)] + [size]


def _failures(
    code: Code, arrived: Floats, decoding: Decoding, coins: Bytes
) -> Iterator[tuple[int, Any, Winners]]:
    """For each length of list that is tried: the rows that are lost with it, and their winners.

    A block goes on to the next length if no path passes the CRC, or if the sent one won only by a tie.
    """
    rows, sizes = np.arange(len(arrived)), _sizes(decoding)
    for size in sizes:
        winners = decode_lists(code, arrived, replace(decoding, list_size=size), coins)
        again = (~winners.passed | winners.right & winners.shaken) & (size < sizes[-1])
        lost = (~winners.right | winners.shaken) & ~again
        yield size, rows[lost], Winners._make(each[lost] for each in winners)
        rows, arrived, coins = rows[again], arrived[again], coins[again]


def _coins(code: Code, messages: Bytes, decoding: Decoding) -> Bytes:
    """What the utilized senders would send."""
    bits = with_crc(messages, decoding.crc)
    return decode(code, encode(code, bits, systematic=True)) if decoding.systematic else bits


def _as_ratios(code: Code, arrived: Floats, unit: float) -> Floats:
    return arrived[layout_of(code).channel_rows] * unit
