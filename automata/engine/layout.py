"""Reading a run's wiring from the graph, a crew at a time as the run reaches it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from array import array
from collections.abc import Container, Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from automata.engine.crews import Crew, Route
from automata.model.alphabets.base import Alphabet
from automata.model.alphabets.words import Words
from automata.model.errors import WiringError
from automata.model.ports import INPUTS, OUTPUTS
from circuits import Circuit
from circuits.support.text.names import Place
from circuits.wiring import Group, Wiring, wiring_of

if TYPE_CHECKING:
    import networkx as nx


def layout_of(circuit: Circuit, rewired: bool, alphabet: Alphabet) -> Layout:
    """Take a snapshot of the circuit's wiring, so that later changes to the graph do not affect the run."""
    if not rewired and (wiring := wiring_of(circuit.graph)).table.code == circuit.code:
        return _ByGroups(circuit.graph, wiring, alphabet)
    try:
        return _ByNodes(circuit.graph, alphabet)
    except (KeyError, AttributeError, IndexError) as error:
        raise WiringError(f"the graph has a node or an edge that is not a circuit's: {error}") from error


class Layout(ABC):
    """The automata of a graph, numbered in its order, and the crews that are at work."""

    def __init__(self, size: int, alphabet: Alphabet) -> None:
        self.size, self._declared = size, alphabet.automata
        self.words = Words(alphabet.block.code)
        self.crews: dict[int, Crew] = {}  # by key
        self.loose: list[tuple[str, str]] = []  # ports that no edge reaches

    def zeros(self) -> array[int]:
        """A new array with a zero for each automaton, in which to count activations."""
        return array("H", [0]) * self.size

    def number(self, name: str) -> int:
        crew, place = self.locate(name)
        return crew.first + place

    def retire(self, crew: Crew) -> None:
        """Let go of a crew whose automata have all ended. Decoders' routes would hold it in a cycle."""
        self.crews.pop(crew.key, None)
        crew.routes = None
        crew.live.clear()  # an empty dict keeps its room

    def _route(self, crew: Crew, port: str, target: Crew, pins: Any, ports: tuple[str, ...]) -> Route:
        taps: tuple[Any, ...] = ()
        if crew.word and (word := self.words.at[crew.word[0]].get(port)):
            taps = ((word, crew.word[1], False),)
        if target.word and (word := self.words.at[target.word[0]].get(ports[0])):
            taps += ((word, target.word[1], True),)
        rule, ends_rule = crew.device.sending[port]
        return Route(target, pins, ports, len(ports) - 1, rule, ends_rule, taps)

    @abstractmethod
    def __contains__(self, name: object) -> bool: ...

    @abstractmethod
    def names(self) -> Iterator[str]:
        """The names of all the automata, in order of their numbers."""

    @abstractmethod
    def locate(self, name: str) -> tuple[Crew, int]:
        """The crew of the automaton with this name, and its place in that crew."""

    @abstractmethod
    def attributes(self, name: str) -> Mapping[str, Any]:
        """The attributes of a node, including any that a user added. It is the graph's dict, not a copy."""

    @abstractmethod
    def of_kinds(self, kinds: Container[str]) -> Iterator[tuple[Crew, int]]:
        """The automata of these kinds, in the graph's order."""

    @abstractmethod
    def senders(self) -> Iterator[tuple[Crew, int]]:
        """The crew and place of each sender, from the top of the circuit down."""

    @abstractmethod
    def connect(self, crew: Crew) -> None:
        """Give a crew its `routes`."""

    @abstractmethod
    def write(self, counts: array[int]) -> None:
        """Put each automaton's activations on its node."""


