from dataclasses import replace
from pathlib import Path

import pytest

from automata import Block
from automata.player import write_html
from automata.player.scenes.questions import chosen
from automata.records.record import Record
from circuits import Code

LOST = Block(Code("222FF2FU22FU2UU"), "1011", [1, 2, 4, 6])
ARRIVES = Block(Code("22FF22FFU"), "10", [2, 3, 6])


@pytest.fixture
def replay(reader):
    def replay(block, address):
        write_html(block, "run.html")
        reader.open(Path("run.html").resolve().as_uri() + address)
        return Record(block)

    return replay


def test_predict_tells_nothing_of_what_is_to_come(reader, replay):
    """A block that fails and one that arrives look the same, until their runs part."""
    seen = []
    for block in (LOST, replace(LOST, erased=[1])):
        replay(block, "#predict=1")
        reader.press("e", "End")
        assert reader.step == chosen(Record(block))[0].step - 1
        reader.press("ArrowRight", "ArrowRight", "Space")
        seen.append([reader.page.inner_html("footer"), reader.text("words"), reader.text("rule")])
    assert seen[0] == seen[1]
    assert [each.strip() for each in reader.page.locator("#outputs > span").all_text_contents()] == [
        "u + v =",
        "v =",
    ]


def test_predict_ends_on_the_failure_and_the_score(reader, replay):
    *before, last = chosen(replay(LOST, "#predict=1"))
    for activation in before:
        reader.press("ArrowRight", *activation.sent.values())
        assert (reader.step, reader.text("verdict")) == (activation.step, "Right.")
    reader.click("Next question")
    assert reader.page.locator("#choices button").all_text_contents() == ["0", "1", "?", "BlockError"]
    assert reader.page.locator("#outputs .blank").count() == 1
    reader.click("0")
    assert reader.step == last.step
    assert reader.text("verdict").startswith("Not quite: you said 0. Only a frozen receiver")
    reader.click("See the score")
    assert reader.text("verdict") == "Your score: 9 of 10. Look again at: utilized receiver."
    assert reader.page.is_visible("#explanation")
    reader.click("Try again")
    assert reader.text("verdict") == "Question 1 of 10."
    assert reader.page.is_disabled("#to-error")


def test_predict_starts_over_at_the_end_and_says_when_it_has_no_questions(reader, replay):
    replay(LOST, "#step=end")
    reader.press("p")
    assert (reader.step, reader.text("verdict")) == (0, "10 questions to go. The run waits at each.")
    reader.page.evaluate("""async () => {
      const { player } = await import("player/main.js");
      const { scene } = JSON.parse(document.getElementById("data").textContent);
      player.load({ ...scene, questions: { ...scene.questions, asked: [] } });
    }""")
    reader.press("p", "ArrowRight")
    assert "no questions" in reader.text("verdict")


def test_by_phase_a_frozen_subtree_passes_in_one_move(reader, replay):
    record = replay(ARRIVES, "#pace=phase")
    told = {}
    while reader.step < len(record):
        reader.press("ArrowRight")
        told[reader.step] = reader.text("narration")
    assert told[25].startswith("channels: ")
    assert told[39] == "W♭ is all frozen: 10 activations pass with no message bit."
    assert not set(told) & set(range(30, 39))
    reader.press("ArrowLeft")
    assert reader.step == list(told)[-2]
    reader.page.select_option("#pace", "step", force=True)
    reader.wait_for_address("pace=step")
    reader.press("ArrowLeft")
    assert reader.step == list(told)[-2] - 1


def test_a_long_run_plays_by_phase_at_a_speed_that_suits_it(reader, replay):
    replay(Block.draw(Code.classical(64, 16), seed=4, keep_going=True), "")
    pace, beats, speed = reader.stage("[stage.player.pace, stage.player.beats.length, stage.player.speed]")
    assert (pace, reader.page.input_value("#speed")) == ("phase", str(speed))
    assert beats / speed <= 30 < beats / 2
