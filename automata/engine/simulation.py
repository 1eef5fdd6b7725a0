"""One block through the automata: all at once, or an activation at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, suppress

from simpy.core import EmptySchedule

from automata.engine.activation import Activation
from automata.engine.assembly import Assembly
from automata.engine.result import Result
from automata.model.block import Block, require_block
from automata.model.errors import BlockError
from automata.model.symbols import ERASURE
from circuits import Circuit
from circuits.analysis.systematic import message_channels
from circuits.support import values
from circuits.support.collector import collector_paused
from circuits.support.errors import InputError
from circuits.support.names import KINDS, Place
from circuits.support.work import working


class Simulation:
    """A run of a circuit's automata on one block.

    Whichever of `message` and `erased` is not given is drawn from `seed`, each channel erasing with
    probability `erasure`. `delays` makes the named automata take more than one tick.

    >>> from circuits import Code
    >>> simulation = Simulation(Circuit(Code("22F2FF22FFU")), message="10", erased=[2, 3, 6])
    >>> print(simulation.step().narration)
    sender 0 of W♭♭ is frozen, so it sends 0
    >>> simulation.run().decoded
    '10'
    """

    def __init__(
        self,
        circuit: Circuit,
        *,
        message: str | Iterable[int] | None = None,
        erased: str | Iterable[int] | None = None,
        erasure: float | str = 0.5,
        seed: int | None = None,
        keep_going: bool = False,
        systematic: bool = False,
        delays: Mapping[str, int] | None = None,
    ) -> None:
        values.instance(circuit, Circuit, "a Simulation", "Circuit(code)")
        block = Block.draw(
            circuit.code,
            message=message,
            erased=erased,
            erasure=erasure,
            seed=seed,
            keep_going=keep_going,
            systematic=systematic,
        )
        self._start(circuit, block, delays or {})

    @classmethod
    def of(cls, block: Block, circuit: Circuit | None = None) -> Simulation:
        """A run of a block that was drawn or saved earlier. Passing its `circuit` saves building one.

        >>> from circuits import Code
        >>> Simulation.of(Block(Code("2FU"), "1", [0])).run().received
        '?1'
        """
        require_block(block, "a run")
        if circuit is not None and circuit.code != block.code:
            raise InputError("the block and the circuit are of different codes; leave the circuit out")
        simulation = cls.__new__(cls)
        simulation._start(circuit or Circuit(block.code), block, {})
        return simulation

    def _start(self, circuit: Circuit, block: Block, delays: Mapping[str, int]) -> None:
        self.circuit = circuit
        self.block = block
        with collector_paused(), working("starting the automata"):
            self._assembly = Assembly(circuit.graph, block, delays)
        self._counts = [0] * len(self._assembly.names)
        self._steps = self._tick = 0
        self._error: BlockError | None = None
        self._ended = False

    def step(self) -> Activation | None:
        """Run one activation and give it, or None when the run is over.

        The activation in which a receiver raises is given like any other. The next call raises its error.
        """
        number = self._advance()
        if number is None:
            return None
        assembly = self._assembly
        rule, ports = assembly.rules(number)[self._counts[number] - 1], assembly.ports[number]
        symbols = ""
        for port in rule.consumes + rule.recalls + rule.sends:
            if symbol := getattr(ports, port).symbol:
                symbols += symbol.text
        return Activation(self._steps, self._tick, assembly.names[number], rule.name, symbols)

    def __iter__(self) -> Iterator[Activation]:
        """The remaining activations. After the one that raises comes its `BlockError`."""
        return iter(self.step, None)

    def run(self) -> Result:
        """Run to the end, or raise the `BlockError` that stops the run."""
        with collector_paused(), self._working():
            while self._advance() is not None:
                pass
            return self._result()

    def finish(self, *observers: Callable[[Activation], object]) -> Result:
        """Like `run`, but a `BlockError` comes back inside the result instead of being raised.

        Each observer is called with each remaining activation.
        """
        with collector_paused(), self._working():
            with suppress(BlockError):
                for activation in self if observers else ():
                    for observe in observers:
                        observe(activation)
                return self.run()
            return self._result()

    @property
    def counts(self) -> dict[str, int]:
        """Each automaton's activations so far. When the run ends, they are also put on the graph's nodes."""
        return dict(zip(self._assembly.names, self._counts, strict=True))

    def _repr_html_(self) -> str | None:
        """In a notebook a run shows the player."""
        from automata.player.page import notebook_html

        return notebook_html(self.block)

    def _working(self) -> AbstractContextManager[None]:
        activations = 2 * self.block.code.devices + 3 * self.block.code.length
        return working("running the automata", lambda: self._steps / activations)

    def _publish_counts(self) -> None:
        for node, count in zip(self._assembly.nodes, self._counts, strict=True):
            node["activations"] = count

    def _advance(self) -> int | None:
        """Let SimPy work until some automaton has sent or raised, and give that automaton's number."""
        if self._ended:
            if self._error is not None and not self.block.keep_going:
                raise self._error
            self._assembly.check_finished()
            return None
        clock = self._assembly.clock
        sent = clock.sent
        try:
            while not sent:
                clock.step()
            wire = sent[-1]
            sent.clear()
            number = wire.source.number
            if wire.port == "reply" and self._error is None:
                self._note_loss(number)
        except BlockError as error:
            error.block, self._error, self._ended = self.block, error, True
            number = self._assembly.by_name[error.automaton].number
        except EmptySchedule:
            self._ended = True
            self._publish_counts()
            number = -1
        if number < 0:
            return self._advance()
        self._counts[number] += 1
        self._steps += 1
        self._tick = clock.now  # type: ignore[assignment]
        if self._ended:
            self._publish_counts()
        return number

    def _note_loss(self, number: int) -> None:
        """A receiver that keeps going raises nothing, so note here what it would have raised."""
        node, ports = self._assembly.nodes[number], self._assembly.ports[number]
        if ports.reply.symbol is ERASURE:
            self._error = BlockError(node["vertex"], node["index"], node["bit"], ports.tick)
            self._error.block = self.block

    def _result(self) -> Result:
        code, assembly = self.block.code, self._assembly
        channels = [Place("channel", "", index).name for index in range(code.length)]
        estimate = self._word(channels, "estimate")
        if self.block.systematic:
            decoded = "".join(estimate[index] for index in message_channels(code))
        else:
            utilized = (leaf for leaf in code.leaves if leaf.role == "utilized")
            receivers = (
                Place("receiver", leaf.path, k).name for leaf in utilized for k in range(leaf.copies)
            )
            decoded = self._word(receivers, "reply")
        activations = dict.fromkeys(KINDS, 0)
        for node, count in zip(assembly.nodes, self._counts, strict=True):
            activations[node["kind"]] += count
        codeword, received = self._word(channels, "input"), self._word(channels, "output")
        return Result(self.block, codeword, received, estimate, decoded, self._error, activations, self._tick)

    def _word(self, names: Iterable[str], port: str) -> str:
        symbols = (getattr(self._assembly.by_name[name], port).symbol for name in names)
        return "".join(symbol.text if symbol else "?" for symbol in symbols)
