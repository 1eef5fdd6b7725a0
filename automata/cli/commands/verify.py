"""`verify`: the device count against N·E[τ]."""

import gc
from dataclasses import dataclass, fields
from typing import Annotated, Any, NamedTuple

import typer

import automata
from automata.choosing.codes import no_limit
from automata.choosing.decoders import RunOptions
from automata.choosing.options import Option
from automata.cli.depths import OutputOption, read_depths, saving, takes_the_screen
from automata.cli.parsing.options import JsonFlag
from automata.cli.printing.depth_plots import Row, plot_counts
from automata.cli.printing.facts import Facts, channel_keys, code_facts, decoder_facts
from automata.cli.printing.output import say, say_facts, say_json, say_table
from automata.model.decoding.base import Scheme
from automata.model.room import require_room
from automata.model.sizes import require_processors_length
from circuits import Circuit
from circuits.channels import Medium
from circuits.lengths.fitted import AnyCode, fit_keys, mother_of
from circuits.support.running.work import working
from circuits.support.text.words import count, fraction

_DEPTHS = Option("n", "Grow a tree this deep, or each of a range: 1:14.")


@dataclass(frozen=True)
class DepthsOptions(RunOptions):
    """The options of a code, where the depth may be a range."""

    depth: Annotated[str | None, _DEPTHS] = None  # type: ignore[assignment]

    def at(self, depth: int | None) -> RunOptions:
        given = {each.name: getattr(self, each.name) for each in fields(self)}
        return RunOptions(**{**given, "depth": depth})


class _Check(NamedTuple):
    depth: int  # the rule's n, which the tree may stop short of
    code: AnyCode
    channel: Medium
    found: automata.Verification

    def as_dict(self) -> dict[str, Any]:
        sizes = {"length": self.code.length} | fit_keys(self.code)
        return {"code": str(mother_of(self.code)), **sizes, **self.found.as_dict()}

    def row(self) -> Row:
        counts = {key: value for key, value in self.found.as_dict().items() if key != "layers"}
        sizes = {"length": self.code.length, "bits": self.code.bits} | fit_keys(self.code)
        mean = float(mother_of(self.code).expected_tau)
        return {"depth": self.depth, **channel_keys(self.channel), **sizes, "expected_tau": mean, **counts}


def verify(options: DepthsOptions, output: OutputOption = None, json: JsonFlag = False) -> None:
    """Count the devices, and check that they number N·E[τ].

    It counts those in the graph and those that activate.

    The exit status is 1 if the check fails.

    Example:
      polar-automata verify
      polar-automata verify --depth 10 --erasure golden
      polar-automata verify --depth 1:10 --output devices.png
    """
    depths, quiet = read_depths(options.depth), takes_the_screen(output, json)
    options.spare_inputs(output)
    checks: list[_Check] = []
    scheme = options.scheme
    with saving(output, "verify", plot_counts) as keep:
        # Every code is built before any runs, and the deepest first, so that a limit is met at once.
        wanted = reversed(depths) if isinstance(depths, range) else [depths]
        for depth, code, channel in reversed([_chosen(options.at(each)) for each in wanted]):
            with working(f"n = {depth}" if isinstance(depths, range) else ""):
                found = automata.verify(Circuit(code), channel, decoder=scheme, processors=options.processors)
                checks.append(_Check(depth, code, channel, found))
            keep(checks[-1].row())
            if isinstance(depths, range) and depth != depths[-1]:
                gc.collect()  # a run leaves cycles, and the collector is off
    if json:
        each = [{"depth": check.depth, **check.as_dict()} for check in checks]
        say_json(each if isinstance(depths, range) else checks[0].as_dict())
    elif not quiet and isinstance(depths, range):
        _report_range(checks)
    elif not quiet:
        _report(checks[0].code, checks[0].found, scheme)
    if not all(check.found.ok for check in checks):
        raise typer.Exit(1)


