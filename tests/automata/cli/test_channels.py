"""Choosing a noisy channel, and a code for it."""

import csv
from pathlib import Path

import pytest

from automata.choosing.codes import CodeOptions
from circuits import AWGN, BSC, Code
from tests.support import cli


@pytest.mark.parametrize(
    ("options", "design"),
    [
        ("--crossover 0.11", BSC(0.11)),
        ("--crossover 0.11 --design 0.1%", BSC(0.001)),
        ("--ebn0 1", AWGN(ebn0=1)),
        ("--ebn0 1 --design 6", AWGN(ebn0=6)),
        ("--esn0 1 --design 8", AWGN(esn0=8)),
        ("--esn0 1 --design-erasure 0.9", 0.9),
        ("--design 0.1", 0.1),
    ],
)
def test_the_design_is_in_the_unit_of_the_channel(options, design):
    code = Code.classical(32, 16, design)
    ranking = cli(f"export --length 32 --bits 16 {options} --form best-first").out
    assert tuple(map(int, ranking.split())) == code.ranking(design)


def test_info_judges_on_the_channel_and_not_on_the_design():
    found = cli("info --depth 5 --design-erasure 0.5 --ebn0 3 --json").json
    code = Code.grow(0.5, 5)
    noise = AWGN(ebn0=3).at_rate(code.rate)
    assert (found["code"], found["erasure"], found["channel"]) == (str(code), None, "awgn")
    assert (found["ebn0"], found["esn0"], found["capacity"]) == (3, noise.esn0, noise.capacity)
    assert found["union_bound"] == code.union_bound(noise)
    assert "at p = 0.11\nZ is from    density evolution\n" in cli("info --crossover 11%").out


def test_a_shorter_message_lowers_es_n0():
    class Checked(CodeOptions):
        def message_rate(self, bits, length):
            return super().message_rate(bits - 48, length)

    options, noise = Checked(length=128, bits=64, ebn0="0"), AWGN(ebn0=0).at_rate(1 / 8)
    assert options.channel == noise
    assert options.chosen_code() == Code.classical(128, 64, noise) != Code.classical(128, 64, AWGN(ebn0=0))


def test_tau_over_a_range_of_depths():
    assert cli("tau --depth 2:6:2 --crossover 0.11 --output tau.csv").status == 0
    rows = list(csv.DictReader(Path("tau.csv").read_text("utf-8").splitlines()))
    assert [float(row["expected_tau"]) for row in rows] == [
        Code.grow(BSC(0.11), n).expected_tau for n in (2, 4, 6)
    ]
    assert [rows[0][key] for key in ("erasure", "channel", "crossover", "version")] == [
        "",
        "bsc",
        "0.11",
        "2",
    ]
    assert cli("tau --depth 2:6 --esn0 0 --output tau.svg").status == 0
    assert "The rate at Es/N0 = 0 dB" in Path("tau.svg").read_text("utf-8")


@pytest.mark.parametrize("command", ["info --length 8 --bits 4", "info --depth 6 --json", "tau --depth 0:3"])
@pytest.mark.parametrize("channel", ["--crossover 0", "--crossover 1/2", "--esn0 40", "--esn0 -100"])
def test_both_ends_work(command, channel):
    status, out, err = cli(f"{command} {channel}")
    assert (status, err) == (0, "")
    assert "nan" not in out.lower()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("info --crossover nan", "--crossover must be a probability from 0 to 1/2"),
        ("tau --esn0 nan", "--esn0 must be a number of dB"),
        ("info --crossover 0.6", "--crossover must be at most 1/2"),
        ("info --erasure 0.1 --ebn0 2", "--erasure and --ebn0 each choose the channel"),
        ("export --ebn0 1 --esn0 2", "--ebn0 and --esn0 each choose the channel"),
        ("info --depth 4 --ebn0 2", "before the tree is grown; give --esn0"),
        ("tau --ebn0 2", "before the tree is grown; give --esn0"),
        ("info --length 8 --target 0.1 --ebn0 2", "before --target chooses K; give --esn0"),
        ("info --code 2FF --ebn0 2", "this code has none"),
        ("info --code 2FU --esn0 0 --design 1", "--design needs a code to design"),
        ("info --depth 4 --crossover 0.1 --design 2", "--design must be a probability from 0 to 1/2"),
        ("info --depth 4 --design 0.1 --design-erasure 0.1", "each choose the design"),
    ],
)
def test_one_clear_error(line, cause):
    status, out, err = cli(line)
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert cause in err
