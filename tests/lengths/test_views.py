"""Codes of any length in scenes, edits, pictures and GraphML."""

import re
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from automata.model.blocks.block import as_sent, sent_misled
from automata.player.address import Address, read_fields
from automata.player.edits import edit
from automata.player.scenes.scene import scene
from automata.player.serving.budget import OverBudgetError, require_affordable
from automata.player.serving.routes import Answers, Question
from automata.teaching.lessons.figures import Figures
from circuits import Circuit, Code, FittedCode, InputError
from circuits.drawing import circuit_svg, tree_svg
from circuits.lengths.design import log2_z
from circuits.support.errors import LimitError
from tests.support import cli

DATA = Path(__file__).parents[1] / "data"
PUNCTURED = "code=222FF2FF22FF2UU&length=6&fit=puncturing"
SHORTENED = "code=222FF2FU22UU2FF&length=6&fit=shortening"
REPEATED = "code=222FF2FU22FU2UU&length=11&fit=repetition"
UPLINK = "5g=uplink&message-bits=12&length=36"
DOWNLINK = "5g=downlink&message-bits=10&length=60&rnti=7"


def address(text):
    return Address.of(read_fields(text))


def marks(shown):
    return [node[6] for node in shown["nodes"] if node[1] == "channel"]


def texts(svg):
    return re.findall(r">([^<>]+)</text>", svg)


@pytest.mark.parametrize(
    ("code", "wanted", "word"),
    [
        (PUNCTURED, "P #0 #1 #2 P #3 #4 #5", "punctured"),
        (f"{PUNCTURED}&order=natural", "P #2 #0 #4 P #3 #1 #5", "punctured"),
        (SHORTENED, "#0 #1 #2 S #3 #4 #5 S", "shortened"),
        (REPEATED, "0+8 #1 2+9 #3 4+10 #5 #6 #7", "repeated"),
    ],
)
def test_the_page_and_the_picture_number_the_sent_bits_and_have_a_legend(code, wanted, word):
    start = address(f"{code}&erase=none&seed=1")
    shown = scene(start)
    assert marks(shown) == wanted.split()
    assert shown["erased"] == []
    assert shown["fit"]["legend"].words.startswith(word)
    written = texts(circuit_svg(Circuit(start.block.sent_code, order=start.block.order)))
    assert set(wanted.split()) <= set(written)
    assert any(each.startswith(word) for each in written)


def test_a_failure_marks_the_rows_of_the_channels_that_its_words_name():
    failure = scene(address(f"{PUNCTURED}&message=01&erase=0-2,5"))["failure"]
    assert (failure["cause"], failure["repair"]) == ((1, 2, 3), (1,))  # row 0 is punctured
    assert "channels 0-2" in dict(failure["paragraphs"])["Cause"]


def test_the_leaves_have_the_z_of_the_fit():
    start = address(f"{PUNCTURED}&seed=1")
    code = start.block.sent_code
    wanted = [f"{z:.4g}" for z in np.exp2(log2_z(code, 0.5))]
    assert [vertex[6] for vertex in scene(start)["vertices"] if vertex[2] != "split"] == wanted
    assert wanted[:2] == ["1", "1"]
    assert set(wanted) <= set(texts(tree_svg(code, 0.5)))
    assert "so E = 6 are sent" in code._repr_svg_()


def test_a_repeated_channel_erases_only_when_all_its_copies_do():
    once = edit(address(f"{REPEATED}&message=1011&erase=none"), "erase:8")
    assert (scene(once)["erased"], scene(once)["fit"]["harmed"]) == ([], (8,))
    assert scene(edit(once, "erase:0"))["erased"] == [0]
    with pytest.raises(InputError, match="10"):
        edit(once, "erase:11")


