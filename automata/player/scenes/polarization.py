"""The figures of the view of polarization: for one Z, every n at once, so that the slider for n asks nothing.

The page draws them and computes none. They are rounded to what a picture can show, which lets one file hold
the whole of `GRID`.
"""

from __future__ import annotations

import math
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
    levels: list[dict[str, Any]] = []
    leaves, digits = Channels.root(erasure), _digits(erasure)
    for n in range(DEEPEST + 1):
        leaves = leaves.children() if n else leaves
        rule = GrowthRule.of(erasure, n, None)
        level = _full_tree(leaves.erasure) | _pruned_tree(rule) | _stops(rule, walks, turns)
        levels.append(level | _good_steps(rule, digits))
    return {
        "erasure": erasure,
        "capacity": 1 - erasure,
        "grid": [[name, values.probability(name)] for name in GRID],
        "walks": np.transpose([_log_odds(channels) for channels in walks]).round(2).tolist(),
        "levels": levels,
        "trough": min(reversed(range(DEEPEST + 1)), key=lambda n: levels[n]["rate"]),  # the rate's last low
        "digits": [float(f"{each:.3g}") for each in digits],
    }


def _digits(erasure: float) -> list[float]:
    """The binary digits of Z's distance from the nearer end, −log₂ of it, after each good step.

    A good step squares that distance. The list ends past every threshold, and is empty if Z is 0 or 1.

    >>> _digits(0.75)
    [2.0, 4.0, 8.0, 16.0, 32.0]
    """
    if erasure in (0, 1):
        return []
    digits = [-math.log2(min(erasure, 1 - erasure))]
    while digits[-1] < _threshold_digits(GrowthRule.of(erasure, DEEPEST, None)):
        digits.append(2 * digits[-1])
    return digits


def _threshold_digits(rule: GrowthRule) -> float:
    return rule.depth - rule.log2_epsilon


def _good_steps(rule: GrowthRule, digits: list[float]) -> dict[str, Any]:
    """The threshold's binary digits, and how many good steps in a row reach them."""
    needed = _threshold_digits(rule)
    return {"thresholdDigits": round(needed, 1), "goodSteps": sum(each < needed for each in digits)}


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
    depth, tau = max(law.tau_distribution), float(law.expected_tau)
    told = {
        "epsilon": 2**rule.log2_epsilon,
        "rate": float(law.rate),
        "bound": 2**depth * law.mean_utilized_erasure,
        "tau": tau,
    }
    saving = f"{100 - 100 * tau / depth if depth else 0:.3g}%"
    return {
        # These are spelled as a lesson spells them, so that a chart and the words beside it agree.
        "text": {name: f"{figure:.4g}" for name, figure in told.items()} | {"saving": saving},
        "epsilon": round(2**rule.log2_epsilon, 4),
        "threshold": float(f"{float(rule.threshold):.4g}"),
        "rate": round(float(law.rate), 4),
        "tau": round(tau, 4),
        "depth": depth,  # log₂N, which is less than n if the tree stops short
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
