"""--decoder, --list and --crc in run, explain, verify and info, and in their files."""

import math
import re
from pathlib import Path

import pytest

from automata import Block, read_trace, write_trace
from automata.choosing.blocks import BlockOptions, spelled
from circuits import AWGN, Code, InputError, LimitError
from tests.support import DATA, HAMMING, cli, refusal

SMALL = "--length 32 --bits 16"


@pytest.mark.parametrize("command", ["run", "explain", "verify", "info"])
@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--list 0", "--list must be a whole number from 1 to 256; got 0"),
        ("--list 257", "from 1 to 256; got 257"),
        ("--length 8 --bits 6 --crc crc6", "takes 6 of the code's K = 6 bits"),
        ("--length 8 --bits 4 --crc crc6 --ebn0 1", "takes 6 of the code's K = 4 bits"),
        (f"{SMALL} --crc crc7", "crc must be crc6, crc11"),
        ("--decoder ml --crossover 0.1", "the decoder ml is for erasures"),
        ("--decoder ml --list 2", "ml takes no --list, which is for scl"),
        ("--decoder best", "--decoder must be sc (successive cancellation), ml"),
    ],
)
def test_refusals(command, options, cause):
    assert cause in refusal(f"{command} {options}")


def test_the_automata_take_a_longer_list_than_the_batch_engine():
    options = "--length 8 --bits 8 --list 256"
    assert len(cli(f"run {options} --ebn0 9 --seed 1 --json --trace t.jsonl").json["candidates"]) == 256
    assert read_trace("t.jsonl").list_size == 256
    assert cli(f"verify {options} --json").json["ok"]
    for command in ("sweep", "decode 00000000"):
        assert "a list of 256 is past the limit of 128" in refusal(f"{command} {options}")


def test_limits_refuse_before_a_code_is_designed(monkeypatch):
    with pytest.raises(LimitError, match="with ml"):
        Block(Code("2F" * 14 + "U"), "1", decoder="ml")
    monkeypatch.delattr(Code, "classical")
    assert "limit of 8,192 for the automata with ml" in refusal("run --length 16384 --bits 9 --decoder ml")
    assert "a list of at most 64" in refusal("verify --length 4096 --bits 9 --list 128")


def test_the_crc_is_no_part_of_the_message_or_of_the_rate():
    found = cli(f"run {SMALL} --crc crc6 --ebn0 9 --seed 1 --json").json
    assert (len(found["message"]), found["decoded"], found["list"]) == (10, found["message"], 1)
    assert found["esn0"] == pytest.approx(9 + 10 * math.log10(10 / 32))
    assert cli(f"info {SMALL} --crc crc6 --ebn0 9 --json").json["esn0"] == found["esn0"]
    assert Block.draw(Code(found["code"]), channel=AWGN(ebn0=9), crc="crc6").channel.esn0 == found["esn0"]
    assert "10 bits, as crc6 takes 6 of K = 16; got 16" in refusal(
        f"run {SMALL} --crc crc6 --message", "1" * 16
    )


@pytest.mark.parametrize("systematic", [False, True])
def test_a_received_word_must_fit_the_crc_too(systematic):
    mode = {"crc": 0b1011, "systematic": systematic}
    sent = Block(HAMMING, "1", range(1, 8), **mode)
    hidden = [
        Block.draw(HAMMING, received="?" * k + "1" + "?" * (7 - k), **mode)
        for k in range(8)
        if sent.codeword[k] == "1"
    ]
    assert {(each.message, each.stand_in) for each in hidden} == {("1", False)}
    with pytest.raises(InputError, match="passes 0xB"):
        Block.draw(HAMMING, received=Block(HAMMING, "0001", systematic=systematic).codeword, **mode)


@pytest.mark.parametrize(
    "options",
    [
        "--length 8 --bits 4 --erase 1,2,4,6",
        "--length 8 --bits 4 --received 1??0?1?1 --decoder sc",
        "--length 64 --bits 32 --erasure 30% --until-error --seed 3 --order natural --systematic",
        "--replay t.jsonl",
        "--code-file 'my code.txt' --erase '1, 2, 4, 6' --keep-going",
    ],
)
def test_the_offer_of_ml_works_when_pasted(options):
    write_trace(Block(HAMMING, "1011", [1, 2, 4, 6]), "t.jsonl")
    Path("my code.txt").write_text(str(HAMMING))
    told = cli(f"explain {options}").out
    (line,) = (each for each in told.splitlines() if "--decoder ml" in each)
    program, _, offer = line.strip().partition(" ")
    assert program == "polar-automata"
    solved = cli(offer).out
    assert "Solved." in solved
    assert set(told.split("\n\n")[0].splitlines()) < set(solved.splitlines())


def test_a_block_that_nothing_saves_gets_no_offer():
    assert "--decoder" not in cli("explain --erase 4-7").out
    assert "Not recoverable" in cli(f"explain {SMALL} --decoder ml --until-error --seed 1").out


def test_run_tells_the_equations_and_writes_them_as_waveforms():
    line = "run --length 8 --bits 4 --message 1011 --erase 1,2,4,6 --decoder ml"
    told = cli(f"{line} --vcd w.vcd").out
    assert all(part in told for part in ("named: a", "learnt: 1 + a = 0", "1 named: a = 1"))
    assert "\ns1+a " in Path("w.vcd").read_text()
    assert cli(f"{line} --json").json["unknowns"] == 1


@pytest.mark.parametrize(
    ("name", "block"),
    [
        ("unknowns", Block(Code("22UF2FU"), "11", [1], decoder="ml")),
        ("list", Block(Code("22FU2UU"), "10", llr=[1.5, 0.5, 2, -1], list_size=2, crc=0b11)),
    ],
)
def test_traces_and_addresses_keep_the_decoder(name, block):
    sample = DATA / f"trace-v2-{name}.jsonl"
    assert read_trace(sample) == block
    write_trace(block, "t.jsonl")
    assert Path("t.jsonl").read_text() == sample.read_text()
    assert BlockOptions.from_address(spelled(block)).chosen_block() == block
    assert cli("run --vcd w.vcd --replay", sample).status == 0


def test_each_paths_ratio_in_a_trace_need_only_be_close():
    text = (DATA / "trace-v2-list.jsonl").read_text()
    Path("close.jsonl").write_text(close := re.sub(r"( \| [-+]\d\.\d)", r"\g<1>00000000000001", text))
    Path("far.jsonl").write_text(re.sub(r"( \| [-+]\d\.\d)", r"\g<1>1", text))
    assert close != text
    assert read_trace("close.jsonl").list_size == 2
    assert "disagrees with the first line" in refusal("run --replay far.jsonl")


@pytest.mark.parametrize("command", ["run", "verify", "draw --tree --output tree.svg"])
def test_ml_is_refused_with_its_own_limit_however_long_the_code(command):
    assert "limit of 8,192" in refusal(f"{command} --depth 18 --decoder ml")


def test_a_sweep_says_how_long_a_message_is_and_guesses_only_where_it_can():
    line = "sweep --length 8 --bits 4 --list 2 --crc 0x7 --seed 1 --workers 1"
    out = cli(line, "--ebn0", 0).out
    assert out.startswith("N = 8, K = 4, a message of 2 bits; decoder: a list of 2, with CRC 0x7; seed 1\n")
    assert "guessing" not in out
    assert "guessing" in cli(line, "--crossover", 0.2).out
