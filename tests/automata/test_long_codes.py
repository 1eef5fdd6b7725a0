"""What surrounds a long run: its limits, its memory, its progress, and the analysis on arrays."""

from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from automata import Block, Record, Simulation, verify, write_vcd
from automata.batch import encode
from automata.cli.printing.progress import TimeLeft
from automata.decoders.sc.diagnosis.noise.repairs import fewest_corrections
from automata.decoders.sc.diagnosis.noise.supports import at_receivers
from automata.diagnosis.mending import Corrections
from automata.model import devices
from automata.model.soft import box_plus, min_sum, total
from circuits import AWGN, Circuit, Code, LimitError
from circuits.support.running import memory
from tests.support import cli, codes, refusal

LONG = Code("2F" * 17 + "U")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("run --depth 21", "1,048,576 for the automata"),
        ("explain --depth 21", "1,048,576 for the automata"),
        ("step --depth 17", "65,536 for stepping"),
        ("run --depth 17 --vcd run.vcd", "65,536 for waveforms"),
        ("verify --depth 1:17 --processors 2", "65,536 for a run on shared processors"),
        ("run --depth 17 --list 2", "65,536 for the automata with a list"),
        ("run --depth 17 --decoder ml", "8,192 for the automata with ml"),
        ("sweep --depth 17 --save-failures lost", "65,536 for saved failures"),
    ],
)
def test_what_cannot_scale_says_so(line, words):
    assert words in refusal(line)
    assert not list(Path().iterdir())


def test_from_python_too():
    block, circuit = Block.draw(LONG, seed=1), Circuit(LONG)
    with pytest.raises(LimitError, match="65,536 for stepping and records"):
        Record(block)
    with pytest.raises(LimitError, match="65,536 for waveforms"):
        write_vcd(block, "run.vcd")
    with pytest.raises(LimitError, match="65,536 for a run on shared processors"):
        verify(circuit, processors=2)
    with pytest.raises(LimitError, match="65,536 for a run with own devices"):
        Simulation(circuit, devices={"decoder": devices.decoder})
    circuit.graph.remove_node("channel:0")
    with pytest.raises(LimitError, match="or a changed graph"):
        Simulation(circuit)


@pytest.mark.parametrize(
    "line", ["run --depth 18", "explain --depth 18", "verify --depth 1:20", "step --depth 15"]
)
def test_a_run_that_the_memory_would_not_hold_is_refused(monkeypatch, line):
    monkeypatch.setattr(memory, "rooms", lambda: [memory.Room(15 * 10**7, "{} is left", "free some")])
    assert "of memory, and 150 MB is left" in refusal(line)
    assert cli("verify --depth 6").status == 0


def test_the_time_left_follows_the_pace_of_each_piece_of_work():
    left, first, second = TimeLeft(), object(), object()
    assert left.words(first, 0.125, 100) == left.words(first, 0.2, 101) == ""
    assert left.words(first, 0.25, 130) == ", about 3 min left"
    assert left.words(first, 0.875, 160) == ", about 10 s left"
    assert left.words(second, 0.9, 161) == left.words(second, 0.9, 170) == ""


@given(codes(), st.sampled_from(["paper", "natural"]), st.booleans(), st.integers(0, 99))
def test_the_arrays_agree_with_the_automata(code, order, exact, seed):
    block = Block.draw(code, channel=AWGN(esn0=12), order=order, exact=exact, seed=seed)
    result, (supports, unit) = Simulation.of(block).run(), at_receivers(block)
    assert result.codeword == block.codeword
    assert (supports * unit).tolist() == list(map(abs, result.heard))


@given(
    st.text("-+", min_size=3, max_size=3), st.lists(st.integers(-4, 3), min_size=8, max_size=8), st.booleans()
)
def test_no_smaller_set_of_corrections_would_do(leaf, supports, exact):
    def is_right(corrected):
        wires = [float(-each or 2 if k in corrected else each) for k, each in enumerate(supports)]
        for turn in leaf:
            wires = list(
                map(total if turn == "+" else box_plus if exact else min_sum, wires[::2], wires[1::2])
            )
        return wires[0] > 0

    wrong = [k for k, each in enumerate(supports) if each <= 0]
    both = np.array([supports, [-each or 2 if each <= 0 else each for each in supports]], float)
    found = fewest_corrections(leaf, Corrections(both, (both[0] <= 0).astype(int)), exact) or []
    assert is_right(found)
    assert not any(is_right(fewer) for size in range(len(found)) for fewer in combinations(wrong, size))


@pytest.mark.thorough
def test_a_block_of_a_million_channels_has_the_batch_engines_codeword():
    code = Code.grow("golden", 20)
    block = Block.draw(code, erasure="golden", seed=1, systematic=True, order="natural")
    (word,) = encode(code, [list(map(int, block.message))], systematic=True, order="natural")
    assert block.codeword == "".join(map(str, word.tolist()))
    assert block.received.count("?") == len(block.erased)
