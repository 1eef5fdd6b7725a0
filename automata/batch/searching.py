"""A failing block on demand, for any channel and decoder."""

from dataclasses import replace
from typing import Any

from automata.batch.choices import Decoding
from automata.batch.estimate import Estimate, Goal, Method
from automata.batch.kinds import count_chunk
from automata.decoders.sc.batch import noise
from automata.decoders.scl import batch as lists
from automata.diagnosis.failures import draw_failure, require_possible
from automata.model.blocks.block import Block
from circuits import Code, InputError
from circuits.channels import Channel, channel_argument
from circuits.support.orders import renamed
from circuits.support.running.seeds import choose_seed
from circuits.support.text import values

_SYMBOLS, _ML_SYMBOLS = 2**32, 2**29  # some seconds of searching
_EXACT_COST = 32  # of the exact rule, over min-sum
_HOPELESS = 1e-6  # failures that the union bound allows in a search, with room for the loss of min-sum
_START = 2**63  # of a search, which no chunk of a sweep has


def find_failure(
    code: Code, channel: Channel, *, seed: int | None = None, most_blocks: int | None = None, **mode: Any
) -> Block:
    """The first block to fail, of at most `most_blocks`. `mode` is as for `Block.draw`, with the decoder.

    >>> from circuits import BSC
    >>> len(find_failure(Code("22FF2FU"), BSC(0.01), seed=1).flipped)
    2
    >>> len(find_failure(Code.classical(128, 64), 0.001, decoder="ml", seed=1).erased)
    8
    """
    seed = choose_seed(seed)
    block = Block.draw(code, seed=seed, **channel_argument(channel), **mode)
    require_possible(block)
    if most_blocks is not None:
        most_blocks = values.whole(most_blocks, "most_blocks", least=1)
    if block.is_noisy or block.list_size:
        return _among_all(block, seed, most_blocks)
    if block.decoder == "ml":
        return _among_lost(block, seed, most_blocks)
    mode = {name: getattr(block, name) for name in ("message", "keep_going", "systematic", "order")}
    return draw_failure(code, block.erasure, seed=seed, **mode)


def _among_all(block: Block, seed: int, most_blocks: int | None) -> Block:
    """Send blocks until one fails."""
    code, channel = block.code, block.channel or block.erasure
    cost = max(1, lists.PATH_COST * (block.list_size or 0)) + _EXACT_COST * block.choice.paths * block.exact
    most_blocks = most_blocks or max(1, _SYMBOLS // max(code.length, 16) // cost)
    where = channel if block.is_noisy else f"an erasure channel with Z = {channel:.6g}"
    advice = "so failures are too rare to find; try a noisier channel"
    if (bound := code.union_bound(channel)) * most_blocks < _HOPELESS:
        raise InputError(f"the union bound on {where} is below {max(10 * bound, 1e-300):.0e}, {advice}")
    first_failure = lists.first_failure if block.list_size else noise.first_failure
    if found := first_failure(block, seed, _START, most_blocks):
        return found
    raise InputError(f"none of {most_blocks:,} blocks failed on {where}, {advice}")


def _among_lost(block: Block, seed: int, most_blocks: int | None) -> Block:
    """Try ml on blocks that successive cancellation fails on, however rare those are."""
    code = block.code
    most_blocks = most_blocks or _ML_SYMBOLS // max(code.length, 64)
    method: Method = "rare" if code.union_bound(block.erasure) < 1 else "direct"
    goal = Goal.of(method, 1, most_blocks, None)
    estimate, drawn = Estimate(code, block.erasure, goal, seed, Decoding(decoder="ml")), 0
    while drawn < most_blocks:
        chunk = estimate.chunk(drawn, keep=1)
        for rows in count_chunk(chunk._replace(start=_START + drawn)).failures:
            return replace(block, erased=renamed(rows, code.length, block.order), seed=seed)
        drawn += chunk.blocks
    raise InputError(
        f"ml recovered all of {most_blocks:,} blocks at Z = {block.erasure:g}, "
        "so its failures are too rare to find; try a larger Z"
    )
