"""The paper's drawings: the worked example, the gallery, the assembled automata and the process Z."""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING

from automata.engine.simulation import Simulation
from automata.paper import printed, style
from automata.paper.section import Check, Column, Panel, Section, Table
from automata.paper.study import Study
from automata.verification import verify
from circuits import Circuit, Code
from circuits.code import level_channels
from circuits.drawing import circuit_svg, tree_svg
from circuits.support.text.values import GOLDEN
from circuits.support.text.words import vertex_label
from circuits.trees.growth import WORKED_EXAMPLE, GrowthRule
from circuits.trees.notation import path_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PROCESS = GrowthRule.of(GOLDEN, 10, None)


def growth(_: Study) -> Section:
    rule = WORKED_EXAMPLE
    code, panels = Code(rule.grow()), []
    for depth in range(code.depth + 1):  # a shallower tree with the same threshold is this one, cut short
        stage = Code.grow(rule.erasure, depth, float(rule.threshold * 2**depth))
        panels.append(Panel(f"to depth {depth}", {f"growth-{depth}.svg": tree_svg(stage, rule.erasure)}))
    panels.append(Panel(f"the circuit of {code}", {"growth-circuit.svg": circuit_svg(Circuit(code))}))
    erasures = code.erasures(rule.erasure)
    ours = tuple(erasures[leaf.path] for leaf in code.leaves)
    rows = [
        (vertex_label(leaf.path), leaf.role, z, theirs)
        for leaf, z, theirs in zip(code.leaves, ours, printed.EXAMPLE_LEAVES, strict=False)
    ]
    columns = [Column("leaf", "leaf"), Column("role", "role"), Column("z", "Z"), Column("printed", "printed")]
    return Section(
        "growth",
        "Growing the worked example",
        "With Z = 0.5, n = 3 and ε = 0.5, a channel is split until its Z is within 1/16 of 0 or 1, or it "
        "stands at depth 3. Two leaves sit exactly on that threshold.",
        Table(columns, rows),
        [Check("the leaves have the printed Z", ours == printed.EXAMPLE_LEAVES)],
        panels=panels,
    )


def gallery(_: Study) -> Section:
    rows, panels = [], []
    for number, entry in enumerate(printed.GALLERY, start=1):
        text, drawn = entry.split(":")
        circuit = Circuit(Code(text))
        code, found = circuit.code, verify(circuit)
        rows.append((str(code), code.length, found.n_expected_tau, found.activated_devices, int(drawn)))
        pictures = {
            f"gallery-{number:02}-tree.svg": tree_svg(code),
            f"gallery-{number:02}-circuit.svg": circuit_svg(circuit),
        }
        panels.append(
            Panel(f"{code}: N·E[τ] = {code.length} × {code.expected_tau} = {code.devices}", pictures)
        )
    columns = [
        Column("tree", "tree"),
        Column("length", "N"),
        Column("n_expected_tau", "N·E[τ]"),
        Column("activated", "activated"),
        Column("printed", "drawn in the paper"),
    ]
    agree = all(len(set(row[2:])) == 1 for row in rows)
    return Section(
        "gallery",
        "The gallery of trees and circuits",
        "The paper draws only the decoders, and gives the leaves no roles, so its count is doubled here and "
        "every leaf is frozen. Each circuit is run, to count the devices that really activate.",
        Table(columns, rows),
        [Check(f"all {len(rows)} circuits have N·E[τ] devices, as drawn", agree)],
        panels=panels,
    )


def assembled(_: Study) -> Section:
    circuits = {text: Circuit(Code(text)) for text in printed.ASSEMBLED}
    losses = {text: _failure_probability(circuit) for text, circuit in circuits.items()}
    rows = [(text, each.code.length, each.code.bits, losses[text]) for text, each in circuits.items()]
    columns = [
        Column("code", "code"),
        Column("length", "N"),
        Column("bits", "K"),
        Column("p", "P at Z = 1/2"),
    ]
    return Section(
        "assembled",
        "The six assembled automata",
        "Each is run on every erasure pattern. The paper says that 2FU and 22FF2UU protect equally well. "
        "That holds for each bit: the second is two blocks of the first, so it fails more often as a whole.",
        Table(columns, rows),
        [Check("22FF2UU fails as two blocks of 2FU do", 1 - losses["22FF2UU"] == (1 - losses["2FU"]) ** 2)],
        panels=[Panel(text, {f"assembled-{text}.svg": circuit_svg(each)}) for text, each in circuits.items()],
    )


def _failure_probability(circuit: Circuit) -> Fraction:
    length, failures = circuit.code.length, 0
    for pattern in product([False, True], repeat=length):
        erased = [channel for channel in range(length) if pattern[channel]]
        failures += Simulation(circuit, erased=erased, seed=0).finish().block_error is not None
    return Fraction(failures, 2**length)


def process(_: Study) -> Section:
    rows = [
        ("W" + path_text(path, depth), depth, z)
        for depth, (level, channels) in enumerate(level_channels(Code(_PROCESS.grow()), GOLDEN))
        for path, z in zip(level.paths.tolist(), channels.erasure.tolist(), strict=True)
    ]
    return Section(
        "z-process",
        "The process Z between its two thresholds",
        f"Every path of the tree for n = {_PROCESS.depth}, darker where it is more likely. A path stops when "
        "it crosses ε·2⁻ⁿ or 1 − ε·2⁻ⁿ. On a linear scale the two cannot be told from 0 and 1, so the paper "
        "exaggerates them; on the right the scale is stretched at both ends instead.",
        Table([Column("vertex", "vertex"), Column("depth", "depth"), Column("z", "Z")], rows),
        plot=_plot_process,
        printed=False,
    )


def _plot_process(figure: Figure, table: Table) -> None:
    from matplotlib.collections import LineCollection

    places = {row["vertex"]: (row["depth"], row["z"]) for row in table.rows}
    steps = [(places[vertex[:-1]], place) for vertex, place in places.items() if place[0]]
    weights = [math.sqrt(2) ** (1 - depth) for _, (depth, _) in steps]
    threshold = float(_PROCESS.threshold)
    for axes, scale in zip(figure.subplots(1, 2), ("linear", "logit"), strict=True):
        axes.set_yscale(scale)
        widths, shades = [0.5 + 3 * w for w in weights], [0.25 + 0.75 * w for w in weights]
        axes.add_collection(LineCollection(steps, linewidths=widths, alpha=shades, color=style.OURS["color"]))
        for level in (threshold, 1 - threshold):
            axes.axhline(level, color=style.PRINTED["color"], linewidth=1)
        axes.autoscale()
        style.finish(axes, "Z", "depth")
        axes.minorticks_off()
