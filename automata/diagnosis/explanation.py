"""Why a block failed: the chain of `?`, its cause, a repair, and whether any decoder could have won."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from automata.diagnosis import report
from automata.diagnosis.findings import Findings, Link, decoder_reason
from automata.diagnosis.tracking import track
from automata.engine.replay import replay
from automata.engine.result import Result, error_as_dict
from automata.engine.simulation import Simulation
from automata.model.block import Block
from automata.model.erasure import RULE_1, RULE_2
from automata.model.errors import BlockError, original
from automata.records.record import Record
from circuits.analysis.losses import Blame, erasure_mask, first_loss
from circuits.analysis.recovery import hidden_word
from circuits.analysis.systematic import message_channels
from circuits.channels import log2_erasure_at
from circuits.support import limits
from circuits.support.errors import InputError, quote
from circuits.support.names import Place
from circuits.support.orders import channel_numbers, renamed


@dataclass(frozen=True)
class Explanation(Findings):
    """What `explain` found. `str` gives it in words. Where the block did not fail, most of it is empty.

    >>> from circuits import Code
    >>> why = explain(Block(Code("222FF2FU22FU2UU"), "1011", [1, 2, 4, 6]))
    >>> why.cause, why.repair, why.recoverable
    ((1, 2, 4, 6), (1,), True)
    """

    def as_dict(self) -> dict[str, Any]:
        """What `explain --json` prints."""
        block, error, log2_z = self.block, self.block_error, self.log2_leaf_erasure
        return {
            "code": str(block.code),
            "message": None if block.stand_in else block.message,
            "erased": list(block.erased),
            "block_error": error_as_dict(error),
            "tick": error and error.tick,
            "leaf_erasure": None if log2_z is None else 2**log2_z,
            "log2_leaf_erasure": None if log2_z == -math.inf else log2_z,
            "cause": list(self.cause),
            "repair": list(self.repair),
            "next_error": self.next_error and self.next_error._asdict(),
            "recoverable": self.recoverable,
            "two_messages": self.two_messages and list(self.two_messages),
            "chain": [{"automaton": link.automaton, "rule": link.rule, "to": link.to} for link in self.chain],
            "order": block.order,
            "erasure": block.erasure,
            "seed": block.seed,
        }

    def __str__(self) -> str:
        return report.text(self)


def explain(failure: BlockError | Result | Record | Simulation | Block) -> Explanation:
    """Explain a caught `BlockError`, a result, a record, or a block, which is run first.

    For a run with own devices or a changed graph, the chain of `?` is followed through its record. It may
    end at a faulty device, and the repair and recoverability are left open.

    >>> from circuits import Circuit, Code
    >>> try:
    ...     Simulation(Circuit(Code("22F2FF22FFU")), message="10", erased=[0, 4, 5, 6, 7]).run()
    ... except BlockError as error:
    ...     why = explain(error)
    >>> why.cause, why.two_messages
    ((4, 5, 6, 7), ('10', '11'))
    """
    if isinstance(failure, Record):
        failure = failure.result
    elif isinstance(failure, Block | Simulation):
        failure = replay(failure).finish()
    elif isinstance(failure, BlockError):
        failure = original(failure)._result or original(failure)
    if not isinstance(failure, BlockError | Result) or failure.block is None:
        raise InputError(f"explain takes a Block, or a run's BlockError or Result; got {quote(failure)}")
    block, error = failure.block, failure.block_error if isinstance(failure, Result) else failure
    if isinstance(failure, Result) and block.changes:
        return _of_changed(failure)
    if error is None:
        return Explanation(block, None)

    code, rows = block.code, block.erased_rows
    blame = Blame(error.leaf, error.copy, erasure_mask(code.length, rows))
    cause, repair = blame.cause(), blame.repair()
    numbers = channel_numbers(code.length, block.order)
    tested = code.length <= limits.RECOVERABILITY_LENGTH
    two_messages = _two_messages(block) if tested else None
    return Explanation(
        block,
        error,
        recoverable=two_messages is None if tested else None,
        log2_leaf_erasure=log2_erasure_at(block.erasure, error.leaf),
        chain=tuple(_links(blame, numbers, cause, len(error.leaf), error.copy, error.automaton)),
        cause=renamed(cause, code.length, block.order),
        repair=renamed(repair, code.length, block.order),
        next_error=first_loss(code, set(rows) - set(repair)),
        two_messages=two_messages,
    )


def _of_changed(result: Result) -> Explanation:
    block, error = result.block, result.block_error
    pairs = enumerate(zip(block.message, result.decoded, strict=True))
    wrong = tuple(bit for bit, (sent, got) in pairs if got not in (sent, "?"))
    chain = tuple(track(Record(result), error.automaton)) if error else ()
    return Explanation(
        block,
        error,
        recoverable=None,
        chain=chain,
        cause=tuple(sorted({channel for link in chain for channel in link.channels})),
        faults=tuple(dict.fromkeys(link.automaton for link in chain if link.is_origin and not link.channels)),
        wrong_bits=wrong,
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
