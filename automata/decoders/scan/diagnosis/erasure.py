"""Why belief propagation failed on erasures: a stopping set, or a limit on the passes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from automata.decoders.scan.diagnosis import erasure_words
from automata.decoders.scan.diagnosis.peeling import peel, tree_of
from automata.decoders.scan.diagnosis.repairs import find_repair
from automata.diagnosis import passes
from automata.diagnosis.findings import Findings, Link, log2_leaf_z
from automata.diagnosis.mending import beyond_repair
from automata.diagnosis.methods import Method
from automata.diagnosis.rivals import fitting_rival
from automata.engine.result import Result
from automata.model.blocks.block import Block
from circuits.analysis.losses import erasure_mask
from circuits.channels import Bools
from circuits.support import limits
from circuits.support.orders import channel_numbers, renamed
from circuits.support.text.names import Place


def of_result(result: Result) -> Findings:
    block, error, found = result.block, result.block_error, passes.of_run(result)
    if error is None:
        return found
    code, tree = block.code, tree_of(block.code)
    erased = erasure_mask(code.length, block.erased_rows)
    end = peel(tree, erased[:, np.newaxis])
    stuck = () if end.saved[0] else renamed(np.flatnonzero(end.unknown).tolist(), code.length, block.order)
    mend = find_repair(code, tree, erased, block.scheme.most_passes(True), beyond_repair(block))
    repair = renamed(mend.rows, code.length, block.order)
    is_drawn = bool(stuck) and code.length <= limits.DRAWING_LENGTH
    return replace(
        found,
        log2_leaf_erasure=log2_leaf_z(block, error),
        chain=tuple(_links(block, erased)) if is_drawn else (),
        cause=stuck,
        repair=repair,
        is_fewest=mend.is_fewest,
        repaired=replace(block, erased=tuple(set(block.erased) - set(repair)), seed=None) if repair else None,
        **(fitting_rival(block) if stuck else {"recoverable": True}),
    ).with_details(stopping_set=stuck, saving_passes=None if stuck else end.passes)


def _links(block: Block, erased: Bools) -> Iterator[Link]:
    """The wires of the stopping set, from the receivers back to the channels."""
    code, numbers = block.code, channel_numbers(block.code.length, block.order)
    wires: dict[str, Bools] = {}
    peel(tree_of(code, merged=""), erased[:, np.newaxis], wires=wires)
    for path in sorted(wires, key=len, reverse=True):
        distance = code.depth - len(path) + 1
        for copy in np.flatnonzero(wires[path]).tolist():
            is_leaf = path + "-" not in wires
            to = (Place("receiver", path, copy) if is_leaf else Place("decoder", path, copy // 2)).name
            if path:
                rule = "decoder rule 1" if path[-1] == "-" else "decoder rule 2"
                yield Link(Place("decoder", path[:-1], copy).name, rule, "stays ?", to, distance, ())
            else:
                channel = Place("channel", "", numbers[copy])
                yield Link(channel.name, "channel", "erased", to, distance, (channel.number,))


def keys(why: Findings) -> dict[str, Any]:
    return passes.keys(why) | {"stopping_set": None if why.block.changes else list(why.stopping_set)}


METHOD = Method(
    passes.by_running(of_result),
    passes.of_run,
    erasure_words.paragraphs,
    erasure_words.display,
    keys,
    of_result,
)
