"""Bits act as numbers, and `?` refuses to."""

import copy
import operator
import pickle
from itertools import product

import numpy as np
import pytest

from automata import ERASURE, ONE, ZERO, Simulation, WiringError
from automata.decoders.ml.sums import unknown
from automata.model.soft import Arithmetic
from circuits import BSC, Circuit, Code, PolarError


@pytest.mark.parametrize(("bit", "number"), [(ZERO, 0), (ONE, 1)])
def test_a_bit_is_its_number(bit, number):
    assert bit == number != 1 - bit
    for use in (
        bool,
        int,
        float,
        hash,
        str,
        "ab".__getitem__,
        lambda x: (1 - 2 * x, x - 0.5, x + 1.0, x ^ 1, 3 - x),
    ):
        assert use(bit) == use(number)
    assert np.array([bit, bit]).sum() == 2 * number
    assert copy.deepcopy(bit) is pickle.loads(pickle.dumps(bit)) is bit


@pytest.mark.parametrize("symbol", [ERASURE, unknown(0)], ids=str)
@pytest.mark.parametrize("use", [bool, int, float])
def test_an_unknown_bit_is_no_number(symbol, use):
    assert symbol not in (0, 1)
    with pytest.raises(PolarError, match="neither 0 nor 1"):
        use(symbol)


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.or_])
def test_plain_bits_follow_the_rules_of_the_symbols(operation):
    for symbol, bit in product([ZERO, ONE, ERASURE], [ZERO, ONE]):
        assert operation(symbol, int(bit)) is operation(symbol, np.uint8(bit)) is operation(symbol, bit)
        assert operation(int(bit), symbol) is operation(bit, symbol)


def test_sums_and_ratios_take_plain_bits():
    ratio = Arithmetic().symbol(2.0)
    assert (repr(unknown(0) + 1), float(ratio - 1), float(ratio - 0)) == ("1 + a", -2, 2)
    for symbol in (ratio, unknown(0), ERASURE):
        with pytest.raises(TypeError):
            symbol - 2


def run(kind, make, **more):
    def sender(ports):
        yield from ()
        ports.output.send(make(ports.node["role"] == "utilized"))

    def channel(ports):
        ports.output.send(make((yield ports.input)))

    devices = {kind: sender if kind == "sender" else channel}
    return Simulation(Circuit(Code("2FU")), message="1", devices=devices, seed=1, **more).run()


@pytest.mark.parametrize("number", [int, bool, float, np.uint8, np.int64, np.bool_, np.float32])
@pytest.mark.parametrize(
    "mode", [{"erased": []}, {"erased": [], "decoder": "ml"}, {"llr": [-1, -2], "list_size": 2}]
)
def test_a_device_may_send_a_bit_as_a_number(number, mode):
    result = run("sender", number, **mode)
    assert (result.codeword, result.decoded) == ("11", "1")


@pytest.mark.parametrize("number", [int, np.int8, np.float32, np.float64])
def test_a_device_may_send_a_ratio_as_any_real_number(number):
    assert run("channel", lambda x: number(3 - 6 * x), channel=BSC(0.1)).llr == pytest.approx((-3, -3))


@pytest.mark.parametrize("wrong", [ONE, True, np.True_, np.float32("nan"), "1"], ids=repr)
def test_a_bit_is_not_taken_for_a_ratio(wrong):
    with pytest.raises(WiringError, match="no symbol"):
        run("channel", lambda x: wrong, channel=BSC(0.1))
