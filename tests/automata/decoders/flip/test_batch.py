"""Flipping on many blocks, against the automata, and the mean number of passes in a sweep's results."""

import csv
import shutil
from pathlib import Path

import pytest

from automata import Flip, read_trace
from automata.batch import decode, encode, error_rate
from automata.sweeps import sweep
from circuits import AWGN, BEC, BSC, Code
from tests.batching import failure_of
from tests.extending.a_channel import Laplace
from tests.passing import CODES, is_lost, judged_and_run, text
from tests.support import DATA, cli, refusal

SETTINGS = [
    (BEC(0.4), Flip("0xB"), False),
    (BEC(0.4), Flip("0xB", 3), True),
    (BSC(0.12), Flip("0xB", 30), True),
    (AWGN(ebn0=0), Flip("0xB", 4), False),
    (AWGN(ebn0=0), Flip("0xB", exact=True), True),
    (Laplace(0.9), Flip("0xB"), False),
]
SWEEP = "sweep --length 32 --bits 16 --ebn0 2,3 --decoder flip --crc crc6 --workers 1 --seed 1"


@pytest.mark.parametrize("code", CODES, ids=str)
@pytest.mark.parametrize(("channel", "decoder", "systematic"), SETTINGS, ids=str)
def test_the_kernels_do_what_the_automata_do(code, channel, decoder, systematic):
    sent, verdicts, runs = judged_and_run(code, channel, decoder, systematic, blocks=8)
    mode = {"order": sent.channel.order, "systematic": systematic}
    messages = decode(code, sent.received, soft=not sent.channel.erases, decoder=decoder, **mode)
    assert verdicts.passes.tolist() == [result.passes for _, result in runs]
    assert (verdicts.blind > 0).tolist() == [result.block_error is not None for _, result in runs]
    for message, (_, result) in zip(messages, runs, strict=True):
        has_won = result.details["attempts"].winner
        assert text(message) == (result.decoded if has_won else "?" * len(message))


@pytest.mark.parametrize("channel", [BEC(0.4), BSC(0.08), AWGN(ebn0=2)], ids=str)
def test_the_quick_count_agrees_with_the_paired_one(channel):
    code, options = Code.classical(32, 16), {"max_blocks": 8000, "max_errors": 10**6, "seed": 1}
    alone = error_rate(code, channel=channel, decoder=Flip("crc6"), **options)
    paired, first = sweep(code, channels=[channel], decoder=[Flip("crc6"), Flip("crc6", 1)], **options)
    assert alone.low < paired.high and paired.low < alone.high < first.low
    assert alone.mean_passes == pytest.approx(paired.mean_passes, abs=0.15)
    assert is_lost(failure_of(code, channel, seed=1, decoder=Flip("crc6")))


def test_decode_says_when_no_pass_satisfies_the_crc():
    code = Code.classical(32, 16)
    ratios = " ".join(map(str, 2 - 4.0 * encode(code, "1" + "0" * 15)))
    status, out, err = cli("decode --length 32 --bits 16 --decoder flip --crc crc6 --passes 2 --soft", ratios)
    assert (status, out) == (0, "?" * 10 + "\n")
    assert "In 1 of 1 word no pass satisfied crc6, so every bit is ?. More --passes may help." in err


def test_the_mean_passes_are_printed_saved_and_resumed():
    cli(f"{SWEEP} --max-errors 20 --output r.csv")
    out = cli(f"{SWEEP} --max-errors 400 --output r.csv --save-failures lost").out
    points = cli(f"{SWEEP} --max-errors 400 --json").json
    rows = {row["ebn0"]: row for row in csv.DictReader(Path("r.csv").read_text().splitlines())}
    assert [float(row["mean_passes"]) for row in rows.values()] == [each["mean_passes"] for each in points]
    assert all(1 < each["mean_passes"] < 9 and f"{each['mean_passes']:.3f}" in out for each in points)
    assert {row["format"] for row in rows.values()} == {"polar-automata sweep 4"}
    assert is_lost(read_trace(next(Path("lost").iterdir())))


def test_an_older_file_changes_its_version_only_when_passes_join_it():
    plain = SWEEP.replace("--decoder flip --crc crc6", "--max-errors 20 --output r.csv")
    first = cli(plain).out
    assert "passes" not in first + Path("r.csv").read_text()
    cli(f"{SWEEP} --max-errors 20 --output r.csv")
    saved = Path("r.csv").read_text()
    assert (cli(plain).out, Path("r.csv").read_text()) == (first, saved)
    assert [path.name for path in Path().iterdir()] == ["r.csv"]


def test_the_sample_resumes_and_counts_that_disagree_are_refused():
    sample = Path(shutil.copy(DATA / "sweep-v4.csv", "r.csv"))
    assert cli(f"{SWEEP} --max-errors 20 --output r.csv").status == 0
    assert sample.read_text() == (DATA / "sweep-v4.csv").read_text()
    sample.write_text(sample.read_text().replace("passes1=", "passes1=1"))
    assert "passes in further_counts do not agree" in refusal("plot r.csv --output r.svg")
