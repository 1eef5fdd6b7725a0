"""Quantized noise, and sweeps of successive cancellation in fixed point."""

import csv
import json
import math
import os
import subprocess
import sys
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from automata import SC, Block, Simulation, read_trace
from automata.batch import error_rate
from automata.batch.gathering import Gathered
from automata.batch.kernels.draws import tables
from automata.batch.kernels.draws.randomness import stream
from automata.batch.quantizing import whole_type
from automata.batch.searching import find_failure
from automata.batch.whole_arrivals import Bell, WholeArrivals
from automata.decoders.sc.deciding import decide
from automata.model.fixed import Format
from automata.sweeps import sweep
from circuits import AWGN, BSC, Channel, Code, FittedCode
from tests.support import HAMMING, ROOT, cli

USUAL = SC(fixed=(6, 5, 1))
CODE, NOISE = Code.classical(32, 16), AWGN(ebn0=1)


@dataclass(frozen=True)
class Flips(Channel):
    def transmit(self, words, rng):
        return np.where((rng.random(words.shape) < 0.1) != (words == 1), -math.log(9), math.log(9))


def exact_chances(mean, fixed):
    """From SciPy's tails, on whichever side keeps the digits."""
    most, law = fixed.most_channel, stats.norm(mean, math.sqrt(2 * mean))
    edges = np.r_[-np.inf, (np.arange(-most, most) + 0.5) / 2**fixed.fraction, np.inf]
    return np.where(edges[1:] < mean, np.diff(law.cdf(edges)), -np.diff(law.sf(edges)))


def table_for(mean, fixed):
    values = np.arange(-fixed.most_channel, fixed.most_channel + 1).astype(whole_type(fixed))
    return tables.table_of(values, Bell(mean, fixed).chances())


