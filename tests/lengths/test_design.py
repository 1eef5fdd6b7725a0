"""The design of codes of any length, and what `info`, `export` and `verify` say of them."""

import random
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from automata import Block, Simulation, verify
from circuits import (
    AWGN,
    BSC,
    Channel,
    Circuit,
    Code,
    FittedCode,
    InputError,
    PolarWarning,
    read_ranking,
    write_frozen,
)
from circuits.analysis.encoding import utilized_rows
from circuits.channels.sampling import _children
from circuits.lengths.design import log2_z
from circuits.lengths.fitted import chain_of, matching_of, one_segment
from circuits.lengths.patterns import FITS
from tests.support import cli, refusal


def transformed(bits):
    """u·F^⊗n along the last axis, in the natural order."""
    if bits.shape[-1] == 1:
        return bits
    upper, lower = map(transformed, np.split(bits, 2, axis=-1))
    return np.concatenate([upper ^ lower, lower], axis=-1)


def counted_z(code, z):
    """Each receiver's chance of an erasure, from all 2^E patterns sent down the tree."""
    erased = np.arange(1 << code.length)[:, np.newaxis] >> np.arange(code.length) & 1
    weights = erased.sum(axis=1)
    chances = z**weights * (1 - z) ** (code.length - weights)
    letters = iter(str(code.mother))

    def receivers(wires):
        if next(letters) != "2":
            return list(wires @ chances)
        return receivers(wires[0::2] | wires[1::2]) + receivers(wires[0::2] & wires[1::2])

    return receivers(matching_of(code, "paper").gather(1.0 - erased).T == 0)


