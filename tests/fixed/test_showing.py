"""Fixed point in the player's scenes, in pictures and in GraphML."""

from dataclasses import replace

import networkx as nx
import pytest

from automata import SC, SCL, Block, Record
from automata.decoders.scl.face import ListLens
from automata.player.address import Address, read_fields
from automata.player.edits import edit
from automata.player.faces import face_of
from automata.player.scenes.questions import questions
from automata.player.scenes.scene import scene
from circuits import AWGN, Code, FittedCode
from tests.support import cli

OPTIONS = "--code 22FF2FU --message 1 --llr=-2.6,-9,.25,-2 --fixed 4,4,1"
BLOCK = Block.draw(Code("22FF2FU"), message="1", llr=[-2.6, -9, 0.25, -2], decoder=SC(fixed=(4, 4, 1)))


@pytest.mark.parametrize("decoder", [BLOCK.scheme, SCL(2, fixed=(4, 4, 1))])
def test_just_the_clipped_sums_are_marked(decoder):
    shown = scene(Address(replace(BLOCK, decoder=decoder)))
    carried = [track[3][0] for track in shown["tracks"]]
    assert (carried.count("[−7]"), carried.count("−7")) == (2, 1)  # a channel sends the third
    assert {*carried} <= {look[0] for look in shown["looks"]}
    assert shown["face"]["arrivals"][1:3] == ["L = −9, clipped to −7", "L = +0.25, quantized to ±0"]


def test_a_list_marks_only_the_paths_that_were_clipped():
    block = Block.draw(Code("2UU"), message="00", llr=[5, 6], decoder=SCL(2, fixed=(4, 4, 0)))
    assert "[+7] | +1" in [text for _, text in ListLens(Record(block)).bundles]


def test_a_list_reads_older_values_through_each_paths_ancestor():
    block = Block.draw(Code.classical(16, 12), channel=AWGN(ebn0=3), seed=1, keep_going=True)
    record = Record(replace(block, decoder=SCL(4, fixed=(4, 4, 1))))
    lens = ListLens(record)
    texts = [*lens.symbols()]
    assert {text for text in texts if "[" in text} == {"[+7]", "[−7]"}
    bundles = {name: text for (_, text), name in lens.bundles.items()}
    for each in record.activations:
        if each.rule == "decoder rule 2":
            name = lens.names(each)[-1]
            assert ("[" in bundles.get(name, name)) == each.rule.is_clipped


def test_looks_are_whole_and_scale_with_the_format():
    def look(fixed, symbol):
        return face_of(replace(BLOCK, decoder=SC(fixed=fixed))).look(symbol)

    assert look("16,16,8", "+1536").text == "+1536"
    assert look("16,16,8", "+1536").width == look("8,6,1", "+12").width < look("4,4,1", "+7").width


@pytest.mark.parametrize("code", [BLOCK.code, FittedCode.classical(6, 2)])
def test_edits_and_addresses_keep_the_format(code):
    address = Address(Block.draw(code, channel=AWGN(ebn0=1), seed=1, decoder=BLOCK.scheme))
    for request in ("set:1=-1.3", "turn:0", "zero:2", "flip:0", "new"):
        edited = edit(address, request)
        assert str(edited).startswith("v=3&")
        assert Address.of(read_fields(str(edited))).block.scheme == BLOCK.scheme
    assert face_of(edit(address, "set:1=-1.3").block).click.values[1] == "−1.3"


def test_predict_asks_for_a_clipped_sum_and_takes_only_that():
    record = Record(BLOCK)
    asked = questions(record)
    sums = [each for each in asked["asked"] if record.activations[each[0] - 1].rule.is_clipped]
    (_, (row,), choices, note), *_ = sums
    assert choices[row.index(None)] == "−7" and "±7" in note
    assert "must be clipped" in asked["mistakes"][row[choices.index("−12")]]


def test_a_picture_and_a_graph_file_mark_the_clipped_sums(tmp_path):
    for name in ("run.svg", "run.graphml"):
        cli(f"draw {OPTIONS} --step end --output {name}")
    picture = (tmp_path / "run.svg").read_text()
    assert ">[−7]<" in picture and "Fixed point 4,4,1" in picture
    graph = nx.read_graphml("run.graphml")
    assert (graph.graph["version"], graph.graph["fixed"]) == (3, "4,4,1")
    assert [edge["symbol"] for *_, edge in graph.edges(data=True) if edge.get("clipped")] == ["-7", "-7"]
