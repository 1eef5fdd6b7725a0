"""The minimum distance and the exact failures, against known values and brute force."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings

from automata.batch import ERASED, decode, encode
from circuits import Code
from circuits.analysis.failures import failing_patterns, minimum_distance
from tests.support import EXAMPLE, HAMMING, cli, codes

SIXTEEN = [0, 0, 0, 0, 28, 336, 1736, 5040, 9286, 11440, 8008, 4368, 1820, 560, 120, 16, 1]


def test_the_known_values():
    assert (failing_patterns(EXAMPLE), minimum_distance(EXAMPLE)) == ([0, 0, 0, 0, 2, 8, 12, 8, 1], 4)
    found = cli(f"info --code {Code.classical(16, 8)} --erasure 0.2 --json").json
    assert (found["failing_patterns"], found["minimum_distance"]) == (SIXTEEN, 4)
    assert found["block_error_probability"] == pytest.approx(0.03837, abs=5e-6)
    longer = Code("2222FF2FF22FF2FU222FF2FU22FU2UU")
    totals = [sum(failing_patterns(code, optimal=best)) for code in (HAMMING, longer) for best in (0, 1)]
    assert totals == [115, 107, 9203, 5307]


@settings(max_examples=30, deadline=None)
@given(codes(depth=3).filter(lambda code: code.bits))
def test_brute_force_agrees(code):
    weights = encode(code, np.array(list(product((0, 1), repeat=code.bits)))).sum(axis=1)
    assert minimum_distance(code) == weights[1:].min()
    patterns = np.array(list(product((0, 1), repeat=code.length)))
    for decoder in ("sc", "ml"):
        fails = (decode(code, patterns * ERASED, decoder=decoder) == ERASED).any(axis=1)
        counts = np.bincount(patterns.sum(axis=1)[fails], minlength=code.length + 1)
        assert failing_patterns(code, optimal=decoder == "ml") == counts.tolist()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("", "115 of the 256 erasure patterns\n"),
        ("--decoder ml", "107 of the 256 erasure patterns, for ml"),
        ("--list 2", "115 of the 256 erasure patterns, for successive cancellation"),
        ("--erasure 1e-100", "2.2e-399 is the exact probability"),  # 22 patterns of weight 4
        ("--erasure 0", " 0 is the exact probability"),
    ],
)
def test_info_says_whose_failures_they_are(options, words):
    assert words in cli(f"info --code {HAMMING} {options}").out


@pytest.mark.parametrize("options", ["--length 32 --bits 16", "--length 8 --bits 4 --crossover 0.1"])
def test_noise_and_long_codes_get_only_the_distance(options):
    found = cli(f"info {options} --json").json
    assert found["minimum_distance"] == 4
    assert not {"failing_patterns", "block_error_probability"} & set(found)


def test_a_code_with_no_bits():
    found = cli("info --code 2FF --json").json
    assert (found["minimum_distance"], found["failing_patterns"]) == (None, [0, 0, 0])
