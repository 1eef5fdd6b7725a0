"""Pages that name their parts, and the inspector that reads them."""

import pytest

from automata.teaching.lessons.handout import chosen_lessons, handout
from circuits import Code
from circuits.drawing.palette import LIGHT
from tests.automata.player.inspecting import Inspector

BUTTERFLY, FOUR = "address: code=2FU&message=1&erase=0", "address: code=22FF2FU&message=1&erase=none"
PAGES = {
    "words": f"{BUTTERFLY}\nshow: words\n\nOnly words.",
    "bits": "address: code=2FU&message=1&erase=0\nshow: bits\nhighlight: channel:1\n\nClick a channel.",
    "encoder": f"{BUTTERFLY}&step=end\nshow: encoder\n\nHalf of it.",
    "bare": f"{BUTTERFLY}&step=end\nshow: circuit\nhighlight: encoder\n\nClick a channel.",
    "stepped": f"{BUTTERFLY}&step=end\nshow: circuit, controls, rule\nhighlight: rule\n\nStep back.",
    "open": f"{FOUR}\nshow: tree\nopen: W♭♯, W♯♭\n\nTwo go on.",
    "both": f"{FOUR}\nshow: tree, circuit, counts\n\nBoth fit a phone.",
    "repair": f"{BUTTERFLY},1&step=error\nshow: circuit, explanation\n\nApply the repair.",
    "tags": f"{BUTTERFLY}&step=3\n\nThe tag u+v is near a heading.",
    "asked": "address: code=2FU&message=1&erase=1&step=2&predict=1\n\nThe whole player.",
    "wrong": f"{FOUR}\nshow: tree, explanation\n\nClick a leaf. Tap a channel. Step on. Drag n. Use Set up.",
}


@pytest.fixture(scope="module")
def lesson(tmp_path_factory):
    """The course file, and its pages by their headings."""
    source = tmp_path_factory.mktemp("parts") / "parts.md"
    pages = "".join(f"## {heading}\n{page}\n\n" for heading, page in PAGES.items())
    source.write_text(f"lesson version 2\n\n# Parts\n\n{pages}", "utf-8")
    catalogue = chosen_lessons([str(source)])
    source.with_suffix(".html").write_text(handout(catalogue), "utf-8")
    return source.with_suffix(".html"), dict(zip(PAGES, catalogue.lessons["parts"], strict=True))


@pytest.fixture
def turn_to(reader, lesson):
    """Opens a page, and gives the texts on its canvas."""

    def turn(heading):
        file, pages = lesson
        reader.open(f"{file.as_uri()}#lesson=parts&page={pages[heading].place}")
        return reader.stage("painted.map(({ text }) => text)")

    return turn


@pytest.mark.thorough
def test_each_part_is_whole_on_both_screens(reader, lesson):
    file, pages = lesson
    assert Inspector(reader.page, file).faults([pages[name] for name in PAGES if name != "wrong"]) == []


def test_the_inspector_tells_an_author_what_to_mend(reader, lesson):
    file, pages = lesson
    inspector = Inspector(reader.page, file)
    found = "\n".join(inspector.faults([pages["wrong"]]))
    reader.page.add_style_tag(
        content="#lesson-heading { width: 20px; overflow: hidden; white-space: nowrap }"
        "#story#story, #counts#counts { display: block !important }"
    )
    reader.page.evaluate(
        "window.wide = { width: 1, actualBoundingBoxLeft: 900, actualBoundingBoxRight: 9,"
        "actualBoundingBoxAscent: 90, actualBoundingBoxDescent: 0 }"
    )
    reader.page.evaluate("CanvasRenderingContext2D.prototype.measureText = () => window.wide")
    found += "\n".join(inspector.faults([pages["open"]]))
    for advice in (
        "parts 11 (wrong), on a phone: the part explanation is named but not on screen",
        "“Click a leaf.”: the course file refuses",
        "“Tap a channel.”: no channel is on screen",
        "“Step on.”: there are no step buttons",
        "“Drag n.”: that slider is not on screen",
        "a course file has no Set up",
        "“open” is cut off by lesson-heading",
        "the part counts is on screen but not named",
        "on the canvas, “0.9375” is cut off",
        "on the canvas, “0.9375” overlaps “W♭♭”",
    ):
        assert advice in found


def test_bits_show_what_arrives_and_a_click_erases(reader, turn_to):
    turn_to("bits")
    chips = reader.page.locator("#bits .symbol")
    assert chips.all_inner_texts() == ["1", "1", "?", "1", "1", "1"]
    reader.page.locator("#bits .lit").press("Enter")
    reader.page.wait_for_selector("#bits :text('The message is lost.')")
    assert chips.all_inner_texts() == ["1", "1", "?", "1", "?", "?"]
    assert reader.page.evaluate("document.activeElement.textContent") == "#1"


def test_the_encoder_ends_at_the_channels(turn_to):
    assert not {"decoders", "receivers", "?"} & set(painted := turn_to("encoder"))
    assert {"senders", "encoders", "channels", "#1"} <= set(painted)


def test_a_bare_circuit_has_no_feedback_or_tags_until_it_can_be_stepped(reader, turn_to):
    bare = turn_to("bare")
    middle = reader.where(Code("2FU"), "encoder:W:0")
    beside = middle["x"] - 0.6 * reader.stage("camera.scaleX") - 5
    assert reader.colour_at(beside, middle["y"]) == LIGHT["lit"]
    stepped = turn_to("stepped")
    assert "û" in stepped
    assert "û" not in bare
    assert stepped.count("1") > bare.count("1")
    assert reader.page.locator(".highlighted").get_attribute("data-part") == "rule"


def test_a_finished_run_stays_finished_when_it_is_changed_with_no_controls(reader, turn_to):
    turn_to("repair")
    reader.click("Apply the repair")
    assert reader.text("remark") == "The whole message arrived: 1."


def test_an_open_leaf_is_not_marked_frozen(turn_to):
    assert [text for text in turn_to("open") if text in ("F", "U", "…")] == ["F", "…", "…", "U"]


def test_leaving_a_lesson_brings_back_the_whole_player(reader, turn_to):
    turn_to("words")
    assert reader.page.get_attribute("body", "data-show") == "words"
    assert not reader.page.is_visible("#summary")
    reader.page.evaluate("location.hash = 'code=2FU&message=1&erase=0'")
    reader.page.wait_for_selector("body:not([data-show])")
    assert all(map(reader.page.is_visible, ["#summary", "#canvas", "#rule", "#counts", "#play"]))
