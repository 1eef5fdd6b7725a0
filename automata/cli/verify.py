"""`verify`: the device count against N·E[τ]."""

import typer

import automata
from automata.choosing.codes import CodeOptions
from automata.cli.facts import code_facts
from automata.cli.options import JsonFlag
from automata.cli.output import say, say_facts, say_json, say_table
from circuits import Circuit, Code
from circuits.circuit import require_automata_length
from circuits.support.words import fraction


def verify(options: CodeOptions, json: JsonFlag = False) -> None:
    """Check that the devices in the graph, and those that activate, number N·E[τ].

    The exit status is 1 if they do not.

    \b
    Example:
      polar-automata verify
      polar-automata verify --depth 10 --erasure golden
    """
    code = options.chosen_code(require_automata_length)
    found = automata.verify(Circuit(code))
    if json:
        say_json({"code": str(code), "length": code.length, **found.as_dict()})
    else:
        _report(code, found)
    if not found.ok:
        raise typer.Exit(1)


def _report(code: Code, found: automata.Verification) -> None:
    say_facts([*code_facts(code), ("E[τ]", fraction(code.expected_tau))])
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
    verdict = f"ok: all three counts are N·E[τ] = {found.n_expected_tau:,}"
    if not found.ok:
        verdict = f"FAILED: {found.problem or 'the counts differ'}"
    say_facts(
        [
            (
                "activations",
                f"{found.counted_activations:,} counted; 2·N·E[τ] + 3·N = {found.expected_activations:,}",
            ),
            ("saving", f"{float(found.saving):.1%} of the full tree's {found.full_tree_devices:,} devices"),
            ("verdict", verdict),
        ]
    )
