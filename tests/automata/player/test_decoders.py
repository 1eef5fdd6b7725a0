"""Unknowns and lists, in the player, in pictures and in their lessons."""

from dataclasses import replace
from pathlib import Path
from urllib.parse import urlencode

import pytest

from automata import Block, Record, explain
from automata.decoders.sc.deciding import decide
from automata.model.soft import shown
from automata.player.address import Address, read_fields
from automata.player.edits import edit
from automata.player.scenes.scene import scene
from automata.player.scenes.snapshots import snapshot
from automata.teaching.lessons.catalogue import course
from circuits import BSC, Code, InputError
from tests.support import cli

RECOVERABLE = "code=222FF2FU22FU2UU&message=1011&erase=1,2,4,6"
PRUNED = Code.classical(16, 9).prune()
#: For each utilized receiver: the value that the page has on its wire, and the bit in its box.
RECEIVERS = """async () => {
  const { recording, step } = (await import("player/main.js")).player;
  return recording.nodes.filter(({ kind, bit }) => kind === "receiver" && bit !== null)
    .map((node) => [node.inputs[0].forward.look.symbol, recording.bitOf(node, step).symbol]);
}"""


def address(text):
    return Address.of(read_fields(text))


def page(name, place):
    return Address.of(course().page(name, place).fields)


def heard(block, bits):
    """What successive cancellation gets if its receivers are told these bits."""
    mode = {"exact": block.exact, "order": block.order, "systematic": block.systematic}
    return [each.text for each in decide(block.code, block.ratios, told=bits, **mode).heard]


def test_each_path_puts_its_own_values_on_the_wires(reader, url):
    text = f"code={PRUNED}&ebn0=0&seed=2&list=4&crc=0xB&keep-going=1&step=end"
    block = address(text).block
    candidates = Record(block).result.candidates
    reader.open(f"{url}#{text}")
    rows = reader.page.get_by_role("listbox").get_by_role("option")
    assert [row.endswith("CRC ✓") for row in rows.all_text_contents()] == [each.crc_ok for each in candidates]
    rows.first.click()
    for key, candidate in zip([".", "ArrowDown", ".", "."], candidates, strict=True):
        expected = zip(map(shown, heard(block, candidate.bits)), candidate.bits, strict=True)
        assert reader.page.evaluate(RECEIVERS) == list(map(list, expected))
        assert "@" not in reader.text("story")
        reader.press(key)
    reader.wait_for_address(f"path={candidates[-1].bits}")
    reader.press("Home")
    assert rows.count() == 1


def test_a_fallen_path_is_offered_its_list_and_set_up_adds_a_crc(reader, url):
    reader.open(f"{url}#{urlencode(course().page('lists', 3).fields)}")
    assert "fell off at rank 3" in reader.stage("painted.map(({ text }) => text).join()")
    reader.click("Try a list of 4")
    assert reader.text("remark") == "The whole message arrived: 1101001."
    reader.click("Set up")
    reader.page.fill("[name=crc]", "0xB")
    reader.click("Apply")
    assert reader.text("summary").endswith("list 4, CRC 0xB")
    reader.page.select_option("[name=decoder]", "sc")
    reader.click("Apply")
    assert reader.text("summary").endswith("dB") and not reader.page.is_visible("#decoder")


def test_a_page_that_shows_the_circuit_alone_opens_without_the_panel(reader, url):
    reader.open(f"{url}#lesson=unknowns&page=1")
    assert reader.page.is_visible("#canvas") and not reader.page.is_visible("#decoder")


def test_a_recoverable_block_is_solved_in_one_click_and_unsolved_by_stepping_back(reader, url):
    reader.open(f"{url}#{RECOVERABLE}&step=error")
    reader.click("Decode with unknowns")
    assert (reader.text("unknowns"), reader.text("equations-ending")) == (
        "a = 1",
        "Solved: the message is 1011.",
    )
    reader.page.click("#equations .equation")
    assert reader.step == 56
    reader.press("ArrowLeft")
    assert reader.text("unknowns") == "a" and reader.page.locator("#equations :visible > small").count() == 1
    assert "1+a" in reader.stage("painted.map(({ text }) => text)")


def test_only_a_step_that_is_at_fault_is_told_in_red(reader, url):
    colours = "[narration, explanation.querySelector('p')].map((each) => getComputedStyle(each).color)"
    reader.open(f"{url}#{RECOVERABLE}&step=error")
    red, plain = reader.page.evaluate(colours)
    reader.open(f"{url}#{urlencode(course().page('unknowns', 4).fields)}")
    last_step, error = reader.page.evaluate(colours)
    assert error == red not in (plain, last_step)


