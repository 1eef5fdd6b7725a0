import math
from collections import Counter

import pytest

from automata import draw_failure
from circuits import Code, InputError
from tests.support import EXAMPLE, HAMMING, fails, subsets


@pytest.mark.thorough
@pytest.mark.parametrize(("code", "z"), [(HAMMING, 0.4), (HAMMING.prune(), 0.6), (EXAMPLE, 0.6)], ids=str)
def test_failures_come_with_their_exact_conditional_frequencies(code, z):
    draws = 3000
    weights = {tuple(e): z ** len(e) * (1 - z) ** (8 - len(e)) for e in subsets(range(8)) if fails(code, e)}
    seen = Counter(draw_failure(code, erasure=z, seed=seed).erased for seed in range(draws))
    assert set(seen) <= set(weights)
    due = {pattern: draws * weight / sum(weights.values()) for pattern, weight in weights.items()}
    chi_square = sum((seen[pattern] - count) ** 2 / count for pattern, count in due.items())
    assert chi_square < len(due) + 4 * math.sqrt(2 * len(due))


@pytest.mark.parametrize(("bits", "z"), [(512, 0.1), (1, 1e-300), (1024, 1e-9), (512, 1)])
def test_a_failure_comes_however_rare(bits, z):
    code = Code.classical(1024, bits, z)
    block = draw_failure(code, erasure=z, seed=3)
    assert fails(code, block.erased)
    assert draw_failure(code, erasure=z, seed=3) == block


@pytest.mark.parametrize(("code", "z", "reason"), [(EXAMPLE, 0, "Z = 0"), (Code("2FF"), 0.5, "K = 0")])
def test_where_no_failure_is_possible(code, z, reason):
    with pytest.raises(InputError, match=f"no failure is possible.*{reason}"):
        draw_failure(code, erasure=z)
