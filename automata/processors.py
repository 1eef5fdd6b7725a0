"""A run in which the decoders share a few processors. It knows no formula, and only counts."""

from collections import Counter, defaultdict
from typing import Any

import simpy

from automata.engine.simulation import Simulation
from automata.model.errors import WiringError
from automata.model.ports import Automaton
from circuits import Circuit
from circuits.circuit import read_only


def run_on_processors(circuit: Circuit, processors: int) -> tuple[int, str | None]:
    """Run successive cancellation with each use of rule 1 or 2 (f or g) holding a processor for one tick.

    As in a semi-parallel decoder, the decoders of one split ask for processors only when all of them have
    their inputs. The result is the number of ticks in which some processor was busy, and what went wrong,
    if anything did.

    >>> from circuits import Code
    >>> run_on_processors(Circuit(Code("22F2FF22FFU")), 2)
    (12, None)
    """
    env, busy = simpy.Environment(), set()
    pool = simpy.Resource(env, capacity=processors)
    nodes = read_only(circuit).nodes(data=True)
    decoders = Counter(node["vertex"] for _, node in nodes if node["kind"] == "decoder")
    waiting: Counter[str] = Counter()
    all_ready: dict[str, simpy.Event] = defaultdict(env.event)

    def compute(vertex: str, output: Any, symbol: object) -> Automaton:
        ready = all_ready[vertex]
        waiting[vertex] += 1
        if waiting[vertex] == decoders[vertex]:
            del waiting[vertex]
            all_ready.pop(vertex).succeed()
        yield ready
        with pool.request() as turn:
            yield turn
            busy.add(env.now)
            output.send(symbol)
            yield env.timeout(1)

    def decoder(ports: Any) -> Automaton:
        vertex = ports.node["vertex"]
        y = yield ports.upper_in
        z = yield ports.lower_in
        yield from compute(vertex, ports.upper_out, y - z)
        u_hat = yield ports.upper_reply
        yield from compute(vertex, ports.lower_out, (y - u_hat) | z)
        v_hat = yield ports.lower_reply
        ports.upper_back.send(u_hat + v_hat)
        ports.lower_back.send(v_hat)

    try:
        run = Simulation(circuit, erased=(), seed=0, keep_going=True, devices={"decoder": decoder}, env=env)
        is_delivered = run.run().decoded == run.block.message
    except WiringError as error:
        return len(busy), f"on shared processors, {error}"
    return len(busy), None if is_delivered else "on shared processors, the message came out wrong"
