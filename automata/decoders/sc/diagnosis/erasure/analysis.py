"""Why a block failed on erasures: the chain of `?`, its cause, a repair, and what any decoder could do."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace

from automata.decoders.sc.diagnosis.erasure.tracking import track
from automata.diagnosis.findings import Findings, Link, decoder_reason, log2_leaf_z, wrong_bits
from automata.diagnosis.mending import beyond_repair
from automata.engine.result import Result
from automata.model.alphabets.appendix import RULE_1, RULE_2
from automata.model.blocks.block import Block
from automata.model.errors import BlockError
from automata.records.record import Record
from circuits.analysis.losses import Blame, erasure_mask, first_loss
from circuits.analysis.recovery import hidden_word
from circuits.analysis.systematic import message_channels
from circuits.support import limits
from circuits.support.orders import channel_numbers, renamed
from circuits.support.text.names import Place


def find(block: Block, error: BlockError | None) -> Findings:
    if error is None:
        return Findings(block, None)

    code, rows = block.code, block.erased_rows
    blame = Blame(error.leaf, error.copy, erasure_mask(code.length, rows), beyond_repair(block))
    cause, repair = blame.cause(), blame.repair()
    numbers = channel_numbers(code.length, block.order)
    left = set(rows) - set(repair)
    repaired = replace(block, erased=renamed(left, code.length, block.order), seed=None)
    tested = code.length <= limits.RECOVERABILITY_LENGTH
    two_messages = _two_messages(block) if tested else None
    return Findings(
        block,
        error,
        recoverable=two_messages is None if tested else None,
        log2_leaf_erasure=log2_leaf_z(block, error),
        chain=tuple(_links(blame, numbers, cause, len(error.leaf), error.copy, error.automaton)),
        cause=renamed(cause, code.length, block.order),
        repair=renamed(repair, code.length, block.order),
        next_error=first_loss(code, left) if repair else None,
        two_messages=two_messages,
        repaired=repaired if repair else None,
    )


def of_changed(result: Result) -> Findings:
    block, error = result.block, result.block_error
    chain = tuple(track(Record(result), error.automaton)) if error else ()
    return Findings(
        block,
        error,
        recoverable=None,
        chain=chain,
        cause=tuple(sorted({channel for link in chain for channel in link.channels})),
        faults=tuple(dict.fromkeys(link.automaton for link in chain if link.is_origin and not link.channels)),
        wrong_bits=wrong_bits(block, result.decoded),
    )


def _links(
    blame: Blame, numbers: list[int], cause: Sequence[int], depth: int, copy: int, to: str
) -> Iterator[Link]:
    """Whoever put `?` on this copy of the leaf's ancestor at `depth`, and all who fed it the `cause`.

    That is in rows of the circuit, and `numbers` has the channel of each row.
    """
    distance = len(blame.leaf) - depth + 1
    if depth == 0:
        yield Link(
            Place("channel", "", numbers[copy]).name, "channel", "erased", to, distance, (numbers[copy],)
        )
        return
    name = Place("decoder", blame.leaf[: depth - 1], copy).name
    is_rule_2 = blame.leaf[depth - 1] == "+"
    rule = RULE_2.name if is_rule_2 else RULE_1.name
    reason = decoder_reason(is_rule_2, *(blame.is_erased(depth - 1, 2 * copy + pin) for pin in (0, 1)))
    yield Link(name, rule, reason, to, distance, tuple(sorted(numbers[row] for row in cause)))
    middle = bisect_left(cause, 2 * copy + 1 << depth - 1)
    for pin, part in enumerate((cause[:middle], cause[middle:])):
        if part:
            yield from _links(blame, numbers, part, depth - 1, 2 * copy + pin, name)


def _two_messages(block: Block) -> tuple[str, str] | None:
    hidden = hidden_word(block.code, block.erased_rows)
    if hidden is None:
        return None
    difference, codeword = hidden
    if block.systematic:
        difference = "".join(codeword[channel] for channel in message_channels(block.code))
    return block.message, "".join("01"[a != b] for a, b in zip(block.message, difference, strict=True))
