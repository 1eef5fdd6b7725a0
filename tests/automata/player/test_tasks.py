"""The tasks' widgets, in a course file with no server."""

import json
from itertools import combinations
from random import Random

import pytest

from automata.teaching.lessons.handout import chosen_lessons, handout
from automata.teaching.tasks import KINDS
from automata.teaching.tasks.judging import Blanks, Shape
from automata.teaching.tasks.page import scene_of
from tests.automata.tasks.test_cheapest import cheapest_of, letters

PHONE = {"width": 375, "height": 667}
_LISTEN = """async () => {
  window.solved = [];
  (await import("player/main.js")).player.on("task", (event) => solved.push(event));
}"""
_JUDGE = """async ([instance, answers]) => {
  const { judgeBlanks, judgeChoice, judgeShape } = await import("player/tasks/judging.js");
  const judge = instance.blanks ? judgeBlanks : instance.nodes ? judgeShape : judgeChoice;
  return answers.map((answer) => Object.values(judge(instance, answer)));
}"""


@pytest.fixture(scope="module")
def course_file(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tasks")
    pages = "".join(f"## On {kind}\ntask: {kind}\n\nTry it.\n\n" for kind in KINDS)
    (folder / "all.md").write_text(f"lesson version 2\n\n# Tasks\n\n{pages}", encoding="utf-8")
    (folder / "all.html").write_text(handout(chosen_lessons([str(folder / "all.md")])), encoding="utf-8")
    return (folder / "all.html").as_uri()


def turn_to(page, url, kind):
    page.goto(f"{url}#lesson=all&page={list(KINDS).index(kind) + 1}")
    page.wait_for_selector(f"#lesson-heading:text-is('On {kind}')")


def box(page, name):
    return page.locator(f'#task [data-name="{name}"]')


def reshape(page, answer):
    for name, letter in answer.items():
        for _ in range(2):
            if (
                box(page, name).get_attribute("data-look")
                != {"F": "frozen", "U": "utilized", "2": "split"}[letter]
            ):
                box(page, name).click()


def check(page):
    page.click("#task-check")
    return page.inner_text("#task-verdict")


@pytest.mark.thorough
def test_every_task_is_failed_and_then_passed_on_a_phone(reader, course_file):
    page = reader.page
    page.set_viewport_size(PHONE)
    turn_to(page, course_file, "repeat")
    page.evaluate(_LISTEN)
    for kind, make in KINDS.items():
        turn_to(page, course_file, kind)
        key = make(0).key()
        assert check(page) == "Not yet. " + key.judge({}).words
        if isinstance(key, Blanks):
            for blank in key.blanks:
                if blank.symbols:
                    box(page, blank.name).click(click_count=blank.symbols.index(blank.value) + 1)
                else:
                    box(page, blank.name).fill(f"{blank.value:.3f}")
        elif isinstance(key, Shape):
            reshape(page, letters(cheapest_of(make(0).givens())))
        else:
            sizes = range(1, len(key.names) + 1)
            answers = (each for size in sizes for each in combinations(key.names, size))
            for name in next(each for each in answers if key.judge(each).right):
                box(page, name).click()
        assert check(page).startswith("Right. "), kind
        assert page.evaluate("() => task.scrollHeight <= task.clientHeight"), kind
    pages = range(1, len(KINDS) + 1)
    assert page.evaluate("solved") == [{"lesson": "all", "page": each, "solved": True} for each in pages]


def test_a_task_is_done_by_keyboard_and_a_fresh_one_starts_blank(reader, course_file):
    page = reader.page
    turn_to(page, course_file, "llr")
    task = KINDS["llr"](0)
    first, *rest = task.key().blanks
    box(page, first.name).focus()
    page.keyboard.type(str(-first.value))
    page.keyboard.press("Enter")
    assert "The size is right" in page.inner_text("#task-verdict")
    assert page.get_attribute("#task .at-fault", "data-name") == first.name
    page.keyboard.press("Control+a")
    for blank in (first, *rest):
        page.keyboard.type(str(blank.value))
        page.keyboard.press("Tab")
    page.keyboard.press("Space")
    assert page.inner_text("#task-verdict").startswith("Right. ")

    turn_to(page, course_file, "z")
    turn_to(page, course_file, "llr")
    assert box(page, first.name).input_value() == str(first.value)
    before = page.inner_text("#task-picture")
    page.click("#task-fresh")
    assert (box(page, first.name).input_value(), page.inner_text("#task-verdict")) == ("", "")
    assert page.inner_text("#task-picture") != before


def test_a_tree_shows_only_what_has_been_grown(reader, course_file):
    page = reader.page
    turn_to(page, course_file, "grow")
    assert page.locator("#task-picture button:visible").count() == 1
    for name in ("W", "W♭", "W♭♯", "W♭"):
        box(page, name).click()
    assert page.locator("#task-picture button:visible").count() == 3


def test_the_counts_follow_a_tree_as_it_is_reshaped(reader, course_file):
    page = reader.page
    turn_to(page, course_file, "cheaper")

    def counts():
        return " ".join(page.inner_text("#task-counts").split())

    assert counts() == f"Bits: 1 Union bound: {0.45**8:.4f} Devices: 24"
    reshape(page, {"W♭": "U"})
    assert counts() == f"Bits: 5 Union bound: {4 * 0.6975 + 0.45**8:.4f} ✗ Devices: 16"
    assert not box(page, "W♭♯").is_visible()
    assert check(page).startswith("Not yet. The union bound is too large")
    assert page.get_attribute("#task .at-fault", "data-name") == "W♭"
    reshape(page, {"W♭": "F"})
    assert check(page).startswith("Right. You beat the rule. Can you get down to 12 devices?")
    page.click("#task-fresh")
    assert counts().startswith("Bits: 5 ") and counts().endswith("Devices: 16")


def test_the_page_gives_the_verdicts_that_python_gives(reader, course_file):
    turn_to(reader.page, course_file, "z")
    random = Random(1)
    odd = ["", " ", "x", "1/0", "3/4", "50 %", "0,5", "−1", "1e-2", ".", "?", "0", "1", "٣"]
    for kind, make in KINDS.items():
        key, scene = make(0).key(), scene_of(make, {})
        if isinstance(key, Blanks):
            right = {blank.name: str(blank.value) for blank in key.blanks}
            answers = [
                right | {blank.name: str(typed)}
                for blank in key.blanks
                for typed in (*odd, blank.value, *(value for value, _ in blank.slips))
            ]
        elif isinstance(key, Shape):
            choices = {name: "FU222" if node.children else "FU" for name, node in key.nodes.items()}
            answers = [{name: random.choice(each) for name, each in choices.items()} for _ in range(200)]
            answers += [{}, letters(make(0).code.prune()), letters(cheapest_of(make(0).givens()))]
        else:
            answers = [random.sample(key.names, random.randint(0, len(key.names))) for _ in range(60)]
        instance = json.loads(json.dumps(scene["shared"] | scene["instances"][0]))
        verdicts = reader.page.evaluate(_JUDGE, [instance, answers])
        assert verdicts == [list(key.judge(answer)) for answer in answers], kind
