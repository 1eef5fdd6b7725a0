"""Sweeps on noisy channels: their rates, their files and their failures."""

import math
import shutil
from pathlib import Path

import numpy as np
import pytest

from automata import Block, Simulation, read_trace
from automata.batch import error_rate
from automata.sweeps import pools, running, sweep
from automata.sweeps.curves import read_curves
from automata.sweeps.results import parse_rows
from automata.sweeps.rows import header
from circuits import AWGN, BSC, Code, InputError, PolarWarning, read_ranking
from circuits.channels import evolution
from circuits.support.storage import files
from tests.automata.sweeps.test_results import SWEEP_FORMS, curve
from tests.support import DATA, HAMMING, cli, outside, refusal, subsets

SAMPLE = (DATA / "sweep-v2.csv").read_text()
SAMPLED = "sweep --length 16 --frozen 0-6,8 --exact --bit-errors --max-errors 200 --output saved.csv --json"
SHORT = "sweep --length 32 --bits 16 --max-errors 100 --seed 1 --workers 1"


def of_5g(length, bits):
    return Code.from_ranking(length, bits, read_ranking(outside("aff3ct-5g-N1024.pc")))


def assert_agrees(point, rate, errors):
    """Within four standard errors of a guessing rate that was measured on so many errors."""
    spread = math.sqrt((1 - rate) * (1 / errors + 1 / (point.guessing_error_rate * point.blocks)))
    assert abs(math.log(point.guessing_error_rate / rate)) < 4 * spread


def test_an_uncoded_bit_fails_as_the_normal_distribution_says():
    (point,) = sweep(Code("2UU"), ebn0=3, bit_errors=True, precision=0.01, seed=1)
    wrong = math.erfc(math.sqrt(10**0.3)) / 2
    assert point.block_error_rate == pytest.approx(1 - (1 - wrong) ** 2, rel=0.02)
    assert point.bit_error_rate == pytest.approx((wrong + 2 * wrong * (1 - wrong)) / 2, rel=0.02)
    assert point.bit_low < point.bit_error_rate == point.bit_errors / point.blocks / 2 < point.bit_high


def test_a_tie_is_a_lost_block_and_half_a_wrong_guess():
    point = error_rate(Code("2FU"), BSC(0.1), precision=0.005, seed=1)
    assert point.block_error_rate == pytest.approx(0.19, rel=0.01)
    assert point.guessing_error_rate == pytest.approx(0.1, rel=0.015)


def test_the_rate_is_that_of_the_automata_over_every_pattern_of_flips():
    rate = sum(
        0.1 ** len(flipped) * 0.9 ** (8 - len(flipped))
        for flipped in subsets(range(8))
        if Simulation.of(Block(HAMMING, "1011", channel=BSC(0.1), flipped=flipped)).finish().block_error
    )
    point = error_rate(HAMMING, BSC(0.1), precision=0.01, seed=1)
    assert point.block_error_rate == pytest.approx(rate, rel=0.02)


@pytest.mark.thorough
def test_the_interval_of_the_bit_error_rate_allows_for_bursts():
    code, noise = Code.classical(64, 32), AWGN(ebn0=2)
    rate = error_rate(code, noise, bit_errors=True, precision=0.02, seed=0).bit_error_rate
    points = [error_rate(code, noise, bit_errors=True, max_blocks=500, seed=seed) for seed in range(1, 101)]
    assert sum(point.bit_low <= rate <= point.bit_high for point in points) >= 90
    assert np.mean([point.bit_high / point.bit_low for point in points]) < 2.2


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("channel", "rate"),
    [(AWGN(ebn0=2), 0.161), (AWGN(ebn0=3), 0.0164), (BSC(0.04), 0.0141), (BSC(0.06), 0.117)],
)
def test_the_rates_that_aff3ct_measures(channel, rate):
    assert_agrees(error_rate(of_5g(256, 128), channel, max_errors=800, seed=1), rate, 3000)


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("name", "design", "levels"),
    [
        ("aff3ct-awgn-N1024-K512-5G.txt", lambda _: of_5g(1024, 512), (1.5, 2, 2.5)),
        ("aff3ct-awgn-N128-K96-GA.txt", lambda noise: Code.classical(128, 96, noise), (1, 2.5, 4)),
    ],
)
def test_some_points_of_the_published_curves(name, design, levels):
    published = {mark.level: mark.rate for mark in read_curves(outside(name))[0].marks}
    for point in sweep(design, ebn0=levels, max_errors=400, seed=1):
        assert_agrees(point, published[point.noise.ebn0], 500)