def assert_follows(values, chances):
    """A χ² test, in which the values that are seldom expected are pooled."""
    seen = np.bincount(values.astype(int) + len(chances) // 2, minlength=len(chances))
    expected, rare = chances * len(values), chances * len(values) < 10
    assert seen[rare].sum() <= stats.poisson.isf(1e-5, expected[rare].sum() + 1e-9)
    assert stats.chi2.sf(((seen - expected)[~rare] ** 2 / expected[~rare]).sum(), (~rare).sum()) > 1e-4


@pytest.mark.parametrize("mean", [0.01, 3.17, 25, 90])
@pytest.mark.parametrize(
    "fixed", [Format(8, 6, 1), Format(8, 8, 1), Format(2, 2, 0), Format(16, 12, 5)], ids=str
)
def test_the_table_holds_the_exact_probabilities_far_into_the_tails(mean, fixed):
    table, exact = table_for(mean, fixed), exact_chances(mean, fixed)
    direct = table.slots[table.slots != table.mark].astype(int)
    held = np.bincount(direct + fixed.most_channel, minlength=len(exact)) / tables.SLOTS
    second = np.diff(table.ends, prepend=np.uint64(0)) / 2.0**63
    held[table.values.astype(int) + fixed.most_channel] += (1 - len(direct) / tables.SLOTS) * second
    assert int(table.ends[-1]) == 2**63
    np.testing.assert_allclose(held, exact, rtol=1e-9, atol=1e-19)


def test_the_second_draw_reaches_each_value_from_both_ends_of_its_range():
    table = table_for(3.17, Format(8, 8, 1))
    ends = table.ends.tolist()
    for value, start, end in zip(table.values, [0, *ends[:-1]], ends, strict=True):
        assert [tables.second_draw(table, np.uint64(word)) for word in (2 * start, 2 * end - 1)] == [
            value
        ] * 2
    assert exact_chances(3.17, Format(8, 8, 1))[table.values[0] + 127] < 1e-18


def test_a_table_of_nothing_but_marks_draws_from_what_was_left():
    table, values = table_for(3.17, Format(8, 6, 1)), np.empty(100_003, np.int8)
    tables.fill_from_table(values, table._replace(slots=np.full_like(table.slots, table.mark)), stream(1))
    rests = exact_chances(3.17, Format(8, 6, 1)) * tables.SLOTS % 1
    assert_follows(values, rests / rests.sum())


@pytest.mark.parametrize("fixed", [Format(8, 4, 1), Format(16, 14, 9)], ids=str)
def test_whole_numbers_follow_their_law_and_so_do_the_ratios_behind_them(fixed):
    channel = NOISE.at_rate(0.5)
    source, values = WholeArrivals(channel, fixed, seed=1, key=()), np.empty(1_000_001, whole_type(fixed))
    source.fill(values)
    assert_follows(values, exact_chances(channel.law.mean, fixed))
    ratios = source.ratios(values[:20_000])
    assert (fixed.quantized(ratios) == values[:20_000]).all()
    assert stats.kstest(ratios, stats.norm(channel.law.mean, channel.law.deviation).cdf).pvalue > 1e-3


@pytest.mark.parametrize("channel", [NOISE, BSC(0.2)], ids=str)
@pytest.mark.parametrize(("length", "bits"), [(24, 6), (24, 16), (35, 6)])
def test_a_code_of_any_length_quantizes_the_sum_of_its_copies(length, bits, channel):
    fixed, channel = Format(8, 8, 2), Gathered(FittedCode.classical(length, bits), channel.at_rate(0.5))
    source, values = WholeArrivals(channel, fixed, seed=1, key=()), np.empty((2, 32, 2000), np.int8)
    source.fill(values)
    one = channel.law.draw((2, 20_000), np.random.default_rng(1))
    sums = [np.array([channel.unheard]), one[0], one.sum(axis=0)]
    for row, copies in enumerate(channel.counts):
        expected = fixed.quantized(sums[copies])
        assert abs(values[:, row].mean() - expected.mean()) <= 0.08 * expected.std()
    assert (fixed.quantized(source.ratios(values[0].T[:20])) == values[0].T[:20]).all()


@pytest.mark.parametrize("channel", [BSC(0.1), Flips()], ids=["bsc", "own"])
def test_the_rates_are_those_of_all_patterns_of_flips(channel):
    fixed, lost, guessed = Format(3, 3, 0), 0, 0
    for signs in product((1, -1), repeat=8):
        mode = {"exact": False, "order": "paper", "systematic": False, "fixed": fixed, "told": "0000"}
        heard = [each.value for each in decide(HAMMING, math.log(9) * np.array(signs), **mode).heard]
        chance = 0.1 ** signs.count(-1) * 0.9 ** signs.count(1)
        lost += chance * (min(heard) <= 0)
        guessed += chance * (1 if min(heard) < 0 else 1 - 0.5 ** heard.count(0))
    goal = {"max_blocks": 50_000, "max_errors": 10**6, "seed": 1}
    point = error_rate(HAMMING, channel=channel, decoder=SC(fixed=fixed), bit_errors=True, **goal)
    assert (point.block_error_rate, point.guessing_error_rate) == pytest.approx((lost, guessed), rel=0.04)
    assert guessed / 4 < point.bit_error_rate < guessed
    assert point.union_bound is None


def test_a_coarse_format_fails_where_the_union_bound_would_forbid_it():
    code, channel, decoder = Code("2F" * 10 + "U"), BSC(0.38), SC(fixed=(2, 2, 0))  # each ratio rounds to 0
    assert code.union_bound(channel) < 1e-13
    assert error_rate(code, channel, decoder=decoder, seed=1).block_error_rate == 1
    block = find_failure(Block.draw(code, channel=channel, decoder=decoder, seed=1), most_blocks=64)
    assert not decoder.fixed.quantized(block.ratios).any()


@pytest.mark.parametrize("code", [CODE, FittedCode.classical(35, 6)], ids=["plain", "fitted"])
@pytest.mark.parametrize("channel", [NOISE, BSC(0.2)], ids=str)
def test_saved_and_sought_failures_fail_in_the_automata(code, channel):
    sweep(code, channels=[channel], decoder=USUAL, max_blocks=500, seed=1, save_failures="lost")
    saved = [read_trace(path) for path in sorted(Path("lost").iterdir())]
    assert saved
    for block in [*saved[:3], find_failure(Block.draw(code, channel=channel, decoder=USUAL, seed=1))]:
        assert block.scheme == USUAL
        assert Simulation.of(block).finish().block_error
        assert channel != NOISE or len(set(np.abs(block.ratios))) == len(block.ratios)


def test_a_file_tells_formats_apart_and_resumes_and_is_plotted():
    line = "sweep --length 32 --bits 16 --ebn0 1,2 --seed 1 --workers 1 --output rates.csv --max-errors"
    for more in ("50", "50 --fixed 6,5,1", "50 --fixed 4,4,0", "900 --fixed 6,5,1"):
        cli(f"{line} {more}")
    rows = list(csv.DictReader(Path("rates.csv").read_text(encoding="utf-8-sig").splitlines()))
    last = {(row["decoder"], float(row["ebn0"])): row for row in rows}
    assert {(name, bool(row["union_bound"])) for (name, _), row in last.items()} == {
        ("sc", True),
        ("sc fixed6,5,1", False),
        ("sc fixed4,4,0", False),
    }
    afresh = json.loads(cli(line.replace("--output rates.csv", "--json") + " 900 --fixed 6,5,1").out)
    assert int(last["sc fixed6,5,1", 2]["errors"]) == afresh[1]["errors"] >= 900
    cli("plot rates.csv --output rates.svg")
    assert "fixed point 6,5,1" in Path("rates.svg").read_text()


SCRIPT = """
import json, numpy as np
from automata import SC
from automata.batch import decode, error_rate
from circuits import AWGN, Code
code, found = Code.classical(32, 19), []
for decoder in SC(fixed=(6, 5, 1)), SC(fixed=(12, 10, 4)):
    point = error_rate(code, AWGN(ebn0=1), decoder=decoder, seed=1, max_blocks=200, bit_errors=True)
    values = np.random.default_rng(1).integers(-128, 128, (70, 32), np.int8)
    found += [point.as_dict(), decode(code, values, soft=True, decoder=decoder, systematic=True).tolist()]
print(json.dumps(found))
"""


@pytest.mark.thorough
def test_a_seed_gives_the_same_counts_at_any_vector_width():
    plain = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    found = {
        subprocess.check_output([sys.executable, "-c", SCRIPT], env=os.environ | each, cwd=ROOT)
        for each in ({}, plain, {"NUMBA_DISABLE_JIT": "1"})
    }
    assert len(found) == 1
    assert json.loads(found.pop())[0]["errors"] > 20


@pytest.mark.parametrize(("options", "decoder"), [("", ""), ("--list 2", "a list of 2, ")])
def test_the_heading_of_the_table_names_the_format(options, decoder):
    _, out, _ = cli(f"sweep --length 32 --bits 16 --ebn0 1 --fixed 6,5,1 --max-blocks 64 --seed 1 {options}")
    assert out.splitlines()[0] == f"N = 32, K = 16; decoder: {decoder}fixed point 6,5,1; seed 1"
