"""A simulation as a SimPy citizen, with a user's devices, and every view of such a run."""

import json
import pickle
import traceback
from pathlib import Path

import pytest
import simpy
from hypothesis import given

from automata import (
    ERASURE,
    ONE,
    Block,
    BlockError,
    Record,
    Simulation,
    WiringError,
    devices,
    explain,
    read_trace,
    verify,
    write_trace,
    write_vcd,
)
from automata.debugger.session import Session
from automata.player import write_html
from automata.records.phases import phases
from circuits import Circuit, Code, InputError
from circuits.analysis.losses import Blame, erasure_mask
from circuits.support.text.names import KINDS
from tests.support import DATA, EXAMPLE, HAMMING, blocks, cli, refusal

FINE, LOST = Block(EXAMPLE, "10", [2, 3, 6]), Block(EXAMPLE, "10", [4, 5, 6, 7])


def usual(ports):
    yield from ports.usual()


def slow_channel(ports):
    x = yield ports.input
    yield ports.env.timeout(3)
    ports.output.send(x)


def blind_decoder(ports):
    got = yield ports.upper_in & ports.lower_in
    ports.upper_out.send(got[ports.upper_in] - got[ports.lower_in])
    u_hat = yield ports.upper_reply
    ports.lower_out.send(ERASURE)
    v_hat = yield ports.lower_reply
    ports.upper_back.send(u_hat + v_hat)
    ports.lower_back.send(v_hat)


def facts(step):
    return step.step, step.tick, step.automaton, step.consumed, step.sent


@given(blocks(4) | blocks(4, keep_going=True))
def test_wrapping_every_automaton_changes_no_activation_and_no_cause(block):
    plain, wrapped = Record(block), Record(Simulation.of(block, devices=dict.fromkeys(KINDS, usual)))
    assert list(map(facts, wrapped.activations)) == list(map(facts, plain.activations))
    assert wrapped.result.as_dict() == plain.result.as_dict()
    ours, theirs = explain(plain), explain(wrapped)
    assert (len(theirs.cause), len(theirs.chain), theirs.faults) == (len(ours.cause), len(ours.chain), ())
    if error := theirs.block_error:
        blame = Blame(error.leaf, error.copy, erasure_mask(block.code.length, theirs.cause))
        assert tuple(blame.cause()) == theirs.cause
        assert set(theirs.cause) <= set(block.erased)


@pytest.mark.parametrize(
    "env", [simpy.Environment(10.1), simpy.RealtimeEnvironment(factor=1e-4, strict=False)]
)
def test_timeouts_and_run_until_on_a_users_environment(env):
    start = env.now
    simulation = Simulation.of(FINE, devices={"channel:3": slow_channel}, env=env)
    env.run(until=start + 7.5)
    assert (simulation.counts["channel:0"], simulation.counts["channel:3"]) == (1, 0)
    result = env.run(until=simulation.done)
    assert (result.received, result.ticks) == ("11?100?0", 29)
    [step] = [step for step in simulation if step.automaton == "channel:3"]
    assert (step.tick, step.rule, step.kind) == (8, "slow_channel", "channel")
    assert step.narration == "channel 3 (slow_channel) takes x = 1, and sends 1 onward"


def test_resources_and_waiting_for_a_process():
    env = simpy.Environment()
    line = simpy.Resource(env)

    def carry(ports):
        x = yield ports.input
        with line.request() as turn:
            yield turn
            yield env.timeout(1)
        return x

    def shared(ports):
        ports.output.send((yield env.process(carry(ports))))

    steps = list(Simulation(Circuit(HAMMING), devices={"channel": shared}, env=env))
    assert [step.tick for step in steps if step.kind == "channel"] == list(range(6, 14))
    assert all(step.consumed for step in steps if step.kind == "channel")


def test_a_name_goes_before_a_kind_and_the_appendix_can_be_wrapped():
    chosen = {"channel": lambda ports: devices.channel(ports, True), "channel:1": slow_channel}
    assert Simulation(Circuit(Code("2FU")), message="1", devices=chosen).run().received == "?1"


def test_two_runs_share_an_environment_though_one_fails():
    env = simpy.Environment()
    lost, fine = Simulation.of(LOST, env=env), Simulation.of(FINE, env=env)
    assert fine.run() == Simulation.of(FINE).run()
    assert lost.finish() == Simulation.of(LOST).finish()


def test_the_end_is_an_event_like_a_process():
    env, caught = simpy.Environment(), []

    def monitor():
        try:
            yield Simulation.of(LOST, env=env).done
        except BlockError as error:
            caught.append((env.now, explain(error).cause))
        caught.append((yield Simulation.of(FINE, env=env).done).ticks)

    env.run(env.process(monitor()))
    assert (caught, env.now) == ([(24, (4, 5, 6, 7)), 26], 50)
    Simulation.of(LOST, env=env)
    with pytest.raises(BlockError):  # as for a process that nobody waits for
        env.run()


def test_an_exception_keeps_its_traceback_and_gains_a_name():
    def broken(ports):
        yield ports.input
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError) as caught:
        Simulation.of(FINE, devices={"channel:2": broken}).finish()
    assert caught.value.__notes__ == ["raised by channel:2 (broken) at tick 5"]
    assert traceback.extract_tb(caught.tb)[-1].name == "broken"


