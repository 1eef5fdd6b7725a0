"""A circuit or a tree as GraphML, which `networkx.read_graphml` reads back into the same graph."""

from __future__ import annotations

import networkx as nx

from circuits.channels import AnyChannel
from circuits.circuit import Circuit
from circuits.code import leaf_count
from circuits.drawing.layout import require_drawable_tree
from circuits.drawing.looks import BIT_LOOKS
from circuits.drawing.snapshot import Snapshot
from circuits.drawing.tree_picture import vertex_erasures
from circuits.lengths.fitted import AnyCode, FittedCode, fit_keys, matching_of, mother_of
from circuits.support import limits
from circuits.support.errors import InputError

FORMAT, VERSION = "polar-automata graph", 3

_PLAIN = str.maketrans("-+", "mp")  # GraphML's schema allows no + in an id


def require_graph_length(length: int) -> None:
    limits.require_length(
        length, limits.GRAPHML_LENGTH, "a circuit as GraphML", "use `Circuit(code).graph` in Python"
    )


def require_graph_leaves(leaves: int) -> None:
    require_drawable_tree(leaves, limits.GRAPHML_LEAVES, "a tree as GraphML")


def circuit_graph(circuit: Circuit, run: Snapshot | None = None) -> nx.DiGraph[str]:
    """The circuit's own graph. With a run, it has the counts so far, and the `symbol` of each used wire."""
    require_graph_length(circuit.code.length)
    if run is None and circuit.fitted is None:
        return circuit.graph
    graph = circuit.graph.copy()
    if circuit.fitted is not None:
        graph.graph.update(fit_keys(circuit.fitted))
        for channel, copies in enumerate(matching_of(circuit.fitted, circuit.order).copies):
            if (name := f"channel:{channel}") in graph:  # a user may have removed it
                graph.nodes[name].update(times_sent=len(copies), sent_as=",".join(map(str, copies)) or "none")
    if run is None:
        return graph
    for name, node in graph.nodes(data=True):
        node["activations"] = run.activations.get(name, 0)
    for edge, symbol in run.carried.items():
        graph.edges[edge]["symbol"] = symbol
    if run.fixed:
        graph.graph["fixed"] = run.fixed
    for edge in run.clipped:
        graph.edges[edge]["clipped"] = True
    return graph


def tree_graph(whole: AnyCode, erasure: AnyChannel | None = None) -> nx.DiGraph[str]:
    """
    >>> from circuits import Code
    >>> tree_graph(Code("2FU"), 0.5).nodes["W+"]
    {'vertex': '+', 'role': 'utilized', 'copies': 1.0, 'erasure': 0.25}
    """
    code = mother_of(whole)
    require_graph_leaves(leaf_count(code))
    graph: nx.DiGraph[str] = nx.DiGraph(code=str(code), **fit_keys(whole))
    for path, role, copies, _ in code.vertices():
        # The copies are a float, since 2⁶⁴ fits no GraphML integer.
        graph.add_node("W" + path, vertex=path, role=role, copies=float(copies))
        if path:
            graph.add_edge("W" + path[:-1], "W" + path, turn=path[-1])
    if erasure is not None:
        is_fitted = isinstance(whole, FittedCode)
        for path, z in (vertex_erasures(whole, erasure)[0] if is_fitted else code.erasures(erasure)).items():
            graph.nodes["W" + path]["erasure"] = z
    return graph


def graphml(graph: nx.DiGraph[str], plain_ids: bool = False) -> str:
    """The text of the file. It has the lowest version that knows all that is in it."""
    labelled = _with_plain_ids(graph) if plain_ids else graph.copy(as_view=True)
    symbols = {edge["symbol"] for _, _, edge in graph.edges(data=True) if "symbol" in edge}
    is_first = symbols <= BIT_LOOKS.keys() and "order" not in graph.graph  # all that version 1 knows
    version = VERSION if plain_ids or graph.graph.keys() & {"fit", "fixed"} else 1 if is_first else 2
    labelled.graph = {"format": FORMAT, "version": version, **graph.graph}
    lines = nx.generate_graphml(labelled, named_key_ids=False)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + "\n".join(lines) + "\n"


def _with_plain_ids(graph: nx.DiGraph[str]) -> nx.DiGraph[str]:
    """A copy with m and p for − and + in its ids. Each node keeps its usual id as `name`."""
    ids = {name: str(name).translate(_PLAIN) for name in graph}
    renamed: nx.DiGraph[str] = nx.relabel_nodes(graph, ids)
    if len(renamed) < len(graph):
        raise InputError("two nodes of this graph differ only as - and + do from m and p; rename one of them")
    for name, plain in ids.items():
        renamed.nodes[plain]["name"] = name
    return renamed