@pytest.mark.thorough
def test_a_seed_gives_the_same_points_alone_on_workers_and_after_any_cut(monkeypatch):
    monkeypatch.setattr(running, "SAVE_SECONDS", 0)
    options = {"esn0": "-1.5,0", "bit_errors": True, "seed": 2, "max_errors": 300}
    points = sweep(HAMMING, output="whole.csv", **options)
    assert points[1] == error_rate(HAMMING, AWGN(esn0=0), bit_errors=True, seed=2, max_errors=300)
    whole = Path("whole.csv").read_bytes()
    assert whole.count(b"\n") > 4
    for end in range(0, len(whole), 211):
        Path("cut.csv").write_bytes(whole[:end])
        assert sweep(HAMMING, output="cut.csv", **options) == points
    monkeypatch.setattr(pools, "_PATIENCE", 0)
    assert sweep(HAMMING, workers=2, **options) == points


def test_json_names_the_channel():
    (gaussian,) = cli(f"{SHORT} --ebn0 2 --bit-errors --json").json
    (flipping,) = cli(f"{SHORT} --crossover 5% --exact --json").json
    (erasing,) = cli(f"{SHORT} --json").json
    assert (gaussian["channel"], gaussian["erasure"], gaussian["ebn0"]) == ("awgn", None, 2)
    assert gaussian["esn0"] == pytest.approx(-1.0103, abs=1e-4)
    assert (flipping["channel"], flipping["crossover"], flipping["decoder"]) == ("bsc", 0.05, "sc exact")
    assert set(flipping) - set(erasing) == {"crossover"}
    assert set(gaussian) - set(erasing) == {
        "ebn0",
        "esn0",
        "bit_errors",
        "bit_error_rate",
        "bit_low",
        "bit_high",
    }


def test_a_code_is_designed_at_each_point_unless_told():
    grown = "sweep --depth 6 --esn0 -1,2 --max-blocks 64 --json"
    worse, better = (point["bits"] for point in cli(grown).json)
    assert worse < better
    assert [point["bits"] for point in cli(f"{grown} --design 2").json] == [better, better]


