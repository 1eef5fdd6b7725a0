"""The formula for the cycles, against runs on shared processors."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from automata import verify
from circuits import BSC, Circuit, Code, InputError
from circuits.analysis.cycles import cycles
from tests.support import DATA, EXAMPLE, cli, codes


@settings(max_examples=40)
@given(codes(), st.integers(1, 9))
def test_the_run_takes_the_cycles_of_the_formula(code, processors):
    found = verify(Circuit(code), processors=processors)
    assert found.ok
    assert found.counted_cycles == found.cycles == cycles(code, processors)
    assert cycles(code, 1) == code.devices


@pytest.mark.parametrize("log_p", range(6))
def test_a_full_tree_takes_the_cycles_of_a_semi_parallel_decoder(log_p):
    found = verify(Circuit(Code.classical(64, 32)), processors=2**log_p)
    assert found.counted_cycles == 2 * 64 + (64 >> log_p) * (6 - 2 - log_p)


def test_a_wrong_formula_fails(monkeypatch):
    monkeypatch.setattr("circuits.analysis.cycles.split_cycles", lambda copies, p: 2 * (copies // (2 * p)))
    found = verify(Circuit(EXAMPLE), processors=3)
    assert (found.ok, found.counted_cycles, found.cycles, found.problem) == (False, 12, 2, None)
    for depths in ("", "--depth 3:3"):
        status, out, *_ = cli(f"verify --processors 3 {depths}")
        assert status == 1
        assert "the run took 12 cycles, and the formula gives 2" in out


def test_a_cut_wire_stops_the_count():
    circuit = Circuit(EXAMPLE)
    circuit.graph.remove_edge("decoder:W+:0", "decoder:W+-:0")
    found = verify(circuit, processors=2)
    assert not found.ok
    assert found.counted_cycles < found.cycles


@pytest.mark.parametrize("keywords", [{"channel": BSC(0.1)}, {"decoder": "ml"}, {"list_size": 2}])
def test_any_channel_and_decoder(keywords):
    found = verify(Circuit(EXAMPLE), processors=2, **keywords)
    assert (found.ok, found.counted_cycles) == (True, 12)


@pytest.mark.parametrize("processors", [0, -1, 1.5, True, "2"])
def test_processors_are_a_positive_whole_number(processors):
    with pytest.raises(InputError, match="processors must be a whole number"):
        verify(Circuit(EXAMPLE), processors=processors)


def test_the_commands():
    assert cli("info --length 1024 --bits 512 --processors 64 --json").json["cycles"] == 2080
    assert "12 on 2 processors" in cli("info --processors 2").out
    found = cli("verify --processors 2 --json").json
    assert (found["processors"], found["cycles"], found["counted_cycles"], found["ok"]) == (2, 12, 12, True)
    cli("verify --depth 1:4 --processors 3 --output table.csv")
    assert Path("table.csv").read_text() == (DATA / "verify-v3.csv").read_text()
