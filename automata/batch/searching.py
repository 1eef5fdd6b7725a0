"""A block that even the best decoder fails on, on demand."""

from dataclasses import replace
from typing import Any

from automata.batch.counting import count_chunk
from automata.batch.decoding import Decoding
from automata.batch.estimate import Estimate, Goal, Method
from automata.diagnosis.failures import NoFailurePossible
from automata.model.block import Block
from circuits import Code, InputError
from circuits.support import values
from circuits.support.orders import renamed
from circuits.support.seeds import choose_seed

_SEARCH_SYMBOLS = 2**29  # some seconds
_SEARCH = 2**63  # the start of a search for one failure, which no chunk of a sweep has


def find_unrecoverable(
    code: Code,
    erasure: float | str = 0.5,
    *,
    seed: int | None = None,
    most_blocks: int | None = None,
    **mode: Any,
) -> Block:
    """Draw a block from the exact distribution of those that `ml` fails on. `mode` is as for `Block.draw`.

    They are sought among the blocks that successive cancellation fails on, however rare those are.

    >>> len(find_unrecoverable(Code.classical(128, 64), 0.001, seed=1).erased)
    8
    """
    seed, mode["decoder"] = choose_seed(seed), "ml"
    block = Block.draw(code, erased=(), erasure=erasure, seed=seed, **mode)
    if code.bits == 0 or block.erasure == 0:
        reason = "the code has no message bits (K = 0)" if code.bits == 0 else "no channel erases (Z = 0)"
        raise NoFailurePossible(f"no failure is possible: {reason}")
    if most_blocks is None:
        most_blocks = _SEARCH_SYMBOLS // max(code.length, 64)
    most_blocks = values.whole(most_blocks, "most_blocks", least=1)
    method: Method = "rare" if code.union_bound(block.erasure) < 1 else "direct"
    goal = Goal.of(method, 1, most_blocks, None)
    estimate, drawn = Estimate(code, block.erasure, goal, seed, Decoding(decoder="ml")), 0
    while drawn < most_blocks:
        chunk = estimate.chunk(drawn, keep=1)
        for rows in count_chunk(chunk._replace(start=_SEARCH + drawn)).failures:
            return replace(block, erased=renamed(rows, code.length, block.order), seed=seed)
        drawn += chunk.blocks
    raise InputError(
        f"ml recovered all of {most_blocks:,} blocks at Z = {block.erasure:g}, "
        "so its failures are too rare to find; try a larger Z"
    )
