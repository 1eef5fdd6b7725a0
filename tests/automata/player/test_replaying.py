"""The saved page in Chromium, with the network switched off."""

from collections import Counter
from pathlib import Path

import pytest

from automata import Block, Record, explain
from automata.diagnosis import report
from automata.player import write_html
from circuits import Code
from circuits.drawing.palette import DARK, LIGHT
from tests.support import EXAMPLE, HAMMING

ARRIVES, LOST = Block(EXAMPLE, "10", [2, 3, 6]), Block(HAMMING, "1011", [1, 2, 4, 6])


@pytest.fixture
def replay(reader):
    requests = []
    reader.page.context.set_offline(True)
    reader.page.on("request", lambda request: requests.append(request.url))

    def replay(block, address=""):
        write_html(block, "run.html")
        reader.open(Path("run.html").resolve().as_uri() + address)
        return Record(block)

    yield replay
    assert all(url.startswith(("file:", "data:")) for url in requests)


def assert_shows(reader, record, step):
    state, (wires, kept) = record.state(step), reader.painted_state(record.block.code)
    assert wires == Counter((edge, symbol) for edge, symbol in state.wires.items() if symbol)
    decoders = {name: each.kept for name, each in state.automata.items() if name.startswith("decoder")}
    assert kept == Counter((name, f"{k}={v}") for name, held in decoders.items() for k, v in held.items())
    used = [name for name, each in state.automata.items() if each.activations and "coder" in name]
    ids = ["activations", "tick", "devices", "narration", "rule-name"]
    shown = reader.page.evaluate("(ids) => ids.map((id) => document.getElementById(id).textContent)", ids)
    assert shown[:3] == [str(step), str(state.tick), str(len(used))]
    if step:
        last = record.activations[step - 1]
        assert shown[3:] == [last.narration, last.rule]
        assert "".join(reader.page.locator("#rule .symbol").all_text_contents()) == last.symbols


@pytest.mark.thorough
def test_every_step_shows_what_was_recorded(reader, replay):
    record = replay(ARRIVES)
    for step in range(len(record) + 1):
        assert_shows(reader, record, step)
        reader.page.keyboard.press("ArrowRight")
    assert reader.page.is_visible("#total")
    assert (reader.text("count"), reader.text("saving")) == (
        "N·E[τ] = 8 × 2.5 = 20",
        "saves 16.7% of a full tree's 24",
    )
    assert reader.text("remark") == "The whole message arrived: 10."


def test_stepping_back_and_scrubbing_show_the_same(reader, replay):
    record = replay(Block(HAMMING, "1011", [1, 2, 4, 6], keep_going=True), "#step=end")
    for step in (70, 3, 45, 29):
        reader.page.fill("#scrubber", str(step))
        assert_shows(reader, record, step)
        reader.click("Back one activation (←)")
        assert_shows(reader, record, step - 1)


def test_keys_move_by_tick_and_by_phase(reader, replay):
    record = replay(ARRIVES)
    ends = {each.tick: each.step for each in record.activations}
    moves = [
        *[("Shift+ArrowRight", ends[1]), ("Shift+ArrowRight", ends[2]), ("ArrowRight", ends[2] + 1)],
        *[("Shift+ArrowLeft", ends[2]), ("End", len(record)), ("[", 61), ("[", 59), ("]", 61)],
        *[("Home", 0), ("ArrowLeft", 0), ("e", 0)],
    ]
    for key, step in moves:
        reader.press(key)
        assert reader.step == step, key
    reader.use("#phases").select_option(label="channels: 11110000 becomes 11??00?0")
    assert reader.text("narration").startswith("channel 0 ")


@pytest.mark.thorough
def test_it_plays_to_the_end_with_symbols_in_motion(reader, replay):
    record = replay(ARRIVES, "#pace=step")
    reader.page.emulate_media(reduced_motion="no-preference")
    reader.press("Space")
    reader.page.wait_for_selector("#activations:text-is('2')")
    reader.press(">", ">", ">")
    reader.page.wait_for_selector("#story.ended")
    assert reader.text("play") == "Play"
    assert_shows(reader, record, len(record))


