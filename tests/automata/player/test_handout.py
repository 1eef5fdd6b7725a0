"""The course as one file, opened from disk with the network off."""

import json
from urllib.request import ProxyHandler, build_opener

import pytest

from automata.cli.commands.course import course as write_course
from automata.player.lessons import Catalogue
from automata.player.scenes.polarization import polarization
from automata.teaching.lessons import handout
from automata.teaching.lessons.catalogue import course
from circuits import Code, InputError
from circuits.support.errors import LimitError
from tests.support import EXAMPLE, cli

LESSON = (
    "lesson version 1\n\n# Mine\n\n## One\naddress: code=2FU&message=1&erase=0&n=3&z=0.123\n\n</script>\n"
)
# Each click is the one that leads to the next pattern of a Gray code, so 256 of them visit all.
EVERY_PATTERN = """async () => {
  const { player, source } = await import("player/main.js");
  const [load, seen] = [player.load.bind(player), []];
  for (let turn = 1; turn <= 256; turn += 1) {
    const [before, edit] = [source.fields, `erase:${Math.min(7, Math.log2(turn & -turn))}`];
    const scene = await new Promise((resolve) => {
      player.load = (scene) => resolve(scene, load(scene));
      source.edit(edit);
    });
    seen.push([`edit/${edit}?${new URLSearchParams(before)}`, scene]);
  }
  return JSON.stringify(seen);
}"""


@pytest.fixture(scope="module", autouse=True)
def _two_stops_of_the_slider():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(handout, "GRID", [z for z in handout.GRID if z in ("0.5", "golden")])
        yield


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    """Every lesson, but not the 256 runs of each block of N = 8. test_course_screens.py has them all."""
    path = tmp_path_factory.mktemp("course") / "whole.html"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(handout, "CLICKABLE_LENGTH", 4)
        assert cli("course --output", path).status == 0
    return path


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("course") / "course.html"
    lessons = {"lost": course().lessons["lost"], "saving": course().lessons["saving"][:1]}
    path.write_text(handout.handout(Catalogue(lessons)), "utf-8")
    return path


@pytest.fixture
def student(reader):
    reader.page.context.set_offline(True)
    return reader


def live(url, route):
    with build_opener(ProxyHandler({})).open(url + route) as response:
        return json.load(response)


@pytest.mark.thorough
def test_next_leads_through_every_lesson(student, whole, url):
    assert whole.stat().st_size <= handout.MOST_BYTES == 3_000_000
    student.open(whole.as_uri())
    for name, pages in course().lessons.items():
        for page in pages:
            assert (student.text("lesson-text"), student.text("problem-text")) == (page.text, "")
            assert student.step == live(url, f"scene?lesson={name}&page={page.place}")["step"]
            assert not student.page.is_visible("#lesson-stale")
            if page.fields.get("view") == "polarization" and page.show != ("words",):
                student.page.wait_for_selector("#view-polarization figcaption p:not(:empty):visible")
            student.press("PageDown")
    assert student.text("contents-title") == "Summary"


@pytest.mark.thorough
def test_all_patterns_of_a_page_are_the_live_players(student, file, url):
    student.open(file.as_uri() + "#lesson=lost&page=4")
    seen = json.loads(student.page.evaluate(EVERY_PATTERN))
    assert len({tuple(scene["erased"]) for _, scene in seen}) == 256
    for route, scene in seen:
        assert scene == live(url, route), route


def test_a_student_clicks_repairs_undoes_and_is_told_what_needs_the_live_player(student, file):
    student.open(file.as_uri() + "#lesson=lost&page=4")
    student.click("Apply the repair")
    assert "whole message arrived" in student.text("remark")
    student.page.go_back()
    student.page.wait_for_selector("#explanation")
    student.click_at(student.where(EXAMPLE, "channel:1"))
    student.wait_for_address("erase=0,1,4-7")
    student.page.reload()
    student.page.wait_for_selector("#lesson-stale")
    student.open(file.as_uri() + "#lesson=saving")
    student.click_at(student.where(Code.classical(32, 8), "channel:9"))
    assert "Past N = 8, changing a channel needs the live player" in student.text("problem-text")