class _ByGroups(Layout):
    """The layout of a graph that no user has changed. Each group in its wiring table is one crew."""

    def __init__(self, graph: nx.DiGraph[str], wiring: Wiring, alphabet: Alphabet) -> None:
        super().__init__(wiring.table.size, alphabet)
        self._graph, self._wiring, self._table = graph, wiring, wiring.table

    def __contains__(self, name: object) -> bool:
        return self._table.find(name) is not None

    def names(self) -> Iterator[str]:
        return (name for group in self._table.groups() for name in group.names())

    def locate(self, name: str) -> tuple[Crew, int]:
        found = self._table.find(name)
        assert found is not None
        return self._crew(found[0].position), found[1]

    def attributes(self, name: str) -> Mapping[str, Any]:
        return self._graph.nodes[name] if name in self._graph else {}

    def of_kinds(self, kinds: Container[str]) -> Iterator[tuple[Crew, int]]:
        for group in self._table.groups():
            if group.kind in kinds:
                crew = self._crew(group.position)
                for place in range(group.size):
                    yield crew, place

    def senders(self) -> Iterator[tuple[Crew, int]]:
        return self.of_kinds(("sender",))

    def connect(self, crew: Crew) -> None:
        group, routes = self._table.group(crew.key), {}
        for port, _, position, _, ports, stride, offset, before, after in self._table.outputs(group):
            pins = after[offset::stride] if after else before or range(offset, group.size * stride, stride)
            target = self.crews.get(position) or self._crew(position)
            routes[port] = self._route(crew, port, target, pins, ports)
        crew.routes = routes

    def write(self, counts: array[int]) -> None:
        self._wiring.activations = counts

    def _crew(self, position: int) -> Crew:
        if position not in self.crews:
            group = self._table.group(position)
            _, start, size, kind, _, role, prefix, rows, bit = group
            word = (kind, bit or 0) if kind == "channel" or (kind == "receiver" and bit is not None) else None
            node, device = partial(_node, group), self._declared[kind, role]
            self.crews[position] = Crew(position, start, kind, device, rows, prefix, node, word, size, {})
        return self.crews[position]


def _node(group: Group, place: int) -> dict[str, Any]:
    """The node attributes that the built-in automata read, for one place of a group."""
    bit = group.first_bit
    return {"vertex": group.vertex, "index": place, "bit": None if bit is None else bit + place}


class _ByNodes(Layout):
    """The layout of a changed graph, which is read through networkx at once. Each node is a crew of one."""

    def __init__(self, graph: nx.DiGraph[str], alphabet: Alphabet) -> None:
        super().__init__(len(graph), alphabet)
        self._nodes: dict[str, dict[str, Any]] = dict(graph.nodes.items())
        code = alphabet.block.code
        words = {Place("channel", "", k).name: ("channel", k) for k in range(code.length)}
        for each in self.words.receipts():
            words[Place("receiver", each.leaf, each.copy).name] = "receiver", each.bit
        self._named: dict[str, Crew] = {}
        for number, (name, node) in enumerate(self._nodes.items()):
            kind, word, now = node["kind"], words.get(name), dict(node)
            device, rows = self._declared[kind, node.get("role")], (node["row"],)
            crew = Crew(number, number, kind, device, rows, name, _always(now), word, 1, {}, is_single=True)
            self.crews[number] = self._named[name] = crew
            if word and word[0] == "receiver" and "bit" in now:
                self.words.nodes[word[1]] = now
        self._leads = self._plug(graph)

    def _plug(self, graph: nx.DiGraph[str]) -> dict[tuple[str, str], tuple[str, str]]:
        """Map each output port to the input port that it feeds. Of two edges at a port, the later wins."""
        plugged = {}
        for source, edges in graph.adjacency():
            for target, edge in edges.items():
                ends = (source, edge["source_port"]), (target, edge["target_port"])
                for end in ends:
                    if end[1] not in (*INPUTS, *OUTPUTS):
                        raise KeyError(end[1])
                    plugged[end] = ends
        ports = ((name, port) for name, crew in self._named.items() for port in crew.device.ports)
        self.loose = sorted(end for end in ports if end not in plugged)
        whole = (ends for ends in plugged.values() if plugged[ends[0]] is plugged[ends[1]] is ends)
        return {near: far for near, far in whole if far[1] in self._named[far[0]].device.arrivals}

    def __contains__(self, name: object) -> bool:
        return name in self._named

    def names(self) -> Iterator[str]:
        return iter(self._named)

    def locate(self, name: str) -> tuple[Crew, int]:
        return self._named[name], 0

    def attributes(self, name: str) -> Mapping[str, Any]:
        return self._nodes.get(name, {})

    def of_kinds(self, kinds: Container[str]) -> Iterator[tuple[Crew, int]]:
        return ((crew, 0) for crew in self._named.values() if crew.kind in kinds)

    def senders(self) -> Iterator[tuple[Crew, int]]:
        return iter(sorted(self.of_kinds(("sender",)), key=lambda each: each[0].rows[0]))

    def connect(self, crew: Crew) -> None:
        name, crew.routes = crew.name(0), {}
        for port in crew.device.outputs:
            target, arrives = self._leads.get((name, port), (name, ""))
            crew.routes[port] = self._route(crew, port, self._named[target], (0,), (arrives,))

    def write(self, counts: array[int]) -> None:
        for node, count in zip(self._nodes.values(), counts, strict=True):
            node["activations"] = count


def _always(value: Any) -> Any:
    return lambda _place: value
