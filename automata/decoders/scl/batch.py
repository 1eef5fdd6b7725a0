"""List decoding, on any channel.

The channels are symmetric, so a count decodes relative to the sent codeword, which then is all zeros. Two
words that pass a CRC differ by one of syndrome 0, so the constant of an affine CRC drops out there. A message
shows only where L is 0 and the bit 0 comes first: its bits are the `coins` that say which path that is.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from automata.batch.arrivals import arrivals, as_ratios, struck
from automata.batch.choices import Decoding
from automata.batch.counting import Chunk, Counted, direct_tally, paths_of
from automata.batch.judging import Verdicts
from automata.batch.layout import ERASED, Bytes, Layout, Rows, empty_words, layout_of, slices
from automata.batch.messages import messages_of, random_messages, with_crc
from automata.batch.searching import START, among_all
from automata.batch.sending import Sent
from automata.batch.subtrees import Numbers, blocks_at_once, subtrees
from automata.batch.tally import GUESSED, WRONG
from automata.decoders.sc.batch import noise
from automata.decoders.sc.batch.fixed import mistakes as fixed_mistakes
from automata.decoders.scl import SCL
from automata.decoders.scl.lists import WIRES_IN_A_CALL, Winners, decode_lists
from automata.model.blocks.block import Block
from circuits import Code
from circuits.channels import Floats, Medium
from circuits.support.running.seeds import random_stream

NOT_RARE: str | None = "a list is counted directly, so leave out --method rare"
NO_BIT_ERRORS: str | None = None
PATH_COST = 4  # of each path, in blocks without a list

_RATIOS = np.array([np.inf, -np.inf, 0])  # of the symbols 0, 1 and ?
_ROUND_SYMBOLS = 2**17  # of the blocks that go to the list together


class Failure(NamedTuple):
    """What makes a block fail again."""

    noise: list[float]  #: the N ratios that arrive when zeros are sent, in the paper's order
    message: str
    list_size: int  #: at which an adaptive decoder stopped


def decode(layout: Layout, blocks: NDArray[Any], positions: Rows, decoding: Decoding) -> Bytes | None:
    """A block in which no path passes the CRC is erased. So is, on erasures, whatever the list leaves open.

    Bytes are symbols, and any other numbers are ratios.
    """
    code, soft = layout.code, blocks.dtype != np.uint8
    if np.isnan(blocks.max(initial=0)):
        return None
    bits = np.empty((len(blocks), code.bits), np.uint8)
    for batch in slices(len(blocks), max(1, WIRES_IN_A_CALL // code.length)):
        some = blocks[batch].take(positions, axis=1)  # both orders are their own inverses
        winners = decode_lists(code, some if soft else _RATIOS[some], decoding)
        if not soft:
            winners.bits[winners.partial[:, None] | (winners.doubts == 1)] = ERASED
        winners.bits[~winners.passed] = ERASED
        bits[batch] = winners.bits
    return bits


def judge(sent: Sent) -> Verdicts:
    """Relative to the codeword that was sent, every block is one of zeros."""
    code, decoding = sent.layout.code, sent.decoding
    blind, wrong = np.zeros((2, len(sent)), np.int64)
    rows = np.flatnonzero(noise.mistakes(sent)[0]) if _sizes(decoding)[0] == 1 else np.arange(len(sent))
    leaves: list[str] = []
    schemes: dict[int, SCL] = {}
    if len(rows):
        some = sent[rows]
        arrived, coins = some.noise.take(some.positions, axis=1), _coins(code, some.messages, decoding)
        for size, failed, winners in _failures(code, arrived, decoding, coins):
            blind[rows[failed]] = np.where(winners.right, GUESSED, WRONG)
            wrong[rows[failed]] = _wrong_bits(winners, decoding)
            leaves += paths_of(code, winners.leaf[winners.leaf >= 0])
            stopped = replace(_list(decoding), list_size=size, adaptive=False)
            schemes |= dict.fromkeys(rows[failed].tolist(), stopped)
    return Verdicts(blind, leaves, wrong, schemes=schemes)


def count(code: Code, chunk: Chunk) -> Counted:
    """Gaussian noise must be `at_rate`."""
    verdicts: Counter[int] = Counter()
    leaves: Counter[int] = Counter()
    wrong_bits: Counter[int] = Counter()
    failures: list[Failure] = []
    decoding, random = chunk.decoding, random_stream(chunk.seed, 5, chunk.start)
    bits = decoding.scheme.message_bits(code.bits)
    for arrived, unit in _rounds(code, chunk.channel, decoding, chunk.seed, chunk.start, chunk.blocks):
        messages = random_messages(random, len(arrived), bits)
        for size, failed, winners in _failures(code, arrived, decoding, _coins(code, messages, decoding)):
            verdicts.update(np.where(winners.right, GUESSED, WRONG).tolist())
            leaves.update(winners.leaf[winners.leaf >= 0].tolist())
            if decoding.bit_errors:
                wrong_bits.update(_wrong_bits(winners, decoding).tolist())
            for row in failed[: chunk.keep - len(failures)]:
                message = "".join(map(str, messages[row].tolist()))
                failures.append(Failure(as_ratios(code, arrived[row], unit).tolist(), message, size))
    return Counted(direct_tally(code, chunk.blocks, verdicts, leaves, wrong_bits), failures)


def cost(decoding: Decoding, union_bound: float) -> int:
    """The bound says how often an adaptive decoder needs more than one path, at most."""
    size = decoding.scheme.breadth
    paths = 1 + 2 * size * min(1, union_bound) if _list(decoding).adaptive else size
    return round(noise.cost(decoding, union_bound) * PATH_COST * paths)


def failing_block(block: Block, failure: Failure) -> Block:
    return struck(replace(block, message=failure.message, list_size=failure.list_size), failure.noise)


def find_failure(block: Block, seed: int, most_blocks: int | None) -> Block:
    code, decoding = block.code, Decoding(block.scheme, block.systematic)
    coins = np.frombuffer(block.sent_bits.encode(), np.uint8) & 1

    def search(blocks: int) -> Block | None:
        for arrived, unit in _rounds(code, block.medium, decoding, seed, START, blocks):
            for _, failed, _ in _failures(code, arrived, decoding, np.tile(coins, (len(arrived), 1))):
                if len(failed):
                    return struck(block, as_ratios(code, arrived[failed[0]], unit))
        return None

    return among_all(block, most_blocks, PATH_COST * block.scheme.breadth, search)


def _wrong_bits(winners: Winners, decoding: Decoding) -> Numbers:
    wrong: Numbers = np.count_nonzero(messages_of(winners.bits, decoding.scheme.crc), axis=1)
    return wrong


def _list(decoding: Decoding) -> SCL:
    assert isinstance(decoding.scheme, SCL)
    return decoding.scheme


def _rounds(
    code: Code, channel: Medium, decoding: Decoding, seed: int, start: int, blocks: int
) -> Iterator[tuple[Floats, float]]:
    """Rows of what arrives, in the natural order, and their unit.

    If a list of 1 is tried first, the blocks that plain successive cancellation gets right are left out.
    """
    decoding.scheme.require_batch_length(code.length)
    tree, width, exact = subtrees(code), blocks_at_once(code.length), bool(decoding.scheme.exact)
    wires = empty_words(2 * code.length * width).view(np.float64)
    root, (ties, first) = wires[code.length * width :], np.ones((2, width), np.int64)
    fill, unit = arrivals(channel, len(root), exact=exact, seed=seed, key=(start,))
    fixed, is_plain_first = decoding.scheme.fixed, _sizes(decoding)[0] == 1
    count_mistakes = noise.counter(tree, wires, exact) if is_plain_first and not fixed else None
    waiting: list[Floats] = []
    for done in range(0, blocks, width):
        fill(root)
        if count_mistakes:
            count_mistakes(ties, first)
        if len(columns := ties[: blocks - done].nonzero()[0]):
            waiting.append(root.reshape(-1, width).T[columns])
        if waiting and (done + width >= blocks or sum(each.size for each in waiting) >= _ROUND_SYMBOLS):
            arrived, waiting = np.concatenate(waiting), []
            if fixed:  # which quantizes the ratios themselves
                arrived *= unit
                if is_plain_first:
                    arrived = arrived[fixed_mistakes(code, arrived, np.arange(code.length), fixed)[0] > 0]
            if len(arrived):
                yield arrived, 1.0 if fixed else unit


def _sizes(decoding: Decoding) -> list[int]:
    """
    >>> _sizes(Decoding(SCL(6, adaptive=True))), _sizes(Decoding(SCL(6)))
    ([1, 2, 4, 6], [6])
    """
    size = decoding.scheme.breadth
    return [2**power for power in range(math.ceil(math.log2(size)) if _list(decoding).adaptive else 0)] + [
        size
    ]


def _failures(
    code: Code, arrived: Floats, decoding: Decoding, coins: Bytes
) -> Iterator[tuple[int, Any, Winners]]:
    """For each length of list that is tried: the rows that are lost with it, and their winners.

    A block goes on to the next length if no path passes the CRC, or if the sent one won only by a tie.
    """
    rows, sizes = np.arange(len(arrived)), _sizes(decoding)
    for size in sizes:
        winners = decode_lists(
            code, arrived, replace(decoding, scheme=replace(_list(decoding), list_size=size)), coins
        )
        again = (~winners.passed | winners.right & winners.shaken) & (size < sizes[-1])
        lost = (~winners.right | winners.shaken) & ~again
        yield size, rows[lost], Winners._make(each[lost] for each in winners)
        rows, arrived, coins = rows[again], arrived[again], coins[again]


def _coins(code: Code, messages: Bytes, decoding: Decoding) -> Bytes:
    """What the utilized senders would send."""
    return noise.leaf_bits(layout_of(code), with_crc(messages, decoding.scheme.crc), decoding.systematic)
