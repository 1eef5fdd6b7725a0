"""From a graph to live SimPy processes: a process for each node, and a wire for each edge."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import networkx as nx
import simpy

from automata.model import devices
from automata.model.block import Block
from automata.model.errors import WiringError
from automata.model.ports import Clock, Ports, Wire
from automata.model.rules import RULES, Rule, rules_of
from automata.model.symbols import BITS
from circuits.support import values
from circuits.support.errors import InputError, quote
from circuits.support.names import KINDS
from circuits.support.words import count

_RULES_OF = {(kind, role): rules_of(kind, role) for kind in KINDS for role in (None, "frozen", "utilized")}
_PORTS_OF = {
    kind: {port for rule in RULES.values() if rule.kind == kind for port in rule.consumes + rule.sends}
    for kind in KINDS
}
_PORTS_OF["channel"].add("estimate")


class Assembly:
    """The automata of one run, wired and waiting. Lists are in the order of the graph's nodes."""

    def __init__(self, graph: nx.DiGraph[str], block: Block, delays: Mapping[str, int]) -> None:
        self.clock = Clock()
        self.names = list(graph)
        self.nodes: list[dict[str, Any]] = [node for _, node in graph.nodes(data=True)]
        self.loose: list[tuple[str, str]] = []  # ports that no edge reaches
        try:
            self.ports = [Ports(number, node["row"]) for number, node in enumerate(self.nodes)]
            self.by_name = dict(zip(self.names, self.ports, strict=True))
            self._plug_wires(graph)
            self._start_processes(block)
        except (KeyError, AttributeError) as error:
            raise WiringError(f"the graph has a node or an edge that is not a circuit's: {error}") from error
        for name, delay in delays.items():
            if name not in self.by_name:
                raise InputError(f"delays names {quote(name)}, which is no automaton of this circuit")
            self.by_name[name].delay = values.whole(delay, f"the delay of {name}", least=1)

    def rules(self, number: int) -> tuple[Rule, ...]:
        node = self.nodes[number]
        return _RULES_OF[node["kind"], node.get("role")]

    def check_finished(self) -> None:
        """With no event left, every automaton should have ended and every symbol have found a wire."""
        stuck = [k for k, process in enumerate(self.processes) if process.is_alive]
        if not stuck and not self.loose:
            return
        problems = [f"{name} has no wire at port {port}" for name, port in self.loose[:4]]
        if stuck:
            loose = {name for name, _ in self.loose}
            stuck.sort(key=lambda k: self.names[k] not in loose)
            listed = ", ".join(self.names[k] for k in stuck[:12]) + (", …" if len(stuck) > 12 else "")
            problems.insert(0, f"{count(len(stuck), 'automaton', 'automata')} left waiting: {listed}")
        raise WiringError("; ".join(problems), tuple(self.names[k] for k in stuck))

    def _plug_wires(self, graph: nx.DiGraph[str]) -> None:
        clock, by_name = self.clock, self.by_name
        for source, (_, edges) in zip(self.ports, graph.adjacency(), strict=True):
            for name, edge in edges.items():
                target, port = by_name[name], edge["source_port"]
                wire = Wire(clock, source, port, target.priority)
                setattr(source, port, wire)
                setattr(target, edge["target_port"], wire)
        for name, node, ports in zip(self.names, self.nodes, self.ports, strict=True):
            for port in _PORTS_OF[node["kind"]]:
                if not hasattr(ports, port):
                    self.loose.append((name, port))
                    setattr(ports, port, Wire(clock, ports, port, ports.priority))
        self.loose.sort()

    def _start_processes(self, block: Block) -> None:
        clock, bits, erased = self.clock, block.sent_bits, set(block.erased)
        self.processes: list[simpy.Process] = [None] * len(self.nodes)  # type: ignore[list-item]
        senders = []
        for number, (node, ports) in enumerate(zip(self.nodes, self.ports, strict=True)):
            match node["kind"]:
                case "encoder":
                    automaton = devices.encoder(ports)
                case "decoder":
                    automaton = devices.decoder(ports)
                case "channel":
                    automaton = devices.channel(ports, node["index"] in erased)
                case "receiver" if node["role"] == "frozen":
                    automaton = devices.frozen_receiver(ports)
                case "receiver":
                    leaf, copy, bit = node["vertex"], node["index"], node["bit"]
                    automaton = devices.utilized_receiver(ports, leaf, copy, bit, block.keep_going)
                case _:
                    senders.append((node["row"], number))
                    continue
            self.processes[number] = simpy.Process(clock, automaton)
            clock.step()  # to its first wait, which keeps SimPy's queue short
        for _, number in sorted(senders):  # they move first, in the order of their creation
            node, ports = self.nodes[number], self.ports[number]
            if node["role"] == "frozen":
                automaton = devices.frozen_sender(ports)
            else:
                automaton = devices.utilized_sender(ports, BITS[bits[node["bit"]]])
            self.processes[number] = simpy.Process(clock, automaton)
