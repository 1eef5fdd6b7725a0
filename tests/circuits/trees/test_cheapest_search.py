import math
import pickle
import random
import re
import subprocess
import sys
from dataclasses import dataclass

import pytest

from automata import Simulation, verify
from automata.batch import error_rate
from circuits import AWGN, BEC, BSC, Channel, Circuit, Code, InputError, PolarWarning
from circuits.support.running.work import UNDER_WAY
from circuits.trees.cheapest import cheapest, search

GOLDEN = BEC("golden")


@dataclass(frozen=True)
class Laplace(Channel):
    scale: float

    def transmit(self, codewords, rng):
        y = 1 - 2.0 * codewords + rng.laplace(0, self.scale, codewords.shape)
        return (abs(y + 1) - abs(y - 1)) / self.scale


def all_trees(depth):
    below = all_trees(depth - 1) if depth else []
    return ["F", "U", *(f"2{flat}{sharp}" for flat in below for sharp in below)]


def promise(code, length, channel):
    """The bits and the union bound of a block of this length."""
    blocks = length // code.length
    return code.bits * blocks, code.union_bound(channel) * blocks


def cost(code, length, processors=None):
    copies = [length >> len(vertex.path) for vertex in code.vertices() if vertex.role == "split"]
    return sum(2 * math.ceil(each / (2 * processors)) if processors else each for each in copies)


def found(channel, depth, bits, target, processors=None):
    """A search whose result is checked against its own claims."""
    result = cheapest(channel, depth, bits, target, processors)
    code = Code(result.text)
    carried, bound = promise(code, 2**depth, channel)
    assert carried >= bits
    assert bound <= target
    assert result.lower_bound <= result.cost == cost(code, 2**depth, processors)
    assert result.proven == (result.lower_bound == result.cost)
    return result


@pytest.mark.parametrize("channel", [BEC(0.5), BEC(0.13), BSC(0.06)], ids=repr)
def test_brute_force_over_all_trees_of_depth_3_agrees(channel):
    rng, codes = random.Random(1), [Code(text) for text in all_trees(3)]
    promises = [promise(code, 8, channel) for code in codes]
    costs = {processors: [cost(code, 8, processors) for code in codes] for processors in (None, 1, 2, 3)}
    refused = 0
    for _ in range(120):
        bits, target = rng.choice([rng.choice(promises), (rng.randint(1, 8), 10 ** rng.uniform(-3, 0.5))])
        processors = rng.choice(list(costs))
        keeping = [
            each
            for each, (carried, bound) in zip(costs[processors], promises, strict=True)
            if carried >= bits and bound <= target
        ]
        if keeping:
            assert found(channel, 3, bits, target, processors)[1:] == (min(keeping), min(keeping), True)
            continue
        refused += 1
        most = max(carried for carried, bound in promises if bound <= target)
        with pytest.raises(InputError, match=f"target is {most}," if most else "even K = 1") as error:
            cheapest(channel, 3, bits, target, processors)
        smallest = min(bound for carried, bound in promises if carried >= bits)
        assert smallest <= float(str(error.value).split()[-1]) <= smallest * 1.001
    assert refused > 5


@pytest.mark.parametrize(
    ("depth", "bits", "erasure", "target", "processors", "least"),
    [
        (3, 2, 0.5, 0.5, None, 12),
        (5, 16, 0.2, 0.05, None, 92),
        (6, 32, 0.2, 0.01, None, 244),
        (7, 64, 0.2, 0.01, None, 500),
        (8, 128, 0.2, 0.001, None, 1132),
        (6, 32, 0.2, 0.01, 4, 72),
        (7, 64, 0.2, 0.01, 8, 82),
    ],
)
def test_known_minima(depth, bits, erasure, target, processors, least):
    assert found(BEC(erasure), depth, bits, target, processors)[1:] == (least, least, True)


@pytest.mark.parametrize(
    ("erasure", "target", "low", "high"), [(0.3, 0.01, 5461, 5510), (0.25, 0.001, 5228, 5298)]
)
def test_known_ranges_at_length_1024(erasure, target, low, high):
    result = found(BEC(erasure), 10, 512, target)
    assert low <= result.lower_bound <= result.cost <= high


@pytest.mark.parametrize(
    ("depth", "low", "high", "loose"),
    [
        (10, 5.723, 6.061, 4.566),
        (12, 6.301, 6.633, 5.446),
        pytest.param(14, 7.248, 7.249, 6.214, marks=pytest.mark.thorough),
        pytest.param(16, 7.868, 7.868, 7.34, marks=pytest.mark.thorough),
    ],
)
def test_the_papers_tree_is_beaten(depth, low, high, loose):
    grown = Code.grow(GOLDEN, depth)
    result = found(GOLDEN, depth, grown.bits, grown.union_bound(GOLDEN))
    assert low <= round(result.lower_bound / 2**depth, 3) <= round(result.cost / 2**depth, 3) <= high
    assert found(GOLDEN, depth, grown.bits, 2 ** (-depth / 5)).cost / 2**depth <= loose