@pytest.mark.parametrize(
    ("length", "fit"),
    [*product([3, 5, 6, 7, 9, 11, 13], FITS), (4, "repetition"), (17, "repetition"), (15, "puncturing")],
)
def test_each_z_is_a_count_over_all_patterns(length, fit):
    code = FittedCode.classical(length, min(length // 2, 8), channel=0.3, fit=fit)
    assert code.mother.length <= 16
    for each in code, code.prune():
        counted = np.array(counted_z(each, 0.3))
        assert np.exp2(log2_z(each, 0.3)) == pytest.approx(counted, rel=1e-9)
        assert each.union_bound(0.3) == pytest.approx(counted[utilized_rows(each.mother)].sum())
    counted, utilized = np.array(counted_z(code, 0.3)), utilized_rows(code.mother)
    assert counted[utilized].max() <= counted[~utilized & (counted > 0)].min() + 1e-12


def random_5g(rng):
    while True:
        link = rng.choice(["uplink", "uplink", "downlink"])
        bits = rng.randint(*rng.choice([(12, 19), (20, 400), (360, 1706)]) if link == "uplink" else (1, 140))
        try:
            return FittedCode.for_5g(link, bits, rng.randint(bits, (bits + 24) * rng.choice([2, 4, 12])))
        except InputError:
            continue


def random_generic(rng):
    length = rng.randint(3, 700) | 1
    fit, channel = rng.choice([None, *FITS]), rng.choice([0.2, 0.7, 0, 1, BSC(0.05), AWGN(ebn0=2)])
    bits = rng.randint(1, length // 2 if fit == "repetition" else length)
    return FittedCode.classical(length, bits, channel=channel, fit=fit)


def test_unsent_bits_are_what_the_design_says():
    rng, seen = random.Random(28), set()
    drawn = [FittedCode.for_5g("broadcast"), *(make(rng) for make in [random_5g, random_generic] * 50)]
    for code in drawn:
        one, chain = one_segment(code), chain_of(code)
        matching, utilized = matching_of(one, "natural"), utilized_rows(one.mother)
        missing = max(one.mother.length - one.length, 0)
        z = log2_z(one, 2.0**-40)  # so good a channel that only a useless leaf has Z = 1
        assert len(matching.punctured) + len(matching.shortened) == missing
        assert np.flatnonzero(z == 0).tolist() == matching.punctured.tolist()
        assert np.flatnonzero(z == -np.inf).tolist() == matching.shortened.tolist()
        assert not utilized[matching.counts == 0].any()
        words = np.random.default_rng(1).integers(0, 2, (16, len(z)), np.uint8) * utilized
        assert not transformed(words)[:, matching.shortened].any()
        seen.add((chain and (chain.link, chain.segments), code.fit))
    assert seen >= set(product([None, ("uplink", 1), ("uplink", 2), ("downlink", 1)], FITS))


def test_z_neither_underflows_nor_rounds_to_one():
    length = 50_001
    code = FittedCode.classical(length, 1, fit="repetition")
    assert log2_z(code, 0.5)[-1] == pytest.approx(-length)
    # With so few frozen leaves, all of them have Z = 1 in doubles. They have at most one ♯.
    code = FittedCode.classical(2**14 - 1, 2**14 - 4, fit="puncturing")
    assert code.mother.frozen == (0, 1, 2, 4)
    assert log2_z(FittedCode.classical(length, 20_000), 0.5)[-1] == pytest.approx(-length)


@pytest.mark.parametrize(("length", "bits"), [(50, 25), (50, 15), (70, 20)])
@pytest.mark.parametrize(("channel", "error"), [(AWGN(esn0=-1), 0.04), (BSC(0.06), 0.1)])
def test_the_approximation_agrees_with_simulation(length, bits, channel, error):
    code = FittedCode.classical(length, bits, channel=channel)
    ratios = matching_of(code, "paper").gather(channel.law.draw((5000, length), np.random.default_rng(1)))
    row = np.clip(ratios, -1e4, 1e4).T[np.newaxis]
    for _ in range(code.mother.depth):
        row = _children(row)
    measured = (1 / np.cosh(np.clip(row[:, 0], -90, 90) / 2)).mean(axis=1)
    found = np.exp2(log2_z(code, channel))
    assert found == pytest.approx(measured, abs=error)
    assert measured[utilized_rows(code.mother)].sum() <= 1.05 * np.sort(measured[found > 0])[:bits].sum()


@dataclass(frozen=True)
class Uneven(Channel):
    """It takes only words of 6 bits, and erases their first three far more often."""

    erases = True

    def transmit(self, codewords, rng):
        erased = rng.random(codewords.shape) < [0.6, 0.6, 0.6, 0.1, 0.1, 0.1]
        return np.where(erased, 0, np.where(codewords, -np.inf, np.inf))


@pytest.mark.parametrize("fit", FITS)
def test_a_users_channel_is_sampled_on_the_sent_bits(fit):
    code = FittedCode.classical(6, 2, channel=Uneven(), fit=fit)
    chances, matching = np.array([0.6, 0.6, 0.6, 0.1, 0.1, 0.1]), matching_of(code, "paper")
    z = np.array(
        [[chances[list(each)].prod() * bool(each or fit == "puncturing") for each in matching.copies]]
    )
    while z.shape[1] > 1:
        a, b = z[:, 0::2], z[:, 1::2]
        z = np.stack([a + b - a * b, a * b], axis=1).reshape(-1, a.shape[1])
    assert np.exp2(log2_z(code, Uneven())) == pytest.approx(z[:, 0], abs=0.01)
    assert code.prune().union_bound(Uneven()) == pytest.approx(z[utilized_rows(code.mother)].sum(), abs=0.01)
    assert code.mother.sampling.blocks > 1000


@pytest.mark.parametrize(("length", "z", "target"), [(36, 0.3, 0.01), (50, 0.1, 0.1), (70, 0.8, 0.02)])
@pytest.mark.parametrize("ranking", [None, "5g"])
def test_a_target_finds_the_largest_k(length, z, target, ranking):
    asked = {"channel": z, "ranking": ranking and read_ranking(ranking)}
    codes = [FittedCode.classical(length, bits, **asked) for bits in range(1, length + 1)]
    meeting = [code for code in codes if code.union_bound(z) <= target]
    assert FittedCode.classical(length, target=target, **asked) == meeting[-1]


def test_the_ranking_of_5g_gives_its_leaves():
    rng, ranking = random.Random(5), read_ranking("5g")
    for code in (one_segment(random_5g(rng)) for _ in range(30)):
        if chain_of(code).link == "uplink" and not chain_of(code).parity_bits and code.length.bit_count() > 1:
            ranked = FittedCode.classical(code.length, code.bits, ranking=ranking)
            assert (ranked.mother, ranked.fit) == (code.mother, code.fit)
    standard = cli("export --5g uplink --message-bits 64 --length 216")
    assert cli("export --length 216 --bits 75 --ranking 5g") == standard


def test_the_frozen_set_is_the_mothers(tmp_path):
    write_frozen(FittedCode.classical(6, 3), tmp_path / "frozen.txt")
    assert (tmp_path / "frozen.txt").read_text() == "0 1 2 6 7\n"


def test_a_file_named_5g_comes_first(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli("export --length 8 --bits 4 --ranking 5G").out == "0 1 2 4\n"
    assert "built in" in refusal("export --length 8 --bits 4 --ranking 5g --bit-reversed")
    (tmp_path / "5g").write_text("3 2 1 0")
    assert read_ranking("5g", ranking_order="best-first") == (3, 2, 1, 0)


def test_pruning_keeps_the_length_and_the_check():
    assert FittedCode(Code("222FF2FF22UU2UU"), 9).prune().mother == Code("222FFFU")
    assert FittedCode(Code("22UU2UU"), 5).prune().mother == Code("22UUU")
    code = FittedCode.for_5g("downlink", 20, 108, rnti=7)
    assert chain_of(code.prune()) == chain_of(code)
    assert code.prune().mother.devices < code.mother.devices


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Code.classical(200, 100), "FittedCode.classical"),
        (lambda: FittedCode.classical(200), "exactly one"),
        (lambda: FittedCode.classical(200, 201), "200"),
        (lambda: FittedCode.classical(200, 150, fit="repetition"), "room for 128 bits"),
        (lambda: FittedCode.classical(64, 8, fit="shortening"), "no bits to leave out"),
        (lambda: FittedCode.classical(6, target=1e-9), "no K meets"),
        (lambda: FittedCode.classical(6, target=0.1, channel=AWGN(ebn0=1)), "Es/N0"),
        (lambda: FittedCode.classical(7, 5, ranking=[3, 2, 1, 0]), "only 4 leaves"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_a_rate_is_of_the_sent_bits():
    with pytest.warns(PolarWarning, match="of E = 200"):
        assert FittedCode.classical(200, rate="1/3").rate == Fraction(66, 200)


@pytest.mark.parametrize("fit", FITS)
def test_info_counts_the_failures_of_the_sent_bits(fit):
    found = cli(f"info --length 6 --bits 2 --fit {fit} --json").json
    code = FittedCode(Code(found["code"]), 6, fit)
    failing = [0] * 7
    for pattern in product([0, 1], repeat=6):
        block = Block.draw(code, erased=np.flatnonzero(pattern).tolist(), seed=1)
        failing[sum(pattern)] += Simulation.of(block).finish().block_error is not None
    assert (found["length"], found["mother_length"], found["fit"]) == (6, code.mother.length, fit)
    assert (found["rate"], found["failing_patterns"]) == (1 / 3, failing)
    assert [leaf["erasure"] for leaf in found["leaves"]] == pytest.approx(counted_z(code, 0.5))
    assert all(0 < leaf["erasure"] < 1 for leaf in found["best_frozen"])
    messages = np.zeros((3, code.mother.length), int)
    messages[:, utilized_rows(code.mother)] = [[0, 1], [1, 0], [1, 1]]
    assert found["minimum_distance"] == (transformed(messages) @ matching_of(code, "natural").counts).min()


def test_info_on_5g():
    line = "info --5g uplink --message-bits 400 --length 1201 --ebn0 2"
    found, text = cli(line + " --json").json, cli(line).out
    assert (found["length"], found["mother_length"], found["bits"]) == (1201, 1024, 422)
    assert found["esn0"] == pytest.approx(2 + 10 * np.log10(400 / 1201))
    assert found["union_bound"] == pytest.approx(
        FittedCode.for_5g("uplink", 400, 1201).union_bound(AWGN(ebn0=2))
    )
    assert "minimum_distance" not in found
    assert found["stages"][0] == {"name": "segmentation", "size": 200, "clause": "5.2.1", "segments": 2}
    assert "2 × 600  5.4.1.3" in text


@pytest.mark.parametrize(
    ("line", "order"),
    [("--length 40 --bits 9", " --order natural"), ("--5g uplink --message-bits 20 --length 50", "")],
)
def test_what_export_writes_rebuilds_the_sent_word(line, order):
    sent, utilized = (
        list(map(int, cli(f"export {line} --form {form}").out.split()))
        for form in ("sent" + order, "utilized")
    )
    size = cli(f"info {line} --json").json["mother_length"]
    word = np.array(list(map(int, cli(f"encode {line}{order} {'1' * int(line.split()[3])}").out.strip())))
    mothers = np.zeros(size, int)
    mothers[sent] = word
    if size > len(set(sent)) and order:  # the punctured bits follow from the message
        mothers = transformed(np.isin(np.arange(size), utilized).astype(int))
    assert mothers[sent].tolist() == word.tolist()
    assert set(np.flatnonzero(transformed(mothers))) <= set(utilized)
    ranking = list(map(int, cli(f"export {line} --form best-first").out.split()))
    assert (sorted(ranking), sorted(ranking[: len(utilized)])) == (list(range(size)), utilized)


@pytest.mark.parametrize(
    "line",
    [
        "--length 50 --bits 15 --prune --processors 2",
        "--length 24 --bits 16 --ebn0 3",
        "--5g uplink --message-bits 12 --length 50 --prune --processors 2",
        "--code 22UF2FU --length 3 --fit puncturing",
    ],
)
def test_verify_counts_the_mothers_devices(line):
    found = cli(f"verify {line} --json").json
    assert found["ok"]
    assert found["activated_devices"] == Code(found["code"]).devices
    assert found["length"] != found["mother_length"]


def test_verify_runs_one_of_two_segments():
    code = FittedCode.for_5g("uplink", 360, 1088).prune()
    found = verify(Circuit(code))
    assert (found.ok, found.segments, found.activated_devices) == (True, 2, code.mother.devices)


@pytest.mark.parametrize("option", ["--length 200", "--fit puncturing", "--5g broadcast"])
def test_tau_takes_no_length(option):
    assert "tau takes no" in refusal(f"tau {option}")
