"""Sheets are fair: the work is alike and the answers differ, as the automata themselves give them."""

from collections import Counter

import pytest

from automata import Block, Simulation
from automata.teaching.worksheets.dealing import deal, deal_class
from circuits import AWGN, BSC, Code, InputError
from circuits.analysis.recovery import hidden_word
from tests.support import subsets

CODE = Code("222FF2FU22FU2UU")


def results(hands):
    return [Simulation.of(hand.to_decode).finish() for hand in hands]


def commonest(answers):
    return max(Counter(answers).values())


@pytest.mark.parametrize(
    "seed", [0, 1, *(pytest.param(each, marks=pytest.mark.thorough) for each in range(2, 10))]
)
@pytest.mark.parametrize("channel", [0.5, AWGN(ebn0=1), BSC(0.11)], ids=str)
def test_no_answer_fits_much_of_a_class_of_25(channel, seed):
    hands, notes, _ = deal_class(CODE, channel, "fail", 25, seed)
    runs = results(hands)
    assert len({hand.to_decode.ratios for hand in hands}) == 25
    assert commonest(run.decoded for run in runs) <= 5
    assert commonest(hand.to_encode.message for hand in hands) <= 3
    assert all(hand.to_encode.message != hand.to_decode.message for hand in hands)
    if channel == 0.5:
        assert commonest(run.block_error.bit for run in runs) <= 12
        assert commonest(hidden_word(CODE, hand.to_decode.erased) is None for hand in hands) <= 16
        assert {run.received.count("?") for run in runs} <= {4, 5}
        assert not notes
    else:
        assert all(hand.to_decode.misled for hand in hands)
        assert not [note for note in notes if note.endswith("sheets")]


def test_a_long_code_has_nearly_the_same_number_of_erasures_on_each_sheet():
    hands, notes, _ = deal_class(Code.classical(32, 16), 0.5, "fail", 40, 1)
    assert {len(hand.to_decode.erased) for hand in hands} <= {15, 16, 17}
    assert not notes


@pytest.mark.parametrize("channel", [0.5, AWGN(ebn0=1), BSC(0.11)], ids=str)
def test_names_at_the_end_leave_the_earlier_hands_alone(channel):
    assert deal(CODE, channel, "any", 30, 3)[:7] == deal(CODE, channel, "any", 7, 3)


def test_a_note_tells_what_the_code_does_not_allow():
    hands, notes, _ = deal_class(CODE, 0.5, "recoverable", 25, 1)
    assert {run.block_error.bit for run in results(hands)} == {0}
    assert "the first lost bit is 0 on 25 of 25 sheets" in notes


def test_work_gives_way_to_different_answers_with_a_note():
    notes = deal_class(Code.classical(16, 8), 0.05, "fail", 25, 1).notes
    assert notes == ["the words to decode have from 4 to 8 erasures"]


def test_a_class_may_take_every_block_and_the_heavy_ones_come_last():
    code = Code("22FUU")
    blocks = [Block(code, f"{k:03b}", each, keep_going=True) for k in range(8) for each in subsets(range(4))]
    words = {block.received for block in blocks if Simulation.of(block).finish().block_error}
    heavy = sum(word.count("?") > 2 for word in words)
    hands, notes, _ = deal_class(code, 0.01, "fail", len(words), 1)
    assert {hand.to_decode.received for hand in hands} == words
    assert all(len(hand.to_decode.erased) <= 2 for hand in hands[:-heavy])
    assert f"more than N − K + 1 = 2 erasures on {heavy} of {len(words)} sheets" in notes[-1]
    with pytest.raises(InputError, match=f"that fail: {len(words)}, for {len(words) + 1} students"):
        deal(code, 0.5, "fail", len(words) + 1, 1)


def test_what_makes_no_exercise_is_refused():
    for channel in (BSC(0), BSC(0.5), AWGN(esn0=40)):
        with pytest.raises(InputError, match="a worksheet needs"):
            deal(CODE, channel, "any", 1, 1)
    with pytest.raises(InputError, match="for the erasure channel"):
        deal(CODE, BSC(0.1), "recoverable", 1, 1)
