"""Sweeps with ml and with lists: their rates, their files, their failures and their plots."""

import math
from pathlib import Path

import pytest

from automata import Simulation, read_trace
from automata.batch import error_rate
from automata.batch.estimate import Estimate, Goal
from automata.sweeps import sweep
from automata.sweeps.curves import read_curves
from automata.sweeps.results import parse_rows
from automata.sweeps.rows import header
from circuits import AWGN, BEC, BSC, Code
from circuits.support.storage import files
from tests.automata.sweeps.test_noise import assert_agrees, of_5g
from tests.batching import decoding_by
from tests.support import DATA, cli, refusal

CODE = Code.classical(32, 16)
SHORT = "sweep --length 32 --bits 16 --design-erasure 0.5 --max-errors 50 --seed 1 --workers 1"
SAMPLE = DATA / "sweep-v2-decoders.csv"
DECODERS = ("", "--decoder ml", "--list 4 --crc crc6 --adaptive")


@pytest.mark.thorough
@pytest.mark.parametrize(("crc", "rate"), [(None, 0.100), ("crc11", 0.0994)])
def test_a_list_of_8_has_aff3cts_rate(crc, rate):
    point = error_rate(of_5g(256, 128), AWGN(ebn0=1.5), list_size=8, crc=crc, max_errors=500, seed=1)
    assert_agrees(point, rate, 3000)
    assert point.noise.esn0 == pytest.approx(1.5 + 10 * math.log10((117 if crc else 128) / 256))


@pytest.mark.parametrize("channel", [0.4, BSC(0.08)])
def test_a_list_of_1_has_both_rates_of_successive_cancellation(channel):
    plain, listed = (error_rate(CODE, channel, list_size=size, max_errors=4000, seed=1) for size in (None, 1))
    assert listed.block_error_rate == pytest.approx(plain.block_error_rate, rel=0.08)
    assert listed.guessing_error_rate == pytest.approx(plain.guessing_error_rate, rel=0.08)
    assert listed.guessing_error_rate < 0.9 * listed.block_error_rate


def test_a_long_list_on_erasures_has_the_rate_of_ml():
    code, goal = Code.classical(16, 7), {"max_errors": 3000, "seed": 1}
    best, listed = error_rate(code, 0.5, decoder="ml", **goal), error_rate(code, 0.5, list_size=128, **goal)
    assert listed.block_error_rate == pytest.approx(best.block_error_rate, rel=0.08)
    assert listed.guessing_error_rate == pytest.approx(best.guessing_error_rate, rel=0.1)


@pytest.mark.parametrize("order", [DECODERS, DECODERS[::-1]])
def test_decoders_share_a_file_and_a_plot(order):
    def run(decoder, more=""):
        outcome = cli(f"{SHORT} --erasure 0.05,0.4 --max-blocks 2000 {decoder} --output r.csv --json {more}")
        assert outcome.err == ""
        return outcome.json

    first = [run(decoder, "" if number else "--label Short") for number, decoder in enumerate(order)]
    saved = Path("r.csv").read_text()
    assert ([run(decoder) for decoder in order], Path("r.csv").read_text()) == (first, saved)
    assert saved.startswith(header(2))
    assert [path.name for path in Path().iterdir()] == ["r.csv"]
    bounds = {curve.decoder: any(mark.bound for mark in curve.marks) for curve in read_curves("r.csv")}
    assert bounds == {"": True, "ml": False, "list of 4, crc6, adaptive": False}


def test_the_sample_reads_back_and_its_curves_are_told_apart():
    rows = parse_rows(files.read_all_lines(SAMPLE), SAMPLE)
    assert header(2) + "".join(row.line(2) for row in rows) == SAMPLE.read_text()
    assert {row.message_bits for row in rows} == {16, 10}
    cli("plot --output r.svg", SAMPLE)
    picture = Path("r.svg").read_text()
    names = ("successive cancellation", "ml", "list of 4, crc6, adaptive")
    assert all(f"Short, {name}<" in picture for name in names)


@pytest.mark.parametrize(
    "options",
    [
        {"erasures": [0.1, 0.4], "decoder": "ml"},
        {"ebn0": 2, "list_size": 4, "crc": "crc6", "adaptive": True, "bit_errors": True, "systematic": True},
    ],
)
def test_resuming_changes_no_count(options):
    whole = sweep(CODE, seed=1, max_errors=1200, **options)
    sweep(CODE, seed=1, max_errors=20, output="r.csv", **options)
    assert sweep(CODE, max_errors=1200, output="r.csv", **options) == whole


@pytest.mark.parametrize("counted_before", [False, True])
@pytest.mark.parametrize(
    "options",
    [
        "--erasure 0.01,0.4 --decoder ml --order natural",
        "--erasure 0.5 --list 2 --crc 0x7",
        "--crossover 0.1 --list 3 --crc crc6 --systematic --order natural",
        "--ebn0 1 --list 2 --exact",
    ],
)
def test_saved_failures_fail_in_the_automata(options, counted_before):
    if counted_before:
        cli(f"{SHORT} {options} --output r.csv")
    points = cli(f"{SHORT} {options} --output r.csv --save-failures lost --json").json
    blocks = [read_trace(path) for path in Path("lost").iterdir()]
    assert len(blocks) == 3 * len(points)
    assert all(block.scheme.keys and Simulation.of(block).finish().block_error for block in blocks)


def test_only_successive_cancellation_shows_a_bound():
    assert "bound" in cli(f"{SHORT} --erasure 0.4").out
    for decoder in DECODERS[1:]:
        assert "bound" not in cli(f"{SHORT} --erasure 0.4 {decoder}").out


def test_a_slow_decoder_gets_small_chunks():
    decoding = decoding_by(list_size=128)
    estimate = Estimate(
        Code.classical(2**14, 2**13), BEC(0.5), Goal.of("auto", None, None, None), 1, decoding
    )
    assert estimate.chunk(0).blocks == estimate.chunk(10).blocks < 10


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--decoder ml --ebn0 1", "the decoder ml is for erasures"),
        ("--decoder ml --list 2", "ml takes no --list"),
        ("--decoder ml --bit-errors", "is for a noisy channel or a list; leave it out"),
        ("--list 0", "--list must be"),
        ("--list 129", "128"),
        ("--crc crc16", "leaves none for the message"),
        ("--crc crc7", "crc must be"),
        ("--list 2 --method rare", "a list is counted directly"),
        ("--list 2 --exact", "--exact needs --crossover, --ebn0 or --esn0"),
        ("--list 2 --systematic", "add --bit-errors or --crc"),
        ("--adaptive", "needs a --list of 2 or more and --crc"),
        ("--adaptive --list 4", "needs --crc"),
        ("--adaptive --crc crc6", "needs a --list of 2 or more\n"),
        ("--decoder ml --length 131072", "past the limit of 65,536 for the batch engine with ml"),
        ("--decoder ml --length 16384 --save-failures lost", "with ml; leave out --save-failures"),
    ],
)
def test_what_makes_no_sense_is_refused(options, words):
    length = "" if "--length" in options else "--length 32"
    assert words in refusal(f"sweep {length} --bits 16 {options} --output r.csv")
    assert not list(Path().iterdir())