@pytest.mark.thorough
@pytest.mark.parametrize("channel", ["--crossover 0", "--ebn0 40"])
def test_a_channel_that_is_too_good_ends_soon_with_an_upper_end(channel):
    outcome = cli(f"sweep --length 1024 --bits 512 {channel} --workers 1 --json")
    (point,) = outcome.json
    assert (point["errors"], point["reached"]) == (0, False)
    assert 0 < point["high"] < 1e-3
    assert point["blocks"] < 10**4
    assert "raise --max-blocks" in outcome.err


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--ebn0 2 --method rare", "--method rare draws erasure patterns"),
        ("--ebn0 2 --erasure 0.5", "--erasure and --ebn0 each choose the channel"),
        ("--ebn0 2 --esn0 2", "--ebn0 and --esn0 each choose the channel"),
        ("--crossover 0.4:0.6:0.1", "at most 1/2"),
        ("--esn0 nan", "number of dB"),
        ("--exact", "--exact needs --crossover, --ebn0 or --esn0"),
        ("--erasure 0.3 --bit-errors", "--bit-errors is for a noisy channel"),
        ("--ebn0 2 --systematic", "add --bit-errors"),
        ("--depth 5 --ebn0 2", "esn0"),
        ("--code 2FF --ebn0 2", "this code has none"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(options, words):
    assert words in refusal(f"sweep {options} --output a.csv --save-failures lost")
    assert not list(Path().iterdir())


def test_python_says_how_to_give_the_channels():
    with pytest.raises(InputError, match="needs its channels"):
        sweep(HAMMING)
    with pytest.raises(InputError, match="crossover="):
        sweep(HAMMING, [BSC(0.1)])


@pytest.mark.parametrize("resumed", [False, True])
@pytest.mark.parametrize(
    "options",
    [
        "--crossover 0.05",
        "--crossover 0.05 --exact --order natural",
        "--ebn0 2 --order natural",
        "--esn0 -1 --exact --bit-errors --systematic",
    ],
)
def test_a_saved_failure_fails_on_the_automata(options, resumed):
    if resumed:
        cli(f"{SHORT} {options} --output a.csv")
    (point,) = cli(f"{SHORT} {options} --output a.csv --save-failures lost --json").json
    blocks = {path: read_trace(path) for path in Path("lost").iterdir()}
    assert len(set(blocks.values())) == 3
    for path, block in blocks.items():
        assert (block.exact, block.order == "natural") == ("exact" in options, "natural" in options)
        assert block.channel.keys.items() <= point.items()
        assert cli("explain --json --replay", path).json["block_error"]


def test_a_file_of_version_2_is_read_written_back_and_resumed():
    rows = parse_rows(files.read_all_lines(DATA / "sweep-v2.csv"), "sample")
    assert header(2) + "".join(row.line(2) for row in rows) == SAMPLE
    shutil.copy(DATA / "sweep-v2.csv", "saved.csv")
    points = cli(f"{SAMPLED} --ebn0 -1.5,0,2.5").json
    for point, row in zip(points, rows, strict=True):
        assert (point["blocks"], point["bit_error_rate"]) == (row.blocks, pytest.approx(row.bit_error_rate))
    assert Path("saved.csv").read_text() == SAMPLE


@pytest.mark.parametrize("form", SWEEP_FORMS)
def test_it_reads_the_same_in_every_form(form):
    found, plain = curve(SWEEP_FORMS[form](SAMPLE)), curve(SAMPLE)
    assert (found.axis.key, found.decoder, found.code_rate) == ("ebn0", "exact", 0.5)
    for mark, twin in zip([*found.marks, *found.bit_marks], [*plain.marks, *plain.bit_marks], strict=True):
        assert (mark.level, *mark[2:-1]) == pytest.approx((twin.level, *twin[2:-1]), rel=1e-9)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("awgn,ebn0", "bsc,ebn0", "channel must be awgn"),
        ("awgn,ebn0", "awgn,snr", "swept must be"),
        (",-1.5,", ",,", "ebn0 must be a number"),
        ("sc exact", "", "decoder must be a name"),
        (" b2=", " b9=", "wrong bits do not agree"),
        (",decoder,", ",coder,", "column decoder is missing"),
    ],
)
def test_its_damage_is_named_with_its_line(old, new, words):
    with pytest.raises(InputError, match=f"line 2: .*{words}"):
        curve(SAMPLE.replace(old, new))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"{SAMPLED} --esn0 0", "against Eb/N0, not Es/N0"),
        ("sweep --output saved.csv", "against Eb/N0, not Z"),
        (SAMPLED.replace("--bit-errors", "--ebn0 0"), "counted with --bit-errors"),
        (SAMPLED.replace("0-6,8", "0-6 --ebn0 0"), "of another code (N = 16, K = 8 at Eb/N0 = -1.5 dB)"),
    ],
)
def test_a_file_of_another_sweep_is_left_alone(line, words):
    Path("saved.csv").write_text(SAMPLE)
    assert words in refusal(line)
    assert Path("saved.csv").read_text() == SAMPLE


def test_a_spreadsheets_form_resumes():
    curve(SWEEP_FORMS["decimal commas"](SAMPLE))
    code = Code.from_frozen(16, [*range(7), 8])
    with pytest.warns(PolarWarning, match="bak"):
        (point,) = sweep(code, ebn0=-1.5, exact=True, bit_errors=True, max_errors=200, output="saved.csv")
    assert (point.seed, Path("saved.csv").read_text().count("\n")) == (7, 4)


def test_files_of_both_versions_may_be_joined():
    curve((DATA / "sweep-v1.csv").read_text() + SAMPLE)
    assert [(each.axis.key, len(each.marks)) for each in read_curves("saved.csv")] == [
        ("erasure", 4),
        ("ebn0", 3),
    ]


def test_each_channel_is_evolved_once_however_many_there_are_and_with_a_crc():
    evolution._evolution.cache_clear()
    points = sweep(Code("2FU"), ebn0="0:19:1", max_blocks=64, seed=1)
    assert evolution._evolution.cache_info().misses == len(points) == 20
    (point,) = sweep(Code("22FU2UU"), ebn0=-7, crc=0b11, max_blocks=64, seed=1)
    assert point.first_failures and evolution._evolution.cache_info().misses == 21
