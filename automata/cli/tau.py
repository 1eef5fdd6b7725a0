"""`tau`: the stopping time of the paper's rule, at depths where the tree is too large to build."""

import math
from typing import Annotated

import typer

from automata.cli.options import JsonFlag
from automata.cli.output import say, say_facts, say_json, say_table
from circuits import InputError, StoppingTime, stopping_time
from circuits.support.words import fraction, small_number
from circuits.trees.growth import WORKED_EXAMPLE, GrowthRule

_MOST_ROWS, _BAR = 40, 40


def tau(
    depth: Annotated[
        int | None, typer.Option(metavar="n", help="The rule's n. With no ε either: 3, and ε = 0.5.")
    ] = None,
    epsilon: Annotated[str | None, typer.Option(metavar="E", help="The rule's ε. Default 2^(-n/5).")] = None,
    erasure: Annotated[str, typer.Option(metavar="Z", help="The channel: 0.35, 35% or golden.")] = "0.5",
    samples: Annotated[int | None, typer.Option(metavar="S", help="Sample this many paths.")] = None,
    seed: Annotated[int | None, typer.Option(metavar="S", help="The seed of the samples.")] = None,
    json: JsonFlag = False,
) -> None:
    """Measure E[τ] and the rate without building the tree: exactly, or from samples.

    \b
    Example:
      polar-automata tau --depth 20 --erasure golden
      polar-automata tau --depth 240 --erasure golden --samples 100000
    """
    if seed is not None and samples is None:
        raise InputError("--seed is for --samples; the exact value draws nothing")
    if depth is None and epsilon is None:
        depth, epsilon = WORKED_EXAMPLE.depth, str(WORKED_EXAMPLE.epsilon)
    rule = GrowthRule.of(erasure, depth, epsilon)
    found = stopping_time(erasure, depth, epsilon, samples=samples, seed=seed)
    if json:
        say_json(
            {
                "depth": rule.depth,
                "log2_epsilon": rule.log2_epsilon,
                "erasure": rule.erasure,
                **found.as_dict(),
            }
        )
        return
    if found.samples is None:
        method, mean, rate = "exact", fraction(found.expected_tau), fraction(found.rate)
    else:
        method = f"{found.samples:,} samples, seed {found.seed}; ± is one standard error"
        mean = f"{float(found.expected_tau):.4f} ± {found.standard_error:.2g}"
        rate = f"{float(found.rate):.4f} ± {math.sqrt(found.rate * (1 - found.rate) / found.samples):.2g}"
    rule_text = f"Z = {rule.erasure:.6g}, n = {rule.depth:,}, ε = {small_number(rule.log2_epsilon)}"
    say_facts([("rule", rule_text), ("method", method), ("E[τ]", mean), ("rate R", rate)])
    say()
    _say_histogram(found)


def _say_histogram(found: StoppingTime) -> None:
    low, high = min(found.tau_distribution), max(found.tau_distribution)
    width = (high - low) // _MOST_ROWS + 1
    bins = {
        start: float(sum(found.tau_distribution.get(tau, 0) for tau in range(start, start + width)))
        for start in range(low, high + 1, width)
    }
    tallest = max(bins.values())
    rows = [
        (start if width == 1 else f"{start}-{start + width - 1}", f"{p:.6f}", "█" * round(_BAR * p / tallest))
        for start, p in bins.items()
    ]
    say_table(["τ", "probability", ""], rows, left=[2])
