"""What a result holds, key by key."""

import math

import pytest

from automata import ERASURE, Block, BlockError, Record, Simulation
from circuits import Circuit, Code, InputError
from circuits.channels import AWGN, BSC
from circuits.support.running.work import UNDER_WAY

PAIR = Code("2FU")


def run(**options):
    return Simulation(Circuit(PAIR), **options).finish()


def test_every_key_of_a_run_on_erasures():
    expected = {
        "code": "2FU",
        "length": 2,
        "message": "1",
        "erased": [0],
        "codeword": "11",
        "received": "?1",
        "estimate": "11",
        "decoded": "1",
        "block_error": None,
        "activations": {"sender": 2, "encoder": 1, "channel": 2, "decoder": 3, "receiver": 2},
        "ticks": 8,
        "keep_going": True,
        "systematic": True,
        "order": "natural",
        "seed": None,
    }
    found = run(erased=[0], keep_going=True, systematic=True, order="natural", message="1").as_dict()
    assert {key: found[key] for key in expected} == expected
    assert run(seed=7).as_dict()["seed"] == 7
    assert not found.keys() & {"unknowns", "candidates", "llr", "heard"}


def test_the_keys_of_the_other_decoders():
    assert run(message="1", erased=[0, 1], decoder="ml").as_dict()["unknowns"] == 1
    listed = run(message="1", erased=[0, 1], list_size=2, keep_going=True)
    assert listed.as_dict()["candidates"] == [each.as_dict() for each in listed.candidates] != []
    noisy = run(message="1", channel=AWGN(esn0=0), llr=[0.5, -2]).as_dict()
    assert (noisy["llr"], noisy["heard"]) == ([0.5, -2], [-1.5])
    certain = run(message="1", channel=AWGN(esn0=0), llr=[0.5, -math.inf]).as_dict()
    assert (certain["llr"], certain["heard"]) == ([0.5, "-Infinity"], ["-Infinity"])


def test_a_received_word_has_no_known_message():
    found = run(received="??").as_dict()
    assert (found["message"], found["codeword"], found["decoded"]) == (None, None, "?")


def test_the_erased_channels_are_those_that_erased():
    def erasing(ports):
        yield ports.input
        ports.output.send(ERASURE)

    def tie(ports):
        yield ports.input
        ports.output.send(0.0)

    assert run(message="1", erased=[], devices={"channel:1": erasing}).as_dict()["erased"] == [1]
    assert run(message="1", channel=BSC(0.1), seed=1, devices={"channel:1": tie}).as_dict()["erased"] == []
    assert run(message="1", channel=AWGN(esn0=0), llr=[0, -2]).as_dict()["erased"] == []


def test_a_record_of_a_plain_simulation_leaves_it_where_it_was():
    simulation = Simulation.of(Block(PAIR, "1", [0]))
    assert len(Record(simulation)) == 10
    assert simulation.step().step == 1


def test_a_record_of_a_result_is_that_of_its_block():
    result = run(message="1", erased=[0])
    assert Record(result).result == result


def test_a_record_of_own_devices_keeps_the_order():
    result = run(erased=[0], order="natural", devices={"channel": lambda ports: (yield from ports.usual())})
    assert Record(result).circuit.order == "natural"


def test_a_code_in_place_of_its_circuit_is_told_what_to_write():
    with pytest.raises(InputError, match=r"^a Simulation .* Circuit\(code\)"):
        Simulation(PAIR)


def test_a_block_runs_only_on_a_circuit_of_its_code():
    block = Block(PAIR, "1", [0])
    assert Simulation.of(block, Circuit(PAIR)).run().decoded == "1"
    with pytest.raises(InputError, match="of different codes"):
        Simulation.of(block, Circuit(Code("2UU")))


@pytest.mark.parametrize("options", [{}, {"decoder": "ml"}, {"list_size": 2}])
def test_a_lost_bit_is_raised_unless_the_run_keeps_going(options):
    lost = {"message": "1", "erased": [0, 1], **options}
    assert Simulation(Circuit(PAIR), keep_going=True, **lost).run().block_error.bit == 0
    with pytest.raises(BlockError):
        Simulation(Circuit(PAIR), **lost).run()


def test_a_step_lets_the_environment_go_no_further_than_it_must():
    simulation = Simulation.of(Block(PAIR, "1", [0]))
    assert all(simulation.env.now == step.tick for step in simulation)


def test_a_failure_reaches_the_environment_after_a_step_was_taken_by_hand():
    simulation = Simulation.of(Block(PAIR, "1", [0, 1]))
    simulation.step()
    with pytest.raises(BlockError):
        simulation.env.run()


def test_a_failure_that_run_has_raised_is_not_raised_again_by_the_environment():
    first = Simulation.of(Block(PAIR, "1", [0, 1]))
    while not first.done.triggered:
        first.env.step()
    assert first.finish().block_error.tick == 7
    first.env.run()


def test_progress_rises_to_exactly_1():
    seen = []
    Simulation(Circuit(Code("2F2FU")), erased=[]).finish(
        lambda _: seen.extend((work.what, work.share()) for work in UNDER_WAY.values())
    )
    assert seen == sorted(seen)
    assert 0 < seen[0][1] < 0.2
    assert seen[-1] == ("running the automata", 1)


def test_an_error_of_one_of_our_automata_gains_its_name(monkeypatch):
    monkeypatch.setattr(type(ERASURE), "__sub__", lambda y, z: 1 / 0)
    with pytest.raises(ZeroDivisionError) as caught:
        run(erased=[0])
    assert caught.value.__notes__ == ["raised by decoder:W:0 at tick 4"]
