"""The live page in Chromium."""

from pathlib import Path

import pytest

from automata import Block, read_trace
from automata.teaching.lessons.catalogue import course
from circuits import Code
from tests.support import EXAMPLE


def test_erase_a_channel_get_the_error_repair_it_and_go_back(reader, url):
    reader.open(url + "#step=end")
    assert "whole message arrived" in reader.text("remark")
    reader.click_at(reader.where(EXAMPLE, "channel:4"))
    assert reader.text("narration").endswith("raises BlockError")
    assert "channels 4-7" in reader.page.inner_text("#explanation")
    reader.click("Apply the repair")
    assert "whole message arrived" in reader.text("remark")
    reader.page.go_back()
    reader.page.wait_for_selector("#explanation")
    assert "erase=4-7" in reader.page.url


def test_the_address_reloads_to_the_same_state(reader, url):
    reader.open(url + "#step=0")  # with no address, the page also invites to the course
    reader.click_at(reader.where(EXAMPLE, "sender:W++:1"))
    reader.page.fill("#scrubber", "47")
    reader.press("p")
    reader.wait_for_address("message=11&erase=5-7&predict=1&step=47")
    before = reader.page.inner_text("body"), reader.painted_state(EXAMPLE)
    reader.page.mouse.move(0, 0)
    reader.open(reader.page.url)
    assert (reader.page.inner_text("body"), reader.painted_state(EXAMPLE)) == before
    assert reader.page.get_attribute("#predict", "aria-pressed") == "true"


def test_clicks_reshape_the_tree(reader, url):
    reader.open(url + "#code=2FU")
    for z, choice, code in (
        ("0.25", "Split", "2F2UU"),
        ("0.4375", "Freeze", "2F2FU"),
        ("0.75", "Utilize", "2U2FU"),
        ("0.25", "Prune to a frozen leaf", "2UF"),
    ):
        reader.click_at(reader.where_written(z))
        reader.click(choice)
        assert f"code={code}&" in reader.page.url


def test_the_form_sets_the_rule_the_code_and_the_block(reader, url):
    def apply(**typed):
        for name, value in typed.items():
            reader.page.fill(f"[name={name}]", value)
        reader.press("Enter")

    reader.open(url)
    reader.click("Set up")
    apply(erasure="35%", depth="4", epsilon="0.4")
    assert reader.page.input_value("[name=code]") == str(Code.grow(0.35, 4, 0.4))
    apply(code="22ff 2fu")
    reader.page.check("[name=systematic]")
    apply(message="1", erase="[0, 2]")
    assert reader.page.url.endswith("code=22FF2FU&erasure=0.35&message=1&erase=0,2&systematic=1&step=0")
    reader.click("Prune")
    assert "code=2F2FU&" in reader.page.url


def test_the_form_searches_for_the_cheapest_tree(reader, url):
    reader.open(url)
    reader.click("Set up")
    assert not reader.page.is_visible("[name=target]")
    reader.page.check("[name=cheapest]")
    for name, value in {"erasure": "0.2", "length": "32", "bits": "16", "target": "5%"}.items():
        reader.page.fill(f"[name={name}]", value)
    reader.press("Enter")
    found = Code(reader.page.input_value("[name=code]"))
    assert found.devices == 92
    assert f"code={found}&" in reader.page.url
    assert "cheapest" not in reader.page.url
    assert not reader.page.is_checked("[name=cheapest]")


def test_new_and_failing_blocks(reader, url):
    reader.open(url + "#length=32&bits=8&erasure=0.01")
    reader.press("b")
    assert reader.text("narration").endswith("raises BlockError")
    reader.press("n")
    assert (reader.step, reader.page.is_disabled("#to-error")) == (0, True)


def test_the_page_and_the_trace_are_saved_as_they_stand(reader, url):
    reader.open(url + "#step=33")
    for link, name in (("#save-trace", "run.jsonl"), ("#save-page", "run.html")):
        with reader.page.expect_download() as download:
            reader.use(link).click()
        download.value.save_as(Path(name).resolve())
    assert read_trace("run.jsonl") == Block(EXAMPLE, "10", [5, 6, 7])
    narration = reader.text("narration")
    reader.page.context.set_offline(True)
    reader.open(Path("run.html").resolve().as_uri())
    assert (reader.step, reader.text("narration")) == (33, narration)


def test_a_bad_address_shows_its_error_as_text_and_the_page_goes_on(reader, url):
    reader.open(url + "#erasure=<img src=x onerror=alert(1)>")
    assert "got '<img src=x onerror=alert(1)>'" in reader.page.inner_text("#problem")
    assert reader.page.locator("img").count() == 0
    reader.page.evaluate("location.hash = 'depth=9'")
    reader.page.wait_for_selector("#problem:has-text('past the limit of 256')")
    reader.press("n")
    assert not reader.page.is_visible("#problem")
    assert len(reader.console) == 2
    assert all("status of 400" in reader.console.pop() for _ in range(2))


def test_next_walks_through_a_lesson_and_into_the_next(reader, url):
    first, second, *_ = course().lessons.values()  # test_screens.py and test_handout.py open every page
    reader.open(url)
    reader.page.select_option("#lessons", index=1)
    for page in (*first, second[0]):
        reader.settle()
        assert reader.text("lesson-text") == page.text
        reader.page.keyboard.press("PageDown")
    reader.click("Leave")
    assert not reader.page.is_visible("#lesson")


@pytest.mark.parametrize(("presses", "least"), [((), 5), (("Leave", "Set up"), 20)])
def test_every_control_has_a_name_and_shows_its_focus(reader, url, presses, least):
    reader.open(url + "#lesson=recoverable&page=3")
    for name in presses:
        reader.click(name)
    controls = reader.page.locator(":is(button, a, select, input):visible")
    reader.press("Tab")
    found = controls.evaluate_all("""(all) => all.map((each) => {
      each.focus();
      const name = each.ariaLabel || (each.labels?.[0] ?? each).textContent.trim();
      return [each.id || each.name, Boolean(name), getComputedStyle(each).outlineStyle];
    })""")
    assert len(found) > least
    assert [each for each in found if each[1:] != [True, "solid"]] == []
