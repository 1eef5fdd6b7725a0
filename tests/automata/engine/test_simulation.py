import gc
import pickle
import random
import traceback
from collections import Counter
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given

from automata import Block, BlockError, Simulation, WiringError
from circuits import Circuit, Code, InputError
from tests.support import EXAMPLE, HAMMING, blocks


def counts(graph):
    return dict(graph.nodes(data="activations"))


def test_a_block_error_comes_from_the_receiver_and_stops_the_run_there():
    circuit = Circuit(EXAMPLE)
    simulation, steps = Simulation(circuit, message="10", erased=range(8)), []
    with pytest.raises(BlockError) as caught:
        steps.extend(simulation)
    error = caught.value
    assert (error.leaf, error.copy, error.bit, error.tick) == ("++", 0, 0, steps[-1].tick)
    assert (steps[-1].automaton, steps[-1].consumed, steps[-1].sent) == ("receiver:W++:0", {"input": "?"}, {})
    assert traceback.extract_tb(error.__traceback__)[-1].name == "utilized_receiver"
    assert counts(circuit.graph)["receiver:W++:1"] == 0  # though its symbol came in the same tick
    with pytest.raises(BlockError):
        simulation.step()
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


@given(blocks(keep_going=True))
def test_the_error_is_that_of_the_first_lost_bit(block):
    going = Simulation.of(block).run()
    stopped = Simulation.of(Block(block.code, block.message, block.erased)).finish()
    assert str(going.block_error) == str(stopped.block_error)
    assert (stopped.block_error.bit if stopped.block_error else -1) == going.decoded.find("?")


@given(blocks(keep_going=True))
def test_a_whole_run_has_the_models_activations_from_top_to_bottom(block):
    simulation, n, half = Simulation.of(block), block.code.length, block.code.devices // 2
    steps = list(simulation)
    expected = {"sender": n, "encoder": half, "channel": n, "decoder": 3 * half, "receiver": n}
    assert simulation.run().activations == expected
    assert simulation.counts == counts(simulation.circuit.graph) == Counter(step.automaton for step in steps)
    assert [step.step for step in steps] == list(range(1, len(steps) + 1))
    order = [(step.tick, simulation.circuit.graph.nodes[step.automaton]["row"]) for step in steps]
    assert order == sorted(order)
    assert simulation.step() is None


@given(blocks(keep_going=True))
def test_every_symbol_consumed_was_sent_earlier_along_an_edge(block):
    simulation, arrived = Simulation.of(block), {}
    for step in simulation:
        for port, symbol in step.consumed.items():
            sent, tick = arrived.pop((step.automaton, port))
            assert (sent, tick < step.tick) == (symbol, True)
        for _, target, edge in simulation.circuit.graph.out_edges(step.automaton, data=True):
            if edge["source_port"] in step.sent:
                arrived[target, edge["target_port"]] = step.sent[edge["source_port"]], step.tick
    assert {port for _, port in arrived} == {"estimate"}


def test_two_runs_of_one_circuit_do_not_mix_their_counts():
    circuit = Circuit(EXAMPLE)
    first, second = Simulation(circuit, erased=[]), Simulation(circuit, erased=[])
    second.step()
    first.run()
    whole = counts(circuit.graph)
    assert sum(second.counts.values()) == 1
    second.run()
    assert counts(circuit.graph) == whole
    assert sum(whole.values()) == 64


def test_swapping_two_edges_changes_the_result():
    circuit = Circuit(Code("2UU"))
    assert Simulation(circuit, message="10", erased=[]).run().decoded == "10"
    upper, lower = (circuit.graph.edges["encoder:W:0", f"channel:{k}"] for k in (0, 1))
    circuit.graph.remove_edges_from(list(circuit.graph.out_edges("encoder:W:0")))
    circuit.graph.add_edges_from([("encoder:W:0", "channel:1", upper), ("encoder:W:0", "channel:0", lower)])
    assert Simulation(circuit, message="10", erased=[]).run().decoded == "11"


def test_cutting_a_wire_names_the_automata_left_waiting():
    circuit = Circuit(Code("2FU"))
    circuit.graph.remove_edge("channel:1", "decoder:W:0")
    with pytest.raises(WiringError, match="3 automata left waiting: decoder:W:0") as caught:
        Simulation(circuit, erased=[]).run()
    assert set(caught.value.waiting) == {"decoder:W:0", "receiver:W-:0", "receiver:W+:0"}


def test_no_single_cut_goes_unnoticed():
    for edge in Circuit(EXAMPLE).graph.edges:
        circuit = Circuit(EXAMPLE)
        circuit.graph.remove_edge(*edge)
        with pytest.raises(WiringError):
            Simulation(circuit, erased=[]).run()


def test_a_seed_gives_the_same_block_in_every_release():
    block = Block.draw(HAMMING, erasure=0.5, seed=1)
    assert (block.message, block.erased) == ("0101", (0, 2, 3, 5, 7))
    assert Block.draw(HAMMING, message="1111", seed=1).erased == block.erased
    assert Block.draw(HAMMING, erased=[], seed=1).message == block.message


def test_a_drawn_seed_repeats_its_run():
    first = Simulation(Circuit(HAMMING), keep_going=True)
    assert list(first) == list(Simulation(Circuit(HAMMING), keep_going=True, seed=first.block.seed))


def test_channels_erase_with_probability_z():
    block = Block.draw(Code("2U" * 16 + "U"), erasure=0.3, seed=2)
    assert len(block.erased) / 2**16 == pytest.approx(0.3, abs=0.006)
    assert block.message.count("1") / 2**16 == pytest.approx(0.5, abs=0.006)


def test_a_run_leaves_global_state_alone():
    def state():
        return random.getstate(), np.random.get_state()[1].tolist(), gc.isenabled()  # noqa: NPY002

    before = state()
    with suppress(BlockError):
        Simulation(Circuit(HAMMING), erasure=0.99).run()
    assert state() == before


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ({"message": "101"}, "K = 2 bits for this code; got 3"),
        ({"message": 10}, "string of bits"),
        ({"erased": [8]}, "from 0 to 7"),
        ({"seed": -1}, "seed"),
        ({"delays": {"nobody": 2}}, "no automaton"),
        ({"delays": {"channel:0": 0}}, "at least 1"),
    ],
)
def test_bad_arguments(arguments, complaint):
    with pytest.raises(InputError, match=complaint):
        Simulation(Circuit(EXAMPLE), **arguments)
