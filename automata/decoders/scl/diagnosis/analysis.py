"""Why a list failed: where the sent path fell off and which list would have kept it, or what beat it."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from automata.decoders.scl import AUTOMATA_PATHS, AUTOMATA_VALUES
from automata.decoders.scl.alphabet import watched_bits
from automata.decoders.scl.deciding import decide_by_list
from automata.decoders.scl.paths import Candidate, PathList, winner
from automata.diagnosis.findings import Findings, rivalry, wrong_bits
from automata.engine.result import Result
from automata.model.blocks.block import Block, mode_of
from automata.model.errors import BlockError
from automata.model.fixed import Format
from automata.model.soft import for_json
from circuits.analysis.fitting import received_word


def find(block: Block, error: BlockError | None) -> Findings:
    paths = _decoded(block, block.scheme.breadth, watched_bits(block), keep_going=True)
    if error is None or paths.loss is None:
        return Findings(block, None, details={"candidates": paths.candidates})
    found = Findings(block, error, recoverable=None).with_details(
        list_loss=paths.loss, forks=tuple(paths.forks[: paths.loss.stage]), candidates=paths.candidates
    )
    if block.stand_in:  # all the rest is measured against what was sent
        return found
    if block.keep_going:
        found = replace(found, wrong_bits=wrong_bits(block, winner(paths.candidates).message))
    found = replace(found, **_rival(block, paths))
    if found.two_messages:  # a list that hid this rival would only be lucky
        return found
    found = found.with_details(**saving(block, AUTOMATA_VALUES))
    return replace(found, recoverable=True) if found.saving_list and block.medium.erases else found


def of_changed(result: Result) -> Findings:
    block = result.block
    return Findings(
        block,
        result.block_error,
        recoverable=None,
        wrong_bits=wrong_bits(block, result.decoded),
        details={"candidates": result.candidates},
    )


def saving(block: Block, most_values: int) -> dict[str, Any]:
    """Decode again with lists of 1, 2, 4 and so on. A longer list can lose what a shorter one keeps."""
    longest, sent = min(AUTOMATA_PATHS, most_values // block.code.length), block.sent_bits
    sizes = [1 << power for power in range(longest.bit_length())]
    untried = (size for size in sizes if size != block.scheme.breadth or block.scheme.repeats)
    saves = (size for size in untried if _decoded(block, size, sent, keep_going=False).loss is None)
    return {"saving_list": next(saves, None), "longest_list": max(sizes, default=None)}


def saves(block: Block, fixed: Format | None) -> bool:
    return _decoded(block, block.scheme.breadth, block.sent_bits, keep_going=False, fixed=fixed).loss is None


def rival_in_list(block: Block, size: int) -> dict[str, Any]:
    """What follows if a list of this size ends with a message that is at least as likely as the sent."""
    found = _rival(block, _decoded(block, size, block.sent_bits, keep_going=True))
    return found if "two_messages" in found else {}


def keys(why: Findings) -> dict[str, Any]:
    loss = why.details.get("list_loss")
    return {
        "candidates": [each.as_dict() for each in why.candidates],
        "loss": loss and loss.kind,
        "rank": loss and loss.rank,
        "saving_list": why.saving_list,
        "longest_list": why.longest_list,
        "likelier": why.likelier,
        "advantage": for_json(why.advantage),
        "wrong_bits": list(why.wrong_bits),
    }


def _decoded(block: Block, size: int, sent: str, keep_going: bool, **changes: Any) -> PathList:
    mode = mode_of(block) | changes
    return decide_by_list(block.code, block.ratios, size, block.crc, sent=sent, keep_going=keep_going, **mode)


def _rival(block: Block, paths: PathList) -> dict[str, Any]:
    """The best other message that the list ends with, if that is at least as likely as the sent."""
    rivals = [each for each in paths.candidates if each.crc_ok is not False and not each.sent]
    if not block.scheme.fixed:  # whole metrics may rank the paths otherwise than the real ratios do
        rivals = rivals[:1]
    known = [(each.message, lead) for each in rivals if (lead := _advantage(block, each)) is not None]
    return rivalry(block, *max(known, key=lambda each: each[1])) if known else {}


def _advantage(block: Block, rival: Candidate) -> float | None:
    """ln of how many times likelier it is than the sent, by the channels. None if both are impossible."""
    ratios, scale = block.ratios, 2.0**20  # so that no sum overflows
    sent, other = (
        math.fsum(
            abs(ratio) / scale for ratio, bit in zip(ratios, word, strict=True) if (ratio < 0) != int(bit)
        )
        for word in (block.codeword, received_word(block.code, rival.bits, (), block.order))
    )
    if sent == other == math.inf:
        return None
    return 0.0 if math.isclose(sent, other, rel_tol=1e-12) else (sent - other) * scale
