"""The player and the pictures on noisy channels."""

import math
from dataclasses import replace
from itertools import pairwise

import networkx as nx
import pytest

from automata import Block, Record, Simulation, explain
from automata.player.address import Address, read_fields
from automata.player.edits import edit
from automata.player.faces import face_of
from automata.player.scenes.scene import scene
from automata.player.scenes.snapshots import snapshot
from automata.teaching.lessons.catalogue import course
from circuits import AWGN, BSC, Circuit, Code, InputError
from circuits.drawing import tikz
from circuits.drawing.circuit_picture import circuit_picture
from circuits.drawing.graphml import circuit_graph
from circuits.drawing.shapes import Box, Text

CODE = Code("222FF2FU22FU2UU")
GAUSSIAN = f"code={CODE}&ebn0=1&message=1011&llr=-3,1,-4.5,-1,1,-2.5,4,1.5"
FLIPS = f"code={CODE}&crossover=0.11&message=1011&flip=3"


def at(text):
    return Address.of(read_fields(text))


def lesson(page):
    return Address.of(course().page("noise", page).fields).block


def test_a_wire_shows_its_sign_without_colour_and_widens_with_its_size():
    look = face_of(at(GAUSSIAN).block).look
    sizes = ["0.001", "1", "2", "4", "10", "inf"]
    assert all(look(f"+{a}").width < look(f"+{b}").width for a, b in pairwise(sizes))
    for size in sizes:
        plus, minus = look(f"+{size}"), look(f"-{size}")
        assert (plus.hollow, plus.solid, minus.hollow, minus.solid) == (True, False, False, True)
        assert plus.width == minus.width and plus.text[1:] == minus.text[1:] != "0"
    assert look("+0.0").lost


@pytest.mark.parametrize(
    "text",
    [
        GAUSSIAN,
        "code=U&order=natural&crossover=0.5&seed=1",
        FLIPS + "&exact=1",
        "crossover=0&seed=1",
        "esn0=40&seed=1",
        "code=2FU&llr=inf,-inf",
    ],
)
def test_a_scene_has_a_look_for_every_symbol_and_an_address_that_leads_back(text):
    address = at(text + "&keep-going=1")
    shown = scene(address)
    used = {passage[0] for track in shown["tracks"] for passage in track[3:] if passage}
    for each in shown["situations"]:
        used |= {symbol for _, symbol in [*each["givens"], *each["kept"]]}
        used |= {output["symbol"] for output in each["outputs"]}
    assert used <= {look[0] for look in shown["looks"]}
    assert shown["address"]["v"] == "2"
    assert Address.of(shown["address"]).block.ratios == address.block.ratios


def test_the_wrong_feedback_that_reaches_the_channels_is_where_the_codewords_differ():
    record = Record(at(GAUSSIAN + "&keep-going=1").block)
    end, result = snapshot(record, len(record)), record.result
    differing = {f"channel:{k}" for k in range(8) if result.estimate[k] != result.codeword[k]}
    assert differing and {to for _, to in end.wrong if to.startswith("channel")} == differing
    assert end.lost == {"receiver:W-++:0", "receiver:W+++:0"}
    assert not snapshot(record, 44).wrong


def test_a_picture_has_each_share_and_latex_can_spell_all_its_words():
    record = Record(at(GAUSSIAN).block)
    run = snapshot(record, len(record))
    assert run.failure.shares == {1: "−1", 3: "+1", 4: "−1", 7: "+1.5"}
    assert (
        nx.get_edge_attributes(circuit_graph(Circuit(CODE), run), "symbol")["channel:2", "decoder:W:1"]
        == "-4.5"
    )
    for block in (
        record.block,
        at(f"code={CODE}&message=0000&exact=1&llr=-inf,-2,1e9,1e-9,-1,3,inf,1").block,
    ):
        record = Record(block)
        shapes = circuit_picture(CODE, run=snapshot(record, len(record))).shapes
        words = [shape.text for shape in shapes if isinstance(shape, Text)]
        assert all(tikz.escape(text).count("?") == text.count("?") for text in words)


def test_a_crossing_wire_hides_no_sign():
    record = Record(at(GAUSSIAN + "&keep-going=1").block)
    shapes = circuit_picture(CODE, run=snapshot(record, len(record))).shapes
    plates = {shape[:2] for shape in shapes if isinstance(shape, Box) and shape.pen.fill == "paper"}
    crossed = [shape for shape in shapes if isinstance(shape, Text) and shape.text in ("−5.5", "−7.5")]
    assert len(crossed) == 2 and {shape[:2] for shape in crossed} <= plates


