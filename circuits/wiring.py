"""From a code's tree to a graph with a node for each automaton and an edge for each wire.

A long code has millions of each. networkx's `add_node` and `add_edge` would take twice the time, so this
module alone fills a graph's three dicts itself, and a test holds the outcome against theirs.
"""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple, cast

from circuits.code import Code, Vertex
from circuits.support.orders import Order, channel_numbers
from circuits.support.text.names import DEVICES, name_prefix
from circuits.trees.notation import path_number

#: A node's name, and its edges by the other end's name: those that leave it, and those that reach it.
_Node = tuple[str, dict[str, Any], dict[str, Any]]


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


def wire(graph: Any, code: Code, order: Order) -> None:
    """Fill an empty `networkx.DiGraph`."""
    numbers = list(range(code.length))  # so that millions of nodes share these
    channels = _add_nodes(graph, "channel", Vertex("", "split", code.length, 0), numbers)
    if order != "paper":
        rows = channel_numbers(code.length, order)
        for (name, *_), row in zip(channels, rows, strict=True):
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
        for pin, far in enumerate(pins):
            toward_channel, from_channel = near_left[pin :: len(pins)], near_right[pin :: len(pins)]
            _add_edges(left, toward_channel, far.sends, near.sends)
            _add_edges(from_channel, right, near.receives, far.receives)
            _add_edges(right, from_channel, far.feedback, near.feedback, feedback=True)


def _add_nodes(graph: Any, kind: str, vertex: Vertex, numbers: list[int]) -> list[_Node]:
    prefix, top = name_prefix(kind, vertex.path), path_number(vertex.path) * vertex.copies
    rows = numbers[top : top + vertex.copies : 2 if kind in DEVICES else 1]
    shared, has_bit = _node_attributes(kind, vertex.role), vertex.role == "utilized"
    attributes, leaving, reaching, nodes, path = graph._node, graph._succ, graph._pred, [], vertex.path
    for index, row in zip(numbers, rows, strict=False):
        name = f"{prefix}{index}"
        attributes[name] = own = shared.copy()
        own["index"], own["row"], own["vertex"] = index, row, path
        if has_bit:
            own["bit"] = numbers[vertex.first_bit + index]
        node: _Node = name, {}, {}
        _, leaving[name], reaching[name] = node
        nodes.append(node)
    return nodes


def _add_edges(
    sources: list[_Node], targets: list[_Node], source_port: str, target_port: str, feedback: bool = False
) -> None:
    shared = _edge_attributes(source_port, target_port, feedback)
    for (source, leaving, _), (target, _, reaching) in zip(sources, targets, strict=True):
        leaving[target] = reaching[source] = shared.copy()


@cache
def _node_attributes(kind: str, role: str) -> dict[str, Any]:
    of_leaf = {} if role == "split" else {"role": role}
    of_bit = {"bit": 0} if role == "utilized" else {}
    return _small_dict(index=0, row=0, kind=kind, vertex="", activations=0, **of_leaf, **of_bit)


@cache
def _edge_attributes(source_port: str, target_port: str, feedback: bool) -> dict[str, Any]:
    return _small_dict(source_port=source_port, target_port=target_port, feedback=feedback)


def _small_dict(**items: Any) -> dict[str, Any]:
    """An ordinary dict, whose copies take half the memory.

    CPython stores the keys once for the attributes of all instances of a class, and for copies of those.
    It leaves room for more keys until it has seen some thirty instances.
    """
    holder = type("Holder", (), {})
    for instance in (holder() for _ in range(40)):
        for key, value in items.items():
            setattr(instance, key, value)
    return cast("dict[str, Any]", vars(instance))
