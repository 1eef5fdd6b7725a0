import subprocess
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

from automata import Block, Record
from tests.support import EXAMPLE, cli, refusal, tool


def drawn(options):
    assert cli(f"draw {options} --output drawn.svg").status == 0
    return [each.text for each in ElementTree.parse("drawn.svg").iterfind(".//{*}text")]


@pytest.mark.parametrize("options", ["--seed 1 --step 20", "--code F", "--code U --tree --seed 1"])
@pytest.mark.parametrize(
    ("kind", "start"),
    [("svg", b"<svg"), ("pdf", b"%PDF"), ("png", b"\x89PNG"), ("tikz", b"% The"), ("graphml", b"<?xml")],
)
def test_the_extension_sets_the_kind(options, kind, start):
    assert f"drawn.{kind}" in cli(f"draw {options} --output drawn.{kind}").out
    assert Path(f"drawn.{kind}").read_bytes().startswith(start)


def test_a_caption_keeps_an_equation_on_one_line():
    shown = drawn("--length 8 --bits 4 --message 1011 --erase 1,2,4,6 --decoder ml --step 56")
    assert any("1 + a = 0, and" in line for line in shown)


def test_a_step_shows_what_decoders_keep_and_its_narration():
    shown = drawn("--message 10 --erase 2,3,6 --step 28")
    assert sorted(text for text in shown if text[1:2] == "=") == ["y=1", "y=?", "z=1", "z=?"]
    assert Record(Block(EXAMPLE, "10", [2, 3, 6])).activations[27].narration in " ".join(shown)


def test_a_failure_is_explained_from_its_step_on():
    block = "--message 10 --erase 4-7 --keep-going"
    assert "Had channel 4 delivered" in " ".join(drawn(f"{block} --step error"))
    assert "Had channel 4 delivered" in " ".join(drawn(block))
    assert "Repair" not in " ".join(drawn(f"{block} --step 30"))


def test_a_systematic_block_marks_the_channels_of_its_message():
    assert {"m₀", "m₃"} < set(drawn("--length 8 --bits 4 --systematic --seed 1"))


def test_a_step_compiles_as_tikz():
    cli("draw --message 10 --erase 2,3,6 --output step.tex")
    done = subprocess.run([tool("pdflatex"), "-interaction=nonstopmode", "step.tex"], capture_output=True)
    assert done.returncode == 0, done.stdout


def test_graphml_of_a_step_has_the_symbols_and_counts_so_far():
    cli("draw --code 2FU --message 1 --erase 0 --step 5 --output step.graphml")
    graph = nx.read_graphml("step.graphml")
    assert graph.edges["channel:0", "decoder:W:0"]["symbol"] == "?"
    assert "symbol" not in graph.edges["decoder:W:0", "receiver:W-:0"]
    assert sum(count for _, count in graph.nodes(data="activations")) == 5


def test_a_drawn_seed_is_printed():
    assert "seed" in cli("draw --step 3 --output drawn.svg").out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--output drawn.jpg", "must end in"),
        ("--output missing/drawn.svg", "folder does not exist"),
        ("--step 999 --output drawn.svg", "from 0 to"),
        ("--step soon --output drawn.svg", "number of activations"),
        ("--erase none --step error --output drawn.svg", "does not fail"),
        ("--length 512 --bits 1 --output drawn.svg", "draw its tree"),
        ("--length 65536 --bits 1 --seed 1 --output drawn.svg", "limit of 256"),
        ("--length 512 --bits 1 --tree --output drawn.svg", "512 leaves"),
        ("--length 65536 --bits 1 --output drawn.graphml", "limit of 4,096"),
        ("--subcodes --output drawn.graphml", "marks a picture"),
    ],
)
def test_refusals(options, cause):
    assert cause in refusal(f"draw {options}")
    assert not list(Path().iterdir())
