"""Why belief propagation failed on noise: how the wrong belief moved, and what other passes would do."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from automata.decoders.sc.deciding import decide
from automata.decoders.scan.diagnosis import noise_words
from automata.decoders.scan.diagnosis.beliefs import decided, saving_passes
from automata.diagnosis import passes
from automata.diagnosis.findings import Findings, log2_leaf_z
from automata.diagnosis.methods import Method
from automata.diagnosis.rivals import likeliest_rival
from automata.engine.result import Result
from automata.model.blocks.block import mode_of
from automata.model.decoding.base import MOST_PASSES
from automata.model.soft import for_json
from circuits.analysis.encoding import as_word

#: More passes are tried up to twice the run's, or up to this many if N times their number allows it.
_TRIED, _EFFORT = 32, 2**15


def of_result(result: Result) -> Findings:
    block, error, found = result.block, result.block_error, passes.of_run(result)
    if error is None:
        return found
    heard = [np.array(each, float) for each in result.details["heard"]]
    beliefs = tuple(float(each[error.bit]) for each in heard)
    found = replace(found, log2_leaf_erasure=log2_leaf_z(block, error), heard=beliefs[-1])
    found = found.with_details(beliefs=beliefs)
    if block.stand_in:  # all the rest is measured against what was sent
        return found
    tried = min(max(2 * result.passes, min(_TRIED, _EFFORT // block.code.length)), MOST_PASSES)
    ties_as_ones = as_word((heard[-1] <= 0).astype(np.uint8))
    rivals = [*map(decided, heard), ties_as_ones, decide(block.code, block.ratios, **mode_of(block)).replies]
    found = replace(found, **likeliest_rival(block, rivals))
    return found.with_details(saving_passes=saving_passes(block, tried), tried_passes=tried)


def keys(why: Findings) -> dict[str, Any]:
    last = (why.details.get("heard") or [()])[-1]
    return {
        **passes.keys(why),
        "heard": list(map(for_json, last)),
        "beliefs": list(map(for_json, why.details.get("beliefs", ()))),
        **passes.rival_keys(why),
    }


METHOD = Method(
    passes.by_running(of_result), passes.of_run, noise_words.paragraphs, noise_words.display, keys, of_result
)
