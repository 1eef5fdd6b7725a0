"""One block through the automata: all at once, an activation at a time, or as an environment runs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import replace
from itertools import islice

import simpy
from simpy.core import EmptySchedule

from automata.engine.activation import Activation
from automata.engine.assembly import Assembly
from automata.engine.courier import Courier
from automata.engine.ending import account_for, conclude
from automata.engine.layout import layout_of
from automata.engine.log import Log
from automata.engine.own_devices import check_keys, name_of
from automata.engine.result import Result
from automata.engine.stalls import Guarded, guard
from automata.engine.stations import Station
from automata.model.alphabets.base import alphabet_of
from automata.model.blocks.block import Block, require_block
from automata.model.decoding.base import Decoder, Generators
from automata.model.decoding.registry import DEFAULT
from automata.model.errors import BlockError, WiringError, original
from automata.model.room import Keeps, activations_of, likely_passes, require_room
from automata.model.sizes import require_watched_length
from circuits import Circuit
from circuits.analysis.crc import Crc
from circuits.channels import AnyChannel, Channel
from circuits.circuit import copied, is_rewired, read_only
from circuits.support.errors import InputError
from circuits.support.orders import Order
from circuits.support.running.collector import collector_paused
from circuits.support.running.work import working
from circuits.support.text import values

REWIRED = "a changed graph"


class Simulation:
    """A run of a circuit's automata, which encode, send and decode one block.

    Call `run` or `finish` for the outcome. Call `step`, or iterate, to see each activation.

    Args:
        circuit: The automata and their wires, as in `Circuit(code)`.
        message: The bits to send. By default they are drawn.
        erased: The channels that erase. By default they are drawn.
        erasure: The erasure probability Z.
        seed: The seed of the draws.
        keep_going: Decode on past a lost bit, instead of raising `BlockError`.
        systematic: As in `Block.draw`.
        delays: The ticks that automata take, by their names or their kinds, where that is more than one.
        devices: Your own automata, by the name or the kind that they replace. Each is a generator function
            that takes the ports.
        env: The SimPy environment to run on. By default it has its own. Tick 1 comes one unit of time after
            the simulation is made.
        order: The order of words and channel numbers, if it is not the circuit's.
        received: As in `Block.draw`.
        channel: The channel: `BEC`, `BSC`, `AWGN` or one of your own.
        flipped: As in `Block.draw`.
        llr: As in `Block.draw`.
        exact: As in `Block.draw`.
        decoder: The decoder, such as `SCL(8)` or one of your own, or the name of one of ours.
        list_size: As in `Block.draw`.
        crc: As in `Block.draw`.

    Attributes:
        block: The block that is sent.
        circuit: The circuit that it runs on.
        env: The SimPy environment.
        done: The SimPy event of the run's end. Like a process, it gives the `Result` or raises what stopped
            the run.

    Raises:
        InputError: The message or the noise does not fit the code, or the arguments do not go together.
        LimitError: The run would be too large.

    Examples:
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
            circuit.fitted or circuit.code,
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
        """Make a run of a block that was drawn or saved earlier.

        Args:
            block: The block, which fixes the code, the channel, the decoder, the message and the noise.
            circuit: The circuit of its code. Giving it saves building one.
            devices: As in `Simulation`.
            env: As in `Simulation`.

        Returns:
            The simulation, before its first step.

        Raises:
            InputError: The circuit is of another code, or the block ran with devices that are not given.

        Examples:
            >>> from circuits import Code
            >>> Simulation.of(Block(Code("2FU"), "1", [0])).run().received
            '?1'
        """
        require_block(block, "a run")
        if circuit is not None and circuit.code != block.code:
            raise InputError("the block and the circuit are of different codes; leave the circuit out")
        simulation = cls.__new__(cls)
        simulation._start(circuit or Circuit(block.sent_code, order=block.order), block, devices or {}, env)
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
            circuit = Circuit(block.sent_code, order=block.order)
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
            if changes:
                require_watched_length(block.code.length)
            keeps: Keeps = "wires" if changes else "nothing"
            require_room(block.code, block.scheme, block.medium.erases, keeps)
            self.block = replace(block, changes=changes) if changes else block
            self._rewired = copied(circuit) if rewired else None
            alphabet = alphabet_of(block)(self.block)
            self._board = board = Courier(
                self.env, layout_of(circuit, rewired, alphabet), alphabet, self._end
            )
            self._assembly = Assembly(board, devices)
        self._told: int | None = 0  # the activations that `step` has given; None once `run` has ended
        self._is_driven = False  # by step or run, whose caller will be told of a failure
        self._result: Result | None = None
        #: The SimPy event of the run's end. Like a process, it gives the `Result` or raises what stopped it.
        self.done = self.env.event()
        #: Whether a user's code or wiring takes part. Such a run is kept as it happened.
        self._is_watched = bool(changes or self._assembly.watches)
        if self._is_watched:  # no other run can get stuck
            board.log = Log(block.transmission, keeps=True)
            guard(
                self.env,
                Guarded(lambda: board.halted, self._assembly.is_stuck, lambda: board.end(None, None)),
            )

    def step(self) -> Activation | None:
        """Run one activation.

        The activation in which a receiver fails is returned like any other. The next call raises its error.

        Returns:
            The activation, or None when the run is over.

        Raises:
            BlockError: A bit was lost in the step before.
            WiringError: A changed graph or a device of your own has broken the run.

        Examples:
            >>> from circuits import Code
            >>> Simulation(Circuit(Code("2FU")), seed=1).step().automaton
            'sender:W-:0'
        """
        if self._told is not None:
            log = self._board.log or self._start_log(self._told)
            while (activation := log.read()) is None and not self._board.halted:
                self._work(until=log)
            if activation is not None:
                self._told += 1
                return activation
        self.run()
        return None

    def __iter__(self) -> Iterator[Activation]:
        """The remaining activations. After the one that raises comes its `BlockError`."""
        return iter(self.step, None)

    def run(self) -> Result:
        """Run to the end.

        Returns:
            The outcome of the run.

        Raises:
            BlockError: A bit was lost, and `keep_going` is not set.
            WiringError: A changed graph or a device of your own has broken the run.

        Examples:
            >>> from circuits import Code
            >>> Simulation(Circuit(Code("2FU")), message="1", erased=[0]).run().decoded
            '1'
        """
        if not self._is_watched:
            self._board.log = None
        with collector_paused(), self._working():
            while not self.done.processed:
                self._work()
        self._told = self._board.log = None
        if not self.done.ok:
            raise self.done.value  # type: ignore[misc]
        assert self._result is not None
        return self._result

    def finish(self, *observers: Callable[[Activation], object]) -> Result:
        """Run to the end like `run`, but return a `BlockError` inside the result instead of raising it.

        Args:
            *observers: Functions that are called with each remaining activation.

        Returns:
            The outcome of the run.

        Raises:
            WiringError: A changed graph or a device of your own has broken the run.

        Examples:
            >>> from circuits import Code
            >>> Simulation(Circuit(Code("2FU")), message="1", erased=[0, 1]).finish().block_error.leaf
            '+'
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
        return dict(zip(self._board.layout.names(), self._board.counts, strict=True))

    def _start_log(self, told: int) -> Log:
        """If the environment has run ahead with no log, what it missed comes from a replay of the block."""
        steps = sum(self._board.totals.values())
        missed = islice(Simulation.of(self.block), told, steps) if told < steps else None
        self._board.log = Log(self.block.transmission, steps, missed)
        return self._board.log

    def _working(self) -> AbstractContextManager[None]:
        totals, block = self._board.totals, self.block
        whole = activations_of(block.code, likely_passes(block.scheme, block.medium.erases))
        return working("running the automata", lambda: min(1, sum(totals.values()) / whole))

    def _work(self, until: Log | None = None) -> None:
        """Let SimPy handle events to the run's end, or until a log has something to read."""
        step, done, unread = self.env.step, self.done, until.unread if until else ()
        self._is_driven = True
        if self._board.halted:
            done.defused = True
        try:
            while True:
                step()
                if unread or done.callbacks is None:
                    return
        except EmptySchedule:
            self._board.end(None, None)
        except BlockError as error:
            if original(error) is not error.__cause__:
                raise  # otherwise it ended another run on this environment, which keeps it
        except WiringError as error:
            if not error.waiting or error.__cause__ is None or error.__cause__.__cause__ is not None:
                raise  # likewise, if it comes straight from the `done` of another run that is stuck
        finally:
            self._is_driven = False

    def _end(self, station: Station | None, failure: BaseException | None) -> None:
        """All have finished, or can go no further, or the automaton at `station` has raised."""
        board, assembly = self._board, self._assembly
        failure = assembly.problem() if station is None else account_for(failure, station, assembly.watches)
        board.layout.write(board.counts)
        if failure is None or isinstance(failure, BlockError):
            self._result = conclude(assembly, self.block, failure, self._rewired)
            self.block = self._result.block
            if board.alphabet.judges_at_end and not self.block.keep_going:
                failure = self._result.block_error
        if not isinstance(failure, KeyboardInterrupt):  # which should not have to wait for it
            board.clear()
        if failure is None:
            self.done.succeed(self._result)
            return
        self.done.fail(failure)  # type: ignore[arg-type]
        if self._is_driven:
            self.done.defused = True
