"""How a failure is explained, for each alphabet."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from automata.diagnosis.findings import Findings
from automata.engine.result import Result
from automata.model.alphabet_of import alphabet_of
from automata.model.blocks.block import Block
from automata.model.errors import BlockError


class Method(NamedTuple):
    find: Callable[[Block, BlockError | None], Findings]
    of_changed: Callable[[Result], Findings]  #: for a run with own devices or a changed graph
    paragraphs: Callable[[Findings], list[tuple[str, str]]]
    display: Callable[[Findings], list[str]]  #: the lines that a terminal shows after the first paragraph
    keys: Callable[[Findings], dict[str, Any]] = lambda _: {}  #: of JSON, beyond those that all have
    of_result: Callable[[Result], Findings] | None = None  #: in place of `find`, where that would run again


def method_of(block: Block) -> Method:
    """The `METHOD` of the folder that has the alphabet's name. Only a run that needs it imports it."""
    method: Method = import_module(f"automata.diagnosis.{alphabet_of(block).name}").METHOD
    return method
