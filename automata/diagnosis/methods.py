"""How a failure is explained, for each alphabet."""

from collections.abc import Callable
from typing import Any, NamedTuple

from automata.diagnosis.erasure import analysis as erasure
from automata.diagnosis.erasure import words as erasure_words
from automata.diagnosis.findings import Findings
from automata.diagnosis.lists import analysis as lists
from automata.diagnosis.lists import words as lists_words
from automata.diagnosis.noise import analysis as noise
from automata.diagnosis.noise import words as noise_words
from automata.diagnosis.unknowns import analysis as unknowns
from automata.diagnosis.unknowns import words as unknowns_words
from automata.engine.result import Result
from automata.model.alphabets import alphabet_of
from automata.model.block import Block
from automata.model.errors import BlockError


class Method(NamedTuple):
    find: Callable[[Block, BlockError | None], Findings]
    of_changed: Callable[[Result], Findings]  #: for a run with own devices or a changed graph
    paragraphs: Callable[[Findings], list[tuple[str, str]]]
    display: Callable[[Findings], list[str]]  #: the lines that a terminal shows after the first paragraph
    keys: Callable[[Findings], dict[str, Any]] = lambda _: {}  #: of JSON, beyond those that all have
    of_result: Callable[[Result], Findings] | None = None  #: in place of `find`, where that would run again


_METHODS = {
    "erasure": Method(erasure.find, erasure.of_changed, erasure_words.paragraphs, erasure_words.display),
    "unknowns": Method(
        unknowns.find,
        unknowns.of_changed,
        unknowns_words.paragraphs,
        unknowns_words.display,
        unknowns.keys,
        unknowns.of_result,
    ),
    "lists": Method(lists.find, lists.of_changed, lists_words.paragraphs, lists_words.display, lists.keys),
    "noise": Method(noise.find, noise.of_changed, noise_words.paragraphs, noise_words.display, noise.keys),
}


def method_of(block: Block) -> Method:
    return _METHODS[alphabet_of(block).name]
