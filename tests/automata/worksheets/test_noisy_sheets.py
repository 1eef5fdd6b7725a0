"""The key on noise is what a student gets from the numbers on the sheet alone."""

import re
from itertools import combinations

import pytest

from automata.teaching.worksheets import pages
from automata.teaching.worksheets.answers import answers, givens
from automata.teaching.worksheets.exercises import exercise_on
from automata.teaching.worksheets.exercises.exercise import Sheet
from automata.teaching.worksheets.pictures import DECODERS, half
from circuits import AWGN, BSC, Code, InputError
from circuits.drawing.shapes import Box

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
    exercise = exercise_on(channel)
    hands = exercise.deal(CODE, kind, 8, 1, "paper")
    assert hands[:3] == exercise.deal(CODE, kind, 3, 1, "paper")
    sheets = [Sheet.of(1, "", hand, exercise) for hand in hands]
    assert len({givens(sheet)["received"] for sheet in sheets}) == 8
    for sheet in sheets:
        given, key, heard = givens(sheet), answers(sheet), []
        values = numbers(given["received"])
        word = by_hand(iter(str(CODE)), values, heard)
        signs = [1 - 2 * int(bit) for bit in given["sent"].split()]
        failed = [str(bit) for bit in range(4) if heard[bit] * signs[bit] <= 0]
        assert numbers(key["heard"]) == heard
        assert key["first_lost_bit"] == [*failed, "none"][0] and bool(failed) == (kind == "fail")
        assert float(key["decoded_cost"]) == sum(
            abs(x) for x, bit in zip(values, word, strict=True) if (x < 0) != bit
        )
    assert key["heard"] in pages.article(sheet, True) and key["heard"] not in pages.article(sheet, False)


def test_a_printed_sheet_of_16_channels_has_room_for_a_number_on_each_wire():
    exercise = exercise_on(AWGN(esn0=0))
    (hand,) = exercise.deal(Code.classical(16, 8), "any", 1, 1, "paper")
    sheet = Sheet.of(1, "", hand, exercise)
    picture = half(sheet.decoding, DECODERS, False, exercise)
    boxes = [shape for shape in picture.shapes if isinstance(shape, Box)]
    for a, b in combinations(boxes, 2):
        assert 2 * abs(a.x - b.x) > a.width + b.width or 2 * abs(a.y - b.y) > a.height + b.height
    printed = min(int(re.findall(r"width: (\d+)mm", pages.article(sheet, False))[-1]), 182)
    assert max(box.width for box in boxes) * printed / picture.frame()[2] > 9  # mm


def test_what_makes_no_exercise_is_refused():
    for channel in (BSC(0), BSC(0.5), AWGN(esn0=40)):
        with pytest.raises(InputError, match="a worksheet needs"):
            exercise_on(channel)
    with pytest.raises(InputError, match="for the erasure channel"):
        exercise_on(BSC(0.1)).deal(CODE, "recoverable", 1, 1, "paper")
