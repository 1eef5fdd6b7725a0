"""What the engine asks of a decoder, and the plain default for all that the decoder leaves out."""

from collections.abc import Callable
from functools import lru_cache, partial
from importlib import import_module
from typing import Any

from numpy.typing import NDArray

from automata.batch import judging
from automata.batch.choices import Decoding
from automata.batch.counting import Chunk, Counted
from automata.batch.gathering import Gathered
from automata.batch.judging import Failure, Verdicts
from automata.batch.layout import Bytes, Layout, Rows
from automata.batch.segments import count_both
from automata.batch.sending import Sent
from automata.model.blocks.block import Block
from automata.model.decoding.base import Scheme
from automata.model.decoding.own import FOLDER
from automata.model.decoding.registry import part_of
from circuits import Code, InputError
from circuits.channels import Medium
from circuits.lengths.fitted import AnyCode, segments_of

_code = lru_cache(maxsize=2)(Code)
_COST = 40  # of a decoder that states none


class Kind:
    """A decoder on erasures or on noise.

    Its `part` is the module `batch` of the decoder's folder, or what that module's `kind(erases)` gives.
    The part needs only `decode`. It may also have, with the meanings that they have here:

    - `judge`, to count ties as lost, to name the leaves that fail first, or to report passes;
    - `cost`, and `NO_BIT_ERRORS`;
    - a quicker way for the channels that have a law: `count`, with `failing_block`, `NOT_RARE`, and
      `find_failure(block, seed, most_blocks)`. The union bound must then say how seldom it fails.
    """

    def __init__(self, part: Any) -> None:
        self.part = part
        #: Why it counts no wrong bits, or None if it does.
        self.NO_BIT_ERRORS: str | None = getattr(part, "NO_BIT_ERRORS", None)
        #: Why the method "rare" is refused, or None if failing blocks can be drawn on their own.
        self.NOT_RARE: str | None = getattr(
            part, "NOT_RARE", "this decoder is counted directly, so leave out --method rare"
        )

    def decode(
        self, layout: Layout, blocks: NDArray[Any], positions: Rows, decoding: Decoding
    ) -> Bytes | None:
        """The K bits of each block, whose columns are the rows `positions`. None if a ratio is NaN.

        In fixed point the blocks are real ratios or whole numbers, and `quantizing.as_whole` takes either.
        """
        bits: Bytes | None = self.part.decode(layout, blocks, positions, decoding)
        return bits

    def judge(self, sent: Sent) -> Verdicts:
        """Which blocks are lost. By default they are decoded, and compared with what was sent."""
        if hasattr(self.part, "judge"):
            verdicts: Verdicts = self.part.judge(sent)
            return verdicts
        decided = self.decode(sent.layout, sent.received, sent.positions, sent.decoding)
        assert decided is not None  # no channel gives NaN
        return judging.compared(sent, decided)

    def draws_from(self, channel: Medium) -> bool:
        """Whether it has a quicker way of its own to count and search on this channel."""
        return channel.law is not None and hasattr(self.part, "count")

    def is_quick(self, code: AnyCode, channel: Medium, decoding: Decoding) -> bool:
        """Whether its own way serves this count. If not, blocks are sent and judged."""
        if segments_of(code) > 1 and (decoding.bit_errors or decoding.scheme.repeats):
            return False  # these must be added up block by block
        return self.draws_from(channel) and not decoding.rivals

    def count(self, code: Code, chunk: Chunk) -> Counted:
        if not self.is_quick(whole := chunk.fitted or code, chunk.channel, chunk.decoding):
            return judging.count(code, chunk, lambda each: kind_of(each, erases=chunk.channel.erases).judge)
        if chunk.fitted:
            chunk = chunk._replace(channel=Gathered(chunk.fitted, chunk.channel))
        count: Callable[[Chunk], Counted] = partial(self.part.count, code)
        return count_both(chunk, count) if segments_of(whole) > 1 else count(chunk)

    def cost(self, decoding: Decoding, union_bound: float) -> int:
        """The cost of counting one block directly, in units of one block of SC on erasures.

        It sizes the chunks, and so fixes what a seed gives: it does not follow the speed of the kernels.
        """
        return int(self.part.cost(decoding, union_bound)) if hasattr(self.part, "cost") else _COST

    def failing_block(self, block: Block, failure: Any) -> Block:
        """A counted failure as a block for the automata, which is otherwise like the `block` given."""
        if isinstance(failure, Failure):
            return failure.as_block(block)
        found: Block = self.part.failing_block(block, failure)
        return found


def kind_of(scheme: Scheme, *, erases: bool) -> Kind:
    part = part_of(scheme, "batch")
    if not part.__name__.startswith(f"{scheme.folder}."):  # it has none, and the default's would be wrong
        part = import_module(f"{FOLDER}.batch")
    return Kind(part.kind(erases) if hasattr(part, "kind") else part)


def decoding_of(
    scheme: Scheme, *, erases: bool, systematic: bool, bit_errors: bool, rivals: tuple[Scheme, ...] = ()
) -> Decoding:
    """What a sweep does with this decoder. Choices that would change nothing are refused."""
    if bit_errors and (refusal := kind_of(scheme, erases=erases).NO_BIT_ERRORS):
        raise InputError(refusal)
    if systematic and not bit_errors and all(each.crc is None for each in (scheme, *rivals)):
        raise InputError(
            "--systematic changes only the bit error rate on noise, and what a CRC checks; "
            "add --bit-errors or --crc, or leave it out"
        )
    return Decoding(scheme, bool(systematic), bool(bit_errors), rivals)


def count_chunk(chunk: Chunk) -> Counted:
    """
    >>> from automata import SC
    >>> from circuits import BEC
    >>> chunk = Chunk("2FU", BEC(1), Decoding(SC()), rare=False, seed=1, start=0, blocks=100, keep=1)
    >>> tally, failures = count_chunk(chunk)
    >>> tally.blind, tally.leaves, failures
    ({1: 100}, {'+': 100}, [[0, 1]])
    """
    return kind_of(chunk.decoding.scheme, erases=chunk.channel.erases).count(_code(chunk.code), chunk)
