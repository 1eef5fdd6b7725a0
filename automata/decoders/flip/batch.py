"""Flipping on many blocks, on any channel. Only blocks whose first pass fails the CRC are decoded again."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from automata.batch.arrivals import as_ratios, struck
from automata.batch.choices import Decoding
from automata.batch.counting import Chunk, Counted, first_leaves
from automata.batch.judging import Failure, Verdicts, tally_of
from automata.batch.layout import ERASED, Bytes, Layout, Rows, empty_words, layout_of, slices
from automata.batch.messages import codewords_of, messages_of, passes_crc, random_messages, with_crc
from automata.batch.searching import START, among_all
from automata.batch.sending import Sent
from automata.batch.subtrees import Numbers, blocks_at_once, subtrees
from automata.batch.tally import WRONG, Tally
from automata.decoders.sc.batch import noise
from automata.decoders.sc.parities import implied_bits, parity_masks
from automata.model.blocks.block import Block
from circuits import Code
from circuits.channels import Floats, Medium
from circuits.support.running.seeds import random_stream

NOT_RARE: str | None = "flip is counted directly, so leave out --method rare"

_RATIOS = np.array([np.inf, -np.inf, 0])  # of the symbols 0, 1 and ?
_ROUND_SYMBOLS = 2**19  # of the blocks that are tried again together
_PASS_COST = 2  # of a further pass, in first passes


class Outcome(NamedTuple):
    """What flipping makes of each block."""

    bits: Bytes  #: the K bits that stand, with the CRC
    passed: NDArray[np.bool_]  #: whether they pass it
    passes: Numbers


def decode(layout: Layout, blocks: NDArray[Any], positions: Rows, decoding: Decoding) -> Bytes | None:
    """A block in which no pass satisfies the CRC is erased. Bytes are symbols, and other numbers ratios."""
    bits = np.empty((len(blocks), layout.code.bits), np.uint8)
    for some in slices(len(blocks), max(1, 4 * _ROUND_SYMBOLS // layout.code.length)):
        ratios = _RATIOS[blocks[some]] if blocks.dtype == np.uint8 else blocks[some]
        if (outcome := flipped(layout, ratios, positions, decoding)) is None:
            return None
        outcome.bits[~outcome.passed] = ERASED
        bits[some] = outcome.bits
    return bits


def flipped(layout: Layout, ratios: Floats, positions: Rows, decoding: Decoding) -> Outcome | None:
    """Decode each row of `ratios`, whose columns are the rows `positions`. None if a ratio is NaN."""
    crc, most = decoding.scheme.crc, decoding.scheme.most_passes(erases=False)
    assert crc is not None and most is not None
    if (bits := _first_pass(layout, ratios, positions, decoding)) is None:
        return None
    passed, passes = passes_crc(bits, crc), np.ones(len(bits), np.int64)
    rows = np.flatnonzero(~passed)
    if most > 1 and len(rows):
        sizes = np.empty((len(rows), layout.code.bits))
        _make_pass(layout, ratios, rows, positions, decoding, np.full(len(rows), -1), sizes)
        sizes[:, list(implied_bits(crc, decoding.systematic))] = np.inf
        for number in range(2, most + 1):
            doubted = sizes.argmin(axis=1)  # the topmost of equals
            is_open = ~passed[rows] & (sizes[np.arange(len(rows)), doubted] < np.inf)
            rows, sizes, doubted = rows[is_open], sizes[is_open], doubted[is_open]
            if not len(rows):
                break
            sizes[np.arange(len(rows)), doubted] = np.inf
            again = _make_pass(layout, ratios, rows, positions, decoding, layout.leaf_rows[doubted])
            won = passes_crc(again, crc)
            bits[rows[won]], passed[rows], passes[rows] = again[won], won, number
    return Outcome(bits, passed, passes)


def _first_pass(layout: Layout, ratios: Floats, positions: Rows, decoding: Decoding) -> Bytes | None:
    """Plain successive cancellation is quicker, but it would guess the parity-check bits."""
    if not implied_bits(decoding.scheme.crc, decoding.systematic) or not len(ratios):
        return noise.decode(layout, ratios, positions, decoding)
    if np.isnan(ratios.max()):
        return None
    return _make_pass(layout, ratios, np.arange(len(ratios)), positions, decoding, np.full(len(ratios), -1))


def _masks(layout: Layout, decoding: Decoding) -> Numbers:
    """The `parity_masks` of each of the N rows, or of none if there is no parity-check bit."""
    feeds, reads = parity_masks(implied_bits(decoding.scheme.crc, decoding.systematic))
    masks = np.zeros((2, layout.code.length if feeds else 0), np.int64)
    masks[:, layout.leaf_rows[: len(feeds)]] = feeds, reads
    return masks


def _make_pass(
    layout: Layout,
    ratios: Floats,
    rows: Rows,
    positions: Rows,
    decoding: Decoding,
    inverted: Rows,
    sizes: Floats | None = None,
) -> Bytes:
    """The K bits of some `rows`, each with the decision in one row of the leaves `inverted`, or none for −1.

    `sizes` gets the |L| that each receiver heard.
    """
    from automata.decoders.flip.kernels import make_pass
    from automata.decoders.sc.kernels.noise.decoders import load, unencode, unload

    length, tree, exact = layout.code.length, subtrees(layout.code), bool(decoding.scheme.exact)
    width = min(blocks_at_once(length), len(rows))
    wires, heard = empty_words(2 * length * width).view(np.float64), np.empty((length, width))
    words = empty_words(-(-length * width // 8))
    replies, bits = words.view(np.uint8), np.empty((len(rows), layout.code.bits), np.uint8)
    masks = _masks(layout, decoding)
    for some in slices(len(rows), width):
        batch = np.ascontiguousarray(ratios[rows[some]], np.float64)
        batch.flags.writeable = False  # so that Numba compiles for one type of array
        load(batch, positions, width, exact, wires)
        flips, sums = np.resize(inverted[some], width), np.zeros(width, np.int64)
        make_pass(tree, wires, exact, flips, masks, sums, heard.reshape(-1), replies, words)
        if not decoding.systematic:
            unencode(tree, width, replies, words)
        unload(replies, layout.shown_rows(decoding.systematic), width, bits[some])
        if sizes is not None:
            sizes[some] = np.abs(heard[layout.leaf_rows, : len(batch)]).T
    return bits


def judge(sent: Sent) -> Verdicts:
    """A block that successive cancellation gets right without a tie takes one pass, and is not decoded."""
    blind, passes = np.zeros(len(sent), np.int64), np.ones(len(sent), np.int64)
    rows = np.flatnonzero(noise.mistakes(sent)[0])
    some = sent[rows]
    verdicts = _judged(sent.layout, some.noise, sent.positions, some.messages, sent.decoding)
    assert verdicts.passes is not None
    blind[rows], passes[rows] = verdicts.blind, verdicts.passes
    return verdicts._replace(blind=blind, passes=passes)


def _judged(
    layout: Layout, arrived: Floats, positions: Rows, messages: Bytes, decoding: Decoding
) -> Verdicts:
    """Send the messages under the noise that `arrived` for zeros. They matter since a tie is decided as 0."""
    sent = np.ascontiguousarray(with_crc(messages, decoding.scheme.crc))
    ones = codewords_of(layout, sent, positions, decoding.systematic)
    outcome = flipped(layout, arrived * (1 - 2 * ones.view(np.int8)), positions, decoding)
    assert outcome is not None  # no channel gives NaN
    wrong = outcome.bits ^ sent
    is_lost = wrong.any(axis=1)
    leaves = first_leaves(layout.code, noise.leaf_bits(layout, wrong[is_lost], decoding.systematic))
    wrong_bits = np.count_nonzero(messages_of(wrong[is_lost], decoding.scheme.crc), axis=1)
    return Verdicts(np.where(is_lost, WRONG, 0), leaves, wrong_bits, outcome.passes)


def count(code: Code, chunk: Chunk) -> Counted:
    layout, decoding, rows = layout_of(code), chunk.decoding, np.arange(code.length)
    random, tally = random_stream(chunk.seed, 9, chunk.start), Tally()
    failures: list[Failure] = []
    for arrived, unit in _suspects(code, chunk.channel, decoding, chunk.seed, chunk.start, chunk.blocks):
        messages = random_messages(random, len(arrived), decoding.scheme.message_bits(code.bits))
        verdicts = _judged(layout, arrived, rows, messages, decoding)
        tally += tally_of(verdicts, decoding)
        for row in np.flatnonzero(verdicts.blind)[: chunk.keep - len(failures)]:
            message = "".join(map(str, messages[row].tolist()))
            failures.append(Failure(message, as_ratios(code, arrived[row], unit).tolist(), None))
    others = chunk.blocks - tally.blocks
    return Counted(tally + Tally({0: others}, passes={1: others}), failures)


def cost(decoding: Decoding, union_bound: float) -> int:
    """The bound says how often there is more than one pass, at most."""
    most = decoding.scheme.most_passes(erases=False) or 1
    return round(noise.cost(decoding, union_bound) * (1 + _PASS_COST * most * min(1, union_bound)))


def find_failure(block: Block, seed: int, most_blocks: int | None) -> Block:
    code, decoding = block.code, Decoding(block.scheme, block.systematic)
    layout, message = layout_of(code), np.frombuffer(block.message.encode(), np.uint8) & np.uint8(1)

    def search(blocks: int) -> Block | None:
        for arrived, unit in _suspects(code, block.medium, decoding, seed, START, blocks):
            messages = np.tile(message, (len(arrived), 1))
            lost = _judged(layout, arrived, np.arange(code.length), messages, decoding).blind
            if lost.any():
                return struck(block, as_ratios(code, arrived[lost.argmax()], unit))
        return None

    return among_all(block, most_blocks, _PASS_COST, search)


def _suspects(
    code: Code, channel: Medium, decoding: Decoding, seed: int, start: int, blocks: int
) -> Iterator[tuple[Floats, float]]:
    """What arrives for zeros in the blocks in which successive cancellation errs or ties, and its unit."""
    waiting: list[Floats] = []
    for failed in noise.failing(code, channel, decoding.scheme.exact, seed, start, blocks, wanted=blocks):
        waiting.append(failed.arrived)
        if sum(each.size for each in waiting) >= _ROUND_SYMBOLS:
            yield np.concatenate(waiting), failed.unit
            waiting = []
    if waiting:
        yield np.concatenate(waiting), failed.unit