@pytest.mark.parametrize("code", [PUNCTURED, SHORTENED, REPEATED, UPLINK, DOWNLINK])
@pytest.mark.parametrize(
    ("channel", "click"), [("erasure=0.1", "erase"), ("crossover=0.05", "turn"), ("ebn0=3", "turn")]
)
def test_edits_keep_the_fit_and_the_noise_and_the_address_reads_back(code, channel, click):
    def harmed(of):
        return set(as_sent(of.block).erased or sent_misled(of.block))

    start = address(f"{code}&{channel}&seed=1")
    block = start.block
    clicked = edit(start, f"{click}:5")
    assert harmed(clicked) == harmed(start) ^ {5}
    place = block.crc.message_places(block.code.bits)[1] if block.crc else 1
    flipped = edit(clicked, f"flip:{place}")
    assert [k for k, bit in enumerate(flipped.block.message) if bit != block.message[k]] == [1]
    pruned = edit(flipped, "prune")
    assert pruned.block.code.devices < block.code.devices
    assert harmed(pruned) == harmed(clicked)
    assert pruned.fields()["v"] == "3"
    assert address(str(pruned)).block == pruned.block
    assert edit(start, "new").block.sent_code == block.sent_code


@pytest.mark.parametrize(
    ("code", "request_", "words"),
    [
        (PUNCTURED, "split:W+++", "would make N = 16, and the E = 6 sent bits are fitted to N = 8"),
        (SHORTENED, "utilize:W+++", "needs these leaves frozen: 7"),
        (UPLINK, "freeze:W+++++", "5G fixes the utilized leaves"),
        (UPLINK, "flip:20", "added by 5G"),
    ],
)
def test_an_edit_that_would_spoil_the_fit_is_refused(code, request_, words):
    with pytest.raises(InputError, match=words):
        edit(address(f"{code}&seed=1"), request_)


@pytest.mark.parametrize(("code", "wanted"), [(UPLINK, (6, 3, 0)), (DOWNLINK, (24, 0, 2))])
def test_the_list_names_each_bit_that_5g_adds(code, wanted):
    start = address(f"{code}&erase=none&seed=1&list=2")
    checks, sent = scene(start)["decoder"]["checks"], start.block.sent_bits
    assert tuple(list(checks.values()).count(name) for name in ("CRC", "PC", "pad")) == wanted
    assert sorted(bit for k, bit in enumerate(sent) if k not in checks) == sorted(start.block.message)
    assert all(sent[k] == "0" for k, name in checks.items() if name == "pad")


def test_flip_has_no_doubt_about_a_parity_check_bit():
    shown = scene(address(f"{UPLINK}&ebn0=3&seed=1&decoder=flip&passes=2"))
    assert len(shown["decoder"]["doubts"]) == 12 + 6


def test_limits_hold_for_a_code_of_any_length():
    with pytest.raises(LimitError, match="E = 3,000 is past the limit"):
        address("code=2FU&length=3000&fit=repetition")
    with pytest.raises(OverBudgetError):
        require_affordable(Question("/scene", "length=200&bits=100&list=64"), Answers(Address.of({}), None))


def test_lessons_and_worksheets_refuse_other_lengths():
    with pytest.raises(InputError, match="power of two"):
        Figures(read_fields(f"{PUNCTURED}&seed=1"))
    outcome = cli("worksheet --length 6 --bits 2 --students 2 --output sheets")
    assert outcome.status == 2
    assert "power of two" in outcome.err


def test_graphml_records_the_fit():
    assert cli("draw --code 22FF2FU --length 5 --fit repetition --output fit.graphml").status == 0
    graph = nx.read_graphml("fit.graphml")
    assert nx.utils.graphs_equal(graph, nx.read_graphml(DATA / "circuit-v3-fit.graphml"))
    assert [graph.graph[key] for key in ("version", "length", "mother_length")] == [3, 5, 4]
    assert [graph.nodes[f"channel:{k}"]["sent_as"] for k in range(4)] == ["0,4", "1", "2", "3"]


@pytest.mark.parametrize("form", ["--tree", "--textbook", "--step error", "--step 20-21"])
def test_each_form_of_picture_says_that_the_code_is_punctured(form):
    assert cli(f"draw --length 6 --bits 2 --message 01 --erase 0-2,5 {form} --output run.tikz").status == 0
    assert "punctured" in Path("run.tikz").read_text()


def test_a_fit_that_sends_each_bit_once_has_no_legend():
    code = Code("22FF2FU")
    assert texts(circuit_svg(Circuit(FittedCode(code, 4)))) == texts(circuit_svg(Circuit(code)))
