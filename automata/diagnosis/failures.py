"""Failing blocks on demand, at a cost that does not grow as failures get rarer (Karp and Luby)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from automata.model.blocks.block import Block
from automata.model.blocks.draws import FAILURE_STREAM
from automata.model.blocks.possible import NoFailurePossible as NoFailurePossible
from automata.model.blocks.possible import require_possible
from circuits import Code, InputError
from circuits.analysis.losses import Formula
from circuits.channels import Bools, Channels
from circuits.code import level_channels
from circuits.support.orders import Order, renamed
from circuits.support.running.seeds import choose_seed, random_stream
from circuits.trees.notation import UTILIZED


def draw_failure(
    code: Code,
    erasure: float | str = 0.5,
    *,
    message: str | Iterable[int] | None = None,
    seed: int | None = None,
    keep_going: bool = False,
    systematic: bool = False,
    order: Order = "paper",
) -> Block:
    """Draw a block that fails, from the exact distribution of such blocks, however rare they are.

    The channel is the erasure channel, and the decoder is successive cancellation (SC).

    Args:
        code: The code.
        erasure: The erasure probability Z.
        message: The bits to send. By default they are drawn.
        seed: The seed of the draws. By default a new one is chosen and kept in the block.
        keep_going: As in `Block.draw`.
        systematic: As in `Block.draw`.
        order: As in `Block.draw`.

    Returns:
        A block whose run ends in a `BlockError`.

    Raises:
        InputError: No block can fail, as when Z is 0.

    Examples:
        >>> from automata import Simulation
        >>> block = draw_failure(Code.classical(1024, 512, 0.1), erasure=0.1)  # one block in 4e16
        >>> Simulation.of(block).finish().block_error is not None
        True
    """
    seed = choose_seed(seed)
    block = Block.draw(
        code,
        message=message,
        erased=(),
        erasure=erasure,
        seed=seed,
        keep_going=keep_going,
        systematic=systematic,
        order=order,
    )
    return failing_like(block, seed)


def is_drawable(block: Block) -> bool:
    """Whether `failing_like` applies: successive cancellation, with each bit sent once through a BEC."""
    return block.scheme.is_plain and block.erasure is not None and block.transmission is None


def failing_like(block: Block, seed: int) -> Block:
    """The block with other erasures, which are drawn from those on which successive cancellation fails."""
    code, erasure = block.code, block.erasure
    if erasure is None:
        raise InputError(f"failures are drawn exactly only on the erasure channel, not on {block.medium}")
    if block.transmission:
        raise InputError(
            f"failures are not drawn exactly for a code with {block.transmission.code.fit}; "
            "`sweep` can save some, and `run --until-error` searches for one"
        )
    require_possible(block)
    (sampler, formula), random = _prepared(code, erasure), random_stream(seed, FAILURE_STREAM)
    while True:
        # With block error rate P, one draw in 1/P fails, and one conditioned draw in (union bound)/P is kept.
        if sampler.log2_union_bound >= 0:
            erased = random.random((code.length, 8)) < erasure
            kept = formula.blind(erased).any(axis=0)
        else:
            erased = sampler.draw(8, random)
            kept = random.random(8) * formula.blind(erased).sum(axis=0) < 1
        if kept.any():
            rows = np.flatnonzero(erased[:, kept.argmax()]).tolist()
            return replace(block, erased=renamed(rows, code.length, block.order), seed=seed)


@lru_cache(maxsize=1)
def _prepared(code: Code, erasure: float) -> tuple[BlindSampler, Formula]:
    return BlindSampler(code, erasure), Formula(code)


class BlindSampler:
    """Draws erasure patterns given that one receiver, picked in proportion to its Z, is blind.

    A pattern that blinds c receivers then comes c times too often, compared with failing blocks.
    The code must have a message bit, and Z must be above 0.
    """

    def __init__(self, code: Code, erasure: float) -> None:
        self.length, self.erasure = code.length, erasure
        depths, paths, weights = [], [], []
        for depth, (level, channels) in enumerate(level_channels(code, erasure)):
            utilized = level.letters == UTILIZED
            depths.append(np.full(np.count_nonzero(utilized), depth))
            paths.append(level.paths[utilized])
            weights.append(channels.log2_erasure[utilized] + (code.depth - depth))
        self.depths, self.paths, log2_weights = map(np.concatenate, (depths, paths, weights))
        shares = np.exp2(log2_weights - log2_weights.max())
        self.log2_union_bound = float(log2_weights.max() + np.log2(shares.sum()))
        self._cumulative = np.cumsum(shares)

    def draw(self, count: int, random: np.random.Generator) -> Bools:
        """`count` patterns, as the columns of an array with a row for each channel."""
        leaves = np.searchsorted(self._cumulative, random.random(count) * self._cumulative[-1], "right")
        erased = np.empty((count, self.length), bool)
        for depth in np.unique(self.depths[leaves]).tolist():
            blocks = np.flatnonzero(self.depths[leaves] == depth)
            copies = self.length >> depth
            if copies > 1:
                erased[blocks] = random.random((len(blocks), self.length)) < self.erasure
            windows = erased.reshape(count, copies, 1 << depth)
            chosen = random.integers(copies, size=len(blocks))
            windows[blocks, chosen] = self._below(self.paths[leaves[blocks]], depth, random)
        return erased.T

    def _below(self, paths: np.ndarray, depth: int, random: np.random.Generator) -> Bools:
        """Walk from each leaf's erased wire down to its channels, drawing each pair given the wire above."""
        channels, turns = Channels.root(self.erasure, len(paths)), []
        for height in reversed(range(depth)):
            sharp = (paths >> height & 1) == 1
            turns.append((sharp[:, np.newaxis], channels.erasure[:, np.newaxis]))
            channels = channels.child(sharp)
        wires = np.ones((len(paths), 1), bool)
        for sharp, z in reversed(turns):
            # Both inputs copy the wire's state. But an erased ♭ or a clear ♯ needs only one that does.
            differs = np.where(sharp, z / (1 + z), (1 - z) / (2 - z))  # the chance, for each of the two
            free, coin = wires != sharp, random.random(wires.shape)
            upper, lower = wires ^ free & (coin < differs), wires ^ free & (coin >= 1 - differs)
            wires = np.stack([upper, lower], axis=2).reshape(len(paths), -1)
        return wires