def test_the_search_for_long_codes_brackets_the_exact_minimum(monkeypatch):
    rng = random.Random(2)
    for _ in range(25):
        channel, bits, processors = BEC(rng.uniform(0.05, 0.6)), rng.randint(1, 90), rng.choice([None, 4])
        target = Code.classical(128, bits, channel).union_bound(channel) * rng.choice([1.001, 1.5, 30])
        exact = found(channel, 7, bits, target, processors)
        with monkeypatch.context() as patch:
            patch.setattr(search, "EXACT_DEPTH", 0)
            priced = found(channel, 7, bits, target, processors)
        assert exact.proven
        assert priced.lower_bound <= exact.cost <= priced.cost <= exact.cost * 1.02


def test_a_codes_own_bound_admits_it_and_on_erasures_its_pruned_form():
    rng = random.Random(3)
    for _ in range(20):
        depth, channel = rng.choice([4, 6, 8, 9]), BEC(rng.uniform(0.05, 0.7))
        for code in Code.classical(2**depth, rng.randint(1, 2**depth), channel), Code.grow(channel, depth):
            result = found(channel, depth, *promise(code, 2**depth, channel))
            assert result.cost <= cost(code.prune(), 2**depth)


@pytest.mark.parametrize("channel", [BSC(0.03), AWGN(ebn0=3), Laplace(0.5)], ids=repr)
def test_other_channels(channel):
    classical = Code.classical(32, 16, channel)
    tight, loose = (
        Code.cheapest(32, 16, channel=channel, target=classical.union_bound(channel) * factor)
        for factor in (1, 1.2)
    )
    assert tight.union_bound(channel) <= classical.union_bound(channel)
    assert loose.union_bound(channel) <= classical.union_bound(channel) * 1.2
    assert loose.devices <= tight.devices < classical.devices
    assert loose.search.proven


@pytest.mark.parametrize("channel", [BEC(0.3), AWGN(ebn0=5.5)], ids=repr)
def test_both_remedies_of_a_refusal_work(channel):
    with pytest.raises(InputError, match="no tree has K = 62 ") as error:
        cheapest(channel, 6, 62, 0.05)
    most, smallest = re.search(r"target is (\d+), .* is (\S+)$", str(error.value)).groups()
    found(channel, 6, int(most), 0.05)
    found(channel, 6, 62, float(smallest))
    with pytest.raises(InputError, match="no tree has"):
        cheapest(channel, 6, int(most) + 1, 0.05)


def test_extreme_goals():
    assert found(BEC(0), 10, 1024, 0).text == found(BEC(1), 10, 5, 1024).text == "U"
    assert found(BEC(0.5), 10, 0, 0).text == "F"
    assert found(BEC(0.5), 0, 1, 0.5).text == "U"
    assert found(BEC(0.01), 8, 1, 1e-300).proven


@pytest.mark.parametrize(
    "wrong",
    [
        *({"target": each} for each in (-1, math.nan, math.inf, "low", None)),
        *({"bits": each} for each in (9, -1, 1.5, None)),
        {"processors": 0},
        {"length": 12},
    ],
    ids=str,
)
def test_a_bad_argument_is_named(wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        Code.cheapest(**{"length": 8, "bits": 2, "target": 0.5} | wrong)


def test_a_shallower_tree_is_announced():
    with pytest.warns(PolarWarning, match="N = 4.* 2 of its blocks"):
        code = Code.cheapest(8, 2, target=0.5)
    assert (code, code.devices, code.search.cost) == (Code("2F2FU"), 6, 12)
    assert pickle.loads(pickle.dumps(code)).search == code.search
    assert Code("2F2FU").search is None


@pytest.mark.filterwarnings("ignore:.*of its blocks")
@pytest.mark.parametrize(
    ("length", "target", "processors"), [(32, 0.05, None), (64, 0.01, 4), (256, 0.001, None), (512, 0.01, 8)]
)
def test_the_automata_run_the_tree_and_keep_its_promise(length, target, processors):
    code = Code.cheapest(length, length // 2, channel=0.2, target=target, processors=processors)
    result = Simulation(Circuit(code), erased=[0], seed=1).finish()
    assert result.decoded == result.block.message
    assert verify(Circuit(code)).ok
    assert 0 < error_rate(code, 0.2, precision="5%", seed=1).block_error_rate < target


def test_progress_rises(monkeypatch):
    shares, relax = [], search.relax

    def watched(*arguments):
        shares.extend(work.share() for work in UNDER_WAY.values())
        return relax(*arguments)

    monkeypatch.setattr(search, "relax", watched)
    cheapest(GOLDEN, 12, 1964, 0.19)
    assert shares == sorted(shares)
    assert 0 < shares[0] < shares[-1] <= 1


def test_the_search_does_not_import_numba():
    script = "import sys, circuits; circuits.Code.cheapest(8, 1, target=0.01); exit('numba' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
