import os
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given

from automata import Block, Simulation
from automata.batch.kinds import count_chunk
from automata.decoders.sc.batch import erasure as kind
from automata.sweeps import sweep
from automata.sweeps.results import latest, parse_rows
from circuits import Code
from circuits.analysis.losses import count_blind, first_loss
from circuits.support.orders import bit_reversal
from tests.batching import chunk_of
from tests.support import EXAMPLE, HAMMING, codes, subsets

LONG = str(Code.classical(1024, 512, 0.35))
PINNED = chunk_of(LONG, 0.35, rare=False, seed=1, start=0, blocks=20_001)


@pytest.mark.parametrize("rare", [False, True])
@given(code=codes(7).filter(lambda code: code.bits))
def test_a_chunk_counts_the_blocks_that_it_hands_back(code, rare):
    tally, failures = count_chunk(chunk_of(str(code), 0.2, rare, seed=1, start=0, blocks=70, keep=70))
    assert (tally.blocks, tally.errors) == (70, len(failures))
    assert tally.leaves == Counter(first_loss(code, erased).leaf for erased in failures)
    if not rare:
        blind = [int(count_blind(code, np.isin(range(code.length), erased))) for erased in failures]
        assert +Counter(tally.blind | {0: 0}) == Counter(min(c, 64) for c in blind)


@pytest.mark.parametrize("code", [EXAMPLE, HAMMING, Code("22U2UU2F2UF"), Code("222UUU2UU"), Code("2FF")])
def test_on_every_pattern_the_first_failures_are_those_of_the_automata(code, monkeypatch):
    patterns = [sorted(erased) for erased in subsets(range(code.length))]
    wires = np.zeros((code.length, 4), np.uint64)
    for block, erased in enumerate(patterns):
        wires[bit_reversal(code.length)[erased], block // 64] |= np.uint64(1 << block % 64)
    monkeypatch.setattr(kind, "_free", lambda *_: [(wires, len(patterns))])
    tally, failures = count_chunk(chunk_of(str(code), 0.5, False, 1, 0, len(patterns), keep=256))
    errors = [Simulation.of(Block.draw(code, erased=each, seed=1)).finish().block_error for each in patterns]
    assert failures == [erased for erased, error in zip(patterns, errors, strict=True) if error]
    assert tally.leaves == Counter(error.leaf for error in errors if error)


@pytest.mark.parametrize("erasure", [0.4, 0.56])
def test_a_long_code_is_counted_rightly_over_several_batches(erasure, monkeypatch):
    monkeypatch.setattr(kind, "_MOST_WIDTH", 3)
    tally, failures = count_chunk(chunk_of(LONG, erasure, False, seed=1, start=0, blocks=500, keep=500))
    masks = np.array([np.isin(np.arange(1024), erased) for erased in failures]).T
    blind = np.minimum(count_blind(Code(LONG), masks), 64).tolist()
    assert tally.blind == Counter(blind + [0] * (500 - len(failures)))


def test_chunks_with_other_starts_share_no_block():
    chunks = [
        chunk_of(LONG, 0.6, False, seed=1, start=start, blocks=64, keep=64) for start in (0, 1, 64, 2**32)
    ]
    assert len({tuple(erased) for chunk in chunks for erased in count_chunk(chunk).failures}) == 4 * 64


def test_a_file_of_the_first_release_gains_exactly_the_blocks_after_its_own():
    def tally():
        rows = parse_rows(list(enumerate(Path("half.csv").read_text().splitlines())), "half.csv")
        return next(row.tally for row in latest(rows) if row.level == 0.3)

    shutil.copy(Path(__file__).parents[3] / "release/data/half.csv", "half.csv")
    code, saved = Code.classical(16, 8), tally()
    sweep(code, 0.3, method="direct", max_errors=10**6, max_blocks=21_000, output="half.csv")
    assert tally() == saved + count_chunk(chunk_of(str(code), 0.3, False, 11, saved.blocks, 1000)).tally


def test_a_seed_gives_these_counts_on_every_processor():
    tally = count_chunk(PINNED).tally
    assert tally.blind == {0: 19120, 1: 830, 2: 47, 3: 4}
    assert next(iter(tally.leaves.items())) == ("++---+-+--", 59)


@pytest.mark.thorough
def test_a_processor_without_wide_vectors_counts_the_same():
    script = "from automata.batch.kinds import *; from automata import SC; from circuits import BEC; "
    script += f"print(count_chunk({PINNED!r}))"
    plain = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    printed = subprocess.run(
        [sys.executable, "-c", script], env=plain, capture_output=True, check=True
    ).stdout
    assert printed.decode().strip() == str(count_chunk(PINNED))
