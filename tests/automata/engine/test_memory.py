"""A run holds only the automata that are at work, and writes down activations only for those who ask."""

import gc
from collections import Counter
from contextlib import suppress

import pytest
import simpy

from automata import Block, BlockError, Simulation, WiringError
from automata.model import devices
from circuits import Circuit, Code
from circuits.channels import AWGN
from circuits.support.running.collector import collector_paused
from circuits.support.running.work import UNDER_WAY
from tests.support import EXAMPLE

PARTS = ("Station", "Wire", "Process", "Activation", "Crew", "Route")
FULL = Code.classical(256, 128)
FINE, LOST = Block(EXAMPLE, "10", [2]), Block(EXAMPLE, "10", range(8))


def parts_alive():
    """With the collector paused since it last ran, all that was made and not freed is in generation 0."""
    found = Counter(type(each).__name__ for each in gc.get_objects(generation=0))
    return Counter({name: found[name] for name in PARTS})


def most_alive(code, observed):
    gc.collect(0)
    seen = []

    def look(env):
        while not simulation.done.triggered:
            seen.append(parts_alive().total())
            yield env.timeout(1 + env.now // 8)

    with collector_paused():
        simulation = Simulation(Circuit(code), erased=[], seed=1)
        simulation.env.process(look(simulation.env))
        simulation.finish(*[lambda _: None] * observed)
    return max(seen)


@pytest.mark.parametrize("observed", [False, True])
def test_the_objects_alive_follow_n_and_not_the_devices(observed):
    shallow = Code("2" * 8 + "FF" + "U" * 7)  # only its topmost branch goes deep
    assert (shallow.length, FULL.devices > 4 * shallow.devices) == (FULL.length, True)
    few, many = most_alive(shallow, observed), most_alive(FULL, observed)
    assert FULL.length < many < 1.5 * few


@pytest.mark.parametrize(
    "options",
    [
        {"erased": []},
        {"erased": range(200)},
        {"erased": range(200), "keep_going": True, "decoder": "ml"},
        {"channel": AWGN(esn0=-9)},
        {"list_size": 2, "delays": {"channel:3": 4}},
    ],
)
def test_an_ended_run_needs_no_collector(options):
    gc.collect(0)
    with collector_paused():
        simulation = Simulation(Circuit(FULL), seed=1, **options)
        simulation.finish()
        assert parts_alive().total() < 50  # an error's traceback holds the few that it passed through


def test_senders_are_not_all_processes_at_once():
    gc.collect(0)
    with collector_paused():
        simulation = Simulation(Circuit(FULL), erased=[])
        simulation.step()
        assert 0 < parts_alive()["Process"] <= 32


@pytest.mark.parametrize("block", [FINE, LOST])
@pytest.mark.parametrize("until", [0.5, 3.5, 12.5, 100])
def test_stepping_gives_what_the_environment_ran_ahead_of(block, until):
    def steps_of(simulation):
        steps = []
        with suppress(BlockError):
            steps.extend(simulation)
        return steps

    simulation = Simulation.of(block)
    with suppress(BlockError):
        simulation.env.run(until)
    assert steps_of(simulation) == steps_of(Simulation.of(block))


def test_progress_is_the_share_of_the_activations():
    shares = []
    Simulation.of(FINE).finish(lambda _: shares.append(next(iter(UNDER_WAY.values())).share()))
    assert shares == [step / 64 for step in range(1, 65)]


@pytest.mark.parametrize("times", [0, 2])
def test_the_counts_show_a_device_that_was_left_out_or_run_twice(monkeypatch, times):
    def encoder(ports, usual=devices.encoder):
        for _ in range(times if ports.name == "encoder:W+:1" else 1):
            yield from usual(ports)

    monkeypatch.setattr(devices, "encoder", encoder)
    circuit = Circuit(EXAMPLE)
    with pytest.raises(WiringError, match="a second symbol" if times else "left waiting"):
        Simulation.of(FINE, circuit).run()
    assert circuit.graph.nodes["encoder:W+:1"]["activations"] == times


def test_every_automaton_is_one_simpy_process(monkeypatch):
    made, start = Counter(), simpy.Process.__init__

    def counted(process, env, generator):
        made[generator.gi_code] += 1
        start(process, env, generator)

    monkeypatch.setattr(simpy.Process, "__init__", counted)
    Simulation.of(FINE).run()
    assert (made[devices.encoder.__code__], made[devices.decoder.__code__], made.total()) == (10, 10, 44)


def test_a_run_keeps_the_wiring_that_it_was_made_with():
    circuit = Circuit(EXAMPLE)
    simulation = Simulation.of(FINE, circuit)
    circuit.graph.remove_edge("channel:1", "decoder:W:0")
    assert simulation.run() == Simulation.of(FINE).run()
