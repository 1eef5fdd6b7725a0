"""`tau`: the stopping time of the paper's rule, at depths where the tree is too large to build."""

import math
from typing import Annotated, Any

import typer

from automata.choosing.channels import ChannelOptions
from automata.cli.depths import OutputOption, read_depths, saving, takes_the_screen
from automata.cli.parsing.options import JsonFlag
from automata.cli.printing.depth_plots import Row, plot_stopping
from automata.cli.printing.facts import Facts, channel_keys, method_facts
from automata.cli.printing.output import say, say_facts, say_json, say_table
from circuits import InputError, StoppingTime, stopping_time
from circuits.support.running.seeds import choose_seed
from circuits.support.running.work import working
from circuits.support.text.words import fraction, small_number
from circuits.trees.growth import WORKED_EXAMPLE, GrowthRule

_MOST_ROWS, _BAR = 40, 40


def tau(
    options: ChannelOptions,
    depth: Annotated[
        str | None,
        typer.Option(metavar="n", help="The rule's n, or a range: 0:25. Default 3, with ε = 0.5."),
    ] = None,
    epsilon: Annotated[str | None, typer.Option(metavar="E", help="The rule's ε. Default 2^(-n/5).")] = None,
    samples: Annotated[
        int | None, typer.Option(metavar="COUNT", help="Sample this many paths, where n is large.")
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="S", help="Draw the samples from this seed.")] = None,
    output: OutputOption = None,
    json: JsonFlag = False,
) -> None:
    """Compute E[τ] and the rate, without building the tree.

    Example:
      polar-automata tau --depth 20 --erasure golden
      polar-automata tau --depth 240 --erasure golden --samples 100000
      polar-automata tau --depth 0:20 --output tau.png
    """
    if seed is not None and samples is None:
        raise InputError("--seed is for --samples; the exact value draws nothing")
    channel = options.given_channel
    channel.require_no_rate("the tree is grown", "--{}")
    depths, quiet = read_depths(depth), takes_the_screen(output, json)
    if depths is None and epsilon is None:
        depths, epsilon = WORKED_EXAMPLE.depth, str(WORKED_EXAMPLE.epsilon)
    seed = None if samples is None else choose_seed(seed)
    results: list[tuple[GrowthRule, StoppingTime]] = []
    with saving(output, "tau", plot_stopping) as keep:
        # The deepest comes first, so that a limit is met before any work.
        for each in reversed(depths) if isinstance(depths, range) else [depths]:
            rule = GrowthRule.of(channel, each, epsilon)
            with working(f"n = {each}" if isinstance(depths, range) else ""):
                results.insert(0, (rule, stopping_time(channel, each, epsilon, samples=samples, seed=seed)))
            keep(_row(*results[0]))
    if json:
        objects = [_as_dict(*result) for result in results]
        say_json(objects if isinstance(depths, range) else objects[0])
    elif not quiet and isinstance(depths, range):
        _report_range(results)
    elif not quiet:
        _report(*results[0])


def _as_dict(rule: GrowthRule, found: StoppingTime) -> dict[str, Any]:
    return {
        "depth": rule.depth,
        "log2_epsilon": rule.log2_epsilon,
        **channel_keys(rule.channel),
        **found.as_dict(),
    }


def _row(rule: GrowthRule, found: StoppingTime) -> Row:
    row = {key: value for key, value in _as_dict(rule, found).items() if key != "tau_distribution"}
    return {**row, "capacity": rule.channel.capacity, "saving": _saving(rule, found)}


def _saving(rule: GrowthRule, found: StoppingTime) -> float:
    """The share of the devices that pruning saves, where the full tree has n for each channel."""
    return float((rule.depth - found.expected_tau) / (rule.depth or 1))


def _method_facts(rule: GrowthRule, found: StoppingTime) -> Facts:
    estimated = method_facts(rule.channel, rule.depth)
    if found.samples is None:
        return [("method", "every path" if estimated else "exact"), *estimated]
    return [("method", f"{found.samples:,} samples, seed {found.seed}; ± is one standard error"), *estimated]


def _report_range(results: list[tuple[GrowthRule, StoppingTime]]) -> None:
    first, sample = results[0]
    epsilon = "2^(−n/5)" if first.epsilon is None else small_number(first.log2_epsilon)
    say_facts(
        [
            ("rule", f"{first.channel.setting}, ε = {epsilon}"),
            *_method_facts(results[-1][0], sample),
            ("capacity", f"{first.channel.capacity:.6g}"),
        ]
    )
    say()
    rows = [
        (
            f"{rule.depth:,}",
            f"{float(found.expected_tau):.4f}" + ("" if found.exact else f" ± {found.standard_error:.4f}"),
            f"{_saving(rule, found):.1%}",
            f"{float(found.rate):.4f}" + ("" if found.exact else f" ± {_rate_error(found):.4f}"),
        )
        for rule, found in results
    ]
    say_table(["n", "E[τ]", "saving on the full tree", "rate R"], rows)


def _rate_error(found: StoppingTime) -> float:
    return math.sqrt(found.rate * (1 - found.rate) / found.samples) if found.samples else 0.0


def _report(rule: GrowthRule, found: StoppingTime) -> None:
    if found.samples is None:
        mean, rate = fraction(found.expected_tau), fraction(found.rate)
    else:
        mean = f"{float(found.expected_tau):.4f} ± {found.standard_error:.2g}"
        rate = f"{float(found.rate):.4f} ± {_rate_error(found):.2g}"
    rule_text = f"{rule.channel.setting}, n = {rule.depth:,}, ε = {small_number(rule.log2_epsilon)}"
    say_facts([("rule", rule_text), *_method_facts(rule, found), ("E[τ]", mean), ("rate R", rate)])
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
