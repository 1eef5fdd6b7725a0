"""Decoders that pass again, in scenes, pictures, limits and the browser."""

from collections import Counter

import pytest

from automata import Record
from automata.player.address import Address, read_fields
from automata.player.page import saved_page
from automata.player.scenes.scene import scene
from automata.player.scenes.snapshots import snapshot
from automata.player.serving.budget import OverBudgetError, lane_of, require_affordable
from automata.player.serving.routes import Question
from circuits.drawing.layout import Layout
from circuits.drawing.palette import LIGHT
from circuits.support.errors import LimitError
from tests.automata.player.asking import ANSWERS, EDIT

HAMMING = "code=222FF2FU22FU2UU&message=1011"
SAVED_BY_PASS_2 = f"{HAMMING}&erase=1,2,4,6&decoder=scan"
SAVED_BY_PASS_4 = "length=16&bits=9&ebn0=0&seed=6&decoder=flip&crc=0xB"


def address(text):
    return Address.of(read_fields(text))


@pytest.mark.parametrize(
    ("text", "version"),
    [(HAMMING, "1"), (f"{HAMMING}&list=2", "2"), (f"{HAMMING}&decoder=bp", "3"), (SAVED_BY_PASS_4, "3")],
)
def test_only_an_address_with_such_a_decoder_has_version_3(text, version):
    assert address(text).fields()["v"] == version


def test_a_run_of_one_pass_has_no_word_of_passes():
    shown = scene(address(f"{SAVED_BY_PASS_2}&passes=1"))
    assert "passes" not in shown
    assert not any(words.startswith("pass") for _, words in shown["phases"])


@pytest.mark.parametrize("channel", ["erase=1,2,4,6", "crossover=0.1&flip=1,2", "ebn0=-3&seed=1"])
@pytest.mark.parametrize("decoder", ["message=1011&decoder=scan", "message=1&decoder=flip&crc=0xB"])
@pytest.mark.parametrize("mode", ["", "&systematic=1&order=natural"])
def test_the_last_decisions_show_a_loss_exactly_when_there_is_one(channel, decoder, mode):
    shown = scene(address(f"code=222FF2FU22FU2UU&{channel}&{decoder}{mode}"))
    standing = {node: lost for node, _, _, lost in shown["decisions"]}
    assert any(standing.values()) == (shown["failure"] is not None)
    assert shown["questions"]["asked"] == []  # Predict knows only the rules of successive cancellation


def test_a_picture_has_the_wires_of_its_own_pass():
    record = Record(address(SAVED_BY_PASS_2).block)
    wire = ("decoder:W-+:0", "receiver:W-++:0")
    _, second, third = record.pass_steps
    pictures = [snapshot(record, step) for step in (second - 1, second, third - 1)]
    assert [each.carried.get(wire) for each in pictures] == ["?", None, "1"]
    assert ", pass 2, tick" in pictures[1].caption[0]


def test_a_page_has_a_limit_of_passes():
    address("length=256&bits=8&ebn0=1&decoder=scan&passes=16")
    with pytest.raises(LimitError, match=r"^17 passes at N = 256 are past .* up to 16 at"):
        address("length=256&bits=8&ebn0=1&decoder=scan&passes=17")


def test_no_button_offers_more_passes_than_a_page_takes(monkeypatch):
    cut_short = address(f"{SAVED_BY_PASS_4}&passes=2")
    assert scene(cut_short)["failure"]["better"]["fields"]["passes"] == "4"
    monkeypatch.setattr("automata.player.address._MOST_PASSES", 3)
    assert "passes" not in (scene(cut_short)["failure"]["better"] or {"fields": {}})["fields"]


def test_the_budget_of_a_class_counts_the_passes():
    def lane(query):
        return lane_of(Question("/scene", query), ANSWERS)

    assert [lane(f"length=32&bits=8&ebn0=1&decoder=scan&passes={most}") for most in (1, 4)] == [
        "short",
        "long",
    ]
    assert lane(SAVED_BY_PASS_2) == "short"
    assert lane("length=256&bits=128&decoder=flip&crc=crc6") == "long"
    with pytest.raises(OverBudgetError, match=r"^11 passes at N = 256 .* at most 10, or run"):
        lane("length=256&bits=128&decoder=flip&crc=crc6&passes=11")
    with pytest.raises(OverBudgetError, match="at N = 256"):
        require_affordable(
            Question(EDIT, "length=128&bits=4&decoder=scan&passes=16", "split:W" + "+" * 7), ANSWERS
        )


def test_a_saved_page_steps_through_the_passes(reader, tmp_path):
    start = address(SAVED_BY_PASS_2)
    record, code = Record(start.block), start.block.code
    (tmp_path / "run.html").write_text(saved_page(start, record), encoding="utf-8")
    reader.open((tmp_path / "run.html").as_uri())
    assert reader.page.locator("#stages .pass").all_text_contents() == ["pass 1", "pass 2", "pass 3"]
    (x, y), *_ = next(points for _, target, points in Layout(code).tracks if target == "receiver:W-++:0")
    beside = reader.stage("[camera.screenX(given[0]), camera.screenY(given[1]) - 4]", [x + 0.1, y])
    ends = [*(step - 1 for step in record.pass_steps[1:]), len(record)]
    for key, number in zip("}}}{{", (1, 2, 3, 2, 1), strict=True):
        reader.press(key)
        assert (reader.step, reader.text("pass")) == (ends[number - 1], str(number))
        resting = record.state(reader.step).wires
        assert reader.painted_state(code)[0] == Counter(each for each in resting.items() if each[1])
        # Only the second pass changes what the first message bit's receiver hears.
        assert (reader.colour_at(*beside) == LIGHT["lit"]) == (number == 2)
    remembered = Counter(f"v̂={each.symbols[0]}" for each in record.activations[: ends[0]] if "3" in each.rule)
    painted = Counter(reader.stage("painted.map(({ text }) => text).filter((text) => text.startsWith('v̂='))"))
    assert painted == remembered
    reader.press("End")
    assert reader.page.locator("#beliefs .word").all_text_contents() == ["1011", "?011", "1011", "1011"]
    assert reader.page.locator("#beliefs .news").count() == 1


def test_set_up_chooses_flipping_and_its_panel_ranks_the_doubts(reader, url):
    attempts = Record(address(SAVED_BY_PASS_4).block).result.details["attempts"]
    reader.open(f"{url}#{SAVED_BY_PASS_4.replace('flip', 'scan')}&step=end")
    reader.click("Set up")
    reader.page.select_option("[name=decoder]", "flip")
    reader.page.fill("[name=passes]", "5")
    reader.click("Apply")
    reader.wait_for_address("v=3&")
    rows = reader.page.locator("#doubts button")
    assert rows.locator("b").all_text_contents() == [f"m̂{'₀₁₂₃₄₅₆₇₈'[bit]}" for bit in attempts.order]
    outcomes = rows.locator("small:last-child").all_text_contents()
    assert outcomes[:4] == ["pass 2: CRC ✗", "pass 3: CRC ✗", "pass 4: CRC ✓", ""]
    assert "is number 3 of 9" in reader.text("doubts-status")
    rows.nth(1).click()
    assert reader.text("pass") == "3"
    assert "inverts its decision" in reader.text("narration")