def test_a_notebook_shows_a_run_whose_own_channel_misleads():
    def liar(ports):
        yield ports.input
        ports.output.send(-9)

    simulation = Simulation(
        Circuit(Code("2FU")), message="0", channel=BSC(0.1), flipped=[], devices={"channel:1": liar}
    )
    page = simulation.finish()._repr_html_()
    assert '"erased":[1]' in page and "−6.8" in page
    assert "L as given" in page  # no BSC sends −9


def test_a_click_changes_one_channel():
    assert edit(at(FLIPS), "turn:5").block.flipped == (3, 5)
    assert edit(at(FLIPS), "turn:3").block.flipped == ()
    for request, value in (("turn:1", -1), ("zero:1", 0), ("set:1=−2.5", -2.5)):
        assert edit(at(GAUSSIAN), request).block.llr == (-3, value, -4.5, -1, 1, -2.5, 4, 1.5)
    assert edit(at(GAUSSIAN), "repair").step == "end"


@pytest.mark.parametrize("order", ["paper", "natural"])
@pytest.mark.parametrize("channel", [BSC(0.3), AWGN(esn0=-6)])
def test_the_noise_stays_when_the_message_or_the_tree_changes(channel, order):
    address = Address(Block.draw(CODE, channel=channel, seed=5, order=order))
    assert address.block.misled
    for request in ("flip:3", "freeze:W+++"):
        assert edit(address, request).block.misled == address.block.misled
    longer = edit(address, "split:W+++")
    assert edit(longer, "utilize:W+++").block.misled == address.block.misled
    assert edit(address, "new").block.channel == address.block.channel


@pytest.mark.parametrize(
    ("text", "request_", "words"),
    [
        (GAUSSIAN, "set:1=nan", "one number"),
        (GAUSSIAN, "set:1=1,5", "one number"),
        (GAUSSIAN, "erase:1", "means nothing on this channel"),
        (FLIPS, "set:1=2", "no value to set"),
        ("code=2FU&erase=0", "turn:1", "means nothing on this channel"),
        ("code=2FU&llr=1,2", "new", "no channel"),
    ],
)
def test_an_edit_that_does_not_fit_is_refused(text, request_, words):
    with pytest.raises(InputError, match=words):
        edit(at(text), request_)


def test_what_the_lesson_says_is_true():
    assert lesson(2).ratios[0] == pytest.approx(math.log(89 / 11))
    assert list(lesson(3).misled) == [1]
    run = Record(lesson(4)).activations
    sent = [run[int(course().page("noise", page).fields["step"]) - 1].symbols for page in (4, 5, 6)]
    assert list(map(tuple, sent)) == [("-2.0", "+3.0", "-2.0"), ("-2.0", "1"), ("1", "-2.0", "+3.0", "+5.0")]
    heard = [Record(replace(lesson(8), flipped=range(k))).result.heard[0] for k in (1, 2, 3)]
    assert heard[0] > 0 == heard[1] > heard[2]
    why = explain(lesson(9))
    assert (Record(lesson(9)).result.heard[0], lesson(9).message[0]) == (0.5, "1")
    assert sorted(share.share for share in why.shares) == [-1, -1, 1, 1.5]
    assert explain(lesson(10)).spread == (3,)


def test_a_keyboard_sets_a_value_and_set_up_changes_the_channel(reader, url):
    page = reader.page
    reader.open(f"{url}#{GAUSSIAN}&step=error")
    assert page.locator("#shares small").all_text_contents() == ["#7", "#3", "#1", "#4"]
    page.get_by_role("button", name="Change channel 0, now −3").focus()
    reader.press("End", "Enter", "-", "2", "Enter")
    reader.wait_for_address("4,-2&")
    reader.click("Set up")
    page.select_option("[name=channel]", "crossover")
    page.fill("[name=flip]", "2")
    reader.click("Apply")
    reader.wait_for_address(f"code={CODE}&crossover=0.11")
    reader.click_at(reader.where(CODE, "channel:5"))
    reader.wait_for_address("flip=2,5")
    page.select_option("[name=channel]", "erasure")
    page.fill("[name=bits]", "2")
    page.fill("[name=received]", "0?000000")
    reader.click("Apply")
    reader.wait_for_address("message=00&erase=1&")
