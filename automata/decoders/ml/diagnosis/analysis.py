"""How the decoder ml solved a block, or the codeword that the erasures hide from every decoder."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from automata.decoders.sc.diagnosis.erasure import analysis as erasure
from automata.diagnosis.findings import Findings, log2_leaf_z
from automata.diagnosis.mending import beyond_repair
from automata.engine.result import Result
from automata.engine.simulation import Simulation
from automata.model.blocks.block import Block
from automata.model.errors import BlockError
from circuits.analysis.recovery import hidden_words
from circuits.analysis.systematic import message_channels
from circuits.support.orders import renamed


def find(block: Block, _: BlockError | None) -> Findings:
    return of_result(Simulation.of(block).finish())


def of_result(result: Result) -> Findings:
    block, error = result.block, result.block_error
    solved = Findings(block, error, details=result.details)
    if error is None:
        return solved
    code = block.code
    mendable = ~sum(1 << row for row in np.flatnonzero(beyond_repair(block)).tolist())
    basis = _basis(block, mendable)
    codeword, bits = min(
        (word for word in basis.values() if word[1] >> error.bit & 1),
        key=lambda word: (word[0] & mendable).bit_count(),
    )
    differ = [bits >> bit & 1 for bit in range(code.bits)]
    if block.systematic:
        differ = [codeword >> row & 1 for row in message_channels(code)]
    other = "".join(str(int(bit) ^ flip) for bit, flip in zip(block.message, differ, strict=True))
    repair = renamed(basis, code.length, block.order) if all(mendable >> row & 1 for row in basis) else ()
    return replace(
        solved,
        recoverable=False,
        log2_leaf_erasure=log2_leaf_z(block, error),
        cause=renamed(_ones(codeword), code.length, block.order),
        repair=repair,
        two_messages=(block.message, other),
        repaired=replace(block, erased=tuple(set(block.erased) - set(repair)), seed=None) if repair else None,
    )


def of_changed(result: Result) -> Findings:
    return replace(erasure.of_changed(result), details=result.details)


def keys(why: Findings) -> dict[str, Any]:
    return {"unknowns": len(why.details.get("solution", ()))}


def _basis(block: Block, mendable: int) -> dict[int, tuple[int, int]]:
    """The hidden codewords with their senders' bits, each under a row on which it alone is 1.

    Delivering those rows leaves no word hidden, and fewer cannot. No other codeword lies within one of these.
    A row outside the bits of `mendable` is taken only for a codeword that has no other.
    """
    basis: dict[int, tuple[int, int]] = {}
    for bits, codeword in hidden_words(block.code, block.erased_rows):
        for row, (other, its_bits) in basis.items():
            if codeword >> row & 1:
                codeword, bits = codeword ^ other, bits ^ its_bits
        rows = codeword & mendable or codeword
        own = (rows & -rows).bit_length() - 1
        for row, (other, its_bits) in basis.items():
            if other >> own & 1:
                basis[row] = other ^ codeword, its_bits ^ bits
        basis[own] = codeword, bits
    return basis


def _ones(word: int) -> Iterator[int]:
    return (place for place in range(word.bit_length()) if word >> place & 1)
