import networkx as nx
import pytest
import simpy
from hypothesis import given

from automata import verify
from automata.census import take_census
from automata.model import devices
from circuits import Circuit, Code
from circuits.wiring import wiring_of
from tests.support import EXAMPLE, cli, codes


@given(codes())
def test_the_three_counts_agree(code):
    found = verify(Circuit(code))
    assert found.ok
    assert found.graph_devices == found.activated_devices == code.length * code.expected_tau
    assert sum(layer.activated_devices for layer in found.layers) == code.devices


def test_the_layers_of_the_worked_example():
    assert [layer.expected_devices for layer in verify(Circuit(EXAMPLE)).layers] == [8, 8, 4]


@pytest.mark.thorough
def test_depth_14_on_the_papers_channel():
    found = verify(Circuit(Code.grow("golden", 14)))
    assert (found.ok, found.activated_devices) == (True, 157_860)


def test_a_missing_device_fails():
    circuit = Circuit(EXAMPLE)
    circuit.graph.remove_node("decoder:W-+:0")
    found = verify(circuit)
    assert (found.ok, found.graph_devices, found.n_expected_tau) == (False, 19, 20)
    assert [layer.ok for layer in found.layers] == [True, False, False]


def test_a_device_that_never_activates_fails():
    circuit = Circuit(EXAMPLE)
    circuit.graph.remove_edge("decoder:W+:0", "decoder:W+-:0")
    found = verify(circuit)
    assert (found.ok, found.graph_devices, found.activated_devices) == (False, 20, 19)
    assert "decoder:W+-:0" in found.problem


def test_crossed_wires_fail_though_every_count_is_right():
    circuit = Circuit(Code.classical(16, 16))
    for k in range(16):
        edge = circuit.graph.edges[f"channel:{k}", f"decoder:W:{k // 2}"]
        edge["target_port"] = "upper_in" if k % 2 else "lower_in"
    found = verify(circuit)
    assert (found.ok, found.activated_devices) == (False, 64)
    assert "came out wrong" in found.problem


def test_a_device_that_the_graph_has_twice_fails():
    circuit = Circuit(EXAMPLE)
    graph, name = circuit.graph, "encoder:W:0"
    graph.add_node("encoder:W:4", **graph.nodes[name])
    graph.add_edges_from([(source, "encoder:W:4", edge) for source, edge in graph.pred[name].items()])
    graph.add_edges_from([("encoder:W:4", target, edge) for target, edge in graph.succ[name].items()])
    found = verify(circuit)
    assert (found.ok, found.graph_devices, found.n_expected_tau) == (False, 21, 20)


def plant(monkeypatch, name, runs):
    """Make the engine start this many processes for one device, and none the wiser."""
    start = simpy.Process.__init__

    def faulty(process, env, generator):
        ports = generator.gi_frame.f_locals.get("ports")
        if getattr(ports, "name", None) == name:
            for _ in range(runs - 1):
                start(
                    simpy.Process.__new__(simpy.Process), env, getattr(devices, name.partition(":")[0])(ports)
                )
            if runs == 0:
                generator = (event for event in ())
        start(process, env, generator)

    monkeypatch.setattr(simpy.Process, "__init__", faulty)


@pytest.mark.parametrize("runs", [0, 1, 2])
@pytest.mark.parametrize("name", ["encoder:W+:1", "decoder:W:3", "decoder:W+-:0"])
def test_an_engine_that_leaves_a_device_out_or_runs_it_twice_fails(monkeypatch, name, runs):
    circuit = Circuit(EXAMPLE)
    assert verify(circuit).ok  # which leaves the right counts on the graph
    plant(monkeypatch, name, runs)
    found = verify(circuit)
    assert (found.ok, found.graph_devices, found.n_expected_tau) == (runs == 1, 20, 20)
    assert (found.activated_devices < 20) == (runs == 0) or runs == 2
    assert cli("verify --code", EXAMPLE).status == (runs != 1)


def test_miscounts_that_cancel_in_every_sum_are_found():
    circuit = Circuit(EXAMPLE)
    verify(circuit)
    right = take_census(circuit.graph)
    circuit.graph.nodes["decoder:W:0"]["activations"] += 1
    circuit.graph.nodes["decoder:W:1"]["activations"] -= 1
    found = take_census(circuit.graph)
    assert (found.activated, found.activations, right.irregular) == (right.activated, right.activations, None)
    assert found.irregular == "decoder:W:0 had 4 activations, where a complete run gives it 3"


def test_the_census_is_that_of_an_ordinary_graph_with_the_same_nodes():
    circuit = Circuit(Code.grow("golden", 5))
    verify(circuit)
    circuit.graph.remove_node("decoder:W-:1")
    circuit.graph.nodes["encoder:W:2"].update(vertex="+", activations=0)
    ordinary = nx.DiGraph(circuit.graph)
    assert wiring_of(ordinary).table.size == 0
    found = take_census(circuit.graph)
    assert found == take_census(ordinary)
    assert (found.in_graph[0], found.in_graph[1], found.activated[1]) == (31, 32, 31)
