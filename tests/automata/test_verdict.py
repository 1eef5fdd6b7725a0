"""`verify` fails when any one of its counts is off, and runs the channel and the decoder that it is given."""

from dataclasses import replace
from fractions import Fraction

import pytest

from automata import verify
from circuits import Circuit, Code, InputError
from circuits.channels import AWGN, BSC
from tests.support import EXAMPLE, HAMMING

TOTALS = [
    "graph_devices",
    "activated_devices",
    "n_expected_tau",
    "counted_activations",
    "expected_activations",
]


@pytest.fixture(scope="module")
def found():
    found = verify(Circuit(EXAMPLE))
    assert found.ok
    return found


@pytest.mark.parametrize("by", [-1, 1])
@pytest.mark.parametrize("count", TOTALS)
def test_ok_depends_on_each_total(found, count, by):
    wrong = replace(found, **{count: getattr(found, count) + by})
    assert wrong.ok is wrong.as_dict()["ok"] is False


@pytest.mark.parametrize("by", [-1, 1])
@pytest.mark.parametrize("count", ["graph_devices", "activated_devices", "expected_devices"])
def test_ok_depends_on_each_count_of_each_layer(found, count, by):
    for depth, layer in enumerate(found.layers):
        layers = list(found.layers)
        layers[depth] = replace(layer, **{count: getattr(layer, count) + by})
        assert not replace(found, layers=tuple(layers)).ok


def test_ok_depends_on_the_message_arriving(found):
    assert not replace(found, problem="the message came out wrong").ok


def test_the_figures_of_the_worked_example(found):
    layers = tuple(
        {"depth": depth, "graph_devices": count, "activated_devices": count, "expected_devices": count}
        for depth, count in enumerate([8, 8, 4])
    )
    assert found.saving == Fraction(24 - 20, 24)
    assert found.as_dict() == {
        **dict.fromkeys(["graph_devices", "activated_devices", "n_expected_tau"], 20),
        **dict.fromkeys(["counted_activations", "expected_activations"], 2 * 20 + 3 * 8),
        "layers": layers,
        "full_tree_devices": 24,
        "problem": None,
        "saving": 1 / 6,
        "ok": True,
    }


def test_a_tree_of_one_leaf_saves_nothing():
    assert verify(Circuit(Code("U"))).saving == 0


@pytest.mark.parametrize(
    "options",
    [{"channel": BSC(0.4)}, {"decoder": "ml"}, {"list_size": 2}, {"channel": AWGN(esn0=-9), "list_size": 2}],
)
def test_bits_that_the_channel_loses_are_no_fault_of_the_circuit(options):
    found = verify(Circuit(Code.classical(16, 16)), **options)
    assert (found.ok, found.counted_activations) == (True, 2 * 64 + 3 * 16)


def crossed(code):
    """A circuit in which each decoder of the root has its two inputs exchanged."""
    circuit = Circuit(code)
    for k in range(code.length):
        edge = circuit.graph.edges[f"channel:{k}", f"decoder:W:{k // 2}"]
        edge["target_port"] = "upper_in" if k % 2 else "lower_in"
    return circuit


def test_a_wrong_message_counts_only_where_the_channel_cannot_be_blamed():
    circuit = crossed(Code.classical(16, 16))
    assert verify(circuit).problem == "the message came out wrong although no channel erased"
    assert verify(circuit, BSC(0.1)).problem is None


def test_the_decoder_ml_meets_erasures_and_must_deliver_what_it_does_not_lose():
    circuit = Circuit(Code("2F" * 4 + "222UU2UU22UU2UU"))
    encoders = [name for name in circuit.graph if name.startswith("encoder:W++++:")]
    for _, _, edge in circuit.graph.in_edges(encoders, data=True):  # exchange their inputs
        edge["target_port"] = "upper_in" if edge["target_port"] == "lower_in" else "lower_in"
    assert verify(circuit, decoder="ml").problem == "the message came out wrong although no bit was lost"


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"list_size": 0}, "list.* must be"),
        ({"crc": "crc11"}, "(?i)crc"),
        ({"decoder": "ml", "channel": BSC(0.1)}, "ml"),
    ],
)
def test_a_decoder_that_cannot_run_is_refused(options, complaint):
    with pytest.raises(InputError, match=complaint):
        verify(Circuit(HAMMING), **options)


def test_a_code_in_place_of_its_circuit_is_told_what_to_write():
    with pytest.raises(InputError, match=r"^verify .* Circuit\(code\)"):
        verify(EXAMPLE)


def test_the_run_is_the_same_each_time():
    circuit = crossed(Code("2UU"))  # which only some messages show
    assert len({verify(circuit).problem for _ in range(30)}) == 1
