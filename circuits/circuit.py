"""The wiring: from a code's tree to a graph with a node for each automaton and an edge for each wire."""

from __future__ import annotations

from typing import Any, NamedTuple

import networkx as nx

from circuits.code import Code, Vertex
from circuits.support import limits, values
from circuits.support.collector import collector_paused
from circuits.support.names import name_prefix
from circuits.support.work import working
from circuits.trees.notation import path_number


class Circuit:
    """The automata of a code and the wires between them, as the `networkx.DiGraph` in `graph`.

    A node has `kind`, `vertex`, `index`, `row` (its topmost wire in the drawing) and `activations` (in
    the last run to end). Senders and receivers also have `role`, and `bit` where that is "utilized".
    An edge has `source_port`, `target_port` and `feedback`.

    >>> graph = Circuit(Code("2FU")).graph
    >>> list(graph.successors("encoder:W:0"))
    ['channel:0', 'channel:1']
    >>> graph.edges["receiver:W+:0", "decoder:W:0"]
    {'source_port': 'reply', 'target_port': 'lower_reply', 'feedback': True}
    """

    def __init__(self, code: Code) -> None:
        values.instance(code, Code, "a Circuit", "Code('2FU')")
        require_automata_length(code.length)
        self.code = code
        self.graph: nx.DiGraph[str] = nx.DiGraph(code=str(code))
        nodes = code.devices + 3 * code.length
        with collector_paused(), working("building the circuit", lambda: len(self.graph) / nodes):
            _wire(self.graph, code)

    def __repr__(self) -> str:
        return f"Circuit({self.code!r})"


def require_automata_length(length: int) -> None:
    limits.require_length(
        length,
        limits.AUTOMATA_LENGTH,
        "the automata",
        "`info` counts the devices of a longer code and `sweep` measures its error rate",
    )


class _Side(NamedTuple):
    """The ports at one end of a copy of a synthetic channel: toward the senders, and toward the receivers."""

    sends: str
    receives: str
    feedback: str


# At its far end a copy meets a leaf's sender and receiver, or the upper or lower pin of two devices...
_LEAF = _Side("output", "input", "reply")
_FAR = (_Side("upper_out", "upper_in", "upper_back"), _Side("lower_out", "lower_in", "lower_back"))
# ...and at its near end a channel, or the ♭ or ♯ pin of the parent vertex's two devices.
_CHANNEL = _Side("input", "output", "estimate")
_NEAR = {
    "-": _Side("upper_in", "upper_out", "upper_reply"),
    "+": _Side("lower_in", "lower_out", "lower_reply"),
}


def _wire(graph: nx.DiGraph[str], code: Code) -> None:
    channels = _add_nodes(graph, "channel", Vertex("", "split", code.length, 0), code.length)
    parents = {"": (channels, channels)}
    for vertex in code.vertices():
        near = _NEAR[vertex.path[-1]] if vertex.path else _CHANNEL
        near_left, near_right = parents.pop(vertex.path)
        if vertex.role == "split":
            left = _add_nodes(graph, "encoder", vertex, vertex.copies // 2)
            right = _add_nodes(graph, "decoder", vertex, vertex.copies // 2)
            parents[vertex.path + "-"] = parents[vertex.path + "+"] = left, right
        else:
            left = _add_nodes(graph, "sender", vertex, vertex.copies)
            right = _add_nodes(graph, "receiver", vertex, vertex.copies)
        for copy in range(vertex.copies):
            # Device k takes copies 2k and 2k + 1 of its vertex, and makes copy k of each child.
            k, far = (copy // 2, _FAR[copy % 2]) if vertex.role == "split" else (copy, _LEAF)
            graph.add_edge(
                left[k], near_left[copy], source_port=far.sends, target_port=near.sends, feedback=False
            )
            graph.add_edge(
                near_right[copy],
                right[k],
                source_port=near.receives,
                target_port=far.receives,
                feedback=False,
            )
            graph.add_edge(
                right[k], near_right[copy], source_port=far.feedback, target_port=near.feedback, feedback=True
            )


def _add_nodes(graph: nx.DiGraph[str], kind: str, vertex: Vertex, count: int) -> list[str]:
    prefix, top, height = name_prefix(kind, vertex.path), path_number(vertex.path) * vertex.copies, 1
    shared: dict[str, Any] = {"kind": kind, "vertex": vertex.path, "activations": 0}
    if vertex.role == "split":
        height = vertex.copies // count
    else:
        shared["role"] = vertex.role
    names = [f"{prefix}{index}" for index in range(count)]
    for index, name in enumerate(names):
        if vertex.role == "utilized":
            shared["bit"] = vertex.first_bit + index
        graph.add_node(name, index=index, row=top + height * index, **shared)
    return names
