"""Terms, formulas and tables in a real browser."""

from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from automata.player.glossary import glossary
from automata.player.page import saved_page
from automata.teaching.lessons.catalogue import opening

SAMPLE = Path(__file__).parents[2] / "data" / "lesson-v2.md"


@pytest.fixture
def saved(tmp_path):
    catalogue, address = opening(str(SAMPLE))
    (tmp_path / "page.html").write_text(saved_page(address, catalogue=catalogue), encoding="utf-8")
    return (tmp_path / "page.html").as_uri()


def test_a_tap_on_a_phone_shows_a_meaning_that_fits_the_screen(browser, saved):
    with browser.new_context(viewport={"width": 360, "height": 640}, has_touch=True) as phone:
        page = phone.new_page()
        page.goto(saved)
        page.get_by_role("button", name="sum", exact=True).tap()
        note = page.locator("#meaning")
        expect(note).to_contain_text("XOR (also ⊕")
        expect(note).to_be_in_viewport(ratio=1)
        assert Axe().run(page).response["violations"] == []
        page.locator("#lesson-heading").tap()
        expect(note).to_be_empty()


def test_the_keys_open_and_close_a_meaning_and_the_menu_lists_them_all(reader, saved):
    page = reader.page
    page.goto(saved)
    term = page.get_by_role("button", name="rate", exact=True)
    for opens, closes in (("Space", "Escape"), ("Enter", "Tab")):
        term.press(opens)
        expect(term).to_have_attribute("aria-expanded", "true")
        expect(page.locator("#meaning")).to_contain_text("K/N")
        page.keyboard.press(closes)
        expect(page.locator("#meaning")).to_be_empty()
    page.locator("#show-more").click()
    page.locator("#show-glossary").click()
    assert page.locator("#glossary dd:visible").count() == len(glossary())
    assert Axe().run(page).response["violations"] == []


def test_a_fraction_is_stacked_and_a_table_has_its_heads(reader, saved):
    reader.page.goto(saved)
    above, below = (reader.page.locator("mfrac mi").nth(index).bounding_box() for index in (0, 1))
    assert above["y"] + above["height"] <= below["y"]
    expect(reader.page.get_by_role("columnheader")).to_have_text(["Erasures", "Outcome", "Patterns"])
