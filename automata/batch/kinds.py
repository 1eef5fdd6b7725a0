"""What the engine asks of a decoder. The module `batch` of the decoder's folder gives its `Kind`."""

from functools import lru_cache
from typing import Any, Protocol

from numpy.typing import NDArray

from automata.batch.choices import Decoding
from automata.batch.counting import Chunk, Counted
from automata.batch.layout import Bytes, Layout, Rows
from automata.model.blocks.block import Block
from automata.model.decoding.base import Scheme
from automata.model.decoding.registry import part_of
from circuits import Code, InputError

_code = lru_cache(maxsize=2)(Code)


class Kind(Protocol):
    """A decoder on erasures or on noise. A module may serve as one."""

    #: Why it counts no wrong bits, or None if it does.
    NO_BIT_ERRORS: str | None
    #: Why the method "rare" is refused, or None if failing blocks can be drawn on their own.
    NOT_RARE: str | None

    def decode(
        self, layout: Layout, blocks: NDArray[Any], positions: Rows, decoding: Decoding
    ) -> Bytes | None:
        """The K bits of each block, whose columns are the rows `positions`. None if a ratio is NaN."""

    def count(self, code: Code, chunk: Chunk) -> Counted: ...

    def cost(self, decoding: Decoding, union_bound: float) -> int:
        """Of a block that is counted directly, in blocks of erasures under successive cancellation.

        It sizes the chunks, and so fixes what a seed gives: it does not follow the speed of the kernels.
        """

    def failing_block(self, block: Block, failure: Any) -> Block:
        """A counted failure as a block for the automata, which is otherwise like the `block` given."""

    def find_failure(self, block: Block, seed: int, most_blocks: int | None) -> Block:
        """The block under the first noise that makes it fail. See `searching`."""


def kind_of(scheme: Scheme, *, erases: bool) -> Kind:
    kind: Kind = part_of(scheme, "batch").kind(erases)
    return kind


def decoding_of(scheme: Scheme, *, erases: bool, systematic: bool, bit_errors: bool) -> Decoding:
    """What a sweep does with this decoder. Choices that would change nothing are refused."""
    if bit_errors and (refusal := kind_of(scheme, erases=erases).NO_BIT_ERRORS):
        raise InputError(refusal)
    if systematic and not bit_errors and scheme.crc is None:
        raise InputError(
            "--systematic changes only the bit error rate on noise, and what a CRC checks; "
            "add --bit-errors or --crc, or leave it out"
        )
    return Decoding(scheme, bool(systematic), bool(bit_errors))


def count_chunk(chunk: Chunk) -> Counted:
    """
    >>> from automata import SC
    >>> from circuits import BEC
    >>> count_chunk(Chunk("2FU", BEC(1), Decoding(SC()), rare=False, seed=1, start=0, blocks=100, keep=1))
    Counted(tally=Tally(blind={1: 100}, errors=100, leaves={'+': 100}, bit_errors={}), failures=[[0, 1]])
    """
    return kind_of(chunk.decoding.scheme, erases=chunk.channel.erases).count(_code(chunk.code), chunk)
