from functools import reduce

import numpy as np
from hypothesis import given

from automata import Simulation
from circuits import Code
from circuits.drawing.textbook import gates, generator_matrix, inputs
from circuits.support.orders import bit_reversal
from tests.support import blocks, refusal


def test_a_full_trees_matrix_is_the_kronecker_power():
    assert (generator_matrix(Code.classical(16, 5)) == reduce(np.kron, [[[1, 0], [1, 1]]] * 4)).all()


@given(blocks())
def test_the_picture_encodes_as_the_automata_do(block):
    code, codeword = block.code, Simulation.of(block).finish().codeword
    u = [0 if bit is None else int(block.message[bit]) for _, bit in inputs(code)]
    assert (u @ generator_matrix(code) % 2).tolist() == [int(codeword[k]) for k in bit_reversal(code.length)]
    assert len(gates(code)) == code.devices // 2


def test_what_it_does_not_draw():
    assert "limit of 32" in refusal("draw --textbook --length 64 --bits 9 --output a.svg")
    assert "leave out --tree" in refusal("draw --textbook --tree --output a.svg")
