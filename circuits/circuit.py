"""A code's automata and wires as a graph, and whether a user has changed that graph."""

from __future__ import annotations

import copy
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any

from circuits.code import Code
from circuits.support import limits
from circuits.support.orders import Order, read_order
from circuits.support.running.collector import collector_paused
from circuits.support.running.work import working
from circuits.support.text import values
from circuits.wiring import wire

if TYPE_CHECKING:
    import networkx as nx


class Circuit:
    """The automata of a code and the wires between them, as the `networkx.DiGraph` in `graph`.

    A node has `kind`, `vertex`, `index`, `row` (its topmost wire in the drawing) and `activations` (in
    the last run to end). Senders and receivers also have `role`, and `bit` where that is "utilized".
    An edge has `source_port`, `target_port` and `feedback`.
    With `order="natural"`, the channels keep their rows and are numbered as in x = u·F^⊗n.

    >>> graph = Circuit(Code("2FU")).graph
    >>> list(graph.successors("encoder:W:0"))
    ['channel:0', 'channel:1']
    >>> graph.edges["receiver:W+:0", "decoder:W:0"]
    {'source_port': 'reply', 'target_port': 'lower_reply', 'feedback': True}
    """

    order: Order = "paper"
    _as_built: int | None = None  # hashes differ between processes, so a pickle leaves it out

    def __init__(self, code: Code, *, order: Order = "paper") -> None:
        import networkx as nx  # slow to load, and many commands build no circuit

        values.instance(code, Code, "a Circuit", "Code('2FU')")
        require_automata_length(code.length)
        self.code, self.order = code, read_order(order)
        graph: nx.DiGraph[str] = nx.DiGraph(code=str(code))
        if self.order != "paper":
            graph.graph["order"] = self.order
        nodes = code.devices + 3 * code.length
        with collector_paused(), working("building the circuit", lambda: len(graph) / nodes):
            wire(graph, code, self.order)
        self._unseen = graph

    @cached_property
    def graph(self) -> nx.DiGraph[str]:
        """A node for each automaton and an edge for each wire. A run follows whatever is done to it."""
        self._as_built = _fingerprint(self._unseen)
        return self._unseen

    def __repr__(self) -> str:
        order = "" if self.order == "paper" else f", order={self.order!r}"
        return f"Circuit({self.code!r}{order})"

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_as_built"}


def read_only(circuit: Circuit) -> nx.DiGraph[str]:
    """The graph, for those who will not rewire it. One that nobody else has seen needs no check."""
    return circuit.graph if "graph" in vars(circuit) else circuit._unseen


def is_rewired(circuit: Circuit) -> bool:
    """Whether the graph differs from its code's own in anything that a run reads.

    >>> circuit = Circuit(Code("2FU"))
    >>> circuit.graph.remove_edge("channel:0", "decoder:W:0")
    >>> is_rewired(circuit), is_rewired(Circuit(Code("2FU")))
    (True, False)
    """
    if "graph" not in vars(circuit):
        return False
    if circuit._as_built is None:
        circuit._as_built = _fingerprint(read_only(Circuit(circuit.code, order=circuit.order)))
    try:
        return _fingerprint(circuit.graph) != circuit._as_built
    except (KeyError, TypeError):
        return True


def copied(circuit: Circuit) -> Circuit:
    """The circuit as it is now, whatever is done to its graph later."""
    twin = copy.copy(circuit)
    twin.graph = circuit.graph.copy()
    return twin


def _fingerprint(graph: nx.DiGraph[str]) -> int:
    """A sum of hashes, so that the order of the nodes and edges does not count.

    A tuple's hash is nearly linear in its parts, so swapping two wires may keep the sum. A text's is not.
    """
    nodes = (
        (name, node["kind"], node["vertex"], node["index"], node["row"], node.get("role"), node.get("bit"))
        for name, node in graph.nodes.items()
    )
    edges = (
        (source, target, edge["source_port"], edge["target_port"])
        for source, targets in graph.adjacency()
        for target, edge in targets.items()
    )
    return sum(hash(hex(hash(part))) for part in chain(nodes, edges))


def require_automata_length(length: int) -> None:
    limits.require_length(
        length,
        limits.AUTOMATA_LENGTH,
        "the automata",
        "`info` counts the devices of a longer code and `sweep` measures its error rate",
    )
