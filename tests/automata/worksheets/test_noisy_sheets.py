"""The key on noise is what a student gets from the numbers on the sheet alone."""

import pytest

from automata.teaching.worksheets.answers import columns
from automata.teaching.worksheets.dealing import deal
from circuits import AWGN, BSC, Code

CODE = Code("222FF2FU22FU2UU")


def numbers(text):
    return [float(each) for each in text.replace("−", "-").split(",")]


def by_hand(roles, values, heard):
    """The sheet's rules. It gives the replies."""
    if (role := next(roles)) != "2":
        heard += values if role == "U" else []
        return [int(role == "U" and value < 0) for value in values]
    pairs = list(zip(values[::2], values[1::2], strict=True))
    upper = by_hand(roles, [min(abs(y), abs(z)) * (-1 if y * z < 0 else 1) for y, z in pairs], heard)
    lower = by_hand(roles, [z - y if u else z + y for (y, z), u in zip(pairs, upper, strict=True)], heard)
    return [bit for u, v in zip(upper, lower, strict=True) for bit in (u ^ v, v)]


@pytest.mark.parametrize("kind", ["arrive", "fail"])
@pytest.mark.parametrize("channel", [BSC(0.11), AWGN(esn0=-2)])
def test_the_key_follows_from_the_sheet(channel, kind):
    for hand in deal(CODE, channel, kind, 8, 1):
        key, heard = columns(hand), []
        values = numbers(key["received"])
        word = by_hand(iter(str(CODE)), values, heard)
        signs = [1 - 2 * int(bit) for bit in key["sent"].split()]
        failed = [str(bit) for bit in range(4) if heard[bit] * signs[bit] <= 0]
        assert numbers(key["heard"]) == heard
        assert key["first_lost_bit"] == [*failed, "none"][0] and bool(failed) == (kind == "fail")
        assert float(key["decoded_cost"]) == sum(
            abs(x) for x, bit in zip(values, word, strict=True) if (x < 0) != bit
        )
