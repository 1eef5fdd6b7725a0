"""The budget of a request in a class: the estimate before the work, and the hard stop behind it."""

import signal

import pytest

from automata.player.address import Address, read_fields
from automata.player.serving import worker
from automata.player.serving.budget import OverBudgetError, lane_of, require_affordable
from automata.player.serving.routes import Answers, Question
from automata.player.serving.workers import Workers
from automata.teaching.lessons.catalogue import course
from tests.automata.player.asking import ANSWERS, EDIT, Misjudged, run


@pytest.mark.parametrize(
    ("lane", "queries"),
    [
        ("short", ["", "length=32&bits=16", "code=nonsense", "length=512&bits=1&list=256", "until-error=1"]),
        ("long", ["length=256&bits=1", "code=" + "2F" * 8 + "U", "depth=16", "depth=8", "list=16"]),
        ("long", ["length=256&bits=1&list=32", "length=32&bits=1&list=256", "lesson=unknowns&page=5&step=1"]),
        ("search", ["until-error=1&list=2", "until-error=1&length=64&bits=8&ebn0=1"]),
    ],
)
def test_the_lane_is_known_however_the_work_is_spelled(lane, queries):
    assert [lane_of(Question("/scene", query), ANSWERS) for query in queries] == [lane] * len(queries)


def test_the_lanes_of_searches_and_of_polarization():
    for edit in ("fail", "fail:"):
        lanes = [lane_of(Question(EDIT, query, edit), ANSWERS) for query in ("", "decoder=ml", "list=2")]
        assert lanes == ["short", "search", "search"]
    assert [lane_of(Question("/polarization", f"z={z}"), ANSWERS) for z in (0.35, 0.351)] == ["short", "long"]


def test_the_teachers_own_pages_are_never_refused():
    for name, pages in course().lessons.items():
        for page in range(1, len(pages) + 1):
            assert lane_of(Question("/scene", f"lesson={name}&page={page}"), ANSWERS) == "short"
    answers = Answers(Address.of(read_fields("length=256&bits=8&list=256")), course())
    assert lane_of(Question("/scene", ""), answers) == "long"
    require_affordable(Question("/scene", ""), answers)
    with pytest.raises(OverBudgetError):
        lane_of(Question(EDIT, "", "erase:1"), answers)


@pytest.mark.parametrize("code", ["length=256&bits=128&ebn0=3", "depth=8", "code=" + "2F" * 8 + "U"])
@pytest.mark.parametrize(
    ("route", "edit"), [("/scene", ""), ("/run.html", ""), ("/run.jsonl", ""), (EDIT, "fail")]
)
def test_a_list_of_256_is_refused_before_any_work(code, route, edit, monkeypatch):
    monkeypatch.setattr(Answers, "to", lambda *_: pytest.fail("the work began"))
    alone = "" if edit else ", or run `polar-automata serve` on your own machine"  # no search takes 256
    refused = worker._answer(Question(route, f"{code}&list=256", edit), ANSWERS, "short")
    assert (refused.status_code, refused.body.decode()) == (
        400,
        "a list of 256 at N = 256 is past the budget of one request in a class; "
        "choose a list of at most 32" + alone,
    )


@pytest.mark.parametrize(
    ("question", "length"),
    [
        (Question(EDIT, "length=32&bits=4&list=256", "split:W+++++"), 64),
        (Question("/scene", "depth=9&erasure=0.00001&list=256"), None),
    ],
)
def test_a_code_whose_length_is_known_only_once_built(question, length):
    assert lane_of(question, ANSWERS) == "long"
    if length is None:  # this tree stops short
        assert worker._answer(question, ANSWERS, "long").status_code == 200
    else:
        assert f"at N = {length} is past" in worker._answer(question, ANSWERS, "long").body.decode()


@pytest.mark.thorough
@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="it needs a timer of processor time")
def test_work_that_the_estimate_misses_is_stopped_and_the_worker_is_replaced(monkeypatch):
    async def ask():
        workers = Workers(Misjudged(ANSWERS.start, course()), 1, seconds=0.3)
        try:
            stopped, again, compiled = [
                await workers.answer(Question(EDIT, "", edit), 0)
                for edit in ("erase:1", "erase:1", "compile")
            ]
            monkeypatch.setattr(worker, "PATIENCE", 0.05)
            return stopped, again, compiled, await workers.answer(Question(EDIT, "", "hang"), 0)
        finally:
            workers.stop()

    stopped, again, compiled, hung = run(ask())
    assert stopped.status_code == 400
    assert b"stopped at the budget of one request in a class, 0.3 s" in stopped.body
    assert again is stopped
    assert (compiled.body, hung.status_code) == (b"finished", 504)
