"""From a graph to SimPy: a process for each node, and a wire for each edge."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import simpy

from automata.engine.own_devices import Watch, check_names
from automata.model.alphabets.base import Alphabet
from automata.model.decoding.base import Generators
from automata.model.errors import WiringError
from automata.model.ports import Board, Ports, Wire
from circuits.support.text.words import count

if TYPE_CHECKING:
    import networkx as nx


class Assembly:
    """The automata of one run, wired, and due to start at the next tick.

    One of ours becomes a process only when a symbol has arrived that its first rule needs. That changes
    nothing that it does, and a long code then holds few processes at a time.
    """

    def __init__(
        self,
        graph: nx.DiGraph[str],
        rewired: bool,
        alphabet: Alphabet,
        board: Board,
        devices: Generators,
        ended: Callable[[Ports | None, BaseException | None], None],
    ) -> None:
        """`ended` is called once: when all have finished, or with the first that raises and its exception."""
        self.alphabet, self.board, self._ended = alphabet, board, ended
        self.ports: dict[str, Ports] = {}
        self._processes: dict[simpy.Process, Ports] = {}  # those that are alive
        self._loose: list[tuple[str, str]] = []  # ports that no edge reaches
        self._unfinished = len(graph)
        self._on_end = self._end  # made once, for millions of lists
        try:
            self._place(graph)
            self._plug(graph)
            if rewired:
                self._plug_loose_ends()
        except (KeyError, AttributeError, IndexError) as error:
            raise WiringError(f"the graph has a node or an edge that is not a circuit's: {error}") from error
        self._delay(dict(alphabet.block.delays))
        self._has_started = False
        self._hope: Watch | None = None  # the device that last kept the run from counting as stuck
        own = alphabet.block.scheme.devices()
        check_names(f"the decoder {alphabet.block.scheme.name}", own, self.ports)
        self._arm(devices, own)

    def is_stuck(self) -> bool:
        """Whether nothing can be sent any more, however long other processes go on.

        It is asked when all the events of the present moment have been handled.
        """
        if not self._has_started or self.board.due or (self._hope and self._may_act(self._hope)):
            return False
        self._hope = next(filter(self._may_act, self.watches), None)
        return self._hope is None

    def _may_act(self, watch: Watch) -> bool:
        """Whether a user's device may go on though no further symbol arrives. Ours never do."""
        if watch.waits_for_others():
            return True
        unsent = watch.unsent()
        if self._loose:  # the run will fail anyway, so only what is due is waited for
            unsent = [port for port in unsent if self._has_all_it_needs(watch.ports, port)]
        return bool(unsent) and watch.has_helper()

    def problem(self) -> WiringError | None:
        """With no event left, every automaton should have ended and every symbol have found a wire."""
        problems = [f"{name} has no wire at port {port}" for name, port in self._loose[:4]]
        problems += [
            watch.complaint()
            for watch in self.watches
            if (unsent := watch.unsent()) and self._has_all_it_needs(watch.ports, unsent[0])
        ][:4]
        alive = set(self._processes.values())
        stuck = []
        if self._unfinished:
            loose = {name for name, _ in self._loose}
            stuck = [
                name for name, ports in self.ports.items() if ports in alive or self._is_unstarted(ports)
            ]
            stuck.sort(key=lambda name: name not in loose)
            listed = ", ".join(stuck[:12]) + (", …" if len(stuck) > 12 else "")
            waiting = f"{count(len(stuck), 'automaton', 'automata')} left waiting: {listed}"
            problems.insert(len(problems) if not loose else 0, waiting)
        return WiringError("; ".join(problems), tuple(stuck)) if problems else None

    @staticmethod
    def _has_all_it_needs(ports: Ports, port: str) -> bool:
        rule = next(rule for rule in ports.device.usual.rules if port in rule.sends)
        return all(getattr(ports, each).processed for each in (*rule.takes, *rule.recalls))

    @staticmethod
    def _is_unstarted(ports: Ports) -> bool:
        port = ports.device.starts_at
        return port is not None and not getattr(ports, port).processed

    def _place(self, graph: nx.DiGraph[str]) -> None:
        board, declared, placed = self.board, self.alphabet.automata, self.ports
        for name, node in graph.nodes(data=True):
            placed[name] = ports = Ports(board, name, node)
            ports.device = declared[node["kind"], node.get("role")]

    def _plug(self, graph: nx.DiGraph[str]) -> None:
        placed = self.ports
        for name, edges in graph.adjacency():
            source = placed[name]
            for other, edge in edges.items():
                wire = Wire(source, target := placed[other])
                setattr(source, edge["source_port"], wire)
                setattr(target, edge["target_port"], wire)

    def _plug_loose_ends(self) -> None:
        """Give each port that a changed graph leaves open a wire that leads nowhere."""
        for name, ports in self.ports.items():
            for port in ports.device.ports:
                if not hasattr(ports, port):
                    self._loose.append((name, port))
                    setattr(ports, port, Wire(ports, ports))
        self._loose.sort()

    def _delay(self, delays: dict[str, int]) -> None:
        check_names("delays", delays, self.ports)
        for name, ports in self.ports.items() if delays else ():
            ports.delay = delays.get(name) or delays.get(ports.node["kind"], 1)

    def _arm(self, devices: Generators, own: Generators) -> None:
        self.watches: list[Watch] = []
        at_once, wake = [], (self._wake,)
        for name, ports in self.ports.items():
            if devices or own:
                given, decoders = (each.get(name) or each.get(ports.node["kind"]) for each in (devices, own))
                if given or decoders:
                    ports.device = Watch(given, decoders, self.alphabet, ports)
                    self.watches.append(ports.device)
            if port := ports.device.starts_at:
                getattr(ports, port).callbacks = wake
            else:
                at_once.append(ports)
        at_once.sort(key=lambda ports: ports.row)
        self.board.env.timeout(1).callbacks.append(lambda _: self._start_all(at_once))

    def _start_all(self, automata: list[Ports]) -> None:
        self._has_started = True
        for ports in automata:
            self._start(ports)

    def _wake(self, wire: Wire) -> None:
        self._start(wire.target)

    def _start(self, ports: Ports) -> None:
        for port in ports.device.waits_at:
            if (wire := getattr(ports, port)).callbacks is not None:
                wire.callbacks = list(wire.callbacks)
        process = simpy.Process(ports.env, ports.device.start(self.alphabet, ports))
        process.callbacks.append(self._on_end)
        self._processes[process] = ports

    def _end(self, process: simpy.Process) -> None:
        ports = self._processes.pop(process)
        self._unfinished -= 1
        if not process.ok:
            process.defused = True  # the run as a whole fails in its place
            if not self.board.halted:
                self.board.halted = True
                self._ended(ports, process.value)
        elif not self._unfinished and not self.board.halted:
            self._ended(None, None)
