"""A stuck run fails whoever drives its environment, and a run that can go on does not."""

import pytest
import simpy

from automata import Block, Simulation, WiringError
from circuits import Circuit, Code
from tests.support import EXAMPLE

FINE, SMALL = Block(EXAMPLE, "10", []), Block(Code("2FU"), "1", [])
WAITING = ("decoder:W+:1", "decoder:W:2", "decoder:W:3")


def cut(env=None, block=FINE, **more):
    circuit = Circuit(EXAMPLE)
    circuit.graph.remove_edge("receiver:W++:1", "decoder:W+:1")
    return Simulation.of(block, circuit, env=env, **more)


def with_clock(period=0.01):
    def clock():
        while env.now < 500:
            yield env.timeout(period)
        pytest.fail("the run neither ended nor failed")

    env = simpy.Environment()
    env.process(clock())
    return env


def by_a_process(simulation):
    def wait():
        yield simulation.done

    return simulation.env.run(simulation.env.process(wait()))


def usual(ports):
    yield from ports.usual()


DRIVERS = [Simulation.run, list, by_a_process, lambda run: run.env.run(), lambda run: run.env.run(run.done)]


@pytest.mark.parametrize("drive", DRIVERS)
@pytest.mark.parametrize("make_env", [simpy.Environment, with_clock])
@pytest.mark.parametrize("devices", [None, {"decoder": usual}])
def test_a_cut_edge_raises_under_every_driver(drive, make_env, devices):
    with pytest.raises(WiringError, match=r"^3 automata left waiting") as caught:
        drive(cut(make_env(), devices=devices))
    assert caught.value.waiting == WAITING


def test_a_cut_edge_raises_while_receivers_of_a_list_wait_their_turn():
    circuit = Circuit(Code("2UU"))
    circuit.graph.remove_edge("decoder:W:0", "receiver:W-:0")
    with pytest.raises(WiringError):
        Simulation(circuit, erased=[], list_size=2, devices={"receiver": usual}, env=with_clock()).run()


def asleep(ports):
    yield ports.env.event()


def test_stuck_runs_neither_hide_each_other_nor_stop_a_sound_one():
    env = simpy.Environment()
    stuck = [cut(env), *(Simulation.of(SMALL, devices={"channel": asleep}, env=env) for _ in range(2))]
    assert (
        Simulation(Circuit(EXAMPLE), message="10", erased=[], delays={"sender": 50}, env=env).run().ticks
        == 75
    )
    for simulation in reversed(stuck):
        with pytest.raises(WiringError):
            simulation.run()
    assert env.now == 76  # when the last symbol arrives


def test_the_failure_of_one_run_may_free_another():
    def patient(ports):
        with pytest.raises(WiringError):
            yield first.done
        yield from ports.usual()

    first = Simulation.of(SMALL, devices={"channel": asleep})
    assert Simulation.of(SMALL, devices={"channel": patient}, env=first.env).run().decoded == "1"


def test_an_event_may_be_triggered_between_two_calls_of_run():
    def gated(ports):
        yield gate
        yield from ports.usual()

    simulation = Simulation.of(SMALL, devices={"channel": gated})
    gate = simulation.env.event()
    simulation.env.run(until=20)
    gate.succeed()
    simulation.env.run()
    assert (simulation.done.value.decoded, simulation.env.now) == ("1", 26)


def later(env, output, symbol):
    yield env.timeout(100)
    output.send(symbol)


def channel_that_leaves(ports):
    ports.env.process(later(ports.env, ports.output, (yield ports.input)))


def channel_with_a_callback(ports):
    x = yield ports.input
    ports.env.timeout(100).callbacks.append(lambda _: ports.output.send(x))


def decoder_with(first_rule):
    def decoder(ports):
        y = yield ports.upper_in
        z = yield ports.lower_in
        u = yield from first_rule(ports, y - z)
        ports.lower_out.send((y - u) | z)
        v = yield ports.lower_reply
        ports.upper_back.send(u + v)
        ports.lower_back.send(v)

    return decoder


def by_a_helper(ports, guess):
    ports.env.process(later(ports.env, ports.upper_out, guess))
    return (yield ports.upper_reply)


def on_an_interrupt(ports, guess):
    def alarm(env, process):
        yield env.timeout(100)
        process.interrupt()

    ports.env.process(alarm(ports.env, ports.env.active_process))
    try:
        yield ports.upper_reply
    except simpy.Interrupt:
        ports.upper_out.send(guess)
    return (yield ports.upper_reply)


@pytest.mark.parametrize("make_env", [simpy.Environment, with_clock])
@pytest.mark.parametrize(
    "devices",
    [
        {"channel": channel_that_leaves},
        {"channel": channel_with_a_callback},
        {"decoder": decoder_with(by_a_helper)},
        {"decoder": decoder_with(on_an_interrupt)},
    ],
)
def test_a_helper_may_send_much_later(make_env, devices):
    result = Simulation.of(SMALL, devices=devices, env=make_env()).run()
    assert (result.decoded, result.ticks) == ("1", 108)


def deadlocked(ports):
    yield ports.upper_reply & ports.upper_in


def with_an_idle_helper(ports):
    def helper(output):
        yield ports.env.timeout(10)

    ports.env.process(helper(ports.upper_out))
    yield ports.upper_in


@pytest.mark.parametrize(
    ("device", "complaint"),
    [(deadlocked, "never sent on upper_out"), (with_an_idle_helper, "ended without sending on upper_out")],
)
def test_a_device_that_cannot_send_is_named_beside_a_clock(device, complaint):
    simulation = Simulation.of(SMALL, devices={"decoder": device}, env=with_clock())
    with pytest.raises(WiringError, match=complaint):
        simulation.env.run()
    assert simulation.env.now <= 11
