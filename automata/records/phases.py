"""A run told phase by phase: the automata of one vertex following one rule together."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from automata.engine.activation import Activation
from circuits.support.names import Place
from circuits.support.words import vertex_label


class Phase(NamedTuple):
    tick: int
    vertex: str
    rule: str
    first_step: int
    last_step: int
    who: str  # "decoders of W♭"
    what: str  # what they did, with their symbols side by side as words


def phases(activations: Iterable[Activation]) -> Iterator[Phase]:
    for (tick, vertex, rule), group in groupby(
        activations, lambda step: (step.tick, Place.of(step.automaton).vertex, step.rule)
    ):
        steps = list(group)
        kind = steps[0].kind
        who = kind + "s" * (len(steps) > 1) + ("" if kind == "channel" else f" of {vertex_label(vertex)}")
        words = ["".join(step.symbols[k : k + 1] for step in steps) for k in range(len(steps[0].symbols))]
        raised = not steps[-1].sent
        what = f"{words[0]} arrives: BlockError" if raised else _tell(rule, vertex_label(vertex), words)
        yield Phase(tick, vertex, rule, steps[0].step, steps[-1].step, who, what)


def _tell(rule: str, vertex: str, words: list[str]) -> str:
    pairs = "".join(map("".join, zip(*words[-2:], strict=True)))  # upper and lower pins, from the top
    match rule:
        case "frozen sender":
            return f"frozen: {words[0]}"
        case "utilized sender":
            return f"utilized: {words[0]}"
        case "encoder":
            return f"u = {words[0]} and v = {words[1]} become {pairs}"
        case "channel":
            return f"{words[0]} becomes {words[1]}"
        case "decoder rule 1":
            return f"rule 1: y = {words[0]}, z = {words[1]}; {words[2]} goes to {vertex}♭"
        case "decoder rule 2":
            return f"rule 2: û = {words[0]}; {words[3]} goes to {vertex}♯"
        case "decoder rule 3":
            return f"rule 3: v̂ = {words[0]}; {pairs} goes back"
        case "frozen receiver":
            return f"{words[0]} arrives; frozen, so {words[1]} goes back"
        case _:
            return f"{words[0]} arrives, is kept, and goes back"
