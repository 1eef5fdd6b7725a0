"""What `explain` finds, as plain data."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

from automata.model.blocks.block import Block
from automata.model.decoding.base import Scheme
from automata.model.details import Detailed
from automata.model.errors import BlockError
from circuits.analysis.losses import LostBit
from circuits.channels import log2_erasure_at


class Link(NamedTuple):
    """One automaton that passed `?`, or a share of a ratio, on toward the receiver."""

    automaton: str
    rule: str
    reason: str
    to: str  #: the automaton that it sent that to
    distance: int  #: in wires, from the receiver
    channels: tuple[int, ...]  #: the part of the cause that reaches it
    is_origin: bool = False  #: in a changed circuit, whether it made the `?` rather than passed it on


class Share(NamedTuple):
    """One channel's part of the ratio that a receiver got."""

    channel: int
    llr: float  #: the real ratio that the channel delivered
    share: float  #: that, with the sign with which it reaches the receiver; in fixed point, a whole number
    turned: bool  #: whether ♭ steps whose other input was wrong turned it round


def log2_leaf_z(block: Block, error: BlockError) -> float | None:
    """log₂ of the failing receiver's Z, if that follows from the channel's law. A user's channel has none."""
    if block.medium.law is None:
        return None
    if block.transmission is None:
        return log2_erasure_at(block.medium, error.leaf, block.code.depth)
    from circuits.lengths.design import log2_z  # only here, so that plain codes start fast

    index = int("0" + error.leaf.replace("-", "0").replace("+", "1"), 2)
    receiver = (index << block.code.depth - len(error.leaf)) + error.copy
    return float(log2_z(block.transmission.code, block.medium)[receiver])


def wrong_bits(block: Block, decoded: str) -> tuple[int, ...]:
    pairs = enumerate(zip(block.message, decoded, strict=True))
    return tuple(bit for bit, (sent, got) in pairs if got not in (sent, "?"))


def rivalry(block: Block, rival: str, advantage: float) -> dict[str, Any]:
    """What follows from another message that is e^`advantage` times as likely as the sent."""
    if advantage < 0:
        return {"advantage": advantage}
    return {
        "advantage": advantage,
        "recoverable": False,
        "two_messages": (block.message, rival),
        "likelier": rival if advantage > 0 else None,
    }


def decoder_reason(is_rule_2: bool, y_erased: bool, z_erased: bool) -> str:
    if is_rule_2:
        return "y and z are both ?, so (y − û) ∨ z is ?"
    erased = "y and z are ? (one is enough)" if y_erased and z_erased else "y is ?" if y_erased else "z is ?"
    return f"{erased}, so y − z is ?"


class Offer(NamedTuple):
    """Another decoder, which saves the block."""

    scheme: Scheme
    button: str  #: the words on the player's button
    lead: str  #: the words before the command that shows it
    command: str  #: the name of that command
    remark: str = ""  #: a sentence for the explanation itself


@dataclass(frozen=True)
class Findings(Detailed):
    """What `explain` finds. Each decoder fills in what applies to it.

    For a code of any length, `explain` gives channels by their numbers among the E sent bits. Punctured and
    shortened channels have none, so they appear only in the `chain`, whose automata keep the graph's names.
    """

    block: Block
    block_error: BlockError | None
    #: Whether the delivered symbols determine the message. None past N = 8192, and for a changed circuit.
    #: On noise, False where another message is at least as likely, and else None.
    recoverable: bool | None = True
    log2_leaf_erasure: float | None = None  #: log₂ of the Z of the receiver's leaf, which may underflow
    chain: tuple[Link, ...] = ()  #: each link comes before those that fed it
    #: Erased channels that blind the receiver by themselves, none to spare; on noise, those of the `shares`.
    cause: tuple[int, ...] = ()
    repair: tuple[int, ...] = ()  #: a smallest set of channels whose delivery or correction gives it its bit
    next_error: LostBit | None = None  #: the `leaf`, `copy` and `bit` that fail after the repair, if any do
    two_messages: tuple[str, str] | None = None  #: that both fit every delivered symbol
    faults: tuple[str, ...] = ()  #: the user's devices, channels aside, at which the chain ends
    wrong_bits: tuple[int, ...] = ()  #: the message bits delivered wrong, by a changed circuit or on noise
    repaired: Block | None = None  #: the block after the repair
    is_fewest: bool = True  #: False where the repair also had to keep earlier receivers right
    heard: float | None = None  #: on noise, the ratio that the receiver got
    shares: tuple[Share, ...] = ()  #: they add up to `heard`, and the most misleading comes first
    likelier: str | None = None  #: the message that keeping going reaches, if that is likelier than the sent
    advantage: float | None = None  #: ln of how many times likelier that message is than the sent
    #: In keep-going mode, the receivers' bits that went wrong only because earlier replies were wrong.
    spread: tuple[int, ...] = ()
    offers: tuple[Offer, ...] = ()
    #: What other decoders say of the block, as titles and paragraphs that end the explanation.
    opinions: tuple[tuple[str, str], ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict, repr=False, hash=False)  #: of one decoder alone

    def with_details(self, **details: Any) -> Self:
        return replace(self, details={**self.details, **details})

    def with_opinion(self, title: str, text: str, offer: Offer | None = None) -> Self:
        offers = self.offers if offer is None else (*self.offers, offer)
        return replace(self, opinions=(*self.opinions, (title, text)), offers=offers)

    @property
    def stopping_set(self) -> tuple[int, ...]:
        """The erased channels that belief propagation leaves unknown, however many passes it makes."""
        return tuple(self.details.get("stopping_set", ()))

    @property
    def saving_passes(self) -> int | None:
        """The fewest passes with which the block's own decoder saves it, if such a number was found."""
        return self.details.get("saving_passes")

    @property
    def candidates(self) -> tuple[Any, ...]:
        """The paths that a list ends with if it keeps going, best first."""
        return tuple(self.details.get("candidates", ()))

    @property
    def saving_list(self) -> int | None:
        """The least power of two whose list saves the block, if one was found."""
        return self.details.get("saving_list")

    @property
    def longest_list(self) -> int | None:
        """The size up to which `saving_list` was looked for."""
        return self.details.get("longest_list")
