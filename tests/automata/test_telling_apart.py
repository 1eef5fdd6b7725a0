"""Words that differ never look alike, and a drawing says what its letters and numbers are."""

import random

from automata import Block, explain
from automata.diagnosis import report
from automata.player.address import Address
from automata.player.scenes.scene import scene
from circuits import Circuit, Code
from circuits.drawing import circuit_svg, tikz, tree_svg
from circuits.support.text.words import abridge_apart
from tests.support import EXAMPLE, cli

WIDE = Code("2" * 7 + "U" + "U" * 7)  # 128 message bits


def test_different_words_are_abridged_differently():
    chance = random.Random(1)
    for _ in range(500):
        words = []
        for _ in range(chance.randint(2, 5)):
            letters = ["0"] * chance.choice([60, 60, 60, 61])
            letters[chance.randrange(60)] = chance.choice("01?")
            words.append("".join(letters))
        short = abridge_apart(words, 17)
        assert len(set(short)) == len(set(words)) == len(set(zip(words, short, strict=True)))
        if len(set(map(len, words))) == 1:
            assert max(map(len, short)) <= 17


def test_a_difference_in_the_middle_of_a_message_is_shown():
    code = Code.classical(128, 128)
    block = Block(code, "0" * 128, [1], keep_going=True)
    words = dict(report.paragraphs(explain(block)))["Not recoverable"].replace(",", " ").split()
    assert words[2] != words[4]

    block = Block(WIDE, "0" * 128, [64], keep_going=True)
    shown = scene(Address(block))
    assert "?" in shown["outcome"]
    assert "?" in next(text for _, text in shown["phases"] if text.startswith("channels"))
    lines = cli("run --length 128 --bits 128 --erase 64 --keep-going --message", block.message).out
    facts = dict(line.split(maxsplit=1) for line in lines.splitlines() if line)
    assert facts["codeword"] != facts["received"]
    assert facts["message"] != facts["decoded"]


def test_drawings_name_message_bits_and_z():
    drawn = circuit_svg(Circuit(EXAMPLE))
    assert all(mark in drawn for mark in ("m₀", "m̂₁"))
    assert "û" not in drawn
    assert tikz.escape("m̂₁ ŝ₀") == r"\^m$_{1}$ \^s$_{0}$"
    assert "Each number is Z" in tree_svg(EXAMPLE, 0.5)
    assert "Each number is Z" not in tree_svg(EXAMPLE)
