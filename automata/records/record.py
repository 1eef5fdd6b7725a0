"""A recorded run, from which the state at any step can be read in any order."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from automata.engine.activation import Activation, rule_of
from automata.engine.replay import Run, own_devices, replay
from automata.model.alphabets.base import alphabet_of
from automata.model.sizes import require_record_length, require_room
from circuits import Circuit
from circuits.support.errors import InputError, quote
from circuits.support.running.collector import collector_paused
from circuits.support.text import values


class WireHistory(NamedTuple):
    """All that ever happens on one wire. It holds `symbol` from step `sent` until step `consumed`."""

    source: str
    source_port: str
    target: str
    target_port: str
    symbol: str | None
    sent: int | None
    consumed: int | None

    def carried(self, step: int) -> str | None:
        """The symbol, if it has been sent by this step."""
        return self.symbol if self.sent is not None and self.sent <= step else None

    def holds(self, step: int) -> str | None:
        """The symbol, if it has been sent by this step and not yet taken."""
        return self.carried(step) if self.consumed is None or step < self.consumed else None


class AutomatonState(NamedTuple):
    activations: int  #: so far
    kept: dict[str, str]  #: the symbols that it holds, by the paper's letters
    next_rule: str | None  #: None once it is idle for good


class State(NamedTuple):
    """The whole circuit after some number of activations."""

    step: int
    tick: int
    automata: dict[str, AutomatonState]
    wires: dict[tuple[str, str], str | None]  #: for each edge of the graph, the symbol that rests on it


class Record:
    """Runs a block to its end or its `BlockError`, and keeps every activation.

    In place of the block it takes a simulation or a result, which a run with own devices needs.
    Step 0 is before the first activation, and step `len(record)` after the last.

    >>> from automata import Block
    >>> from circuits import Code
    >>> record = Record(Block(Code("2FU"), "1", [0]))
    >>> len(record), record.result.decoded
    (10, '1')
    >>> record.state(6).automata["decoder:W:0"].kept
    {'y': '?', 'z': '1'}
    >>> record.state(5).wires["channel:0", "decoder:W:0"]
    '?'
    """

    def __init__(self, block: Run, circuit: Circuit | None = None) -> None:
        simulation = replay(block, circuit)
        self.block = simulation.block
        require_record_length(self.block.code.length)
        require_room(self.block.code, self.block.scheme.breadth, self.block.medium.erases, "activations")
        self.circuit = simulation.circuit
        self.activations: list[Activation] = []  #: step s is at index s − 1
        self.result = simulation.finish(self.activations.append)
        self._by_automaton: defaultdict[str, list[Activation]] = defaultdict(list)
        with collector_paused():
            for activation in self.activations:
                self._by_automaton[activation.automaton].append(activation)

    def __len__(self) -> int:
        return len(self.activations)

    def state(self, step: int) -> State:
        """Every automaton and wire after `step` activations."""
        step = values.whole(step, "step", most=len(self))
        graph = self.circuit.graph
        return State(
            step,
            self.activations[step - 1].tick if step else 0,
            {name: self.automaton(name, step) for name in graph},
            {edge: self.wire(*edge).holds(step) for edge in graph.edges},
        )

    def automaton(self, name: str, step: int) -> AutomatonState:
        """One automaton after `step` activations."""
        history = self.history(name)
        done = [activation for activation in history if activation.step <= step]
        kept = {}
        if done and (rule := rule_of(done[-1])).keeps:
            kept = {rule.takes[port]: symbol for port, symbol in done[-1].consumed.items()}
        node = self.circuit.graph.nodes[name]
        device = alphabet_of(self.block).automata[node["kind"], node.get("role")]
        rules: Sequence[str] = device.rules
        if function := own_devices(self.result).get(name):
            has_ended = bool(history) and not history[-1].sent
            has_ended |= sum(len(each.sent) for each in history) == len(device.outputs)
            rules = [function] * (len(history) + (not has_ended))
        return AutomatonState(len(done), kept, str(rules[len(done)]) if len(done) < len(rules) else None)

    def history(self, name: str) -> list[Activation]:
        """The activations of one automaton."""
        if name not in self.circuit.graph:
            raise InputError(f"this circuit has no automaton {quote(name)}; names look like decoder:W+-:0")
        return list(self._by_automaton.get(name, ()))

    def wire(self, source: str, target: str) -> WireHistory:
        """The wire of one edge of the graph."""
        edge = self.circuit.graph.get_edge_data(source, target)
        if edge is None:
            raise InputError(f"this circuit has no wire from {quote(source)} to {quote(target)}")
        out, into = edge["source_port"], edge["target_port"]
        sending = taken = None
        for step in self._by_automaton.get(source, ()):
            if out in rule_of(step).sends:
                sending = step
                break
        for step in self._by_automaton.get(target, ()):
            if into in rule_of(step).takes:
                taken = step.step
                break
        if sending is None or (symbol := sending.sent.get(out)) is None:
            return WireHistory(source, out, target, into, None, None, None)
        return WireHistory(source, out, target, into, symbol, sending.step, taken)

    def ports(self, name: str) -> dict[str, WireHistory]:
        """The wires of one automaton, by its own port: those that come in, then those that go out."""
        self.history(name)
        graph = self.circuit.graph
        incoming = [self.wire(source, name) for source in graph.predecessors(name)]
        outgoing = [self.wire(name, target) for target in graph.successors(name)]
        return {wire.target_port: wire for wire in incoming} | {wire.source_port: wire for wire in outgoing}
