"""Where the first error of pass 1 stood among the doubtful decisions, and why no pass put it right."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from automata.decoders.flip.diagnosis.prospects import Prospect, prospect
from automata.diagnosis import passes
from automata.diagnosis.findings import Findings, log2_leaf_z
from automata.diagnosis.rivals import fitting_rival, likeliest_rival
from automata.engine.result import Result
from automata.model.soft import for_json

_EFFORT = 2**19  # N times the passes that are decoded to check a higher limit


def of_result(result: Result) -> Findings:
    block, error, found = result.block, result.block_error, passes.of_run(result)
    attempts = result.details["attempts"]
    if block.stand_in:  # all the rest is measured against what was sent
        return replace(found, **fitting_rival(block)) if error and block.medium.erases else found
    ahead = prospect(block, 0 if error is None else max(_EFFORT // block.code.length, 2 * result.passes))
    if error is None:
        return found.with_details(prospect=ahead)
    rival = fitting_rival(block) if block.medium.erases else likeliest_rival(block, attempts.decisions)
    found = replace(found, log2_leaf_erasure=log2_leaf_z(block, error), **rival)
    return found.with_details(prospect=ahead, saving_passes=ahead.saving_passes)


def keys(why: Findings) -> dict[str, Any]:
    attempts, ahead = why.details.get("attempts"), why.details.get("prospect", Prospect())
    return {
        **passes.keys(why),
        "heard": attempts and list(map(for_json, attempts.heard)),
        "doubts": attempts and list(attempts.order),
        "tried": attempts and list(attempts.tried),
        "crc_pass": attempts and attempts.winner,
        "first_error": ahead.first_error,
        "rank": ahead.rank,
        "second_error": next(iter(ahead.further_errors), None),
        **passes.rival_keys(why),
    }
