"""Why a block failed on noise: each channel's share, a repair, a likelier codeword, and the spreading."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from automata.decoders.sc.deciding import Decided, decide
from automata.decoders.sc.diagnosis.noise.shares import Sum
from automata.decoders.sc.diagnosis.noise.supports import at_receivers
from automata.diagnosis.findings import Findings, log2_leaf_z, rivalry, wrong_bits
from automata.diagnosis.mending import corrected, is_useless, says_nothing
from automata.engine.result import Result
from automata.model.blocks.block import Block, mode_of
from automata.model.errors import BlockError
from automata.model.fixed import Format
from automata.model.soft import Arithmetic, for_json
from automata.model.symbols import ONE
from circuits.analysis.encoding import as_bits
from circuits.analysis.losses import LostBit


def find(block: Block, error: BlockError | None) -> Findings:
    if error is None:
        return Findings(block, None)
    formula, sent = Sum(block, error.leaf, error.copy), block.sent_bits[error.bit]
    shares, links = formula.trace(sent)
    found = Findings(
        block,
        error,
        recoverable=None,
        log2_leaf_erasure=log2_leaf_z(block, error),
        chain=tuple(links),
        cause=links[0].channels,
        heard=(-formula.support if sent == "1" else formula.support) + 0.0,
        shares=tuple(shares),
        details={"weights": formula.weights, "clipped_sums": formula.clipped},
    )
    if block.stand_in:  # all the rest is measured against what was sent
        return found
    kept = _decided(block)
    found = replace(found, **_repair(block, error), **_rival(block, kept))
    if not block.keep_going:
        return found
    anyway = set(_misses(block))
    spread = (bit for bit in _differences(block.sent_bits, kept.replies) if bit not in anyway)
    return replace(found, wrong_bits=_differences(block.message, kept.message), spread=tuple(spread))


def of_changed(result: Result) -> Findings:
    block, error = result.block, result.block_error
    heard = result.heard[error.bit] if error and result.heard else None
    return Findings(block, error, recoverable=None, wrong_bits=wrong_bits(block, result.decoded), heard=heard)


def saves(block: Block, fixed: Format | None) -> bool:
    supports, _ = at_receivers(block, Arithmetic.of(block.ratios, block.exact, fixed))
    return bool((supports > 0).all())


def keys(why: Findings) -> dict[str, Any]:
    block = why.block
    heard = [] if block.changes else _heard(block)
    if why.block_error and not block.keep_going:  # the run stops once the receiver's leaf has heard
        leaf = next(leaf for leaf in block.code.leaves if leaf.path == why.block_error.leaf)
        heard = heard[: leaf.first_bit + leaf.copies]
    number = int if block.scheme.fixed else for_json
    return {
        "heard": [*map(number, heard), *[None] * (block.code.bits - len(heard))],
        "shares": [
            each._asdict() | {"llr": for_json(each.llr), "share": number(each.share)} for each in why.shares
        ],
        "likelier": why.likelier,
        "advantage": for_json(why.advantage),
        "wrong_bits": list(why.wrong_bits),
        "spread": list(why.spread),
    }


def _heard(block: Block) -> list[float]:
    """The ratios that reach the receivers. A run that stops at its first error has only right feedback."""
    if block.keep_going:
        return list(map(float, _decided(block).heard))
    supports, unit = at_receivers(block)
    signed = np.where(as_bits(block.sent_bits), -supports, supports)
    return [value * unit + 0.0 for value in signed.tolist()]


def _decided(block: Block, **how: Any) -> Decided:
    return decide(block.code, block.ratios, **mode_of(block), **how)


def _differences(one: str, other: str) -> tuple[int, ...]:
    return tuple(place for place, (a, b) in enumerate(zip(one, other, strict=True)) if a != b)


def _misses(block: Block) -> list[int]:
    """The receivers that are wrong or tied even if all feedback is right."""
    bits: list[int] = np.flatnonzero(at_receivers(block)[0] <= 0).tolist()
    return bits


def _first_miss(block: Block) -> LostBit | None:
    if not (bits := _misses(block)):
        return None
    leaf = next(
        leaf
        for leaf in block.code.leaves
        if leaf.role == "utilized" and bits[0] < leaf.first_bit + leaf.copies
    )
    return LostBit(leaf.path, bits[0] - leaf.first_bit, bits[0])


def _repair(block: Block, error: BlockError) -> dict[str, Any]:
    """Correct and decode again, until the receiver is passed. A correction may upset an earlier one."""
    if says_nothing(block) or is_useless(block, error.leaf, error.copy):
        return {}
    failing: LostBit | None = LostBit(error.leaf, error.copy, error.bit)
    rounds: list[tuple[int, ...]] = []
    while failing is not None and failing.bit <= error.bit:
        channels = Sum(block, failing.leaf, failing.copy).repair()
        if channels is None:
            return {}
        rounds.append(channels)
        failing = _first_miss(block := corrected(block, channels))
    repair = tuple(sorted({number for channels in rounds for number in channels}))
    return {"repair": repair, "repaired": block, "next_error": failing, "is_fewest": len(rounds) == 1}


def _rival(block: Block, kept: Decided) -> dict[str, Any]:
    """How the codeword that keeping going reaches compares with the one sent."""
    if kept.message == block.message:  # each tie was a lucky guess
        kept = _decided(block, tie=ONE)
    ratios, scale = block.ratios, 2.0**20  # so that no partial sum overflows
    if _is_impossible(block.codeword, ratios) and _is_impossible(kept.codeword, ratios):
        return {}
    differing = _differences(block.codeword, kept.codeword)
    advantage = math.fsum(ratios[k] / scale * (1 - 2 * int(kept.codeword[k])) for k in differing) * scale
    return rivalry(block, kept.message, advantage)


def _is_impossible(codeword: str, ratios: tuple[float, ...]) -> bool:
    return any(
        ratio == (math.inf if bit == "1" else -math.inf) for ratio, bit in zip(ratios, codeword, strict=True)
    )
