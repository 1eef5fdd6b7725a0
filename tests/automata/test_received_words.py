"""Words whose message is not known: one through the automata, and many through `encode` and `decode`."""

import io
import itertools
import json
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from automata import Block, Simulation, batch
from automata.cli import main
from automata.player.address import Address, read_fields
from automata.records.trace import read_trace
from circuits import Code, InputError
from circuits.analysis.fitting import fit

COMMAND = [sys.executable, "-m", "automata"]
SHORT = ["--length", "8", "--bits", "4"]


@pytest.mark.parametrize("order", ["paper", "natural"])
@pytest.mark.parametrize("systematic", [False, True])
@pytest.mark.parametrize("text", ["22F2FF22FFU", "222FF2FU22FU2UU", "22U2FU2F2UF"])
def test_a_word_is_solved_as_trying_every_message_would(text, order, systematic):
    code, draw, mode = Code(text), random.Random(1), {"order": order, "systematic": systematic}
    messages = ["".join(bits) for bits in itertools.product("01", repeat=code.bits)]
    codewords = dict(zip(messages, batch.encode(code, messages, **mode).tolist(), strict=True))

    def fitting(word, channels):
        return [m for m, x in codewords.items() if all(word[c] in ("?", str(x[c])) for c in channels)]

    for _ in range(60):
        word = "".join(draw.choices("01??", k=code.length))
        if found := fitting(word, range(code.length)):
            block = Block.draw(code, received=word, **mode)
            assert block.message in found
            assert block.stand_in == (len(found) > 1)
            assert Simulation.of(block).finish().received == block.received == word
            continue
        with pytest.raises(InputError, match="no codeword fits") as refusal:
            fit(code, word, **mode)
        listed = str(refusal.value).split("channel")[1].lstrip("s").split(" contradict")[0].split(" is ")[0]
        named = set(Block(code, messages[0], listed).erased)
        assert not fitting(word, named)
        assert all(fitting(word, named - {channel}) for channel in named)


def test_a_stand_in_is_never_given_as_the_message(tmp_path, capsys):
    trace = tmp_path / "run.jsonl"
    for options in (["--received", "1111????", "--trace", str(trace)], ["--replay", str(trace)]):
        assert main(["run", *options, "--json"]) == 0
        printed = json.loads(capsys.readouterr().out)
        assert (printed["message"], printed["codeword"], printed["received"]) == (None, None, "1111????")
    assert "message" not in json.loads(trace.read_text().splitlines()[0])
    main(["explain", "--replay", str(trace)])
    assert "not known" in capsys.readouterr().out
    address = str(Address.of(read_fields("received=1111????")))
    assert "message" not in address
    assert Address.of(read_fields(address)).block.stand_in


@pytest.mark.parametrize(
    ("data", "complaint"),
    [
        (b"11111111\n\n1111\n", "line 3: the received word must have N = 8"),
        (b"11111111\r\n# note\r\n10??????\r\nx", "line 3: no codeword fits this word: channels 0"),
        ("1 1 1 1 1 1 1 1\n1111111x".encode("utf-16"), "line 2: the received word must hold only"),
    ],
)
def test_a_bad_line_is_named(data, complaint, monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert main(["decode"]) == 2
    printed = capsys.readouterr()
    assert printed.out == "11\n"
    assert complaint in printed.err


def test_a_saved_trace_of_a_word_opens():
    block = read_trace(Path(__file__).parents[1] / "data" / "trace-v2-received.jsonl")
    assert (block.received, block.stand_in) == ("1111????", True)


@pytest.mark.thorough
def test_a_million_messages_come_back_through_a_pipe(tmp_path):
    text = np.random.default_rng(1).integers(48, 50, (10**6, 5), np.uint8)
    text[:, -1] = ord("\n")
    (tmp_path / "sent").write_bytes(text.tobytes())
    encode = [*COMMAND, "encode", *SHORT, "--input", tmp_path / "sent"]
    with subprocess.Popen(encode, stdout=subprocess.PIPE) as encoder:
        back = subprocess.check_output([*COMMAND, "decode", *SHORT], stdin=encoder.stdout, timeout=120)
    assert back.replace(b"\r", b"") == text.tobytes()
