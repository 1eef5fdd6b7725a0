"""Where `continue` stops, and the names that the user types."""

import re
from collections.abc import Callable
from typing import NamedTuple

from automata.engine.activation import Activation
from automata.model.alphabets.base import alphabet_of
from automata.model.alphabets.fitted import label_in
from automata.records.record import Record
from circuits.support.errors import InputError, quote
from circuits.support.text import values
from circuits.support.text.names import KINDS, Place, vertex_path, without_indices
from circuits.support.text.words import indexed_label, vertex_label

FORMS = "an automaton (decoder:W+:0), a kind (decoder), a leaf (W++), ? or error"


class Breakpoint(NamedTuple):
    title: str
    hits: Callable[[Activation], bool]


def parse_breakpoint(record: Record, text: str) -> Breakpoint:
    word = without_indices(text).strip().lower()
    alphabet = alphabet_of(record.block)
    if word in ("?", alphabet.blank):
        blank = (step.step for step in record.activations if any(map(alphabet.is_blank, step.sent.values())))
        first = next(blank, None)
        return Breakpoint(f"the first {alphabet.blank}", lambda step: step.step == first)
    if word in ("error", "blockerror"):
        error = record.result.block_error
        at_fault = record.history(error.automaton) if error else []
        last = max((each.step for each in at_fault if error and each.tick <= error.tick), default=None)
        return Breakpoint("the BlockError", lambda step: step.step == last)
    if word == "pass":
        return Breakpoint("the start of a pass", lambda step: step.step in record.pass_steps[1:])
    if (kind := word.removesuffix("s")) in KINDS:
        return Breakpoint(f"any {kind}", lambda step: step.kind == kind)
    if word.startswith(KINDS):
        name = parse_automaton(record, text)
        return Breakpoint(label_in(record.block, name), lambda step: step.automaton == name)
    try:
        path = vertex_path(word.removeprefix("leaf"))
    except InputError:
        raise InputError(f"a breakpoint is {FORMS}; got {quote(text)}") from None
    if all(vertex.path != path for vertex in record.block.code.vertices()):
        raise InputError(f"the tree has no vertex {quote(vertex_label(path))}")
    return Breakpoint(
        f"any automaton of {indexed_label(path)}",
        lambda step: step.kind != "channel" and Place.of(step.automaton).vertex == path,
    )


def parse_automaton(record: Record, text: str) -> str:
    """The automaton named `decoder:W+-:0`, or as narrations have it, `decoder 0 of W♯♭`."""
    words = re.split(r"[\s:]+", without_indices(text).lower())
    kind, *rest = [word for word in words if word not in ("", "of")] or [""]
    numbers = [values.typed_whole(word, "an automaton's number") for word in rest if word[0].isdecimal()]
    paths = [word for word in rest if not word[0].isdecimal()]
    if (sent := record.block.transmission) and kind == "channel" and ":" not in text:  # by its sent bit
        sources = sent.matching.sources
        numbers = [int(sources[values.whole(each, "the channel", most=len(sources) - 1)]) for each in numbers]
    if kind in KINDS and len(numbers) <= 1 and len(paths) <= 1:
        name = Place(kind, vertex_path("".join(paths)), sum(numbers)).name
        if name in record.circuit.graph:
            return name
    raise InputError(f"there is no automaton {quote(text)}; names look like channel:3 or decoder:W+:0")
