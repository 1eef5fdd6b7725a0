import pytest
from hypothesis import given

from automata import verify
from circuits import Circuit, Code
from tests.support import EXAMPLE, codes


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
