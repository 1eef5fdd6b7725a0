"""How the activations of a user's device are told apart and named, and what a broken circuit reports."""

from functools import partial

import pytest

from automata import ONE, Block, BlockError, Record, Simulation, WiringError, devices, explain
from circuits import Circuit, Code, InputError
from circuits.channels import AWGN
from tests.support import EXAMPLE

PAIR = Code("2FU")
BLOCK = Block(PAIR, "1", [])


def steps_of(name, device):
    record = Record(Simulation.of(BLOCK, devices={name: device}))
    return [step for step in record.activations if step.automaton == name]


def usual(ports):
    yield from ports.usual()


class Relay:
    def __call__(self, ports):
        yield from ports.usual()


def braced(ports):
    yield from ports.usual()


braced.__name__ = "{0}"


@pytest.mark.parametrize(
    ("device", "name"),
    [(partial(devices.channel, erases=False), "channel"), (Relay(), "Relay"), (braced, "{0}")],
)
def test_any_callable_has_a_name(device, name):
    (step,) = steps_of("channel:0", device)
    assert (step.rule, step.narration) == (name, f"channel 0 ({name}) takes x = 1, and sends 1 onward")


def test_the_narration_lists_all_that_was_taken_and_sent():
    (step,) = steps_of("encoder:W:0", usual)
    assert step.narration.endswith("(usual) takes u = 0 and v = 1, and sends 1 above and 1 below")
    record = Record(Simulation.of(Block(PAIR, "1", [0, 1]), devices={"receiver": usual}))
    assert record.activations[-1].narration.endswith(" = ?, and raises BlockError")


def test_a_receiver_of_ones_own_keeps_its_bit():
    own, plain = Record(Simulation.of(BLOCK, devices={"receiver": usual})), Record(BLOCK)
    assert own.automaton("receiver:W+:0", len(own)).kept == plain.automaton("receiver:W+:0", len(own)).kept
    assert own.automaton("receiver:W+:0", len(own)).kept


@pytest.mark.parametrize(
    ("between", "sent"),
    [
        (lambda ports: [], [["upper_out", "lower_out"]]),
        (lambda ports: [ports.upper_in], [["upper_out", "lower_out"]]),
        (lambda ports: [ports.env.timeout(0)], [["upper_out"], ["lower_out"]]),
        (lambda ports: [ports.env.timeout(0), ports.upper_in], [["upper_out"], ["lower_out"]]),
        (lambda ports: [ports.lower_in], [["upper_out"], ["lower_out"]]),
    ],
    ids=["nothing", "an old input", "a wait", "a wait and an old input", "a new input"],
)
def test_two_sends_are_one_activation_unless_a_wait_or_a_new_input_comes_between(between, sent):
    def encoder(ports):
        yield ports.upper_in
        yield ports.env.timeout(1)  # by when the senders have finished
        ports.upper_out.send(ONE)
        for event in between(ports):  # noqa: UP028, since a list's iterator takes no answers
            yield event
        ports.lower_out.send(ONE)

    assert [list(step.sent) for step in steps_of("encoder:W:0", encoder)] == sent


def test_a_device_knows_its_name_and_its_ports():
    seen = []

    def curious(ports):
        seen.extend([ports.name, hasattr(ports, "_repr_html_")])
        yield ports.upper_in

    with pytest.raises(AttributeError, match=r"channel:1 \(curious\) has no port upper_in; it has input, "):
        Simulation.of(BLOCK, devices={"channel:1": curious}).run()
    assert seen == ["channel:1", False]


def test_a_device_can_catch_the_failure_of_what_it_waits_for():
    def careful(ports):
        try:
            yield ports.env.event().fail(KeyError("lost"))
        except KeyError:
            yield from ports.usual()

    assert Simulation.of(BLOCK, devices={"channel": careful}).run().decoded == "1"


def test_only_the_first_of_two_failures_in_one_tick_is_reported():
    def broken(ports):
        yield ports.env.timeout(1)
        raise ValueError(ports.name)

    simulation = Simulation.of(BLOCK, devices={"channel": broken})
    with pytest.raises(ValueError, match="channel:0"):
        simulation.run()
    simulation.env.run()


