import signal
from pathlib import Path

import pytest
from hypothesis import given
from vcdvcd import VCDVCD

from automata import Block, Record, write_vcd
from circuits import BSC
from circuits.support.text.names import Place
from tests.support import DATA, EXAMPLE, blocks

if hasattr(signal, "SIGPIPE"):  # importing vcdvcd makes a broken pipe fatal, and other tests break pipes
    signal.signal(signal.SIGPIPE, signal.SIG_IGN)


def waves(path):
    """Read with a library that shares nothing with the writer."""
    found = VCDVCD(vcd_string=Path(path).read_text())
    return {name: found[name].tv for name in found.signals}


@given(blocks(4) | blocks(4, keep_going=True))
def test_each_wire_changes_once_under_the_scope_of_its_vertex(block):
    write_vcd(block, "run.vcd")
    record, expected = Record(block), {}
    for source, target, port in record.circuit.graph.edges(data="source_port"):
        kind, vertex, index = Place.of(source)
        wire, scope = record.wire(source, target), vertex.replace("-", ".flat").replace("+", ".sharp")
        change = (
            [(record.activations[wire.sent - 1].tick, wire.symbol.replace("?", "x"))] if wire.sent else []
        )
        expected[f"W{scope}.{kind}{index}_{port}"] = [(0, "z"), *change]
    assert waves("run.vcd") == expected


@pytest.mark.parametrize("more", [{"channel": BSC(0.1)}, {"decoder": "ml"}, {"list_size": 2}])
def test_signals_that_are_no_bits_make_it_version_2(more):
    write_vcd(Block(EXAMPLE, "10", **more), "run.vcd")
    assert "$version polar-automata waveforms 2 $end" in Path("run.vcd").read_text()


def test_the_sample_of_version_1():
    write_vcd(Block(EXAMPLE, "10", [4, 5, 6, 7]), "run.vcd")
    assert waves("run.vcd") == waves(DATA / "waveforms-v1.vcd")