@pytest.mark.parametrize(
    ("address", "said"),
    [
        ("lesson=constructor", "no lesson"),
        ("lesson=lost&page=99", "go from 1 to"),
        ("lesson=lost&step=999", "no step"),
        ("code=2UF&message=1&erase=0", "needs the live player"),
    ],
)
def test_an_address_that_the_file_lacks_is_told(student, file, address, said):
    student.open(f"{file.as_uri()}#{address}")
    assert said in student.text("problem-text")


def test_a_teachers_own_lesson_brings_its_own_z(student, tmp_path):
    (tmp_path / "mine.md").write_text(LESSON)
    write_course(tmp_path / "mine.html", [str(tmp_path / "mine.md"), "butterfly"])
    student.open((tmp_path / "mine.html").as_uri())
    assert student.text("lesson-text") == "</script>"
    figures = student.page.evaluate(
        "import('player/main.js').then(({ source }) => source.runs.polarization('0.123'))"
    )
    assert figures == polarization("0.123")
    student.click("Next lesson")
    assert student.text("lesson-text") == course().page("butterfly", 1).text


@pytest.mark.parametrize(("parts", "runs"), [("tree", 1), ("words", 1), ("bits", 4), ("circuit, tree", 4)])
def test_only_a_page_with_channels_to_click_brings_every_pattern(tmp_path, monkeypatch, parts, runs):
    text = (
        f"lesson version 2\n\n# Mine\n\n## One\naddress: code=2FU&message=1&erase=0\nshow: {parts}\n\nHi.\n"
    )
    (tmp_path / "mine.md").write_text(text)
    packed = []
    monkeypatch.setattr(handout, "_packed", lambda family: packed.append(family) or "")
    handout.handout(handout.chosen_lessons([str(tmp_path / "mine.md")]))
    assert [len(family["runs"]) for family in packed] == [runs]


def test_lessons_past_the_limit_are_refused_and_nothing_is_written(tmp_path, monkeypatch):
    size = len(handout.handout(handout.chosen_lessons(["butterfly"])).encode())
    monkeypatch.setattr(handout, "MOST_BYTES", size - 1)
    with pytest.raises(LimitError, match="several files"):
        write_course(tmp_path / "course.html", ["butterfly"])
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "lessons", "said"),
    [("a.md", [], "end in .html"), ("a.html", ["lost", "lost"], "two of"), ("a.html", ["x"], "no lesson")],
)
def test_bad_input_is_refused(tmp_path, name, lessons, said):
    with pytest.raises(InputError, match=said):
        write_course(tmp_path / name, lessons)


@pytest.mark.thorough
def test_on_noise_a_click_flips_a_channel_and_a_value_needs_the_live_player(student, whole):
    student.open(f"{whole.as_uri()}#lesson=noise&page=8")
    student.click_at(student.where(Code("22FF2FU"), "channel:2"))
    student.wait_for_address("flip=0,2")
    assert "a tie" in student.text("narration")
    student.open(f"{whole.as_uri()}#lesson=noise&page=9")
    student.click("Leave")
    assert student.page.is_visible("#explanation")
    assert not student.page.is_visible("#repair")


@pytest.mark.thorough
def test_an_offer_of_a_better_decoder_is_taken_up_with_no_server(student, whole):
    for place, offer in (("recoverable&page=3", "Decode with unknowns"), ("lists&page=3", "Try a list of 4")):
        student.open(f"{whole.as_uri()}#lesson={place}")
        student.click("Leave")
        student.click(offer)
        assert student.text("remark").startswith("The whole message arrived")
        assert student.page.is_visible("#decoder")
