"""Successive cancellation on log-likelihood ratios. A count sends zeros, and needs no feedback."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from automata.batch.arrivals import arrivals, as_ratios, struck
from automata.batch.choices import Decoding
from automata.batch.counting import Chunk, Counted, direct_tally, paths_of
from automata.batch.judging import Verdicts
from automata.batch.layout import Bytes, Layout, Rows, empty_words, layout_of, slices
from automata.batch.messages import codewords_of, random_messages
from automata.batch.searching import START, among_all
from automata.batch.sending import Sent
from automata.batch.subtrees import Numbers, blocks_at_once, subtrees
from automata.batch.whole_arrivals import WholeArrivals
from automata.decoders.sc.batch import fixed
from automata.decoders.sc.batch.exact import exact_counter, exact_decoder
from automata.model.blocks.block import Block
from automata.model.decoding.base import Scheme
from circuits import Code
from circuits.channels import Floats, Medium
from circuits.support.running.seeds import random_stream

NOT_RARE: str | None = "--method rare draws erasure patterns, so on a noisy channel leave it out"

NO_BIT_ERRORS: str | None = None

_FIXED_COST, _MIN_SUM_COST, _EXACT_COST = 4, 10, 20
_ROUND_SYMBOLS = 2**19  # between two looks at the counts


class _Round(NamedTuple):
    """The failing blocks among some."""

    ties: Numbers  #: as `Tally.blind` counts them
    first: Numbers  #: the leaf that fails first
    arrived: NDArray[Any]  #: for as many as were wanted, a row of what arrived, in the natural order
    unit: float


def decode(layout: Layout, blocks: NDArray[Any], positions: Rows, decoding: Decoding) -> Bytes | None:
    if decoding.scheme.fixed:
        return fixed.decode(layout, blocks, positions, decoding.scheme.fixed, decoding.systematic)
    from automata.decoders.sc.kernels.noise.decoders import decode_values, load, unencode, unload

    code, tree, exact = layout.code, subtrees(layout.code), decoding.scheme.exact
    width = max(1, min(blocks_at_once(code.length), len(blocks)))
    wires = empty_words(2 * code.length * width).view(np.float64)
    words = empty_words(-(-code.length * width // 8))
    replies = words.view(np.uint8)
    walk = (
        exact_decoder(tree, wires, words)
        if exact
        else partial(decode_values, tree, wires, False, replies, words)
    )
    rows = layout.shown_rows(decoding.systematic)
    messages = np.empty((len(blocks), code.bits), np.uint8)
    for some in slices(len(blocks), width):
        batch = np.require(blocks[some], np.float64, ["C", "A", "E"])
        batch.flags.writeable = False  # of this view alone, so that Numba compiles for one type of array
        if not load(batch, positions, width, exact, wires):
            return None
        walk()
        if not decoding.systematic:
            unencode(tree, width, replies, words)
        unload(replies, rows, width, messages[some])
    return messages


def judge(sent: Sent) -> Verdicts:
    """A block is lost if a receiver hears 0 or less, relative to the bit that was sent."""
    ties, first = mistakes(sent)
    lost, wrong = np.flatnonzero(ties), None
    if sent.decoding.bit_errors and len(lost):
        some = sent[lost]
        wrong = np.count_nonzero(
            decode(some.layout, some.ratios, some.positions, some.decoding) != some.bits, 1
        )
    return Verdicts(ties, paths_of(sent.layout.code, first[lost]), wrong)


def mistakes(sent: Sent) -> tuple[Numbers, Numbers]:
    """Each block's ties as `Tally.blind` counts them, and the leaf that fails first if it has any."""
    if sent.decoding.scheme.fixed:
        return fixed.mistakes(sent.layout.code, sent.noise, sent.positions, sent.decoding.scheme.fixed)
    from automata.decoders.sc.kernels.noise.decoders import load

    code, exact, positions = sent.layout.code, bool(sent.decoding.scheme.exact), sent.positions
    tree, width = subtrees(code), min(blocks_at_once(code.length), len(sent))
    wires = empty_words(2 * code.length * width).view(np.float64)
    ties, first = np.empty((2, -(-len(sent) // width), width), np.int64)
    noise = np.require(sent.noise, np.float64, ["C", "A", "E"]).view()
    noise.flags.writeable = False  # of this view alone, so that Numba compiles for one type of array
    count_mistakes = counter(tree, wires, exact)
    for batch, some in enumerate(slices(len(sent), width)):
        load(noise[some], positions, width, exact, wires)
        count_mistakes(ties[batch], first[batch])
    return ties.reshape(-1)[: len(sent)], first.reshape(-1)[: len(sent)]


def counter(tree: Numbers, wires: Floats, exact: bool) -> Callable[[Numbers, Numbers], None]:
    """The quickest `count_mistakes` for this rule. It takes `ties` and `first`."""
    from automata.decoders.sc.kernels.noise.mistakes import count_mistakes

    return exact_counter(tree, wires) if exact else partial(count_mistakes, tree, wires, False)


def count(code: Code, chunk: Chunk) -> Counted:
    ties: Counter[int] = Counter()
    leaves: Counter[int] = Counter()
    wrong_bits: Counter[int] = Counter()
    failures: list[list[float]] = []
    decoding, random = chunk.decoding, random_stream(chunk.seed, 4, chunk.start)
    wanted = chunk.blocks if decoding.bit_errors else chunk.keep
    rounds, ratios_of = _draws(
        code, chunk.channel, decoding.scheme, chunk.seed, chunk.start, chunk.blocks, wanted
    )
    for failed in rounds:
        ties.update(failed.ties.tolist())
        leaves.update(failed.first.tolist())
        if len(failures) < chunk.keep:
            failures += ratios_of(failed, chunk.keep - len(failures)).tolist()
        if decoding.bit_errors:
            wrong_bits.update(_wrong_bits(code, failed.arrived, decoding, random).tolist())
    return Counted(direct_tally(code, chunk.blocks, ties, leaves, wrong_bits), failures)


def cost(decoding: Decoding, union_bound: float) -> int:
    if decoding.scheme.fixed and decoding.scheme.is_plain:
        return _FIXED_COST
    return _EXACT_COST if decoding.scheme.exact else _MIN_SUM_COST


def failing_block(block: Block, failure: ArrayLike) -> Block:
    """The block under the noise of `failure`, which holds the N ratios for the all-zero codeword.

    The channels are symmetric, so the block fails with any message.
    """
    return struck(block, failure)


def find_failure(block: Block, seed: int, most_blocks: int | None) -> Block:
    def search(blocks: int) -> Block | None:
        rounds, ratios_of = _draws(block.code, block.medium, block.scheme, seed, START, blocks, 1)
        for failed in rounds:
            return struck(block, ratios_of(failed, 1)[0])
        return None

    return among_all(block, most_blocks, 1, search)


def _draws(
    code: Code, channel: Medium, scheme: Scheme, seed: int, start: int, blocks: int, wanted: int
) -> tuple[Iterator[_Round], Callable[[_Round, int], Floats]]:
    """`failing` in the decoder's arithmetic, and what gives a round's first blocks as `struck` takes them."""
    if not scheme.fixed:
        rounds = failing(code, channel, scheme.exact, seed, start, blocks, wanted)
        return rounds, lambda failed, some: as_ratios(code, failed.arrived[:some], failed.unit)
    source = WholeArrivals(channel, scheme.fixed, seed=seed, key=(start,))
    rounds = (_Round(*each, 1.0) for each in fixed.failing(code, source, scheme.fixed, blocks, wanted))
    return rounds, lambda failed, some: as_ratios(code, source.ratios(failed.arrived[:some]), 1.0)


def failing(
    code: Code, channel: Medium, exact: bool, seed: int, start: int, blocks: int, wanted: int
) -> Iterator[_Round]:
    """Draw blocks of zeros, and give those that fail, with what arrived in the first `wanted` of them."""
    tree, width, exact = subtrees(code), blocks_at_once(code.length), bool(exact)
    wires = empty_words(2 * code.length * width).view(np.float64)
    root, count_mistakes = wires[code.length * width :], counter(tree, wires, exact)
    fill, unit = arrivals(channel, len(root), exact=exact, seed=seed, key=(start,))
    step = max(1, _ROUND_SYMBOLS // len(root)) * width
    for done in range(0, blocks, step):
        size, kept = min(step, blocks - done), [np.empty((0, code.length))]
        ties, first = np.empty((2, -(-size // width), width), np.int64)
        for batch in range(len(ties)):
            fill(root)
            count_mistakes(ties[batch], first[batch])
            if wanted and len(columns := ties[batch, : size - batch * width].nonzero()[0][:wanted]):
                kept.append(root.reshape(-1, width).T[columns])
                wanted -= len(columns)
        if len(failed := ties.reshape(-1)[:size].nonzero()[0]):
            yield _Round(ties.flat[failed], first.flat[failed], np.concatenate(kept), unit)


def leaf_bits(layout: Layout, bits: Bytes, systematic: bool) -> Bytes:
    """What the utilized senders send for each row of K bits."""
    if not systematic or not len(bits):
        return bits
    from automata.decoders.sc.kernels.noise.decoders import unencode

    code, size = layout.code, layout.code.length * len(bits)
    words = empty_words(-(-size // 8))
    rows = words.view(np.uint8)[:size].reshape(code.length, -1)
    rows[:] = codewords_of(layout, bits, np.arange(code.length), systematic=True).T
    unencode(subtrees(code), len(bits), rows.reshape(-1), words)
    return rows[layout.leaf_rows].T


def _wrong_bits(
    code: Code, arrived: NDArray[Any], decoding: Decoding, random: np.random.Generator
) -> Numbers:
    """The same noise on random messages, through the real decoder. The other blocks have no wrong bit."""
    layout, rows = layout_of(code), np.arange(code.length)
    messages = random_messages(random, len(arrived), code.bits)
    ones = codewords_of(layout, messages, rows, decoding.systematic)
    decided = decode(layout, arrived * (1 - 2 * ones.view(np.int8)), rows, decoding)
    wrong: Numbers = np.count_nonzero(decided != messages, axis=1)
    return wrong
