"""The wiring: from a code's tree to a graph with a node for each automaton and an edge for each wire."""

from __future__ import annotations

import copy
from collections.abc import Iterator
from functools import cache, cached_property
from typing import Any, NamedTuple

import networkx as nx

from circuits.code import Code, Vertex
from circuits.support import limits, values
from circuits.support.collector import collector_paused
from circuits.support.names import DEVICES, name_prefix
from circuits.support.orders import Order, channel_numbers, read_order
from circuits.support.work import working
from circuits.trees.notation import path_number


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
        values.instance(code, Code, "a Circuit", "Code('2FU')")
        require_automata_length(code.length)
        self.code, self.order = code, read_order(order)
        graph: nx.DiGraph[str] = nx.DiGraph(code=str(code))
        if self.order != "paper":
            graph.graph["order"] = self.order
        nodes = code.devices + 3 * code.length
        with collector_paused(), working("building the circuit", lambda: len(graph) / nodes):
            _wire(graph, code, self.order)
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
    """A sum of hashes, so that the order of the nodes and edges does not count."""
    nodes = (
        (name, node["kind"], node["vertex"], node["index"], node["row"], node.get("role"), node.get("bit"))
        for name, node in graph.nodes.items()
    )
    edges = (
        (source, target, edge["source_port"], edge["target_port"])
        for source, targets in graph.adjacency()
        for target, edge in targets.items()
    )
    return sum(map(hash, nodes)) + sum(map(hash, edges))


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


def _wire(graph: Any, code: Code, order: Order) -> None:
    numbers = list(range(code.length))  # so that millions of nodes share these
    graph.edge_attr_dict_factory = _small_dicts("source_port", "target_port", "feedback")
    channels = _add_nodes(graph, "channel", Vertex("", "split", code.length, 0), numbers)
    if order != "paper":
        rows = channel_numbers(code.length, order)
        for name, row in zip(channels, rows, strict=True):
            graph.nodes[name]["row"] = numbers[row]
        channels = [channels[number] for number in rows]
    parents = {"": (channels, channels)}
    for vertex in code.vertices():
        near = _NEAR[vertex.path[-1]] if vertex.path else _CHANNEL
        near_left, near_right = parents.pop(vertex.path)
        splits = vertex.role == "split"
        left = _add_nodes(graph, "encoder" if splits else "sender", vertex, numbers)
        right = _add_nodes(graph, "decoder" if splits else "receiver", vertex, numbers)
        if splits:
            parents[vertex.path + "-"] = parents[vertex.path + "+"] = left, right
        # Device k takes copies 2k and 2k + 1 of its vertex, and makes copy k of each child.
        pins = _FAR if splits else (_LEAF,)
        graph.add_edges_from(_edges(left, right, near_left, near_right, _attributes(near, pins)))
    del graph.edge_attr_dict_factory, graph.node_attr_dict_factory


@cache
def _small_dicts(*keys: str) -> Any:
    """A maker of ordinary dicts with these keys, which take half the memory.

    CPython stores the keys once for the attributes of all instances of a class, and for copies of those.
    It leaves room for more keys until it has seen some thirty instances.
    """
    holder = type("Holder", (), {})
    for instance in (holder() for _ in range(40)):
        for key in keys:
            setattr(instance, key, None)
    return vars(instance).copy


@cache
def _attributes(near: _Side, pins: tuple[_Side, ...]) -> list[tuple[dict[str, Any], ...]]:
    """Those of a copy's three wires, for each pin. The graph gives each edge a copy of its own."""
    return [
        (
            {"source_port": far.sends, "target_port": near.sends, "feedback": False},
            {"source_port": near.receives, "target_port": far.receives, "feedback": False},
            {"source_port": far.feedback, "target_port": near.feedback, "feedback": True},
        )
        for far in pins
    ]


def _edges(
    left: list[str],
    right: list[str],
    near_left: list[str],
    near_right: list[str],
    pins: list[tuple[dict[str, Any], ...]],
) -> Iterator[tuple[str, str, dict[str, Any]]]:
    nears = zip(near_left, near_right, strict=True)
    for far_left, far_right in zip(left, right, strict=True):
        for sending, receiving, feedback in pins:
            toward_channel, from_channel = next(nears)
            yield far_left, toward_channel, sending
            yield from_channel, far_right, receiving
            yield far_right, from_channel, feedback


def _add_nodes(graph: Any, kind: str, vertex: Vertex, numbers: list[int]) -> list[str]:
    prefix, top = name_prefix(kind, vertex.path), path_number(vertex.path) * vertex.copies
    shared: dict[str, Any] = {"kind": kind, "vertex": vertex.path, "activations": 0}
    if vertex.role != "split":
        shared["role"] = vertex.role
    rows = numbers[top : top + vertex.copies : 2 if kind in DEVICES else 1]
    names = [f"{prefix}{index}" for index in range(len(rows))]
    bit = ("bit",) * (vertex.role == "utilized")
    graph.node_attr_dict_factory = _small_dicts("index", "row", *shared, *bit)
    for name, index, row in zip(names, numbers, rows, strict=False):
        if bit:
            shared["bit"] = numbers[vertex.first_bit + index]
        graph.add_node(name, index=index, row=row, **shared)
    return names
