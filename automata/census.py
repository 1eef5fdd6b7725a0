"""Counting a graph's devices and their activations, a group of nodes at a time. It never sees the tree."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from automata.model.ports import REPEATING
from circuits.support.text.names import DEVICES
from circuits.support.text.words import count
from circuits.wiring import Wiring, wiring_of

if TYPE_CHECKING:
    import networkx as nx

_DECODER_RULES = 3  # each activates once in each pass, and any other automaton has one rule


@dataclass
class Census:
    """What the nodes of a graph show after a run."""

    in_graph: Counter[int] = field(default_factory=Counter)  #: the devices, by the depth of their vertex
    activated: Counter[int] = field(default_factory=Counter)  #: those of them that activated
    activations: int = 0  #: of all automata
    #: The first automaton that activated too often or too seldom, in words. Two such can cancel in the sum.
    irregular: str | None = None


def take_census(graph: nx.DiGraph[str], passes: int = 1) -> Census:
    """Count the nodes of a circuit's graph, with whatever a user has changed, after a run of so many passes.

    >>> from circuits import Circuit, Code
    >>> take_census(Circuit(Code("22FUU")).graph).in_graph
    Counter({0: 4, 1: 2})
    """
    wiring, found = wiring_of(graph), Census()
    activations = wiring.activations
    for kind, depth, numbers in _batches(graph, wiring):
        counts = activations[numbers]
        due = (_DECODER_RULES if kind == "decoder" else 1) * (passes if kind in REPEATING else 1)
        found.activations += int(counts.sum())
        if kind in DEVICES:
            found.in_graph[depth] += len(counts)
            found.activated[depth] += int(np.count_nonzero(counts))
        if found.irregular is None and len(odd := numbers[counts != due]):
            times = count(int(activations[odd[0]]), "activation")
            found.irregular = f"{wiring.name(int(odd[0]))} had {times}, where a complete run gives it {due}"
    return found


def _batches(graph: nx.DiGraph[str], wiring: Wiring) -> Iterator[tuple[str, int, NDArray[np.intp]]]:
    """The numbers of all the graph's nodes, in batches that share a kind and a depth."""
    changed, removed = wiring.overlay()
    is_as_built = np.ones(len(wiring), bool)
    is_as_built[list(changed | removed)] = False
    for group in wiring.groups:
        (places,) = is_as_built[group.start : group.start + group.size].nonzero()
        yield group.kind, len(group.vertex), group.start + places
    for number in sorted(changed):
        node = graph.nodes[wiring.name(number)]
        yield node["kind"], len(node["vertex"]), np.array([number])
