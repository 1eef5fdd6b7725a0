"""One computation for all who ask, and none shared that draws at random."""

import asyncio
from itertools import count

import pytest
from starlette.responses import Response

from automata.player.edits import EDITS
from automata.player.serving.fairness import Busy
from automata.player.serving.routes import Question
from automata.player.serving.sharing import REPEATABLE_EDITS, Shared, shared_form
from automata.player.serving.worker import Worker
from automata.player.serving.workers import Workers
from automata.teaching.lessons.catalogue import course
from tests.automata.player.asking import ANSWERS, EDIT, run


@pytest.fixture
def computed(monkeypatch):
    """The questions that reach a worker. Each gets an answer of its own."""
    questions = []

    async def answer(_, question):
        questions.append(question)
        response = Response(str(len(questions)))
        await asyncio.sleep(0)
        return response

    monkeypatch.setattr(Worker, "answer", answer)
    return questions


@pytest.mark.parametrize(
    ("question", "computations"),
    [
        (Question("/scene", "lesson=unknowns&page=5"), 1),
        (Question("/polarization", "z=0.5"), 1),
        (Question(EDIT, "code=2FU&message=1&erase=0", "erase:1"), 1),
        (Question(EDIT, "code=2FU&seed=1", "new"), 120),
        (Question(EDIT, "lesson=unknowns&page=5", "fail:"), 120),
        (Question(EDIT, "code=2FU", "erase:1"), 120),
        (Question("/scene", "code=2FU"), 120),
        (Question("/run.jsonl", "code=2FU&until-error=1"), 120),
    ],
)
def test_sixty_ask_at_once_and_then_again(computed, question, computations):
    async def twice():
        workers = Workers(ANSWERS, 2)
        rounds = [await asyncio.gather(*(workers.answer(question, c) for c in range(60))) for _ in range(2)]
        return {response.body for each in rounds for response in each}

    assert len(run(twice())) == len(computed) == computations


def test_every_lesson_page_is_shared_however_it_is_spelled():
    forms = set()
    for name, pages in course().lessons.items():
        for page in range(1, len(pages) + 1):
            spellings = [f"lesson={name}&page={page}", f"v=1&page=0{page}&Lesson={name}"]
            (form,) = {shared_form(Question("/scene", each), ANSWERS) for each in spellings}
            assert form not in {None, *forms}
            forms.add(form)


@pytest.mark.parametrize(
    "block",
    [
        "erasure=0.6&seed=1",
        "message=1011&erase=0-4&decoder=ml",
        "received=0??0?0??",
        "crossover=0.2&message=1011&flip=0,1",
        "ebn0=-3&seed=2",
        "ebn0=1&list=2&llr=-3,1,-4.5,-1,1,-2.5,4,1.5",
        "until-error=1&seed=3",
        "",
        "message=1011",
        "erase=0",
        "ebn0=1&message=1011",
        "crossover=0.2&flip=0",
        "until-error=1&message=1011",
    ],
)
def test_a_question_is_shared_just_when_a_fresh_seed_changes_nothing(block, monkeypatch):
    seeds = count(1)
    monkeypatch.setattr("secrets.randbelow", lambda _: next(seeds))
    query = f"length=8&bits=4&{block}"
    scenes = {ANSWERS.to(Question("/scene", query)).body for _ in range(4)}
    assert all(scene.startswith(b"{") for scene in scenes)
    assert (shared_form(Question("/scene", query), ANSWERS) is not None) == (len(scenes) == 1)
    edits = [
        "erase:1",
        "turn:1",
        "set:1=2",
        "zero:1",
        "flip:0",
        "split:W+++",
        "freeze:W+++",
        "utilize:W---",
        "prune",
        "repair",
    ]
    assert {edit.partition(":")[0] for edit in edits} == REPEATABLE_EDITS == EDITS.keys() - {"new", "fail"}
    for question in (Question(EDIT, query, edit) for edit in edits):
        if shared := shared_form(question, ANSWERS):
            assert ANSWERS.to(shared).body == ANSWERS.to(question).body


def test_the_cache_is_bounded_in_bytes_and_drops_the_least_recently_used():
    shared, computed = Shared(most_bytes=250_000), []

    async def ask(name):
        async def compute():
            computed.append(name)
            return Response(bytes(300_000 if name == "H" else 100_000), 500 if name == "E" else 200)

        await shared.answer(Question("/scene", name), compute)

    for name in "abacabHHEEab":  # H is too large to keep, and E is a failure of the server
        run(ask(name))
    assert "".join(computed) == "abcbHHEE"


def test_one_clients_refusal_or_leaving_is_not_anothers():
    async def refused():
        raise Busy(429, "too many")

    async def served():
        await asyncio.sleep(0)
        return Response("scene")

    async def both(first, leaves):
        shared, question = Shared(), Question("/scene", "")
        tasks = [asyncio.create_task(shared.answer(question, each)) for each in (first, served)]
        await asyncio.sleep(0)
        if leaves:
            tasks[0].cancel()
        one, other = await asyncio.gather(*tasks, return_exceptions=True)
        return type(one), other.body

    assert run(both(refused, leaves=False)) == (Busy, b"scene")
    assert run(both(served, leaves=True)) == (asyncio.CancelledError, b"scene")
