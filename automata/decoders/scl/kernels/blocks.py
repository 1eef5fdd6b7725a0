"""Whole blocks through a list: from what arrives to the path that wins."""

import math

from numpy import uint64

from automata.batch.kernels.compiling import kernel
from automata.batch.layout import Bytes, Rows, Words
from automata.batch.subtrees import Numbers
from automata.decoders.sc.kernels.noise.decoders import unencode, unit_of
from automata.decoders.scl.kernels.decoders import decode_paths
from automata.decoders.scl.kernels.paths import EXACT, MIN_SUM, QUICK, Paths, begin, close, inner, sort, ties
from automata.decoders.scl.kernels.quads import QUAD, all_of, store
from circuits.channels import Floats


@kernel(_nrt=False)
def decode_blocks(
    tree: Numbers,
    rows: Rows,
    syndromes: Numbers,
    constant: int,
    masks: Numbers,
    systematic: bool,
    exact: bool,
    room: tuple[Paths, Floats, Bytes, Words, Bytes],
    blocks: Floats,
    coins: Bytes,
    outcomes: tuple[Bytes, Bytes, Numbers],
) -> None:
    """Decode each row of `blocks`, and fill the arrays of a `Winners`. Bit i is read from row `rows[i]`.

    A path passes the CRC if the `syndromes` of its ones add up to the `constant`.
    """
    paths, wires, replies, words, spare = room
    bits, doubts, facts = outcomes
    length, width = blocks.shape[1], paths.width
    block, rule = 0, QUICK if exact else MIN_SUM
    while block < len(blocks):
        unit = 1.0 if exact or paths.most < math.inf else unit_of(blocks[block]) or 1.0
        for row in range(length):
            value = blocks[uint64(block), uint64(row)] / unit
            for lane in range(0, width, QUAD):
                store(wires, (length + row) * width + lane, all_of(value))
            for lane in range(paths.size if rule == EXACT else width, width):  # that rule is quick on 0
                wires[(length + row) * width + lane] = 0
        begin(paths, rule)
        decode_paths(tree, wires, coins[block], masks, paths, replies, words, spare)
        if not systematic:
            unencode(tree, width, replies, words)
        sort(paths)
        winner, passed, tied = paths.lanes[0], False, False
        for place in range(paths.alive):
            lane = paths.lanes[place]
            if passed and not ties(paths.metrics[winner], paths.metrics[lane]):
                break
            syndrome = constant
            for i in range(uint64(len(syndromes))):
                syndrome ^= syndromes[i] * replies[uint64(rows[i] * width + lane)]
            if syndrome == 0 and passed:
                tied = True
                for i in range(len(rows)):
                    doubts[block, i] |= replies[rows[i] * width + lane] ^ replies[rows[i] * width + winner]
            elif syndrome == 0:
                winner, passed = lane, True
        if rule == QUICK and _is_unsure(paths, winner):
            rule = EXACT
            for i in range(len(rows)):
                doubts[block, i] = 0
            continue
        for i in range(uint64(len(rows))):
            bits[uint64(block), i] = replies[uint64(rows[i] * width + winner)]
        facts[block, 0] = passed
        facts[block, 1] = paths.crowded or paths.metrics[winner] == math.inf
        facts[block, 2] = winner == paths.sent
        facts[block, 3] = tied or paths.lost_at >= 0
        facts[block, 4] = paths.lost_at
        block, rule = block + 1, QUICK if exact else MIN_SUM


@inner
def _is_unsure(paths: Paths, winner: int) -> bool:
    """Whether the automata's rounding could give another outcome, or their sums could overflow."""
    won, near = paths.metrics[winner], 0
    for place in range(uint64(paths.alive)):
        metric = paths.metrics[paths.lanes[place]]
        near += close(paths, won, metric) and close(paths, metric, won)
    return bool(paths.unsure or near > 1 or won > 1e300)
