"""Why a block failed: the chain of `?`, its cause, a repair, and whether any decoder could have won."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from automata.diagnosis import report
from automata.engine.result import Result, error_as_dict
from automata.engine.simulation import Simulation
from automata.model.block import Block
from automata.model.errors import BlockError, WiringError
from automata.records.record import Record
from circuits.analysis.losses import Blame, LostBit, erasure_mask, first_loss
from circuits.analysis.recovery import hidden_word
from circuits.analysis.systematic import message_channels
from circuits.channels import log2_erasure_at
from circuits.support import limits
from circuits.support.errors import InputError, quote
from circuits.support.names import Place


class Link(NamedTuple):
    """One automaton that passed `?` on toward the receiver."""

    automaton: str
    rule: str
    reason: str
    to: str  #: the automaton that it sent `?` to
    distance: int  #: in wires, from the receiver
    channels: tuple[int, ...]  #: the part of the cause that reaches it


@dataclass(frozen=True)
class Explanation:
    """What `explain` found. `str` gives it in words. Where the block did not fail, most of it is empty.

    >>> from circuits import Code
    >>> why = explain(Block(Code("222FF2FU22FU2UU"), "1011", [1, 2, 4, 6]))
    >>> why.cause, why.repair, why.recoverable
    ((1, 2, 4, 6), (1,), True)
    """

    block: Block
    block_error: BlockError | None
    #: Whether the delivered symbols determine the message. None past N = 8192, where it is not tested.
    recoverable: bool | None = True
    log2_leaf_erasure: float | None = None  #: log₂ of the Z of the receiver's leaf, which may underflow
    chain: tuple[Link, ...] = ()  #: each link comes before those that fed it
    cause: tuple[int, ...] = ()  #: erased channels that blind the receiver by themselves, none to spare
    repair: tuple[int, ...] = ()  #: a smallest set of erased channels whose delivery gives it its bit
    next_error: LostBit | None = None  #: the `leaf`, `copy` and `bit` that fail after the repair, if any do
    two_messages: tuple[str, str] | None = None  #: that both fit every delivered symbol

    def as_dict(self) -> dict[str, Any]:
        """What `explain --json` prints."""
        block, error, log2_z = self.block, self.block_error, self.log2_leaf_erasure
        return {
            "code": str(block.code),
            "message": block.message,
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
            "erasure": block.erasure,
            "seed": block.seed,
        }

    def __str__(self) -> str:
        return report.text(self)


def explain(failure: BlockError | Result | Record | Block) -> Explanation:
    """Explain a caught `BlockError`, a result, a record, or a block, which is run first.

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
    elif isinstance(failure, Block):
        failure = Simulation.of(failure).finish()
    if not isinstance(failure, BlockError | Result) or failure.block is None:
        raise InputError(f"explain takes a Block, or a run's BlockError or Result; got {quote(failure)}")
    block, error = failure.block, failure.block_error if isinstance(failure, Result) else failure
    if error is None:
        return Explanation(block, None)

    code = block.code
    blame = Blame(error.leaf, error.copy, erasure_mask(code.length, block.erased))
    if not blame.is_erased(len(error.leaf), error.copy):
        raise WiringError("the code's own wiring does not fail here; explain cannot follow a rewired graph")
    cause, repair = tuple(blame.cause()), tuple(blame.repair())
    tested = code.length <= limits.RECOVERABILITY_LENGTH
    two_messages = _two_messages(block) if tested else None
    return Explanation(
        block,
        error,
        recoverable=two_messages is None if tested else None,
        log2_leaf_erasure=log2_erasure_at(block.erasure, error.leaf),
        chain=tuple(_links(blame, cause, len(error.leaf), error.copy, error.automaton)),
        cause=cause,
        repair=repair,
        next_error=first_loss(code, set(block.erased) - set(repair)),
        two_messages=two_messages,
    )


def _links(blame: Blame, cause: Sequence[int], depth: int, copy: int, to: str) -> Iterator[Link]:
    """Whoever put `?` on this copy of the leaf's ancestor at `depth`, and all who fed it the `cause`."""
    distance = len(blame.leaf) - depth + 1
    if depth == 0:
        yield Link(Place("channel", "", copy).name, "channel", "erased", to, distance, (copy,))
        return
    name = Place("decoder", blame.leaf[: depth - 1], copy).name
    if blame.leaf[depth - 1] == "+":
        rule, reason = "decoder rule 2", "y and z are both ?, so (y − û) ∨ z is ?"
    else:
        y, z = blame.is_erased(depth - 1, 2 * copy), blame.is_erased(depth - 1, 2 * copy + 1)
        erased = "y and z are ? (one is enough)" if y and z else "y is ?" if y else "z is ?"
        rule, reason = "decoder rule 1", f"{erased}, so y − z is ?"
    yield Link(name, rule, reason, to, distance, tuple(cause))
    middle = bisect_left(cause, 2 * copy + 1 << depth - 1)
    for pin, part in enumerate((cause[:middle], cause[middle:])):
        if part:
            yield from _links(blame, part, depth - 1, 2 * copy + pin, name)


def _two_messages(block: Block) -> tuple[str, str] | None:
    hidden = hidden_word(block.code, block.erased)
    if hidden is None:
        return None
    difference, codeword = hidden
    if block.systematic:
        difference = "".join(codeword[channel] for channel in message_channels(block.code))
    return block.message, "".join("01"[a != b] for a, b in zip(block.message, difference, strict=True))
