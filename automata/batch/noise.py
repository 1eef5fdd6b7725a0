"""Blocks on a noisy channel: how many fail, how many bits they get wrong, and one that fails."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from automata.batch.arrivals import arrivals, struck
from automata.batch.coding import encode
from automata.batch.decoding import Decoding
from automata.batch.layout import empty_words, layout_of
from automata.batch.lists import first_failure
from automata.batch.ratios import decode_ratios
from automata.batch.subtrees import Numbers, blocks_at_once, path_of, subtrees
from automata.batch.tally import Tally
from automata.diagnosis.failures import NoFailurePossible
from automata.model.block import Block
from circuits import Code, InputError
from circuits.channels import BSC, Channel, Floats, Noise, at_rate
from circuits.support import values
from circuits.support.seeds import choose_seed, random_stream

_ROUND_SYMBOLS = 2**19  # between two looks at the counts
_SEARCH_SYMBOLS, _EXACT_COST = 2**32, 32  # some seconds of searching, with either rule
_PATH_COST = 4  # of each path of a list, over a block without one
_HOPELESS = 1e-6  # failures that the union bound allows in a search, with room for the loss of min-sum
_SEARCH = 2**63  # the start of a search for one failure, which no chunk of a sweep has


class _Round(NamedTuple):
    """The failing blocks among some."""

    ties: Numbers  #: as `Tally.blind` counts them
    first: Numbers  #: the leaf that fails first
    arrived: Floats  #: for as many as were wanted, a row of what arrived, in the natural order
    unit: float


def count_noise(
    code: Code, channel: Noise, decoding: Decoding, seed: int, start: int, blocks: int, keep: int
) -> tuple[Tally, list[list[float]]]:
    """The counts of one chunk, and its first `keep` failures as `failing_block` takes them."""
    ties: Counter[int] = Counter()
    leaves: Counter[int] = Counter()
    wrong_bits: Counter[int] = Counter()
    failures: list[list[float]] = []
    random, wanted = random_stream(seed, 4, start), blocks if decoding.bit_errors else keep
    for failed in _rounds(code, channel, decoding.exact, seed, start, blocks, wanted):
        ties.update(failed.ties.tolist())
        leaves.update(failed.first.tolist())
        failures += _as_ratios(code, failed, keep - len(failures)).tolist()
        if decoding.bit_errors:
            wrong_bits.update(_wrong_bits(code, failed.arrived, decoding, random).tolist())
    errors, paths = ties.total(), {path_of(code, leaf): count for leaf, count in leaves.items()}
    del wrong_bits[0]  # a tie may be guessed right
    return Tally() + Tally({0: blocks - errors, **ties}, errors, paths, dict(wrong_bits)), failures


def find_failure(
    code: Code,
    channel: Channel,
    *,
    exact: bool = False,
    seed: int | None = None,
    most_blocks: int | None = None,
    **mode: Any,
) -> Block:
    """The first block to fail, of at most `most_blocks`. `mode` is as for `failing_block`, or has a list.

    >>> len(find_failure(Code("22FF2FU"), BSC(0.01), seed=1).flipped)
    2
    """
    seed = choose_seed(seed)
    mode["channel" if isinstance(channel, Noise) else "erasure"] = channel
    block = Block.draw(code, exact=exact, seed=seed, **mode)
    channel = block.channel or block.erasure
    if code.bits == 0:
        raise NoFailurePossible("no failure is possible: the code has no message bits (K = 0)")
    if channel in (BSC(0), 0):
        reason = "flips (p = 0)" if block.is_noisy else "erases (Z = 0)"
        raise NoFailurePossible(f"no failure is possible: no channel {reason}")
    if most_blocks is None:
        cost = (
            max(1, _PATH_COST * (block.list_size or 0)) + _EXACT_COST * (block.list_size or 1) * block.exact
        )
        most_blocks = max(1, _SEARCH_SYMBOLS // max(code.length, 16) // cost)
    most_blocks = values.whole(most_blocks, "most_blocks", least=1)
    where = channel if block.is_noisy else f"an erasure channel with Z = {channel:.6g}"
    advice = "so failures are too rare to find; try a noisier channel"
    if (bound := code.union_bound(channel)) * most_blocks < _HOPELESS:
        raise InputError(f"the union bound on {where} is below {max(10 * bound, 1e-300):.0e}, {advice}")
    if found := (first_failure if block.list_size else _first_failure)(block, seed, _SEARCH, most_blocks):
        return found
    raise InputError(f"none of {most_blocks:,} blocks failed on {where}, {advice}")


def _first_failure(block: Block, seed: int, start: int, blocks: int) -> Block | None:
    for failed in _rounds(block.code, block.channel or block.erasure, block.exact, seed, start, blocks, 1):
        return struck(block, _as_ratios(block.code, failed, 1)[0])
    return None


def failing_block(
    code: Code, channel: Noise, noise: ArrayLike, *, exact: bool = False, seed: int | None = None, **mode: Any
) -> Block:
    """A block for the automata, from the N ratios that arrive when zeros are sent, in the paper's order.

    The channels are symmetric, so it fails whatever its message. `mode` may hold `message`, `keep_going`,
    `systematic` and `order`, as for `Block.draw`.
    """
    return struck(Block.draw(code, channel=channel, exact=exact, seed=seed, **mode), noise)


def _rounds(
    code: Code, channel: Channel, exact: bool, seed: int, start: int, blocks: int, wanted: int
) -> Iterator[_Round]:
    from automata.batch.mistakes import count_mistakes

    tree, width, exact = subtrees(code), blocks_at_once(code.length), bool(exact)
    wires = empty_words(2 * code.length * width).view(np.float64)
    root = wires[code.length * width :]
    fill, unit = arrivals(at_rate(channel, code.rate), len(root), exact=exact, seed=seed, key=(start,))
    step = max(1, _ROUND_SYMBOLS // len(root)) * width
    for done in range(0, blocks, step):
        size, kept = min(step, blocks - done), [np.empty((0, code.length))]
        ties, first = np.empty((2, -(-size // width), width), np.int64)
        for batch in range(len(ties)):
            fill(root)
            count_mistakes(tree, wires, exact, ties[batch], first[batch])
            if wanted and len(columns := ties[batch, : size - batch * width].nonzero()[0][:wanted]):
                kept.append(root.reshape(-1, width).T[columns])
                wanted -= len(columns)
        if len(failed := ties.reshape(-1)[:size].nonzero()[0]):
            yield _Round(ties.flat[failed], first.flat[failed], np.concatenate(kept), unit)


def _as_ratios(code: Code, failed: _Round, most: int) -> Floats:
    return failed.arrived[:most, layout_of(code).channel_rows] * failed.unit


def _wrong_bits(code: Code, arrived: Floats, decoding: Decoding, random: np.random.Generator) -> Numbers:
    """The same noise on random messages, through the real decoder. The other blocks have no wrong bit."""
    words = random.bit_generator.random_raw((len(arrived), -(-code.bits // 64))).astype("<u8")
    messages = np.unpackbits(words.view(np.uint8), axis=1, count=code.bits)
    ones = encode(code, messages, order="natural", systematic=decoding.systematic)
    ratios = arrived * (1 - 2 * ones.view(np.int8))
    decided = decode_ratios(
        layout_of(code), ratios, np.arange(code.length), decoding.systematic, decoding.exact
    )
    wrong: Numbers = np.count_nonzero(decided != messages, axis=1)
    return wrong
