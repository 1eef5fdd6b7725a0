import json
from dataclasses import replace

import pytest

from automata import Block
from automata.player.scenes.questions import chosen, questions
from automata.records.record import Record
from circuits import Code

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
