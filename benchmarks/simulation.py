"""What an activation costs, in bare SimPy timeout events, and what a trace adds.

The codes are grown on the paper's channel. An activation's cost includes making its process and wires. The
work for each is the same at any depth, but a small circuit fits in the processor's cache.
"""

import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path

import simpy

from automata import Simulation
from automata.records.trace import trace_writer
from benchmarks.measure import command, report, seconds
from circuits import Circuit, Code

ROUNDS = 3
WORK = 300_000  # the fewest activations in a sample: a short one could fall in a quiet moment of the machine


def bare_event() -> float:
    """The seconds that SimPy takes for one timeout of one process."""

    def run() -> None:
        def sleeper() -> Iterator[simpy.Event]:
            for _ in range(10 * WORK):
                yield environment.timeout(1)

        environment = simpy.Environment()
        environment.run(environment.process(sleeper()))

    return seconds(run, repeats=1) / (10 * WORK)


def activations(code: Code) -> int:
    return 2 * code.devices + 3 * code.length


def whole_run(circuit: Circuit, trace: Path | None = None) -> Simulation:
    simulation = Simulation(circuit, erasure="golden", seed=1, keep_going=True)
    if trace is None:
        simulation.run()
    else:
        with trace_writer(simulation.block, trace) as write:
            simulation.finish(write)
    return simulation


def activation(depth: int, trace: Path | None = None) -> float:
    """The seconds for each activation of a whole run, with the making of its processes and wires."""
    circuit = Circuit(Code.grow("golden", depth))
    runs = -(-WORK // activations(circuit.code))
    total = sum(seconds(lambda: whole_run(circuit, trace), repeats=1) for _ in range(runs))
    return total / (runs * activations(circuit.code))


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder, "trace.jsonl")
        rounds = [
            (bare_event(), activation(10), activation(14), activation(14, trace), activation(16))
            for _ in range(ROUNDS)
        ]
        circuit = Circuit(Code.grow("golden", 12))
        added = peak_bytes(lambda: whole_run(circuit, trace)) - peak_bytes(lambda: whole_run(circuit))
        written = trace.stat().st_size
    event, small, middle, traced, large = map(min, zip(*rounds, strict=True))
    report("a bare SimPy timeout, µs", event * 1e6)
    report("an activation at depth 14 / a bare timeout", middle / event, most=15)
    report("an activation at depth 16 / one at depth 10", large / small, most=1.5)
    report("a traced run / an untraced one", traced / middle, most=3)
    report("memory that tracing adds / the size of the trace", added / written, most=0.05)

    usual = command("verify --depth 14 --erasure golden")
    each = usual.seconds / activations(Code.grow("golden", 14))
    report("`verify` at depth 14, for each activation / a bare timeout", each / event, most=15)
    report("`verify` at depth 14, seconds", usual.seconds)
