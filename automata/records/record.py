"""A recorded run, from which the state at any step can be read in any order."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

from automata.engine.activation import Activation, rule_of
from automata.engine.replay import Run, own_devices, replay
from automata.model.alphabets.base import alphabet_of
from automata.model.ports import REPEATING
from automata.model.room import require_room
from automata.model.sizes import require_record_length
from circuits import Circuit
from circuits.support.errors import InputError, quote
from circuits.support.running.collector import collector_paused
from circuits.support.text import values


class WireHistory(NamedTuple):
    """All that happens on one wire in one pass. It holds `symbol` from step `sent` until step `consumed`."""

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
    """A finished run that keeps every activation, so that its state can be read at any step.

    Step 0 is before the first activation, and step `len(record)` is after the last. A `BlockError` ends the
    run and is kept in `result`.

    Args:
        block: The block to run, or a simulation or a result. A run with your own devices needs one of the
            last two.
        circuit: The circuit of its code. Giving it saves building one.

    Attributes:
        block: The block.
        circuit: The circuit that it ran on.
        activations: Every activation in order, with step s at index s − 1.
        result: The outcome of the run.
        pass_steps: The first step of each pass.

    Raises:
        LimitError: The run is too large to keep.

    Examples:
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
        require_room(self.block.code, self.block.scheme, self.block.medium.erases, "activations")
        self.circuit = simulation.circuit
        self.activations: list[Activation] = []  #: step s is at index s − 1
        self.result = simulation.finish(self.activations.append)
        self._by_automaton: defaultdict[str, list[Activation]] = defaultdict(list)
        with collector_paused():
            for activation in self.activations:
                self._by_automaton[activation.automaton].append(activation)
        #: The first step of each pass.
        self.pass_steps = tuple(
            bisect_left(self.activations, number, key=attrgetter("pass_number")) + 1
            for number in range(1, self.result.passes + 1)
        )

    def __len__(self) -> int:
        return len(self.activations)

    def pass_at(self, step: int) -> int:
        """Find which pass of the decoder a step belongs to.

        Args:
            step: The number of activations so far.

        Returns:
            The number of the pass, from 1.

        Raises:
            InputError: The run has no such step.

        Examples:
            >>> from automata import Block
            >>> from circuits import Code
            >>> Record(Block(Code("2FU"), "1", [0])).pass_at(6)
            1
        """
        step = values.whole(step, "step", most=len(self))
        return self.activations[step - 1].pass_number if step else 1

    def state(self, step: int) -> State:
        """Read the state of the whole circuit.

        Args:
            step: The number of activations so far.

        Returns:
            The `step`, its `tick`, the `automata` by name, and the symbols on the `wires` by edge.

        Raises:
            InputError: The run has no such step.

        Examples:
            >>> from automata import Block
            >>> from circuits import Code
            >>> Record(Block(Code("2FU"), "1", [0])).state(5).wires["channel:0", "decoder:W:0"]
            '?'
        """
        step = values.whole(step, "step", most=len(self))
        graph, pass_number = self.circuit.graph, self.pass_at(step)
        return State(
            step,
            self.activations[step - 1].tick if step else 0,
            {name: self.automaton(name, step) for name in graph},
            {edge: self.wire(edge[0], edge[1], pass_number).holds(step) for edge in graph.edges},
        )

    def automaton(self, name: str, step: int) -> AutomatonState:
        """Read the state of one automaton.

        Args:
            name: Its name in the graph.
            step: The number of activations so far, in the whole run.

        Returns:
            The number of its own `activations`, the symbols that it has `kept`, and its `next_rule`.

        Raises:
            InputError: The circuit has no such automaton.

        Examples:
            >>> from automata import Block
            >>> from circuits import Code
            >>> Record(Block(Code("2FU"), "1", [0])).automaton("decoder:W:0", 6).kept
            {'y': '?', 'z': '1'}
        """
        history = self.history(name)
        done = [activation for activation in history if activation.step <= step]
        node = self.circuit.graph.nodes[name]
        device = alphabet_of(self.block).automata[node["kind"], node.get("role")]
        rounds = self.result.passes if node["kind"] in REPEATING else 1
        rules: Sequence[str] = device.rules * rounds
        if function := own_devices(self.result).get(name):
            has_ended = bool(history) and not history[-1].sent
            has_ended |= sum(len(each.sent) for each in history) == len(device.outputs) * rounds
            rules = [function] * (len(history) + (not has_ended))
        coming = rules[len(done)] if len(done) < len(rules) else None
        kept = {}
        if done and (rule := rule_of(done[-1])).keeps:
            taken = {port: symbol for each in done for port, symbol in each.consumed.items()}
            letters = {**getattr(coming, "recalls", {}), **rule.takes}
            kept = {letter: taken[port] for port, letter in letters.items() if port in taken}
        return AutomatonState(len(done), kept, coming and str(coming))

    def history(self, name: str) -> list[Activation]:
        """List what one automaton did.

        Args:
            name: Its name in the graph.

        Returns:
            Its activations, in order.

        Raises:
            InputError: The circuit has no such automaton.

        Examples:
            >>> from automata import Block
            >>> from circuits import Code
            >>> [each.step for each in Record(Block(Code("2FU"), "1", [0])).history("decoder:W:0")]
            [6, 8, 10]
        """
        if name not in self.circuit.graph:
            raise InputError(f"this circuit has no automaton {quote(name)}; names look like decoder:W+-:0")
        return list(self._by_automaton.get(name, ()))

    def wire(self, source: str, target: str, pass_number: int = 1) -> WireHistory:
        """Read what happened on one wire.

        Args:
            source: The name of the automaton that sends on it.
            target: The name of the automaton that takes from it.
            pass_number: The pass of the decoder, from 1. A channel's symbol stays for all passes.

        Returns:
            Its `symbol`, with the steps at which that was `sent` and `consumed`, or None where it never was.

        Raises:
            InputError: The circuit has no such wire.

        Examples:
            >>> from automata import Block
            >>> from circuits import Code
            >>> wire = Record(Block(Code("2FU"), "1", [0])).wire("channel:0", "decoder:W:0")
            >>> wire.symbol, wire.sent, wire.consumed
            ('?', 4, 6)
        """
        edge = self.circuit.graph.get_edge_data(source, target)
        if edge is None:
            raise InputError(f"this circuit has no wire from {quote(source)} to {quote(target)}")
        out, into = edge["source_port"], edge["target_port"]
        sending = taken = None
        for step in self._by_automaton.get(source, ()):
            if out in rule_of(step).sends and _counts_in(step, pass_number):
                sending = step
                break
        for step in self._by_automaton.get(target, ()):
            if into in rule_of(step).takes and _counts_in(step, pass_number):
                taken = step.step
                break
        if sending is None or (symbol := sending.sent.get(out)) is None:
            return WireHistory(source, out, target, into, None, None, None)
        return WireHistory(source, out, target, into, symbol, sending.step, taken)

    def ports(self, name: str, pass_number: int = 1) -> dict[str, WireHistory]:
        """Read what happened on all the wires of one automaton.

        Args:
            name: Its name in the graph.
            pass_number: The pass of the decoder, from 1.

        Returns:
            What `wire` gives for each of its ports, with the inputs first.

        Raises:
            InputError: The circuit has no such automaton.

        Examples:
            >>> from automata import Block
            >>> from circuits import Code
            >>> Record(Block(Code("2FU"), "1", [0])).ports("decoder:W:0")["lower_in"].symbol
            '1'
        """
        self.history(name)
        graph = self.circuit.graph
        incoming = [self.wire(source, name, pass_number) for source in graph.predecessors(name)]
        outgoing = [self.wire(name, target, pass_number) for target in graph.successors(name)]
        return {wire.target_port: wire for wire in incoming} | {wire.source_port: wire for wire in outgoing}


def _counts_in(activation: Activation, pass_number: int) -> bool:
    return activation.pass_number == pass_number or activation.kind not in REPEATING
