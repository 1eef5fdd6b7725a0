"""A student's place and tasks, the table of contents, and a player inside a teacher's own page."""

import re
from importlib import resources

import pytest

from automata.teaching.lessons.handout import chosen_lessons, handout
from tests.automata.player.student import site, small_course, solve, turn_to, wait_for_page
from tests.support import ROOT, cli

PHONE, LAPTOP = {"width": 360, "height": 640}, {"width": 1280, "height": 720}
AXE = "axe.run().then(({ violations }) => violations.map(({ id, nodes }) => `${id}: ${nodes[0].target}`))"
OFFERS = """lesson version 1

# Offers

## Long
address: length=16&bits=8&message=10110011&erase=0-11&step=error

See [this page](#lesson=offers&page=1) and [another lesson](#lesson=butterfly).
"""


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    folder = tmp_path_factory.mktemp("progress")
    (folder / "course.html").write_text(handout(small_course(folder)), "utf-8")
    return folder / "course.html"


def come_back(reader, address):
    reader.page.goto("about:blank")
    reader.page.goto(address)


def test_the_file_remembers_the_page_and_the_tasks_until_it_is_told_to_forget(reader, file):
    page = reader.page
    reader.open(file.as_uri())
    turn_to(page, "Two")
    solve(page)
    turn_to(page, "Three")
    come_back(reader, file.as_uri())
    wait_for_page(page, "Three")
    reader.click("Contents")
    assert page.locator("#contents summary .state").all_inner_texts() == ["✓ done", "1 of 2 pages", "2 pages"]
    assert "solved 1 of 2 tasks, a score of 50%" in reader.text("contents-tally")
    reader.click("Forget my progress")
    assert "solved 1 of 2" in reader.text("contents-tally")
    reader.click("Press again to forget everything")
    come_back(reader, file.as_uri())
    wait_for_page(page, "One")


def test_an_address_wins_over_the_remembered_page(reader, file):
    reader.open(file.as_uri() + "#lesson=third&page=2")
    come_back(reader, file.as_uri() + "#lesson=second&page=2")
    wait_for_page(reader.page, "Four")


def test_the_live_player_offers_to_continue(reader, url):
    reader.open(url + "#lesson=butterfly&page=3")
    come_back(reader, url)
    reader.page.wait_for_selector("#narration:not(:empty)")
    reader.click("Continue the course")
    reader.wait_for_address("lesson=butterfly&page=3")


@pytest.mark.thorough
@pytest.mark.parametrize("size", [PHONE, LAPTOP], ids=["phone", "laptop"])
def test_the_buttons_stand_still_and_the_keyboard_reaches_the_summary(reader, file, size):
    page, places = reader.page, []
    page.set_viewport_size(size)
    reader.open(file.as_uri())
    for heading in ("One", "Two", "Three", "Four", "Five", "Six"):
        wait_for_page(page, heading)
        places.append([page.locator(f"#lesson-{name}").bounding_box() for name in ("leave", "next")])
        page.focus("#lesson-next")
        page.keyboard.press("Enter")
    assert places == places[:1] * 6
    assert places[0][1]["x"] + places[0][1]["width"] <= size["width"]
    assert reader.text("contents-title") == "Summary"
    assert "finished 1 of 3 lessons and seen 6 of 6 pages" in reader.text("contents-tally")
    page.evaluate((resources.files("axe_playwright_python") / "axe.min.js").read_text("utf-8"))
    assert page.evaluate(AXE) == []
    reader.press("Tab", "Enter")
    wait_for_page(page, "Two")
    reader.click("Contents")
    assert page.evaluate("document.activeElement.textContent") == "Two task to do"
    assert page.evaluate(AXE) == []


def test_progress_lasts_for_the_visit_where_storage_is_blocked(reader, file):
    frame = '<iframe sandbox="allow-scripts" src="course.html" width="1000" height="650"></iframe>'
    file.with_name("sandbox.html").write_text(frame)
    with site(file.parent) as address:
        reader.page.goto(address + "sandbox.html")
        course = reader.page.frames[1]
        wait_for_page(course, "One")
        turn_to(course, "Two")
        solve(course)
        course.click("#lesson-contents")
        assert "solved 1 of 2" in course.text_content("#contents-tally")
        assert "save nothing" in course.text_content("#contents-note")


def test_the_file_offers_nothing_that_needs_the_live_player(reader, tmp_path):
    (tmp_path / "offers.md").write_text(OFFERS)
    (tmp_path / "offers.html").write_text(handout(chosen_lessons([str(tmp_path / "offers.md")])), "utf-8")
    reader.open((tmp_path / "offers.html").as_uri())
    assert reader.page.locator("#lesson-text a").all_inner_texts() == ["this page"]
    reader.page.click("#show-more")
    assert reader.page.is_visible("#explanation")
    assert reader.page.locator(":is(#repair, #better, #new, #fail, #toggle-setup):visible").count() == 0


def test_a_player_is_embedded_as_the_manual_says(reader, tmp_path, monkeypatch):
    section = (ROOT / "docs" / "teaching.md").read_text("utf-8").split("## In your own page")[1]
    commands, markup = re.findall(r"```(?:sh|html)\n(.*?)```", section, re.DOTALL)[:2]
    monkeypatch.chdir(tmp_path)
    for line in commands.splitlines():
        assert cli(line.removeprefix("polar-automata ")).status == 0
    (tmp_path / "notes.html").write_text(f"<!doctype html>{markup}", "utf-8")
    with site(tmp_path) as address:
        reader.page.goto(address + "notes.html")
        run, lesson = reader.page.frames[1:]
        run.wait_for_selector("#narration:not(:empty)")
        run.click("#forward")
        assert run.input_value("#scrubber") == "1"
        lesson.wait_for_selector("#lesson-title:has-text(', 3/')", state="attached")
        lesson.click("#lesson-next")
        lesson.wait_for_selector("#lesson-title:has-text(', 4/')", state="attached")
