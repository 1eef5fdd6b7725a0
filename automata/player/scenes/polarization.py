"""The figures of the view of polarization: for one Z, every n at once, so that the slider for n asks nothing.

The page draws them and computes none. They are rounded to what a picture can show, which lets one file hold
the whole of `GRID`.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np

from circuits.analysis.tau import stopping_time
from circuits.channels import Bools, Channels, Floats
from circuits.support.running.seeds import random_stream
from circuits.support.text import values
from circuits.trees.growth import GrowthRule
from circuits.trees.notation import SPLIT

DEEPEST = 20
COLUMNS = 256  # of the sorted leaves; past this many leaves, a column is the mean of its neighbours in order
#: The stops of the slider for Z, as an address spells them.
GRID = tuple(sorted(["golden", *(f"{stop / 20:g}" for stop in range(1, 20))], key=values.probability))

_SPREAD = 5  # the walks begin with every path of this depth, and then toss coins
_FARTHEST = 64  # in log₂ of the odds: past every threshold


def polarization(z: float | str) -> dict[str, Any]:
    """What the view shows of a channel. The result is cached and shared, so leave it as it is.

    >>> level = polarization("0.5")["levels"][2]
    >>> level["leaves"], level["mean"]
    ([62, 438, 562, 938], 0.5)
    """
    return _figures(values.probability(z, "z"))


@lru_cache(maxsize=4 * len(GRID))
def _figures(erasure: float) -> dict[str, Any]:
    turns = _turns()
    walks = [Channels.root(erasure, len(turns))]
    for sharp in turns.T:
        walks.append(walks[-1].child(sharp))
    levels, leaves = [], Channels.root(erasure)
    for n in range(DEEPEST + 1):
        leaves = leaves.children() if n else leaves
        rule = GrowthRule.of(erasure, n, None)
        levels.append(_full_tree(leaves.erasure) | _pruned_tree(rule) | _stops(rule, walks, turns))
    return {
        "erasure": erasure,
        "capacity": 1 - erasure,
        "grid": [[name, values.probability(name)] for name in GRID],
        "walks": np.transpose([_log_odds(channels) for channels in walks]).round(2).tolist(),
        "levels": levels,
    }


def _full_tree(erasures: Floats) -> dict[str, Any]:
    """Every leaf's Z, sorted, in thousandths; their mean; and the shares within 0.01 of either end."""
    columns = np.sort(erasures).reshape(min(len(erasures), COLUMNS), -1).mean(axis=1)
    return {
        "leaves": np.rint(1000 * columns).astype(int).tolist(),
        "mean": round(float(erasures.mean()), 6),
        "good": round(float((erasures < 0.01).mean()), 4),
        "bad": round(float((erasures > 0.99).mean()), 4),
    }


def _pruned_tree(rule: GrowthRule) -> dict[str, Any]:
    law = stopping_time(rule.erasure, rule.depth)
    return {
        "epsilon": round(2**rule.log2_epsilon, 4),
        "threshold": float(f"{float(rule.threshold):.4g}"),
        "rate": round(float(law.rate), 4),
        "tau": round(float(law.expected_tau), 4),
        "depth": max(law.tau_distribution),  # log₂N, which is less than n if the tree stops short
    }


def _turns() -> Bools:
    """A row for each walk, true where it turns ♯. They are the same for every Z."""
    first = np.arange(2**_SPREAD)[:, None] >> np.arange(_SPREAD)[::-1] & 1
    return np.hstack([first == 1, random_stream(0).random((len(first), DEEPEST - _SPREAD)) < 0.5])


def _stops(rule: GrowthRule, walks: list[Channels], turns: Bools) -> dict[str, Any]:
    """The depth at which the rule stops each walk, and the letter of that leaf."""
    letters, paths = [], np.zeros(len(turns), np.uint64)
    for depth in range(rule.depth + 1):
        paths = 2 * paths + turns[:, depth - 1] if depth else paths
        letters.append(rule.letters(walks[depth], paths, depth))
    table = np.array(letters)
    stops = (table != SPLIT).argmax(axis=0)
    return {"stops": stops.tolist(), "roles": table[stops, np.arange(len(turns))].tobytes().decode()}


def _log_odds(channels: Channels) -> Floats:
    """log₂(Z / (1 − Z)), a scale on which both thresholds can be seen."""
    toward_zero = np.maximum(channels.log2_y - np.log2(1 - channels.y), -_FARTHEST)
    return np.where(channels.bad, -toward_zero, toward_zero)