def _chosen(options: RunOptions) -> tuple[int, AnyCode, Medium]:
    is_shared = options.processors is not None
    code, rule = (
        options.runnable_any(require_processors_length if is_shared else no_limit),
        options.asked_rule,
    )
    require_room(mother_of(code), options.scheme, options.channel.erases, "wires" if is_shared else "nothing")
    return rule.depth if rule else mother_of(code).depth, code, options.channel


def _fault(found: automata.Verification) -> str:
    if found.problem is None and found.counted_cycles != found.cycles:
        return f"the run took {found.counted_cycles:,} cycles, and the formula gives {found.cycles:,}"
    return found.problem or "the counts differ"


def _cycles_agree(found: automata.Verification) -> str:
    return "" if found.processors is None else ", and the cycles agree"


def _activation_facts(found: automata.Verification) -> Facts:
    formula = "2·N·E[τ] + 3·N" + (" + (T − 1)·(3/2·N·E[τ] + N)" if found.passes else "")
    passes: Facts = [("passes", f"T = {found.passes}")] if found.passes else []
    counted = f"{found.counted_activations:,} counted; {formula} = {found.expected_activations:,}"
    return [*passes, ("activations", counted)]


def _cycle_facts(found: automata.Verification, scheme: Scheme) -> Facts:
    if found.processors is None:
        return []
    counted = f"{found.counted_cycles:,} counted on {count(found.processors, 'processor')}"
    whose = ", for successive cancellation" * (not scheme.is_plain)
    return [("cycles", f"{counted}; Σ 2·⌈c/2P⌉ = {found.cycles:,}{whose}")]


def _report_range(checks: list[_Check]) -> None:
    rows = [
        (
            depth,
            f"{code.length:,}",
            f"{float(mother_of(code).expected_tau):.4f}",
            *(f"{each:,}" for each in (found.graph_devices, found.activated_devices, found.n_expected_tau)),
            f"{found.full_tree_devices:,}",
            f"{float(found.saving):.1%}",
            "ok" if found.ok else "FAILED",
        )
        for depth, code, _, found in checks
    ]
    say_table(["n", "N", "E[τ]", "in graph", "activated", "N·E[τ]", "full tree", "saving", ""], rows, [8])
    say()
    if processors := checks[0].found.processors:
        timed = [(each.depth, f"{each.found.counted_cycles:,}", f"{each.found.cycles:,}") for each in checks]
        say_table(["n", f"cycles on {count(processors, 'processor')}", "Σ 2·⌈c/2P⌉"], timed)
        say()
    failed = [check for check in checks if not check.found.ok]
    for depth, *_, found in failed:
        say(f"FAILED at n = {depth}: {_fault(found)}")
    if not failed:
        depths = count(len(checks), "depth")
        say(f"ok: all three counts are N·E[τ] at {depths}{_cycles_agree(checks[0].found)}")


def _report(code: AnyCode, found: automata.Verification, scheme: Scheme) -> None:
    split: Facts = [("segments", "two, on the same circuit; one is run and counted")] * (found.segments > 1)
    mean = fraction(mother_of(code).expected_tau)
    say_facts([*code_facts(code), *split, *decoder_facts(scheme), ("E[τ]", mean)])
    rows = [
        (each.depth, each.graph_devices, each.activated_devices, each.expected_devices)
        for each in found.layers
    ]
    totals = found.graph_devices, found.activated_devices, found.n_expected_tau
    say()
    say_table(
        ["layer i", "in the graph", "activated", "N·P(τ > i)", ""],
        [
            (name, *(f"{number:,}" for number in counts), "" if len(set(counts)) == 1 else "differ")
            for name, *counts in (*rows, ("all", *totals))
        ],
    )
    say()
    verdict = f"ok: all three counts are N·E[τ] = {found.n_expected_tau:,}{_cycles_agree(found)}"
    if not found.ok:
        verdict = f"FAILED: {_fault(found)}"
    say_facts(
        [
            *_activation_facts(found),
            *_cycle_facts(found, scheme),
            ("saving", f"{float(found.saving):.1%} of the full tree's {found.full_tree_devices:,} devices"),
            ("verdict", verdict),
        ]
    )
