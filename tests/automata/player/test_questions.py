import json
from dataclasses import replace

import pytest

from automata import Block
from automata.model.soft import shown
from automata.player.scenes.questions import chosen, questions
from automata.records.record import Record
from circuits import AWGN, BSC, Code

LOST = Block(Code("222FF2FU22FU2UU"), "1011", [1, 2, 4, 6])


@pytest.mark.parametrize("seed", range(12))
def test_the_questions_are_few_distinct_and_true_to_the_run(seed):
    record = Record(Block.draw(Code.classical(16, 8), seed=seed, keep_going=seed % 2 == 1))
    sent, picked = questions(record), chosen(record)
    assert len({(each.rule, each.symbols) for each in picked}) == len(sent["asked"]) == 10
    happened = {each.rule for each in record.activations if each.kind not in ("sender", "channel")}
    assert {each.rule for each in picked} == happened
    for step, rows in sent["asked"]:
        assert [row.count(None) for row in rows] == [1] * len(rows)
        right = [sent["choices"][row.index(None)] for row in rows]
        assert right == (list(record.activations[step - 1].sent.values()) or ["BlockError"])
    for rule in ("utilized receiver", "frozen receiver"):
        erased = [each for each in record.activations if each.rule == rule and each.symbols[0] == "?"]
        assert set(erased[:1]) <= set(picked)
    assert len(json.dumps(sent, ensure_ascii=False).encode()) < 2500


@pytest.mark.parametrize(
    ("block", "step", "output", "said", "words"),
    [
        (("2UU", "11", []), 3, 0, "1", "no carry"),
        (("2UU", "11", []), 3, 1, "0", "You let u into the lower wire"),
        (("2FU", "1", [0]), 6, 0, "1", "You took ? for a bit"),
        (("2FU", "1", [0]), 7, 0, "?", "a frozen receiver knows its bit"),
        (("2FU", "1", [0]), 7, 0, "BlockError", "Only a utilized receiver can fail"),
        (("2FU", "1", [0]), 8, 0, "?", "One ? does not spoil ∨"),
        (("2FU", "1", [1]), 8, 0, "?", "a second way to v"),
        (("2UU", "10", []), 8, 0, "1", "forgot the feedback"),
        (("2FU", "1", [0, 1]), 9, 0, "0", "never guesses"),
        (("2FU", "1", [0, 1]), 9, 0, "?", "it stops the run"),
    ],
)
def test_a_wrong_answer_is_explained_by_its_mistake(block, step, output, said, words):
    sent = questions(Record(Block(Code(block[0]), *block[1:])))
    entry = dict(sent["asked"])[step][output][sent["choices"].index(said)]
    assert words in sent["mistakes"][entry]


def test_another_alphabet_has_no_questions():
    assert questions(Record(replace(LOST, decoder="ml")))["asked"] == []


def offered(sent, step):
    """From each choice of a question on noise to its mistake, or to None."""
    _, (row,), choices, _ = next(each for each in sent["asked"] if each[0] == step)
    assert len(set(choices)) == len(choices) > 1
    mistakes = [None if entry is None else sent["mistakes"][entry] for entry in row]
    return dict(zip(choices, mistakes, strict=True))


@pytest.mark.parametrize(
    "noise", [{"channel": AWGN(ebn0=1)}, {"channel": AWGN(ebn0=1), "exact": True}, {"channel": BSC(0.15)}]
)
@pytest.mark.parametrize("seed", range(6))
def test_on_noise_one_choice_is_right_and_it_is_what_the_run_did(noise, seed):
    record = Record(Block.draw(Code.classical(16, 8), seed=seed, keep_going=seed % 2 == 1, **noise))
    sent, picked = questions(record), chosen(record)
    rules = {"decoder rule 1", "decoder rule 2", "frozen receiver", "utilized receiver"}
    assert {each.rule for each in picked} == rules
    for each in picked:
        (right,) = [choice for choice, mistake in offered(sent, each.step).items() if mistake is None]
        if each.rule == "utilized receiver":
            assert right == ("a tie" if float(each.symbols[0]) == 0 else "01"[float(each.symbols[0]) < 0])
        else:
            assert [right] == [shown(symbol) for symbol in each.sent.values()]
    assert len(json.dumps(sent, ensure_ascii=False).encode()) < 2500


@pytest.mark.parametrize(
    ("llr", "exact", "step", "said", "words"),
    [
        ((-3, 2), False, 6, "+2", "The signs differ"),
        ((-3, 2), False, 6, "−3", "the larger size"),
        ((-3, 2), False, 6, "−1", "You added y and z"),
        ((-3, 2), True, 6, "−2", "min-sum's value"),
        ((0, 2), False, 6, "+2", "A tie says nothing"),
        ((0, 0), False, 8, "+1", "their sum is a tie"),
        ((-3, 2), False, 7, "0", "a negative L says 1"),
        ((-3, 2), False, 7, "a tie", "Only L = 0 is a tie"),
        ((-3, 2), False, 8, "−1", "forgot the feedback"),
        ((-3, 2), False, 8, "+1", "You turned z round"),
        ((float("-inf"), 2), False, 8, "−∞", "forgot the feedback"),
    ],
)
def test_a_wrong_ratio_is_explained_by_its_mistake(llr, exact, step, said, words):
    block = Block(Code("2UU"), "10", llr=llr, exact=exact, keep_going=True)
    assert words in offered(questions(Record(block)), step)[said]


def test_a_list_has_no_questions():
    assert (
        questions(Record(Block.draw(Code.classical(8, 4), channel=BSC(0.1), list_size=2, seed=1)))["asked"]
        == []
    )
