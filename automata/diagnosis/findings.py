"""What `explain` finds, as plain data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from automata.model.block import Block
from automata.model.errors import BlockError
from circuits.analysis.losses import LostBit


class Link(NamedTuple):
    """One automaton that passed `?` on toward the receiver."""

    automaton: str
    rule: str
    reason: str
    to: str  #: the automaton that it sent `?` to
    distance: int  #: in wires, from the receiver
    channels: tuple[int, ...]  #: the part of the cause that reaches it
    is_origin: bool = False  #: in a changed circuit, whether it made the `?` rather than passed it on


def decoder_reason(is_rule_2: bool, y_erased: bool, z_erased: bool) -> str:
    if is_rule_2:
        return "y and z are both ?, so (y − û) ∨ z is ?"
    erased = "y and z are ? (one is enough)" if y_erased and z_erased else "y is ?" if y_erased else "z is ?"
    return f"{erased}, so y − z is ?"


@dataclass(frozen=True)
class Findings:
    block: Block
    block_error: BlockError | None
    #: Whether the delivered symbols determine the message. None past N = 8192, and for a changed circuit.
    recoverable: bool | None = True
    log2_leaf_erasure: float | None = None  #: log₂ of the Z of the receiver's leaf, which may underflow
    chain: tuple[Link, ...] = ()  #: each link comes before those that fed it
    cause: tuple[int, ...] = ()  #: erased channels that blind the receiver by themselves, none to spare
    repair: tuple[int, ...] = ()  #: a smallest set of erased channels whose delivery gives it its bit
    next_error: LostBit | None = None  #: the `leaf`, `copy` and `bit` that fail after the repair, if any do
    two_messages: tuple[str, str] | None = None  #: that both fit every delivered symbol
    faults: tuple[str, ...] = ()  #: the user's devices, channels aside, at which the chain ends
    wrong_bits: tuple[int, ...] = ()  #: those that a changed circuit delivered wrong, with no error
