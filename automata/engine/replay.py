"""Replays a run for a view: from its block if that determines the run, and else from its transcript."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple, Protocol

from automata.engine.activation import Activation
from automata.engine.result import Result
from automata.engine.simulation import Simulation
from automata.model.blocks.block import Block
from circuits import Circuit


class Finished(Protocol):
    """Anything that holds the result of a finished run, such as a `Record`."""

    @property
    def result(self) -> Result: ...


#: What every view takes. A block is enough, unless its run had own devices or a changed graph.
Run = Block | Simulation | Result | Finished


class Transcribed(NamedTuple):
    """A finished run that replays its transcript, with the part of `Simulation` that views use."""

    block: Block
    circuit: Circuit
    result: Result

    def finish(self, *observers: Callable[[Activation], object]) -> Result:
        assert self.result._transcript is not None
        for activation in self.result._transcript.activations:
            for observe in observers:
                observe(activation)
        return self.result


def replay(run: Run, circuit: Circuit | None = None) -> Simulation | Transcribed:
    """Return an object whose `finish` shows the run's activations to observers from the start.

    A simulation with own devices or a changed graph is finished first, since it cannot be copied.
    """
    if isinstance(run, Simulation):
        run = run.finish() if run.block.changes else run._result or run.block
    run = getattr(run, "result", run)
    if isinstance(run, Result) and run._transcript is not None:
        circuit = run._transcript.circuit or Circuit(run.block.code, order=run.block.order)
        return Transcribed(run.block, circuit, run)
    return Simulation.of(run.block if isinstance(run, Result) else run, circuit)  # type: ignore[arg-type]


def own_devices(result: Result) -> Mapping[str, str]:
    """For each automaton that was replaced, the name of the user's function."""
    return result._transcript.devices if result._transcript else {}
