"""The object behind a circuit's graph: its code's table, and whatever a user has changed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from circuits.wiring.mappings import ByNode, Entry, Store, Watched
from circuits.wiring.table import EMPTY, Group, Link, Table

if TYPE_CHECKING:
    import networkx as nx

_READ_BY_A_RUN = ("kind", "vertex", "index", "row", "role", "bit")


class Overlay(NamedTuple):
    """The numbers of the nodes about which the groups and links are wrong or silent."""

    changed: frozenset[int]  #: added, or with other attributes or edges; read these from the graph
    removed: frozenset[int]  #: not in the graph


class Wiring:
    """A graph's nodes by number. Groups and links describe every node that `overlay()` does not list.

    Nodes that a user added have the numbers from `table.size` on, and no group. A node keeps its number
    whatever is done to the graph, so `len` also counts the nodes that were removed.

    >>> from circuits import Circuit, Code
    >>> graph = Circuit(Code("2FU")).graph
    >>> graph.remove_edge("channel:0", "decoder:W:0")
    >>> wiring = wiring_of(graph)
    >>> sorted(map(wiring.name, wiring.overlay().changed))
    ['channel:0', 'decoder:W:0']
    """

    def __init__(self, table: Table, nodes: ByNode, leaving: ByNode, reaching: ByNode) -> None:
        self.table, self.nodes, self.leaving, self.reaching = table, nodes, leaving, reaching
        self.edges = Store()  #: the attributes of the table's edges, by source and target
        nodes.table = leaving.table = reaching.table = table
        nodes.make, leaving.make, reaching.make = self._attributes, self._successors, self._predecessors
        nodes.make_all = self._all_attributes
        leaving.make_all = reaching.make_all = self._all_neighbours
        self._counts = np.zeros(table.size, np.uint32)
        self._added_names: list[Any] = []
        self._added_numbers: dict[Any, int] = {}

    def __len__(self) -> int:
        self._number_added()
        return self.table.size + len(self._added_names)

    @property
    def groups(self) -> Iterator[Group]:
        """The table's groups in the graph's order, each made on demand."""
        return self.table.groups()

    def group(self, position: int) -> Group:
        """The group at this position, such as the one that a link leads to."""
        return self.table.group(position)

    def group_of(self, number: int) -> Group:
        """The group of a node of the table."""
        return self.table.group_of(number)

    def outputs(self, group: Group) -> tuple[Link, ...]:
        """A link for each output port of the group, in the order of the graph's edges."""
        return self.table.outputs(group)

    def inputs(self, group: Group) -> tuple[Link, ...]:
        """A link for each input port of the group, which leads back to the sources."""
        return self.table.inputs(group)

    def name(self, number: int) -> str:
        """The node's name in the graph."""
        size = self.table.size
        return self.table.name(number) if number < size else self._added_names[number - size]

    def number(self, name: str) -> int:
        """The number of the node with this name. It is a `KeyError` if there never was one."""
        if found := self.table.find(name):
            return found[0].start + found[1]
        if name not in self._added_numbers:
            self._number_added()
        return self._added_numbers[name]

    @property
    def activations(self) -> NDArray[np.uint32]:
        """The `activations` of each node, by number. It is read-only: assign a whole array to change it."""
        if len(self._counts) < len(self):
            self._counts = np.pad(self._counts, (0, len(self) - len(self._counts)))
        for name, node in self.nodes.kept.items():
            count: Any = node.get("activations")
            is_count = isinstance(count, int | np.integer) and 0 <= count < 1 << 32
            self._counts[self.number(name)] = count if is_count else 0
        view = self._counts.view()
        view.flags.writeable = False
        return view

    @activations.setter
    def activations(self, counts: ArrayLike) -> None:
        self._counts = np.array(counts, np.uint32)
        for name, node in self.nodes.alive().items():
            if (number := self.number(name)) < len(self._counts):
                dict.__setitem__(node, "activations", self._counts.item(number))  # no reason to keep it

    def overlay(self) -> Overlay:
        """How the graph differs from the table now, in anything that a run reads.

        Both ends of a changed edge are listed. The work is in proportion to what was ever written to.
        """
        nodes, size = self.nodes, len(self)
        touched = {*nodes.kept, *self.leaving.kept, *self.reaching.kept}
        touched.update(name for edge in self.edges.kept for name in edge)
        changed = frozenset(self.number(name) for name in touched if name in nodes and self._differs(name))
        gone = set(map(self.number, nodes.removed)) if nodes.table is self.table else set(range(size))
        gone.update(range(self.table.size, size))
        return Overlay(changed, frozenset(gone.difference(map(self.number, nodes.added))))

    @property
    def is_rewired(self) -> bool:
        """Whether the graph differs from the table in anything that a run reads."""
        return len(self.nodes) != self.table.size or bool(self.overlay().changed)

    def copy_from(self, other: Wiring) -> None:
        """Take over the counts and the changes of another wiring of the same table."""
        self._counts = other._counts[: self.table.size].copy()
        self.edges.kept = {edge: dict(attributes) for edge, attributes in other.edges.kept.items()}
        for own, its in (
            (self.nodes, other.nodes),
            (self.leaving, other.leaving),
            (self.reaching, other.reaching),
        ):
            own.table, own.removed, own.added = its.table, set(its.removed), dict(its.added)
        self.nodes.kept = {name: dict(node) for name, node in other.nodes.kept.items()}
        edges = self.edges.kept
        for source, targets in other.leaving.kept.items():
            copies = self.leaving.kept[source] = {target: dict(edge) for target, edge in targets.items()}
            edges.update(((source, target), edge) for target, edge in copies.items())
        # networkx copies the edges source by source, which puts the predecessors in the order of the nodes.
        later = {name: self.table.size + rank for rank, name in enumerate(self.nodes.added)}
        for target, sources in other.reaching.kept.items():
            ordered = sorted(sources, key=lambda name: later[name] if name in later else self.number(name))
            self.reaching.kept[target] = {source: edges[source, target] for source in ordered}

    def _number_added(self) -> None:
        for name in self.nodes.added:
            if name not in self._added_numbers and not self.table.find(name):
                self._added_numbers[name] = self.table.size + len(self._added_names)
                self._added_names.append(name)

    def _differs(self, name: str) -> bool:
        found = self.table.find(name)
        if found is None:
            return True
        group, place = found
        for links, edges, near, far in (
            (self.outputs(group), self.leaving[name], "source_port", "target_port"),
            (self.inputs(group), self.reaching[name], "target_port", "source_port"),
        ):
            ends = [(link.port, *link.follow(place)) for link in links]
            built = {self.name(number): (port, other) for port, number, other in ends}
            if built != {end: (edge.get(near), edge.get(far)) for end, edge in edges.items()}:
                return True
        return read_by_a_run(self.nodes[name]) != read_by_a_run(self._attributes(name, group, place))

    def _attributes(self, name: str, group: Group, place: int) -> Watched:
        _, start, _, kind, vertex, role, _, rows, bit = group
        count = self._counts.item(start + place)
        node: Entry = {
            "index": place,
            "row": rows[place],
            "kind": kind,
            "vertex": vertex,
            "activations": count,
        }
        if role:
            node["role"] = role
            if bit is not None:
                node["bit"] = bit + place
        return Watched(node)

    def _successors(self, name: str, group: Group, place: int) -> Watched:
        return self._neighbours(name, self.table.outputs(group), place, True)

    def _predecessors(self, name: str, group: Group, place: int) -> Watched:
        return self._neighbours(name, self.table.inputs(group), place, False)

    def _neighbours(self, name: str, links: tuple[Link, ...], place: int, leaving: bool) -> Watched:
        found, edges = {}, self.edges
        for link in links:
            number, port = link.follow(place)
            other = f"{self.table.group(link.group).prefix}{number - link.start}"
            key = (name, other) if leaving else (other, name)
            edge = edges.known(key)
            if edge is None:
                source, target = (link.port, port) if leaving else (port, link.port)
                edge = edges.watch(key, Watched(_edge(source, target, link.feedback)))
            found[other] = edge
        return Watched(found)

    def _all_attributes(self) -> None:
        make = self._attributes
        self.nodes.adopt(
            {
                name: make(name, group, place)
                for group in self.groups
                for place, name in enumerate(group.names())
            }
        )

    def _all_neighbours(self) -> None:
        """Going source by source lists each node's predecessors in the order of its input links."""
        groups, edges = list(self.groups), self.edges
        names = [name for group in groups for name in group.names()]
        leaving, reaching = [Watched() for _ in names], [Watched() for _ in names]
        put, kept = dict.__setitem__, edges.kept
        for group in groups:
            for link in self.outputs(group):
                shared = [_edge(link.port, port, link.feedback) for port in link.ports]
                for source, (target, pin) in enumerate(link.follow_all(group.size), group.start):
                    edge = Watched(shared[pin])
                    edge.store = edges
                    edge.key = key = names[source], names[target]
                    found = kept.get(key, edge) if kept else edge
                    put(leaving[source], key[1], found)
                    put(reaching[target], key[0], found)
        self.leaving.adopt(dict(zip(names, leaving, strict=True)))
        self.reaching.adopt(dict(zip(names, reaching, strict=True)))


def _edge(source_port: str, target_port: str, feedback: bool) -> Entry:
    return {"source_port": source_port, "target_port": target_port, "feedback": feedback}


def read_by_a_run(node: Mapping[str, Any]) -> list[Any]:
    """The attributes of a node that decide what its automaton does."""
    return [node.get(key) for key in _READ_BY_A_RUN]


def own_wiring(graph: nx.DiGraph[str]) -> Wiring | None:
    """The object behind the mappings of a circuit's graph. Views and graphs built by hand have none."""
    wiring = getattr(graph, "wiring", None)
    return wiring if isinstance(wiring, Wiring) else None


def wiring_of(graph: nx.DiGraph[str]) -> Wiring:
    """The object behind the graph's mappings.

    For any other graph it is one with an empty table, whose overlay lists every node. It shares the
    graph's attribute dicts, so assigning its `activations` writes them on the graph's nodes.
    """
    wiring = own_wiring(graph)
    if wiring is None:
        wiring = Wiring(EMPTY, ByNode(), ByNode(), ByNode())
        for name, node in graph.nodes(data=True):
            wiring.nodes[name] = node
            wiring.leaving[name], wiring.reaching[name] = dict(graph.succ[name]), dict(graph.pred[name])
    return wiring
