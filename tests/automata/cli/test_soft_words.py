"""`decode --soft`."""

import io
import sys
from pathlib import Path

import numpy as np
import pytest

from automata.batch import decode
from automata.cli import main
from circuits import Code
from tests.support import cli, refusal

WORD = "-2.1 -0.4 0.3 -1.7 1.2 2.5 -0.2 3"


@pytest.mark.parametrize(
    "word", [f'"{WORD}"', WORD, "-inf,-1e-3,-.5,-1,+1,inf,0,3", '"[−∞; −1; −1; −1; 1; 1; 1; 1]"']
)
def test_a_word_may_begin_with_a_minus_sign(word):
    assert cli(f"decode --soft {word}").out == "10\n"


@pytest.mark.parametrize("flags", ["", "--exact", "--systematic", "--order natural"])
def test_a_file_and_standard_input_give_what_python_gives(flags, monkeypatch, capsys):
    ratios = np.random.default_rng(1).normal(0, 1, (40, 16))
    np.savetxt("llr.csv", ratios, delimiter=",", header="from my channel")
    mode = {"order": "natural"} if "order" in flags else {flags[2:]: True} if flags else {}
    messages = decode(Code.classical(16, 8), ratios, soft=True, **mode)
    expected = "".join("".join(map(str, row)) + "\n" for row in messages)
    line = f"decode --length 16 --bits 8 --soft {flags}"
    assert cli(f"{line} --input llr.csv").out == expected
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(Path("llr.csv").read_bytes())))
    assert main(line.split()) == 0 and capsys.readouterr().out == expected


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ('--soft "1 2 3"', "word 1: a word must have N = 8 values for this code; got 3"),
        ('--soft "1 2 nan 4 5 6 7 8"', "value 2 is 'nan'"),
        ("--soft 0110?110", "leave out --soft"),
        ('"1.5 2 -3 4 5 6 7 8"', "add --soft"),
        ("--length 8 --bits 4 --crossover 0.1 10000000", "Without --soft no bit may be wrong"),
        ("--exact 00000000", "--exact needs --soft"),
    ],
)
def test_each_mistake_has_one_error(line, says):
    assert says in refusal(f"decode {line}")


def test_a_bad_line_is_named_and_nothing_is_written():
    Path("llr.txt").write_text(f"{WORD}\n\n{WORD} 1\n")
    assert "llr.txt, line 3" in refusal("decode --soft --input llr.txt --output out.txt")
    assert not Path("out.txt").exists()