def test_on_noise_a_ratio_may_go_only_where_ratios_travel():
    def sure(ports):
        yield ports.input
        ports.output.send(-2.5)

    def sender(ports):
        yield from ()
        ports.output.send(-2.5)

    noisy = partial(Simulation, Circuit(PAIR), message="1", channel=AWGN(esn0=0), seed=1)
    assert noisy(devices={"channel": sure}).run().llr == (-2.5, -2.5)
    with pytest.raises(WiringError, match=r"sent -2\.5 on output"):
        noisy(devices={"sender": sender}).run()


def test_every_output_that_a_device_left_out_is_named():
    def mute(ports):
        yield from ()

    with pytest.raises(WiringError, match="without sending on upper_out and lower_out"):
        Simulation.of(BLOCK, devices={"encoder": mute}).run()


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ({"devices": {"chanel": usual}}, "'chanel'.*sender, encoder"),
        ({"devices": {"channel": 37}}, "37"),
        ({"devices": [37]}, "37"),
        ({"delays": {"nobody": 2}}, "'nobody'"),
        ({"env": 37}, r"^env .* simpy\.Environment\(\)"),
    ],
)
def test_a_refusal_quotes_what_it_refuses(arguments, complaint):
    with pytest.raises(InputError, match=complaint):
        Simulation(Circuit(PAIR), **arguments)


def stuck(code, *edges, **options):
    circuit = Circuit(code)
    circuit.graph.remove_edges_from(edges)
    with pytest.raises(WiringError) as caught:
        Simulation(circuit, erased=[], **options).run()
    return caught.value


def test_a_cut_names_those_who_wait_and_then_the_loose_ports():
    error = stuck(PAIR, ("channel:1", "decoder:W:0"))
    assert str(error).split("; ") == [
        "3 automata left waiting: decoder:W:0, receiver:W-:0, receiver:W+:0",
        "channel:1 has no wire at port output",
        "decoder:W:0 has no wire at port lower_in",
    ]
    assert str(stuck(Code("U"), ("channel:0", "receiver:W:0"))).startswith("1 automaton left waiting: ")


def test_a_long_report_is_cut_short_and_starts_with_those_at_the_cut():
    error = stuck(EXAMPLE, *[(f"channel:{k}", f"decoder:W:{k // 2}") for k in (5, 6, 7)])
    waiting, *loose = str(error).split("; ")
    assert error.waiting[:2] == ("decoder:W:2", "decoder:W:3")
    assert waiting == f"{len(error.waiting)} automata left waiting: {', '.join(error.waiting[:12])}, …"
    assert len(loose) == 4


def test_a_node_of_no_kind_is_refused():
    circuit = Circuit(PAIR)
    circuit.graph.add_node("stranger")
    with pytest.raises(WiringError, match="not a circuit's"):
        Simulation(circuit)


def test_a_run_that_a_slow_device_stops_ends_when_it_raises():
    def slow(ports):
        yield ports.input
        yield ports.env.timeout(5)
        raise BlockError("+", 0, 0, ports.tick)

    simulation = Simulation.of(BLOCK, devices={"receiver:W+:0": slow})
    with pytest.raises(BlockError) as caught:
        simulation.run()
    assert simulation.finish().ticks == caught.value.tick == 7 + 5
    assert simulation.counts["receiver:W+:0"] == 1
    assert explain(caught.value).block_error.tick == 12


def test_an_activation_that_was_shown_does_not_grow_afterwards():
    def encoder(ports):
        yield ports.upper_in & ports.lower_in
        ports.upper_out.send(ONE)
        yield ports.env.timeout(0)
        ports.lower_out.send(ONE)

    stepped = [
        step.sent for step in Simulation.of(BLOCK, devices={"encoder": encoder}) if step.kind == "encoder"
    ]
    assert stepped == [step.sent for step in steps_of("encoder:W:0", encoder)]


def test_a_wiring_error_names_its_device_once():
    def mute(ports):
        yield from ()

    with pytest.raises(WiringError) as caught:
        Simulation.of(BLOCK, devices={"channel:0": mute}).run()
    assert not hasattr(caught.value, "__notes__")


def test_an_activation_made_from_the_name_of_its_rule_reads_the_same():
    step = Record(BLOCK).activations[2]
    assert step._replace(rule=str(step.rule)).narration == step.narration


def test_the_ratios_in_json_are_those_that_a_users_channel_sent():
    def sure(ports):
        yield ports.input
        ports.output.send(-2.5)

    result = Simulation(Circuit(PAIR), message="1", channel=AWGN(esn0=0), devices={"channel": sure}).run()
    assert result.as_dict()["llr"] == [-2.5, -2.5]
