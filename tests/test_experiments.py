"""Each example of docs/experiments.md is run once, and shows what the page says that it shows."""

import re
import runpy
from functools import partial
from itertools import groupby
from math import exp, lgamma, log, sqrt
from pathlib import Path
from random import Random
from statistics import mean, stdev
from types import SimpleNamespace

import pytest

from tests.support import ROOT

RARE = 1e-4  # a count is refused if one so far out is less likely than this


@pytest.fixture
def example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda name: SimpleNamespace(**runpy.run_path(str(ROOT / "examples" / f"{name}.py")))


def fits(count, runs, p):
    """The exact binomial test, on both sides."""
    ways = [lgamma(runs + 1) - lgamma(k + 1) - lgamma(runs - k + 1) for k in range(runs + 1)]
    law = [exp(way + k * log(p) + (runs - k) * log(1 - p)) for k, way in enumerate(ways)]
    return min(sum(law[: count + 1]), sum(law[count:])) > RARE / 2


def recursion(z, path, delta):
    for turn in path:
        sound = z**2 if turn == "+" else 1 - (1 - z) ** 2
        z = 1 - (1 - sound) * (1 - delta)
    return z


@pytest.mark.thorough
def test_faulty_decoders(example):
    found = example("faulty_decoders")
    assert len(found.rates) == 8
    for path, rate in found.rates.items():
        count, expected = round(rate * found.RUNS), recursion(0.3, path, found.DELTA)
        assert found.predict(0.3, path) == pytest.approx(expected)
        assert fits(count, found.RUNS, expected)
        assert expected > found.DELTA
        assert rate >= found.DELTA or fits(count, found.RUNS, found.DELTA)
    best = round(found.rates["+++"] * found.RUNS)
    assert not fits(best, found.RUNS, recursion(0.3, "+++", 0))  # so the test can tell sound from faulty
    assert found.DELTA < recursion(0.3, "+" * 30, found.DELTA) < 1.1 * found.DELTA
    assert set() < found.failed["pruned"] < found.failed["full"]


@pytest.mark.thorough
def test_shared_processors(example):
    found = example("shared_processors")
    assert found.busy_ticks == 2080
    for size, (busy, _) in zip(found.sizes, found.runs["full"], strict=True):
        assert busy == 2 * 256 + 256 // size * (6 - (size.bit_length() - 1))  # 2N + (N/P)·log₂(N/4P)
    for name, circuit in found.trees.items():
        busy, latency = zip(*found.runs[name], strict=True)
        assert circuit.code.length == 256
        assert busy[0] == sum(leaf.copies * len(leaf.path) for leaf in circuit.code.leaves)  # N·E[τ]
        assert list(latency) == sorted(latency, reverse=True)
        assert latency[-1] == found.Simulation(circuit, erased=[]).run().ticks
    assert all(
        grown[1] < full[1] for grown, full in zip(found.runs["grown"], found.runs["full"], strict=True)
    )
    assert Path("processors.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.thorough
def test_a_bursty_channel(example):
    found, bursts, lost = example("bursty_channel"), {}, {}
    for name, results in found.results.items():
        shares = [result.received.count("?") / 32 for result in results]
        assert abs(mean(shares) - found.MEAN) < 4 * stdev(shares) / sqrt(len(shares))
        runs = (groupby(result.received, "?".__eq__) for result in results)
        bursts[name] = mean(len(list(run)) for word in runs for erased, run in word if erased)
        lost[name] = sum(result.block_error is not None for result in results)
    assert bursts["bursty"] > 2 * bursts["independent"]
    assert lost["bursty"] > lost["independent"]
    assert not fits(lost["bursty"], sum(lost.values()), 0.5)


def test_graph_questions(example):
    found = example("graph_questions")
    encoders = {("encoder", 0): 4, ("encoder", 1): 4, ("encoder", 2): 2}
    assert found.layers == encoders | {("decoder", depth): 3 * n for (_, depth), n in encoders.items()}
    assert [activation.tick for activation in found.path] == list(range(1, found.result.ticks + 1))


def test_coupled_blocks_have_a_shared_bit_if_either_hears_it(example):
    found, outcomes = example("coupled_blocks"), set()
    assert 2 * found.code.bits - len(found.weakest) == 2 * found.short.code.bits == found.long.code.bits
    z = found.code.erasures(found.ERASURE)
    others = [leaf for leaf in found.leaves if leaf not in found.weakest]
    assert min(z[leaf.path] for leaf in found.weakest) >= max(z[leaf.path] for leaf in others)
    for seed in range(8):
        coin = Random(seed)
        erased = [coin.sample(range(found.N), 14) for _ in range(2)]
        one, two = ({leaf for leaf in found.leaves if is_blind(leaf.path, each)} for each in erased)
        is_lost = bool(one & two or (one | two) & set(others))
        assert found.coupled_is_lost(erased, coin) == is_lost
        outcomes.add((bool(one | two), is_lost))
    assert {(True, False), (True, True)} <= outcomes


def is_blind(path, erased):
    """Whether a leaf of a full tree gets ?, when all earlier bits are known."""
    wires = [channel in erased for channel in range(2 ** len(path))]
    for turn in path:
        wires = list(map(all if turn == "+" else any, zip(wires[::2], wires[1::2], strict=True)))
    return wires[0]


def test_the_outer_beliefs_strengthen_an_augmented_code(example, capsys):
    found = example("augmented_code")
    assert found.inner.code.bits - len(found.middling) + found.outer.code.bits == found.plain.code.bits
    decoder, bits = found.OuterDecoder("0000"), "0" * found.inner.code.bits
    names = [f"receiver:W{leaf.path}:0" for leaf in found.middling]
    devices = {name: partial(decoder.receiver, place=place) for place, name in enumerate(names)}
    helped, alone = (found.send(found.inner, bits, 0, each).heard for each in (devices, None))
    assert decoder.heard == [helped[leaf.first_bit] for leaf in found.middling]
    assert sum(helped) > sum(alone)
    found.compare(2)
    assert "no clear difference" in capsys.readouterr().out  # two blocks can show none


@pytest.mark.thorough
def test_what_coupling_and_augmenting_gain_is_as_the_manual_says(example, capsys):
    manual = (ROOT / "docs" / "experiments.md").read_text("utf-8")
    coupled, short, long = map(len, example("coupled_blocks").compare(400).values())
    assert f"they lose {coupled}, where two plain blocks of the same rate lose {short}." in manual
    assert f"twice the length loses {long}, which is no clear difference" in manual
    assert re.findall(r": (.*) \(p", capsys.readouterr().out) == ["a gain", "no clear difference"]
    augmented, plain = map(len, example("augmented_code").compare(200))
    assert f"loses {augmented}, and a plain code of the same rate {plain}" in manual
