"""The stage: its letters, its map, a finger on it, and the keyboard's way in."""

import pytest

from automata import Block, Record
from automata.player.address import Address
from automata.player.scenes.scene import scene
from circuits import Code
from circuits.drawing.palette import LIGHT
from tests.automata.player.reader import Reader
from tests.support import EXAMPLE

ARRIVES = "#message=10&erase=2,3,6"


def written(reader):
    return set(reader.stage("painted.map(({ text }) => text)"))


def focused(reader):
    return reader.page.evaluate("document.activeElement.ariaLabel")


def enter(reader, group):
    reader.page.focus(f"[aria-label='{group}'] [tabindex='0']")


def test_each_letter_is_on_the_wire_that_its_rule_names(reader, url):
    reader.open(url + "#code=2FU&message=1&erase=0")
    for step in Record(Block(Code("2FU"), "1", [0])).activations:
        reader.press("ArrowRight")
        if "coder" not in step.kind:
            assert not {"u", "v", "y", "z", "û", "v̂"} & written(reader)
            continue
        device = reader.where(Code("2FU"), step.automaton)
        for port, letter in step.rule.takes.items():
            place = reader.where_written(letter)
            assert (place["y"] < device["y"]) == port.startswith("upper")
            assert (place["x"] < device["x"]) == port.endswith("_in")
    assert {"m₀", "m̂₀", "W", "W♭", "W♯"} <= written(reader)


@pytest.mark.parametrize(("systematic", "letter"), [(False, "m̂"), (True, "ŝ")])
def test_a_receiver_does_not_borrow_a_decoders_letter(systematic, letter):
    situations = scene(Address(Block(Code("2FU"), "1", [0], systematic=systematic)))["situations"]
    givens = {each["rule"]: each["givens"] for each in situations}
    assert givens["utilized receiver"] == [(letter, "1")]
    assert givens["frozen receiver"] == [("guess", "?")]


def test_far_out_a_bar_is_z_and_following_shows_a_map(reader, url):
    reader.open(url + "#length=128&bits=64&seed=4")

    def middle_of_leaf(path):
        box = reader.stage("stage.boxOf({ vertex: stage.player.recording.vertexAt(given) })", path)
        return reader.colour_at(box["x"], box["y"] - 0.5)

    assert (middle_of_leaf("-" * 7), middle_of_leaf("+" * 7)) == (LIGHT["chain"], LIGHT["frozen"])
    assert reader.stage("stage.map.box") is None
    reader.press("f")
    box = reader.stage("stage.map.box")
    reader.click_at({"x": box["left"] + box["width"] / 2, "y": box["top"] + box["height"] / 4})
    assert reader.stage("camera.y") == pytest.approx(32, abs=2)


def test_the_keyboard_reaches_and_changes_everything(reader, url):
    reader.open(url + ARRIVES)
    enter(reader, "Vertices of the tree")
    assert focused(reader).startswith("W: Z = 0.5, split, 8 copies, 8 devices")
    reader.press("Tab", "End")
    assert focused(reader) == "sender 1 of W♯♯, utilized, m₁, sends 0"
    reader.press("Enter")
    reader.wait_for_address("message=11")
    assert reader.page.text_content("#reach [role=status]").endswith("m₁, sends 1")

    reader.press("Tab", "ArrowDown", "Space")
    reader.wait_for_address("erase=1-3,6")
    assert (focused(reader), reader.step) == ("Erase channel 1", 0)
    assert reader.page.get_by_role("checkbox", name="Erase channel 1").is_checked()
    place = reader.where(EXAMPLE, "channel:1")
    ring = reader.page.evaluate("(({ offsetTop: y, offsetHeight: h }) => y + h / 2)(document.activeElement)")
    assert ring == pytest.approx(place["y"], abs=2)
    reader.press("ArrowRight")
    assert (focused(reader), reader.step) == ("Erase channel 1", 1)

    reader.press("Shift+Tab", "Shift+Tab", "ArrowDown", "Enter", "Escape")
    assert focused(reader).startswith("W♭: Z = 0.75, split")
    reader.press("Enter", "ArrowDown", "Enter")
    reader.wait_for_address("code=2U2")
    assert focused(reader) == "W♭: Z = 0.75, utilized, 4 copies"


def test_the_focus_survives_the_loss_of_its_button(reader, url):
    reader.open(url + ARRIVES)
    enter(reader, "Channels")
    reader.press("End")
    reader.page.evaluate("location.hash = 'code=2FU'")
    reader.page.wait_for_selector("[aria-label='Erase channel 1']:focus", state="attached")
    assert reader.page.locator("#reach [tabindex='0']").count() == 3


def test_on_a_phone_a_near_tap_counts_and_a_fine_circuit_is_followed(browser, url):
    with browser.new_context(viewport={"width": 390, "height": 844}, has_touch=True) as context:
        reader = Reader(context.new_page())
        reader.open(url + ARRIVES)
        place = reader.where(EXAMPLE, "channel:0")
        reader.page.tap("#canvas", position={"x": place["x"] + 13, "y": place["y"]})
        reader.wait_for_address("erase=0,2,3,6")

        reader.open(url + "#length=32&bits=16&seed=1")
        whole = reader.stage("camera.unit")
        reader.press("ArrowRight")
        assert whole < 13 < reader.stage("camera.unit")
        reader.press("z", "ArrowRight")
        assert reader.stage("camera.unit") == whole
    assert reader.console == []
