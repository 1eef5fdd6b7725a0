"""Error rates, saved failures and result files of codes of any length."""

import csv
import json
import math
import shutil
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from automata import SCAN, SCL, Block, Simulation, draw_failure, read_trace
from automata.batch import decode, encode, error_rate
from automata.batch.arrivals import struck
from automata.batch.searching import find_failure
from automata.model.blocks.block import as_sent
from automata.sweeps import sweep
from automata.sweeps.curves import read_curves
from circuits import AWGN, BEC, BSC, Channel, Code, FittedCode, InputError
from circuits.lengths.design import designed
from tests.support import cli, refusal

SAMPLE = Path(__file__).parents[1] / "data" / "sweep-v4-fitted.csv"
PUNCTURED, SHORTENED = designed(7, 3, 0.3, fit="puncturing"), designed(6, 3, 0.3, fit="shortening")
REPEATED = FittedCode(Code("22FF2UU"), 9)
SMALL = [PUNCTURED, SHORTENED, REPEATED]
UPLINK, SPLIT = FittedCode.for_5g("uplink", 12, 40), FittedCode.for_5g("uplink", 361, 1089)


@dataclass(frozen=True)
class Lopsided(Channel):
    """It erases only ones, and only in the first five positions."""

    chance: float
    erases = True

    def transmit(self, codewords, rng):
        lost = (codewords == 1) & (rng.random(codewords.shape) < self.chance)
        lost[:, 5:] = False
        return np.where(lost, 0, np.where(codewords, -np.inf, np.inf))


@dataclass(frozen=True)
class Gaussian(Channel):
    esn0: float
    order = "natural"

    def transmit(self, codewords, rng):
        return AWGN(esn0=self.esn0).transmit(codewords, rng)


def counted(code, channel, blocks, **choices):
    return error_rate(code, channel=channel, max_blocks=blocks, max_errors=10**9, seed=1, **choices)


def agrees(point, rate, variances=1):
    return abs(point.block_error_rate - rate) < 4 * math.sqrt(variances * rate * (1 - rate) / point.blocks)


def patterns(length):
    return np.array(list(product([0, 1], repeat=length)))


def is_lost(block):
    result = Simulation.of(block).finish()
    return result.block_error is not None or result.decoded != block.message


@pytest.mark.parametrize("decoder", ["sc", "ml"])
@pytest.mark.parametrize("code", SMALL, ids=lambda code: code.fit)
def test_the_rate_and_the_bound_on_erasures_are_those_of_all_patterns(code, decoder):
    erased = patterns(code.length)
    chances = np.where(erased, 0.4, 0.6).prod(axis=1)
    exact = chances @ decode(code, 2 * erased, decoder=decoder).any(axis=1)
    point = counted(code, BEC(0.4), 40_000, decoder=decoder)
    assert agrees(point, exact) and (point.length, point.method) == (code.length, "direct")
    assert decoder == "ml" or exact <= point.union_bound + 1e-12 <= code.bits * exact


@pytest.mark.parametrize("decoder", ["sc", ["sc", SCL(2)]], ids=["alone", "paired"])
@pytest.mark.parametrize("code", SMALL, ids=lambda code: code.fit)
def test_the_rate_on_flips_is_that_of_all_patterns(code, decoder):
    flips = patterns(code.length)
    # A tie counts as lost, and some message shows it as a wrong bit.
    lost = np.zeros(len(flips), bool)
    for message in patterns(code.bits):
        lost |= (decode(code, 1.0 - 2 * (flips ^ encode(code, message)), soft=True) != message).any(axis=1)
    point = sweep(code, crossover=0.15, decoder=decoder, max_blocks=30_000, max_errors=10**9, seed=1)[0]
    assert agrees(point, np.where(flips, 0.15, 0.85).prod(axis=1) @ lost)


@pytest.mark.parametrize("code", [*SMALL, UPLINK], ids=lambda code: f"{code.length}")
def test_sums_that_are_drawn_directly_fare_like_copies_that_are_sent(code):
    ours, sent = (counted(code, channel, 8192) for channel in (AWGN(esn0=-4), Gaussian(-4)))
    assert agrees(ours, sent.block_error_rate, variances=2)
    message_bits = 12 if code is UPLINK else code.bits
    assert ours.channel.ebn0 == pytest.approx(-4 - 10 * math.log10(message_bits / code.length))


@pytest.mark.parametrize(
    ("channel", "bit_errors"), [(AWGN(esn0=-3), False), (AWGN(esn0=-3), True), (Gaussian(-3), True)]
)
def test_a_block_is_lost_if_either_segment_is(channel, bit_errors):
    half = counted(FittedCode.for_5g("uplink", 181, 544), AWGN(esn0=-3), 2048, bit_errors=True)
    point = counted(SPLIT, channel, 512, bit_errors=bit_errors)
    assert 0.15 < half.block_error_rate < 0.6
    assert agrees(point, 1 - (1 - half.block_error_rate) ** 2, variances=1.5)
    assert not bit_errors or point.bit_error_rate == pytest.approx(half.bit_error_rate, rel=0.3)