def mute(ports):
    yield ports.input


def twice(ports):
    ports.output.send((yield ports.input))
    ports.output.send(ONE)


def number(ports):
    yield ports.input
    ports.output.send(2)


def asleep(ports):
    yield ports.input
    yield ports.env.event()


def backwards(ports):
    yield ports.output


@pytest.mark.parametrize(
    ("device", "complaint"),
    [
        (mute, "ended without sending on output"),
        (twice, "sent twice on output"),
        (number, "sent 2 on output, which is no symbol"),
        (asleep, "never sent on output"),
        (backwards, "waits for <the output"),
        (lambda ports: None, "is no generator"),
    ],
)
def test_a_mistaken_device_is_named(device, complaint):
    with pytest.raises(WiringError, match=rf"^channel:0 \(\w+\) {complaint}"):
        Simulation.of(FINE, devices={"channel:0": device}).finish()


def test_a_cut_wire_is_reported_beside_a_process_that_never_ends():
    def clock(env):
        while True:
            yield env.timeout(1)

    circuit = Circuit(EXAMPLE)
    circuit.graph.remove_edge("channel:1", "decoder:W:0")
    simulation = Simulation.of(FINE, circuit)
    simulation.env.process(clock(simulation.env))
    with pytest.raises(WiringError, match="left waiting"):
        simulation.run()


@pytest.mark.parametrize(
    "arguments",
    [{"devices": {"chanel": usual}}, {"devices": {"channel": 3}}, {"devices": [usual]}, {"env": 5}],
)
def test_bad_arguments(arguments):
    with pytest.raises(InputError, match=r"device|env"):
        Simulation.of(FINE, **arguments)


def test_every_view_shows_the_run_of_a_faulty_device():
    simulation = Simulation(Circuit(Code("2FU")), message="1", erased=[], devices={"decoder": blind_decoder})
    assert "once it has ended" in simulation._repr_html_()
    with pytest.raises(BlockError) as caught:
        simulation.run()
    result = pickle.loads(pickle.dumps(simulation.finish()))
    why = explain(caught.value)
    assert (why.faults, why.cause, why.repair, why.recoverable) == (("decoder:W:0",), (), (), None)
    assert "began at decoder 0 of W" in str(why)
    record = Record(result)
    assert record.automaton("decoder:W:0", len(record))[::2] == (2, "blind_decoder")
    assert list(phases(record.activations))[-2].what == "(blind_decoder) takes û = 0, and sends ? below"
    assert "(blind_decoder) takes" in Session(record).execute("goto 8")
    write_trace(result, "run.jsonl")
    assert json.loads(Path("run.jsonl").read_text().splitlines()[-2])["sent"] == {"lower_out": "?"}
    write_vcd(record, "run.vcd")
    assert "\nx" in Path("run.vcd").read_text()
    write_html(simulation, "run.html")
    for page in (Path("run.html").read_text(), result._repr_html_(), record._repr_html_()):
        assert "(blind_decoder) takes" in page
    assert "cannot be replayed" in refusal("run --replay run.jsonl")
    for view in (Record, explain, lambda block: write_trace(block, "other.jsonl")):
        with pytest.raises(InputError, match="`blind_decoder` as decoder, so it cannot be replayed"):
            view(result.block)


def test_delays_are_part_of_the_block_and_of_its_trace():
    result = Simulation(Circuit(Code("2FU")), message="1", erased=[0], delays={"channel:0": 5}).run()
    assert write_trace(result.block, "run.jsonl").ticks == result.ticks == 12
    assert Path("run.jsonl").read_text() == (DATA / "trace-v2-delays.jsonl").read_text()
    assert read_trace("run.jsonl") == result.block
    assert Record(result.block).result == result
    assert cli("run --replay run.jsonl --html run.html --json").json["ticks"] == 12
    assert "delays" in refusal("serve --replay run.jsonl")


def test_a_rewired_graph_is_explained_as_it_was_when_it_ran():
    circuit = Circuit(Code("22FF2UU"))
    graph = circuit.graph
    first, second = (graph.edges[f"channel:{k}", f"decoder:W:{k // 2}"] for k in (1, 2))
    graph.remove_edges_from([("channel:1", "decoder:W:0"), ("channel:2", "decoder:W:1")])
    graph.add_edges_from([("channel:2", "decoder:W:0", first), ("channel:1", "decoder:W:1", second)])
    result = Simulation(circuit, message="00", erased=[0, 2]).finish()
    assert verify(circuit).graph_devices == 8
    wrong = explain(Simulation(circuit, message="10", erased=[0]))
    graph.clear()
    assert explain(result).cause == (0, 2)
    assert wrong.wrong_bits == (1,)
    assert "came out wrong" in str(wrong)
    assert "cannot show a run on a changed graph" in result._repr_html_()


def test_waveforms_refuse_a_fraction_of_a_tick():
    def hasty(ports):
        yield ports.env.timeout(0.5)
        yield from ports.usual()

    with pytest.raises(InputError, match="whole ticks"):
        write_vcd(Simulation.of(FINE, devices={"sender": hasty}), "run.vcd")
    assert not list(Path().iterdir())