@pytest.mark.parametrize("mode", [{}, {"exact": True, "systematic": True, "order": "natural"}])
def test_a_picture_shows_the_sent_path_and_then_the_best(mode):
    seen = set()
    for seed in range(8):
        block = Block.draw(PRUNED, channel=BSC(0.2), seed=seed, list_size=3, keep_going=True, **mode)
        record = Record(block)
        picture, candidates = snapshot(record, len(record)), record.result.candidates
        is_there = any(each.sent for each in record.result.details["forks"][-1].branches)
        bits = block.sent_bits if is_there else candidates[0].bits
        got = {target: symbol for (_, target), symbol in picture.carried.items()}
        assert [got[name] for name in picture.decided] == heard(block, bits)
        assert "".join(picture.decided.values()) == bits
        seen.add(is_there)
    assert seen == {False, True}


def test_only_what_would_help_is_offered():
    offers = {
        RECOVERABLE: {"decoder": "ml"},
        RECOVERABLE + "&list=1": {"list": "2"},
        RECOVERABLE.replace("=1,2", "=0,2"): None,
        RECOVERABLE.replace("=1,2", "=0,2") + "&decoder=ml": None,
    }
    for text, fields in offers.items():
        offer = scene(address(text))["failure"]["better"]
        assert (offer and offer["fields"]) == fields


def test_edits_keep_the_decoder_and_leave_the_crc_to_the_message():
    start = address("code=222FF2FU22FU2UU&crossover=0.1&message=10&flip=1&list=2&crc=0x7&path=1")
    for request in ("new", "turn:3", "flip:1", "utilize:W+--"):
        after = edit(start, request)
        assert after.block.scheme == start.block.scheme and "path" not in after.fields()
    assert after.block.message == "100"
    for request, words in (("flip:2", "part of the CRC"), ("freeze:W+", "none for the message")):
        with pytest.raises(InputError, match=words):
            edit(start, request)
    with pytest.raises(InputError, match="the first bits of a path"):
        address("list=2&path=2")


def test_a_graph_file_holds_every_path_and_a_notebook_the_panel():
    block = "--code 222FF2FU22FU2UU --message 1011 --erase 1,2,4,6"
    for options, symbol in (("--list 2", "inf | "), ("--decoder ml", "1 + a")):
        assert cli(f"draw {block} {options} --output run.graphml")[0] == 0
        assert symbol in Path("run.graphml").read_text()
        assert cli(f"draw {block} {options} --step 55-56 --output run.svg")[0] == 0
    assert '"kind":"paths"' in Record(address(RECOVERABLE + "&list=2").block)._repr_html_()


def test_the_lesson_on_unknowns_says_what_its_runs_do():
    record = Record(page("unknowns", 1).block)
    sent = [record.activations[int(page("unknowns", place).step) - 1].symbols for place in (1, 2, 3)]
    assert list(map(tuple, sent)) == [("?", "a"), ("a", "1", "?", "1 + a"), ("1 + a", "0")]
    lost, polar, muller = (Record(page("unknowns", place).block).result for place in (4, 5, 6))
    assert [note.kind for note in lost.details["algebra"]] == ["named"] and lost.block_error
    assert polar.block.erased == muller.block.erased and polar.unknowns < muller.unknowns
    assert polar.unknowns == 3 and polar.block_error and not muller.block_error
    assert set(muller.block.code.frozen) == {row for row in range(128) if row.bit_count() < 4}


def test_the_lesson_on_lists_says_what_its_runs_do():
    short, long, beaten, checked = (page("lists", place).block for place in (3, 4, 6, 7))
    assert replace(short, list_size=4) == long and explain(short).details.get("list_loss")[:3:2] == ("cut", 3)
    record = Record(long)
    lists = {record.history(fork.automaton)[0].step: fork.alive for fork in record.result.details["forks"]}
    forked = lists[int(page("lists", 2).step)]
    assert [(each.bit, each.metric) for each in forked] == [(1, 2.5), (0, 3)]
    before, after = (lists[int(page("lists", place).step)] for place in (4, 5))
    assert [each.sent for each in before] == [False, False, True, False]
    assert [new.metric > old.metric for old, new in zip(before, after, strict=True)] == [
        True,
        True,
        False,
        False,
    ]
    assert min(after, key=lambda each: each.metric).sent
    assert explain(beaten).details.get("list_loss")[:3:2] == ("beaten", 3) and explain(beaten).likelier
    assert record.result.decoded == long.message
    assert (checked.sent_bits, checked.llr) == (beaten.sent_bits, beaten.llr)
    assert checked.channel.esn0 == beaten.channel.esn0
    assert Record(checked).result.decoded == checked.message
