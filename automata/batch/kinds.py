"""What the engine does differently for each alphabet, with a module for each."""

from functools import lru_cache
from typing import Any, Protocol

from numpy.typing import NDArray

from automata.batch.choices import Decoding
from automata.batch.counting import Chunk, Counted
from automata.batch.layout import Bytes, Layout, Rows
from automata.decoders.ml import batch as unknowns
from automata.decoders.sc.batch import erasure, noise
from automata.decoders.scl import batch as lists
from automata.model.blocks.block import Block
from circuits import Code
from circuits.channels import Channel, Noise

_code = lru_cache(maxsize=2)(Code)


class Kind(Protocol):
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

    def failing_block(self, code: Code, channel: Channel, failure: Any, **mode: Any) -> Block:
        """A counted failure as a block for the automata. `mode` is as for `Block.draw`."""


def kind_of(decoding: Decoding, *, noisy: bool) -> Kind:
    if decoding.list_size:
        return lists
    if noisy:
        return noise
    return unknowns if decoding.decoder == "ml" else erasure


def count_chunk(chunk: Chunk) -> Counted:
    """
    >>> count_chunk(Chunk("2FU", 1.0, rare=False, seed=1, start=0, blocks=100, keep=1))
    Counted(tally=Tally(blind={1: 100}, errors=100, leaves={'+': 100}, bit_errors={}), failures=[[0, 1]])
    """
    return kind_of(chunk.decoding, noisy=isinstance(chunk.channel, Noise)).count(_code(chunk.code), chunk)
