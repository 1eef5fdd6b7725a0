"""Natural order renames the channels, and changes nothing else."""

import csv
import json
import re
from dataclasses import replace
from pathlib import Path

import komm
import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from automata import Block, Record, Simulation, draw_failure, explain, read_trace
from automata.debugger.picture import picture
from automata.player.address import Address, read_fields
from automata.player.edits import edit
from automata.player.scenes.textbook import textbook
from automata.records.phases import phases
from circuits import Circuit, Code, InputError
from circuits.drawing.layout import Layout
from tests.support import blocks, cli, refusal

HOMEWORK = "--length 16 --frozen 0-5,8,9 --message 11001010"
EIGHT = Code.classical(8, 4)


def turned(number, code):
    return int(f"{number:0{code.depth}b}"[::-1], 2)


def all_turned(numbers, code):
    return tuple(sorted(turned(number, code) for number in numbers))


def natural(block):
    return replace(block, order="natural", erased=all_turned(block.erased, block.code))


def renamed(text, code):
    return re.sub(r"(channel[: ])(\d+)", lambda found: f"{found[1]}{turned(int(found[2]), code)}", text)


def test_the_homework_example_agrees_with_komm():
    theirs = "".join(map(str, komm.PolarCode(4, [0, 1, 2, 3, 4, 5, 8, 9]).encode([1, 1, 0, 0, 1, 0, 1, 0])))
    assert theirs == "0111011100100010"
    ours = cli(f"run {HOMEWORK} --erase none").out
    assert "codeword  0000111110101010" in ours
    assert "--order natural gives" in ours
    told = cli(f"run {HOMEWORK} --erase 1 --order natural").out
    assert f"codeword  {theirs}\nreceived  0?{theirs[2:]}" in told
    assert f"{theirs} goes back" in told
    assert "--order paper gives" in told
    assert "0000111110101010" not in told
    assert "order" not in cli("run --code 2FU --erase none").out


@settings(max_examples=40)
@given(blocks(4), st.booleans(), st.booleans())
def test_a_run_and_its_explanation_are_only_renamed(block, keep_going, systematic):
    block, code = replace(block, keep_going=keep_going, systematic=systematic), block.code
    paper, other = Record(block), Record(natural(block))
    assert [(renamed(each.automaton, code), each.tick, each.symbols) for each in paper.activations] == [
        (each.automaton, each.tick, each.symbols) for each in other.activations
    ]
    for word in ("codeword", "received", "estimate"):
        symbols = getattr(paper.result, word)
        assert getattr(other.result, word) == "".join(symbols[turned(k, code)] for k in range(code.length))
    assert other.result.decoded == paper.result.decoded
    why, found = explain(paper), explain(other)
    assert (found.cause, found.repair) == (all_turned(why.cause, code), all_turned(why.repair, code))
    assert (found.next_error, found.two_messages) == (why.next_error, why.two_messages)
    assert found.chain == tuple(
        link._replace(automaton=renamed(link.automaton, code), channels=all_turned(link.channels, code))
        for link in why.chain
    )
    crossing = next(each.what for each in phases(other.activations, other.block) if "channel" in each.who)
    assert other.result.received in crossing


@pytest.mark.parametrize("draw", [Block.draw, draw_failure])
def test_one_seed_gives_one_run(draw):
    for seed in range(5):
        assert draw(EIGHT, seed=seed, order="natural") == natural(draw(EIGHT, seed=seed))


def test_a_simulation_takes_the_order_of_its_circuit_or_its_own():
    for circuit, order in ((Circuit(EIGHT, order="natural"), None), (Circuit(EIGHT), "natural")):
        assert Simulation(circuit, message="1000", erased=[1], order=order).run().received == "1?110000"
    changed = Circuit(EIGHT)
    changed.graph.remove_edge("channel:0", "decoder:W:0")
    with pytest.raises(InputError, match="give both the same"):
        Simulation(changed, order="natural")


def test_a_trace_replays_in_the_order_it_was_made_in():
    for order, version in (("paper", 1), ("natural", 2)):
        made = cli(f"run {HOMEWORK} --erase 1,2 --order {order} --trace t.jsonl --json").out
        assert cli("run --replay t.jsonl --json").out == made
        assert json.loads(Path("t.jsonl").read_text().splitlines()[0])["version"] == version
    assert "leave out --order" in refusal("run --replay t.jsonl --order paper")
    sample = read_trace(Path(__file__).parents[1] / "data" / "trace-v2-order.jsonl")
    assert sample == Block(Code("22FU2UU"), "101", [1], order="natural")


def test_pictures_and_graphs_name_the_channels():
    cli("draw --length 8 --bits 4 --order natural --output c.graphml")
    graph, layout = nx.read_graphml("c.graphml"), Layout(EIGHT, "natural")
    assert (graph.graph["order"], graph.nodes["channel:1"]["row"]) == ("natural", 4)
    assert layout.nodes["channel:1"].y == 4.5
    assert all(graph.has_edge(*track[:2]) for track in layout.tracks)
    block = Block(EIGHT, "1000", [1])
    paper, other = Record(block), Record(natural(block))
    assert re.findall(r" (\d) ", picture(other, 0)) == list("04261537")
    views = [" ".join(textbook(record)["pictures"]) for record in (paper, other)]
    assert re.findall(r">#(\d)", views[1]) == list("01234567")
    assert re.sub(r">#\d", "", views[0]) == re.sub(r">#\d", "", views[1])


def test_an_address_and_its_edits_keep_the_order():
    address = Address.of(read_fields("code=22FU2UU&message=101&erase=1&order=natural"))
    assert re.fullmatch("v=2&.*&erase=1&order=natural&step=0", str(address))
    assert {edit(address, name).block.order for name in ("new", "fail", "erase:0", "prune")} == {"natural"}
    assert edit(address, "split:W++").block.erased_rows == address.block.erased_rows == (2,)


def test_worksheets_and_saved_failures_are_only_renamed():
    keys, kept = {}, {}
    for order in ("paper", "natural"):
        options = f"--length 8 --bits 4 --seed 1 --order {order}"
        cli(f"worksheet {options} --students 3 --blocks fail --output {order}")
        keys[order] = list(csv.DictReader(Path(order, "key/key.csv").read_text("utf-8-sig").splitlines()))
        cli(f"sweep {options} --max-errors 5 --workers 1 --save-failures kept-{order}")
        kept[order] = [read_trace(path) for path in sorted(Path(f"kept-{order}").iterdir())]
    assert kept["natural"] == [natural(block) for block in kept["paper"]] != []
    for paper, other in zip(keys["paper"], keys["natural"], strict=True):
        for word in ("codeword", "received"):
            assert other[word].split() == [paper[word].split()[turned(k, EIGHT)] for k in range(8)]
        assert other["repair"] == re.sub(
            r"\d", lambda found: str(turned(int(found[0]), EIGHT)), paper["repair"]
        )


def test_refusals():
    assert "--order must be paper or natural" in refusal("run --order 5g")
    assert "run --order natural" in refusal("tau --depth 3 --order natural")