def test_a_failure_is_explained_and_marked(reader, replay):
    replay(LOST)
    assert not reader.page.is_visible("#explanation")
    reader.press("e")
    words = [f"{title}. {body}" for title, body in report.paragraphs(explain(LOST))]
    assert reader.page.locator("#explanation p").all_inner_texts() == words
    assert reader.where_written("+")["y"] == pytest.approx(reader.where(HAMMING, "channel:1")["y"], abs=20)
    assert not reader.page.is_visible("#repair")


def test_predict_hides_each_output_until_it_is_answered(reader, replay):
    record = replay(Block(Code("2FU"), "1", [0]), "#step=2")
    reader.press("p", "ArrowRight")
    assert reader.text("narration") == "With u = 0, v = 1, what will encoder 0 of W send above?"
    assert reader.page.locator("#outputs .blank").count() == 2
    reader.press("1", "1")
    assert reader.text("verdict") == "Right."
    reader.press("ArrowRight")
    reader.click("0")
    assert reader.text("verdict").startswith("Not quite: you said 0. You took ? for a bit.")
    assert_shows(reader, record, 6)


@pytest.mark.thorough
@pytest.mark.parametrize(("scheme", "palette"), [("light", LIGHT), ("dark", DARK)], ids=["light", "dark"])
def test_a_vertex_and_its_devices_light_each_other(reader, replay, scheme, palette):
    reader.page.emulate_media(color_scheme=scheme)
    replay(ARRIVES)
    scale, vertex = reader.stage("camera.scaleX"), reader.where_written("0.25")

    def is_lit(name):
        place = reader.where(EXAMPLE, name)
        return reader.colour_at(place["x"] + 0.69 * scale, place["y"]) == palette["lit"]

    reader.page.hover("#canvas", position=vertex)
    assert [is_lit(name) for name in ("encoder:W+:0", "decoder:W+:1", "decoder:W-:1")] == [True, True, False]
    for name, lit in (("decoder:W-:0", False), ("decoder:W+:0", True)):
        reader.page.hover("#canvas", position=reader.where(EXAMPLE, name))
        above = {reader.colour_at(vertex["x"] + 16, vertex["y"] - rise) for rise in range(11, 18)}
        assert (palette["lit"] in above) == lit
    assert reader.text("tip") == "decoder 0 of W♯"


@pytest.mark.thorough
def test_the_view_zooms_pans_and_follows(reader, replay):
    code = Code.classical(256, 128)
    record = replay(Block.draw(code, seed=4, keep_going=True))
    assert Path("run.html").stat().st_size < 2_000_000
    whole = reader.stage("camera.scale")
    reader.press("f")
    for step in (4000, 700):
        reader.page.fill("#scrubber", str(step))
        place = reader.where(code, record.activations[step - 1].automaton)
        assert reader.stage("stage.targetAt(given.x, given.y).node.label", place) in reader.text("narration")
        assert 0 < place["x"] < 1280
        assert 0 < place["y"] < 450
    before = reader.stage("camera.screenY(0)")
    reader.page.drag_and_drop(
        "#canvas", "#canvas", source_position={"x": 700, "y": 200}, target_position={"x": 700, "y": 260}
    )
    assert reader.stage("camera.screenY(0)") == pytest.approx(before + 60)
    assert reader.page.get_attribute("#follow", "aria-pressed") == "false"
    reader.press("z", "+")
    assert reader.stage("camera.scale") == pytest.approx(1.5 * whole)


def test_the_address_keeps_the_step_and_a_bad_one_is_named(reader, replay):
    replay(LOST, "#step=<b>9")
    assert "no step “<b>9”" in reader.text("problem-text")
    reader.press("ArrowRight", "ArrowRight")
    reader.wait_for_address("step=2")
    reader.open(reader.page.url)
    assert (reader.step, reader.page.is_visible("#problem")) == (2, False)


def test_two_players_in_one_notebook_keep_apart(reader):
    reader.page.set_content(Record(ARRIVES)._repr_html_() + Record(LOST).result._repr_html_())
    first, second = (reader.page.frame_locator("iframe").nth(index) for index in (0, 1))
    first.locator("#narration:not(:empty)").wait_for()
    first.locator("#forward").click()
    second.locator("#to-error").click()
    assert [frame.locator("#activations").text_content() for frame in (first, second)] == ["1", "45"]
    reader.page.wait_for_timeout(200)  # for any error from the address bar, which a frame lacks
