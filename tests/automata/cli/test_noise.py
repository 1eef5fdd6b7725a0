"""The commands on noisy channels."""

import math

import pytest
from vcdvcd import VCDVCD

from automata import Block, read_trace
from automata.choosing.blocks import BlockOptions, spelled
from circuits import AWGN, Code
from tests.support import DATA, cli, refusal

BLOCKS = [
    "--crossover 0.2 --seed 1 --systematic",
    "--crossover 0 --flip 4,5 --message 10",
    "--crossover 0.5 --seed 1",
    "--ebn0 -3 --seed 2 --exact --order natural --keep-going",
    "--esn0 40 --seed 3 --exact",
    "--depth 3 --esn0 0.3 --seed 3",
    "--ebn0 1 --message 11 --llr 1e300,2,3,4,5,6,7,-inf",
    "--llr -inf,inf,0,0,1,-1,inf,-inf",
]


@pytest.mark.parametrize("options", BLOCKS)
def test_a_trace_and_an_address_give_the_block_again(options, tmp_path):
    trace = tmp_path / "run.jsonl"
    first = cli(f"run {options} --json --trace", trace).json
    assert cli("run --json --replay", trace).json == first
    assert cli("explain --json --replay", trace).json["heard"] == first["heard"]
    block = read_trace(trace)
    again = BlockOptions.from_address(spelled(block), lambda _: None).chosen_block()
    assert (again.ratios, again.message, again.channel) == (block.ratios, block.message, block.channel)
    assert again.exact == block.exact
    assert cli(f"run {options}").status == cli(f"explain {options}").status == 0


def test_the_sample_trace_opens_and_an_edited_one_does_not(tmp_path):
    sample, llr = DATA / "trace-v2-noise.jsonl", [0.5, -1.25, math.inf, 0.75]
    block = Block(Code("22FF2UU"), "10", channel=AWGN(ebn0=2), llr=llr, exact=True, keep_going=True)
    assert read_trace(sample) == block
    (edited := tmp_path / "edited.jsonl").write_text(sample.read_text().replace('"-1.25"', '"-1.26"', 1))
    assert "disagrees with the first line" in refusal("run --replay", edited)


def test_json_spells_infinity():
    found = cli("run --code 2FU --crossover 0 --message 1 --json").json
    assert (found["channel"], found["crossover"], found["erasure"]) == ("bsc", 0, None)
    assert (found["llr"], found["heard"], found["decoded"]) == (["-Infinity"] * 2, ["-Infinity"], "1")


def test_ratios_with_no_message_are_decoded():
    outcome = cli("run --code 2FU --llr 1,-3 --json")
    assert (outcome.json["message"], outcome.json["decoded"], outcome.json["block_error"]) == (
        None,
        "1",
        None,
    )
    assert "with no --message" in outcome.err


def test_waveforms_carry_real_numbers(tmp_path):
    cli("run --code 2FU --message 1 --llr 1.5,-inf --vcd", tmp_path / "run.vcd")
    waves = VCDVCD(str(tmp_path / "run.vcd"))
    assert waves["W.decoder0_upper_out"].tv == [(0, "nan"), (4, "-1.5")]
    assert waves["W.decoder0_upper_back"].tv == [(0, "z"), (8, "1")]


def test_the_debugger_shows_sign_and_strength():
    out = cli(
        "step --code 22FF2UU --message 00 --llr 0.2,-3,30,0", typed="continue tie\nshow channel:0\n"
    ).out
    assert all(wire in out for wire in ["0 +1›", "1 −3›", "2 +9›", "█±0›"])
    assert "Stopped at the first tie" in out
    assert "holds +0.2, sent" in out


@pytest.mark.parametrize("channel", ["--crossover 0.02", "--ebn0 5 --exact"])
def test_until_error_finds_a_block_that_fails(channel):
    assert cli(f"explain --length 16 --bits 8 {channel} --until-error --seed 1 --json").json["repair"]


def test_verify_takes_noise(tmp_path):
    cli("verify --depth 2:3 --crossover 0.11 --output", tmp_path / "counts.csv")
    lines = (tmp_path / "counts.csv").read_text().splitlines()
    assert all(",bsc," in line and ",true," in line for line in lines[1:])
    assert len(lines) == 3


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ("--llr 1,nan", "value 1 is 'nan'"),
        ("--llr 1,2,3", "N = 2 values for this code; got 3"),
        ("--crossover 0.1 --ebn0 2", "each choose the channel"),
        ("--crossover 0.6", "at most 1/2"),
        ("--flip 1", "--flip needs --crossover"),
        ("--ebn0 1 --flip 1", "--flip means nothing with --ebn0, which takes --llr"),
        ("--crossover 0.1 --erase 1", "--erase means nothing with --crossover, which takes --flip"),
        ("--crossover 0.1 --llr 1,2", "--llr means nothing with --crossover"),
        ("--erasure 0.1 --llr 1,2", "--llr means nothing with --erasure"),
        ("--esn0 1 --received 01", "--received means nothing with --esn0"),
        ("--llr 1,2 --erase 0", "each say what the channels do"),
        ("--exact", "--exact needs --crossover"),
        ("--llr 1,2 --until-error", "--until-error draws the noise"),
        ("--crossover 0.1 --flip 1-0", "range 1-0 of flipped channels"),
    ],
)
def test_one_clear_error(options, reason):
    assert reason in refusal(f"run --code 2FU {options}")
