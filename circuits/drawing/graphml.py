"""A circuit or a tree as GraphML, which `networkx.read_graphml` reads back into the same graph."""

from __future__ import annotations

import networkx as nx

from circuits import limits
from circuits.circuit import Circuit
from circuits.code import Code
from circuits.drawing.layout import require_leaves
from circuits.drawing.snapshot import Snapshot

FORMAT, VERSION = "polar-automata graph", 1


def circuit_graph(circuit: Circuit, run: Snapshot | None = None) -> nx.DiGraph[str]:
    """The circuit's own graph. With a run, it has the counts so far, and the `symbol` of each used wire."""
    if run is None:
        return circuit.graph
    graph = circuit.graph.copy()
    for name, node in graph.nodes(data=True):
        node["activations"] = run.activations.get(name, 0)
    for edge, symbol in run.carried.items():
        graph.edges[edge]["symbol"] = symbol
    return graph


def tree_graph(code: Code, erasure: float | str | None = None) -> nx.DiGraph[str]:
    """
    >>> tree_graph(Code("2FU"), 0.5).nodes["W+"]
    {'vertex': '+', 'role': 'utilized', 'copies': 1.0, 'erasure': 0.25}
    """
    require_leaves(code, limits.AUTOMATA_LENGTH, "the graph of a tree")
    graph: nx.DiGraph[str] = nx.DiGraph(code=str(code))
    for path, role, copies, _ in code.vertices():
        graph.add_node(
            "W" + path, vertex=path, role=role, copies=float(copies)
        )  # 2⁶⁴ fits no GraphML integer
        if path:
            graph.add_edge("W" + path[:-1], "W" + path, turn=path[-1])
    for path, z in ({} if erasure is None else code.erasures(erasure)).items():
        graph.nodes["W" + path]["erasure"] = z
    return graph


def graphml(graph: nx.DiGraph[str]) -> str:
    labelled = nx.graphviews.generic_graph_view(graph)
    labelled.graph = {"format": FORMAT, "version": VERSION, **graph.graph}
    lines = nx.generate_graphml(labelled, named_key_ids=False)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + "\n".join(lines) + "\n"
