"""What an activation costs, in bare SimPy timeout events, and what a trace adds."""

import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path

import simpy

from automata import Block, Simulation, write_trace
from benchmarks.measure import command, report, seconds
from circuits import Circuit, Code


def bare_event() -> float:
    """The seconds that SimPy takes for one timeout of one process."""
    events = 500_000

    def run() -> None:
        def sleeper() -> Iterator[simpy.Event]:
            for _ in range(events):
                yield environment.timeout(1)

        environment = simpy.Environment()
        environment.run(environment.process(sleeper()))

    return seconds(run, repeats=5) / events


def activations(code: Code) -> int:
    return 2 * code.devices + 3 * code.length


def activation(depth: int, repeats: int) -> float:
    """The seconds for each activation of a whole run, with the making of its processes and wires."""
    circuit = Circuit(Code.grow("golden", depth))

    def run() -> Simulation:
        simulation = Simulation(circuit, erasure="golden", seed=1, keep_going=True)
        simulation.run()
        return simulation

    return seconds(run, repeats) / activations(circuit.code)


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def main() -> None:
    verified = {depth: command(f"verify --depth {depth} --erasure golden", 2) for depth in (14, 16)}
    event, small, middle, large = bare_event(), activation(10, 9), activation(14, 3), activation(16, 2)
    whole = verified[14].seconds / activations(Code.grow("golden", 14))
    report("a bare SimPy timeout, µs", event * 1e6)
    report("an activation at depth 14 / a bare timeout", middle / event, most=15)
    report("`verify` at depth 14, for each activation / a bare timeout", whole / event, most=30)
    report("an activation at depth 16 / one at depth 10", large / small, most=1.5)
    report("`verify` at depth 14, seconds", verified[14].seconds)
    report("`verify` at depth 16, seconds", verified[16].seconds)
    report("`verify` at depth 16, peak MB", verified[16].megabytes, most=4096)

    block = Block.draw(Code.grow("golden", 12), erasure="golden", seed=1, keep_going=True)
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder, "trace.jsonl")
        plain, traced = lambda: Simulation.of(block).run(), lambda: write_trace(block, trace)
        report("a traced run / an untraced one", seconds(traced) / seconds(plain), most=3)
        added = peak_bytes(traced) - peak_bytes(plain)
        report("memory that tracing adds / the size of the trace", added / trace.stat().st_size, most=0.05)