@pytest.mark.parametrize(
    ("code", "channel", "decoder", "order"),
    [
        (PUNCTURED, BEC(0.4), "sc", "paper"),
        (REPEATED, BEC(0.6), "ml", "natural"),
        (SHORTENED, BSC(0.1), "sc", "natural"),
        (REPEATED, BSC(0.2), SCL(2), "paper"),
        (REPEATED, AWGN(esn0=-6), "sc", "paper"),
        (SHORTENED, AWGN(esn0=-3), SCAN(2), "paper"),
        (PUNCTURED, Lopsided(0.9), "sc", "natural"),
        (SHORTENED, Gaussian(-3), "sc", "paper"),
        (UPLINK, AWGN(esn0=-6), SCL(2), "paper"),
    ],
)
def test_saved_and_searched_failures_fail_in_the_automata(code, channel, decoder, order):
    sweep(code, channels=channel, decoder=decoder, max_errors=3, seed=1, save_failures="lost", order=order)
    saved = [read_trace(path) for path in Path("lost").iterdir()]
    found = find_failure(Block.draw(code, channel=channel, decoder=decoder, order=order, seed=3))
    assert len(saved) == 3
    for block in [*saved, found]:
        assert block.sent_code == code and is_lost(block)
        if isinstance(channel, BSC):
            assert as_sent(block).flipped
    if isinstance(channel, Lopsided):
        sent = as_sent(find_failure(Block.draw(code, channel=channel, seed=3)))
        assert sent.erased and max(sent.erased) < 5


def test_the_copies_of_a_kept_failure_are_drawn_given_their_sum():
    code = FittedCode(Code("U"), 3)
    blocks = (Block.draw(code, erasure=0.5, seed=seed) for seed in range(350))
    drawn = [as_sent(struck(block, [np.inf])).erased for block in blocks]
    assert len(set(drawn)) == 7 and (0, 1, 2) not in drawn  # and at Z = 1/2 they are equally likely
    assert all(25 < drawn.count(each) < 78 for each in set(drawn))


def test_puncturing_alone_can_lose_a_block():
    useless = FittedCode(Code("2UU"), 2, "repetition"), FittedCode(Code("22UF2FU"), 3, "puncturing")
    with pytest.raises(InputError, match="no failure is possible"):
        find_failure(Block.draw(useless[0], erasure=0))
    assert is_lost(find_failure(Block.draw(useless[1], erasure=0)))
    with pytest.raises(InputError, match="not drawn exactly for a code with puncturing"):
        draw_failure(PUNCTURED)


def test_a_function_may_give_a_code_of_5g_to_several_decoders():
    points = sweep(lambda _: UPLINK, esn0=-5, decoder="sc,scl", list_size=4, max_errors=30, seed=1)
    assert [point.decoder for point in points] == ["list1 crc6", "list4 crc6"]
    assert points[0].blocks == points[1].blocks and points[0].errors > points[1].errors


def test_a_file_names_the_code_resumes_and_takes_no_other():
    shutil.copy(SAMPLE, "r.csv")
    line = "sweep --5g downlink --message-bits 12 --length 54 --esn0 -1,0 --max-errors 20 --workers 1"
    line += " --output r.csv"
    first, _ = json.loads(cli(f"{line} --rnti 7 --json").out)
    assert Path("r.csv").read_text() == SAMPLE.read_text()
    row = next(csv.DictReader(SAMPLE.read_text().splitlines()))
    keys = {"length": 54, "mother_length": 64, "fit": "shortening", "5g": "downlink", "rnti": 7}
    assert all(first[key] == value and row[key] == str(value) for key, value in keys.items())
    assert "another code (E = 54, K = 36, 5G downlink, RNTI 7 at" in refusal(f"{line} --rnti 8")
    assert read_curves("r.csv")[0].label == "r (E = 54, K = 36, 5G downlink, RNTI 7)"


def test_two_fits_of_one_mother_never_share_a_file():
    sweep(REPEATED, 0.5, max_errors=5, output="r.csv")
    for other in (REPEATED.mother, FittedCode(REPEATED.mother, 10)):
        with pytest.raises(InputError, match=r"another code \(E = 9, K = 2, repetition of N = 4"):
            sweep(other, 0.5, max_errors=5, output="r.csv")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--length 12 --bits 6 --method rare", "can only be counted directly"),
        ("--5g broadcast --systematic", "not systematic"),
        ("--5g broadcast --decoder ml", "cannot use the CRC"),
        ("--5g uplink --message-bits 400 --length 1200 --save-failures lost", "two segments"),
    ],
)
def test_what_cannot_be_counted_is_refused(options, words):
    assert words in refusal(f"sweep {options} --workers 1")
    assert not Path("lost").exists()
