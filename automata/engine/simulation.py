"""One block through the automata: all at once, an activation at a time, or as an environment runs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import replace

import simpy
from simpy.core import EmptySchedule

from automata.engine.activation import Activation
from automata.engine.assembly import Assembly
from automata.engine.log import Reader, count_activations
from automata.engine.own_devices import Watch, check_keys, name_of
from automata.engine.result import Result, Transcript
from automata.engine.stalls import Guarded, guard
from automata.model.alphabets.base import alphabet_of
from automata.model.blocks.block import Block, require_block
from automata.model.blocks.observed import with_observed_noise
from automata.model.decoding.base import Decoder, Generators
from automata.model.decoding.registry import DEFAULT
from automata.model.errors import BlockError, WiringError, original
from automata.model.ports import Board, Ports
from circuits import Circuit
from circuits.analysis.crc import Crc
from circuits.channels import AnyChannel, Channel
from circuits.circuit import copied, is_rewired, read_only
from circuits.support.errors import InputError
from circuits.support.orders import Order
from circuits.support.running.collector import collector_paused
from circuits.support.running.work import working
from circuits.support.text import values
from circuits.support.text.names import KINDS

REWIRED = "a changed graph"


class Simulation:
    """A run of a circuit's automata on one block.

    Args:
        circuit: The automata and their wires, as in `Circuit(code)`.
        delays: The ticks that automata take, by their names or their kinds, where that is more than one.
        devices: Generator functions of the ports that replace automata, by name or by kind.
        env: The SimPy environment to run on, or else it has its own. Tick 1 comes one unit of time after
            the simulation is made.
        order: The order of words and channel numbers, if it is not the circuit's.
        message, erased, erasure, seed, keep_going, systematic, received, channel, flipped, llr, exact,
            decoder, list_size, crc: These choose the block, the channel and the decoder, as in `Block.draw`.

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
        erasure: AnyChannel | None = 0.5,
        seed: int | None = None,
        keep_going: bool = False,
        systematic: bool = False,
        delays: Mapping[str, int] | None = None,
        devices: Generators | None = None,
        env: simpy.Environment | None = None,
        order: Order | None = None,
        received: str | None = None,
        channel: Channel | None = None,
        flipped: str | Iterable[int] | None = None,
        llr: str | Iterable[float] | None = None,
        exact: bool = False,
        decoder: Decoder | str = DEFAULT,
        list_size: int | None = None,
        crc: Crc | str | int | None = None,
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
            order=circuit.order if order is None else order,
            received=received,
            channel=channel,
            flipped=flipped,
            llr=llr,
            exact=exact,
            decoder=decoder,
            list_size=list_size,
            crc=crc,
        )
        self._start(circuit, replace(block, delays=delays) if delays else block, devices or {}, env)  # type: ignore[arg-type]

    @classmethod
    def of(
        cls,
        block: Block,
        circuit: Circuit | None = None,
        *,
        devices: Generators | None = None,
        env: simpy.Environment | None = None,
    ) -> Simulation:
        """A run of a block that was drawn or saved earlier.

        Args:
            block: The block, which fixes the code, the channel, the decoder, the message and the noise.
            circuit: The circuit of its code. Giving it saves building one.
            devices, env: As in `Simulation`.

        >>> from circuits import Code
        >>> Simulation.of(Block(Code("2FU"), "1", [0])).run().received
        '?1'
        """
        require_block(block, "a run")
        if circuit is not None and circuit.code != block.code:
            raise InputError("the block and the circuit are of different codes; leave the circuit out")
        simulation = cls.__new__(cls)
        simulation._start(circuit or Circuit(block.code, order=block.order), block, devices or {}, env)
        return simulation

    def _start(
        self, circuit: Circuit, block: Block, devices: Generators, env: simpy.Environment | None
    ) -> None:
        if circuit.order != block.order:
            if is_rewired(circuit):
                raise InputError(
                    f"the changed graph is in {circuit.order} order and the block in {block.order} order; "
                    "give both the same"
                )
            circuit = Circuit(block.code, order=block.order)
        self.circuit = circuit
        self.env = simpy.Environment() if env is None else env
        values.instance(self.env, simpy.Environment, "env", "simpy.Environment()")
        graph = read_only(circuit)
        check_keys(devices, graph.nodes)
        with collector_paused(), working("starting the automata"):
            rewired = is_rewired(circuit)
            changes = (
                *(f"`{name_of(each)}` as {key}" for key, each in devices.items()),
                *[REWIRED] * rewired,
            )
            if block.changes and not changes:
                raise InputError(
                    f"this block ran with {' and '.join(block.changes)}, so it cannot be replayed by itself; "
                    "only that run's result, or the lines of its trace, tell what happened"
                )
            self.block = replace(block, changes=changes) if changes else block
            self._rewired = copied(circuit) if rewired else None
            self._board, self._alphabet = Board(self.env), alphabet_of(block)(self.block)
            self._assembly = Assembly(graph, rewired, self._alphabet, self._board, devices, self._end)
        self._reader = Reader(self._board)
        self._ended = False
        self._is_driven = False  # by step or run, whose caller will be told of a failure
        self._result: Result | None = None
        #: The SimPy event of the run's end. Like a process, it gives the `Result` or raises what stopped it.
        self.done = self.env.event()
        #: Whether a user's code or wiring takes part. Such a run is kept as it happened.
        self._is_watched = bool(changes or self._assembly.watches)
        if self._is_watched:  # no other run can get stuck
            guard(
                self.env, Guarded(lambda: self._ended, self._assembly.is_stuck, lambda: self._end(None, None))
            )

    def step(self) -> Activation | None:
        """Run one activation and give it, or None when the run is over.

        The activation in which a receiver raises is given like any other. The next call raises its error.
        """
        while (activation := self._reader.read()) is None and not self._ended:
            self._work(until_sent=True)
        if activation is None:
            self.run()
        return activation

    def __iter__(self) -> Iterator[Activation]:
        """The remaining activations. After the one that raises comes its `BlockError`."""
        return iter(self.step, None)

    def run(self) -> Result:
        """Run to the end, or raise the `BlockError` that stops the run."""
        with collector_paused(), self._working():
            while not self.done.processed:
                self._work(until_sent=False)
        self._reader.skip_to_end()
        if not self.done.ok:
            raise self.done.value  # type: ignore[misc]
        assert self._result is not None
        return self._result

    def finish(self, *observers: Callable[[Activation], object]) -> Result:
        """Like `run`, but a `BlockError` comes back inside the result instead of being raised.

        Each observer is called with each remaining activation.
        """
        with collector_paused(), self._working():
            try:
                for activation in self if observers else ():
                    for observe in observers:
                        observe(activation)
                return self.run()
            except BlockError:
                if self._result is None:  # so it is another's
                    raise
                return self._result

    @property
    def counts(self) -> dict[str, int]:
        """Each automaton's activations so far. When the run ends, they are also put on the graph's nodes."""
        return {name: count_activations(ports) for name, ports in self._assembly.ports.items()}

    def _working(self) -> AbstractContextManager[None]:
        wires = 3 * self.block.code.devices + 3 * self.block.code.length
        return working("running the automata", lambda: len(self._board.log) / wires)

    def _work(self, until_sent: bool) -> None:
        """Let SimPy handle events to the run's end, or until some automaton has sent."""
        step, done, log, sent = self.env.step, self.done, self._board.log, len(self._board.log)
        self._is_driven = True
        if self._ended:
            done.defused = True
        try:
            while True:
                step()
                if done.callbacks is None or (until_sent and len(log) > sent):
                    return
        except EmptySchedule:
            self._end(None, None)
        except BlockError as error:
            if original(error) is not error.__cause__:
                raise  # otherwise it ended another run on this environment, which keeps it
        except WiringError as error:
            if not error.waiting or error.__cause__ is None or error.__cause__.__cause__ is not None:
                raise  # likewise, if it comes straight from the `done` of another run that is stuck
        finally:
            self._is_driven = False

    def _end(self, ports: Ports | None, failure: BaseException | None) -> None:
        """All have finished, or can go no further, or the automaton of `ports` has raised."""
        self._ended = self._board.halted = True
        if ports is None:
            failure = self._assembly.problem()
        elif isinstance(failure, BlockError):
            self._board.raised = ports, self.env.now
            if isinstance(ports.device, Watch):
                ports.device.note_raising()
        elif failure is not None and not isinstance(failure, WiringError):
            if isinstance(ports.device, Watch):
                failure = ports.device.blamed(failure)
            else:
                failure.add_note(f"raised by {ports.name} at tick {ports.tick:,}")
        activations = dict.fromkeys(KINDS, 0)
        for each in self._assembly.ports.values():
            each.node["activations"] = count = count_activations(each)
            activations[each.node["kind"]] += count
        if failure is None or isinstance(failure, BlockError):
            self._result = self._conclude(failure, activations)
            if self._alphabet.judges_at_end and not self.block.keep_going:
                failure = self._result.block_error
        if failure is None:
            self.done.succeed(self._result)
            return
        self.done.fail(failure)  # type: ignore[arg-type]
        if self._is_driven:
            self.done.defused = True

    def _passages(self) -> dict[int, tuple[str | None, str]]:
        """What went into each channel, and what came out. A user's channel that sent nothing gave `?`."""
        own, passages = {watch.ports for watch in self._assembly.watches}, {}
        for ports in self._assembly.ports.values():
            if ports.node["kind"] == "channel" and (ports in own or ports.output.symbol is not None):
                taken, sent = ports.input.symbol, ports.output.symbol
                passages[ports.node["index"]] = getattr(taken, "text", None), getattr(sent, "text", "?")
        return passages

    def _conclude(self, raised: BlockError | None, activations: dict[str, int]) -> Result:
        board, ports, transcript = self._board, self._assembly.ports, None
        if self.block.changes:
            self.block = with_observed_noise(self.block, self._passages())
        if self._is_watched:
            devices = {watch.ports.name: watch.name for watch in self._assembly.watches}
            transcript = Transcript(tuple(iter(Reader(board).read, None)), self._rewired, devices)
        result = Result(
            self.block,
            activations=activations,
            ticks=board.tick(board.raised[1] if board.raised else board.log[-1].time),
            _transcript=transcript,
            **self._alphabet.outcome(ports, raised),
        )
        if (error := result.block_error) is not None:
            error.block, error._result = self.block, result if transcript else None
        return result
