"""How a failure is explained, which each decoder says in its folder."""

from collections.abc import Callable
from typing import Any, NamedTuple

from automata.diagnosis.findings import Findings
from automata.diagnosis.precision import Saves
from automata.engine.result import Result
from automata.model.blocks.block import Block
from automata.model.decoding.base import Scheme
from automata.model.decoding.registry import decoder_classes, part_of, parts
from automata.model.errors import BlockError


class Method(NamedTuple):
    find: Callable[[Block, BlockError | None], Findings]
    of_changed: Callable[[Result], Findings]  #: for a run with own devices or a changed graph
    paragraphs: Callable[[Findings], list[tuple[str, str]]]
    display: Callable[[Findings], list[str]]  #: the lines that a terminal shows after the first paragraph
    keys: Callable[[Findings], dict[str, Any]] = lambda _: {}  #: of JSON, beyond those that all have
    of_result: Callable[[Result], Findings] | None = None  #: in place of `find`, where that would run again
    saves: Saves | None = None  #: for a decoder that can work in fixed point


def method_of(block: Block) -> Method:
    method: Method = part_of(block.scheme, "diagnosis").method(block)
    return method


def follows_one_path(block: Block) -> bool:
    """Whether its decoder is one of ours that keeps no list, so that others are worth trying unasked."""
    return type(block.scheme) in decoder_classes() and block.scheme.breadth == 1


def can_decode(decoder: type[Scheme], block: Block) -> bool:
    """Whether a decoder may be offered for this block: not all can use 5G's parity-check bits."""
    return decoder.takes_parity_bits or not (block.crc and block.crc.implied)


def with_offers(why: Findings) -> Findings:
    """Ask each decoder that has an `offer` whether it would save a block that failed."""
    for part in parts("offer") if why.block_error is not None else ():
        why = part.offer(why)
    return why
