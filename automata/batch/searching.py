"""A failing block on demand, for any channel and decoder."""

from collections.abc import Callable

import numpy as np

from automata.batch.bounds import union_bound
from automata.batch.choices import Decoding
from automata.batch.gathering import span
from automata.batch.judging import failures_of
from automata.batch.kinds import Kind, kind_of
from automata.batch.layout import layout_of
from automata.batch.sending import COST, SEARCHING, Source
from automata.model.blocks.block import Block
from automata.model.blocks.possible import require_possible
from circuits import InputError
from circuits.support.running.seeds import choose_seed
from circuits.support.text import values

START = 2**63  # of a search, which no chunk of a sweep has
_SYMBOLS = 2**32  # some seconds of searching
_EXACT_COST = 32  # of the exact rule, over min-sum
_HOPELESS = 1e-6  # failures that the union bound allows in a search, with room for the loss of min-sum
_TOO_RARE = "so failures are too rare to find; try a noisier channel"


def find_failure(block: Block, *, seed: int | None = None, most_blocks: int | None = None) -> Block:
    """The block under the first noise that makes it fail, of at most `most_blocks` that `seed` draws.

    >>> from circuits import BSC, Code
    >>> len(find_failure(Block.draw(Code("22FF2FU"), channel=BSC(0.01)), seed=1).flipped)
    2
    """
    require_possible(block)
    if most_blocks is not None:
        most_blocks = values.whole(most_blocks, "most_blocks", least=1)
    seed = choose_seed(block.seed if seed is None else seed)
    kind = kind_of(block.scheme, erases=block.medium.erases)
    if block.transmission or not kind.draws_from(block.medium):
        return _by_sending(kind, block, seed, most_blocks)
    found: Block = kind.part.find_failure(block, seed, most_blocks)
    return found


def _by_sending(kind: Kind, block: Block, seed: int, most_blocks: int | None) -> Block:
    """Send the block's own message again and again."""
    code, decoding = block.code, Decoding(block.scheme, block.systematic)
    block.scheme.require_batch_length(code.length)
    cost = max(span(block.sent_code), 16) * (COST + kind.cost(decoding, 1))
    most_blocks = most_blocks or max(1, _SYMBOLS // cost)
    if kind.draws_from(block.medium):
        _require_hope(block, most_blocks)
    message = np.frombuffer(block.message.ljust(code.bits, "0").encode(), np.uint8) & np.uint8(1)
    fitted = block.transmission.code if block.transmission else None
    source = Source(layout_of(code), block.medium, decoding, seed, SEARCHING, message, fitted)
    for failure in failures_of(source, kind.judge, most_blocks):
        return failure.as_block(block)
    raise InputError(
        f"none of {most_blocks:,} blocks with this message failed on {block.medium}; "
        "try another message or a noisier channel"
    )


def among_all(
    block: Block, most_blocks: int | None, cost: int, search: Callable[[int], Block | None]
) -> Block:
    """What `search` finds in so many blocks. One costs as much as `cost` blocks of the plain decoder."""
    code, channel = block.code, block.medium
    cost += _EXACT_COST * block.scheme.breadth * block.exact
    most_blocks = most_blocks or max(1, _SYMBOLS // max(code.length, 16) // cost)
    _require_hope(block, most_blocks)
    if found := search(most_blocks):
        return found
    raise InputError(f"none of {most_blocks:,} blocks failed on {channel}, {_TOO_RARE}")


def _require_hope(block: Block, most_blocks: int) -> None:
    if block.scheme.fixed:  # rounding and clipping lose blocks that the union bound does not allow for
        return
    bound, _ = union_bound(block.sent_code, block.medium)
    if bound * most_blocks < _HOPELESS:
        below = f"{max(10 * bound, 1e-300):.0e}"
        raise InputError(f"the union bound on {block.medium} is below {below}, {_TOO_RARE}")
