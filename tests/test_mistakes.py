"""The likeliest mistakes in Python get our own error, or do what was meant."""

import numpy as np
import pytest

from automata import (
    Block,
    Record,
    explain,
    read_trace,
    verify,
    write_trace,
    write_vcd,
)
from automata.sweeps import plot, sweep
from circuits import Circuit, Code, InputError, write_frozen
from circuits.drawing import circuit_svg, tree_svg, write_drawing
from tests.support import EXAMPLE

LOST = Block(EXAMPLE, "10", [4, 5, 6, 7])
MASK = [1, 1, 1, 0, 1, 0, 0, 0]


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: verify(EXAMPLE), "takes a Circuit"),
        (lambda: circuit_svg(EXAMPLE), "takes a Circuit"),
        (lambda: tree_svg(Circuit(EXAMPLE)), "takes a Code"),
        (lambda: write_drawing(Circuit(EXAMPLE), "a.svg", erasure=0.5), "shows no Z"),
        (lambda: Record(Circuit(EXAMPLE)), "takes a Block"),
        (lambda: write_trace("a.jsonl", LOST), "takes a Block"),
        (lambda: write_vcd(EXAMPLE, "a.vcd"), "takes a Block"),
        (lambda: write_frozen("a.txt", EXAMPLE), "takes a Code"),
        (lambda: read_trace(LOST), "not a file's name"),
        (lambda: plot(sweep(EXAMPLE, 0.5), "a.png"), "names of files"),
        (lambda: sweep(EXAMPLE, "0.1:0.1:0.5"), "as in 0.1:0.5:0.1"),
        (lambda: Code.from_frozen(8, None), "must be a list"),
        (lambda: Code.from_frozen(8, MASK), "looks like a mask"),
        (lambda: Block(EXAMPLE, "10", np.array(MASK)), "looks like a mask"),
    ],
)
def test_a_wrong_argument_is_named(call, complaint):
    with pytest.raises(InputError, match=complaint):
        call()


def test_numpy_values_give_a_trace_that_reads_back():
    block = Block(EXAMPLE, "10", [], keep_going=np.True_, systematic=1, seed=np.int64(3))
    write_trace(block, "a.jsonl")
    assert read_trace("a.jsonl") == block


def test_equal_failures_are_equal():
    assert explain(LOST) == explain(Record(LOST)) != explain(Block(EXAMPLE, "10", range(4)))
