"""A code's automata and wires as a graph, and whether a user has changed that graph."""

from __future__ import annotations

import copy
from typing import TYPE_CHECKING, Any

from circuits.code import Code
from circuits.lengths.fitted import AnyCode, FittedCode, mother_of, order_of
from circuits.support import limits
from circuits.support.orders import Order
from circuits.support.text import values
from circuits.wiring.overlay import own_wiring, read_by_a_run
from circuits.wiring.table import Table

if TYPE_CHECKING:
    import networkx as nx


class Circuit:
    """The encoding and decoding circuit of a code, as a graph of automata and wires.

    A node has the attributes `kind`, `vertex`, `index`, `row` (its topmost wire in the drawing) and
    `activations` (in the last run that ended). Senders and receivers also have `role`, and `bit` where that
    is "utilized". An edge has `source_port`, `target_port` and `feedback`.

    Args:
        code: The code. A `FittedCode` has the circuit of its mother code.
        order: How the channels are numbered: "paper", or "natural" as in x = u·F^⊗n. They keep their rows.

    Attributes:
        graph: A `networkx.DiGraph` with a node for each automaton and an edge for each wire. A run follows
            any change that you make to it.
        code: The code, or the mother of a `FittedCode`.
        order: How the channels are numbered.

    Raises:
        LimitError: The code is too long for the automata.

    Examples:
        >>> graph = Circuit(Code("2FU")).graph
        >>> list(graph.successors("encoder:W:0"))
        ['channel:0', 'channel:1']
        >>> graph.edges["receiver:W+:0", "decoder:W:0"]
        {'source_port': 'reply', 'target_port': 'lower_reply', 'feedback': True}
    """

    order: Order = "paper"
    fitted: FittedCode | None = None  #: the code of any length that it was given, whose mother is `code`
    graph: nx.DiGraph[str]

    def __init__(self, code: AnyCode, *, order: Order = "paper") -> None:
        from circuits.wiring.graph import wired  # networkx is slow to load, and many commands need no circuit

        self.fitted = code if isinstance(code, FittedCode) else None
        order, code = order_of(code, order), mother_of(code)
        values.instance(code, Code, "a Circuit", "Code('2FU')")
        require_automata_length(code.length)
        self.code, self.order = code, order
        self.graph = wired(Table(code, self.order))
        self.graph.graph["code"] = str(code)
        if self.order != "paper":
            self.graph.graph["order"] = self.order

    def __repr__(self) -> str:
        order = "" if self.order == "paper" else f", order={self.order!r}"
        return f"Circuit({self.fitted or self.code!r}{order})"

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "_unseen" in state:  # where release 1.1.0 kept a graph that nobody had asked for
            vars(self).setdefault("graph", vars(self).pop("_unseen"))


def read_only(circuit: Circuit) -> nx.DiGraph[str]:
    """The graph, for those who will not rewire it."""
    return circuit.graph


def is_rewired(circuit: Circuit) -> bool:
    """Whether the graph differs from its code's own in anything that a run reads.

    >>> circuit = Circuit(Code("2FU"))
    >>> circuit.graph.remove_edge("channel:0", "decoder:W:0")
    >>> is_rewired(circuit), is_rewired(Circuit(Code("2FU")))
    (True, False)
    """
    wiring = own_wiring(circuit.graph)
    if wiring is not None and (wiring.table.code, wiring.table.order) == (circuit.code, circuit.order):
        return wiring.is_rewired
    return not _runs_alike(circuit.graph, Circuit(circuit.code, order=circuit.order).graph)


def copied(circuit: Circuit) -> Circuit:
    """The circuit as it is now, whatever is done to its graph later."""
    twin = copy.copy(circuit)
    twin.graph = circuit.graph.copy()
    return twin


def _runs_alike(graph: nx.DiGraph[str], built: nx.DiGraph[str]) -> bool:
    """Whether two graphs agree in all that a run reads. The order of the nodes and edges does not count."""

    def read(of: nx.DiGraph[str], name: str) -> object:
        ports = {to: (edge.get("source_port"), edge.get("target_port")) for to, edge in of.adj[name].items()}
        return read_by_a_run(of.nodes[name]), ports

    return len(graph) == len(built) and all(
        name in graph and read(graph, name) == read(built, name) for name in built
    )


def require_automata_length(length: int) -> None:
    limits.require_length(
        length,
        limits.AUTOMATA_LENGTH,
        "the automata",
        "`info` counts the devices of a longer code and `sweep` measures its error rate",
    )
