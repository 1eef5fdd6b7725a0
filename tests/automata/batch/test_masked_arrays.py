import numpy as np
import pytest

from automata.batch import ERASED, decode, encode
from circuits import InputError
from tests.support import EXAMPLE


@pytest.mark.parametrize("kind", [np.uint8, bool, float])
@pytest.mark.parametrize("given", [lambda array: array, list, lambda array: [list(row) for row in array]])
def test_a_masked_symbol_is_erased(kind, given):
    received = np.ma.array(encode(EXAMPLE, [[1, 0], [1, 0]]).astype(kind))
    received[1, 4:] = np.ma.masked
    assert decode(EXAMPLE, given(received)).tolist() == [[1, 0], [1, ERASED]]


def test_a_masked_bit_cannot_be_sent():
    assert (encode(EXAMPLE, np.ma.array([1, 0])) == encode(EXAMPLE, [1, 0])).all()
    with pytest.raises(InputError, match="masked bits"):
        encode(EXAMPLE, np.ma.array([1, 0], mask=[0, 1]))
