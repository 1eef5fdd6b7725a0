"""The paper's experiment: the time for each information bit, really encoded and decoded."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from automata.batch.layout import Bytes, Layout
from automata.engine.simulation import Simulation
from automata.paper import printed, style
from automata.paper.section import Check, Column, Section, Table
from automata.paper.study import Study
from circuits import Circuit, Code
from circuits.support.running.seeds import random_stream
from circuits.support.text.values import GOLDEN

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MEBIBIT = 2**20
_SPAN = 8  # the last steps of n, over which the shape of a curve is judged
LEVEL = 0.2  #: a curve that changes by more than this share over those steps has not levelled off


class Curves(NamedTuple):
    """Nanoseconds for each information bit, from n = 0."""

    grown: list[float]
    full: list[float]
    wrong: int  #: bits that were delivered, but not as they were sent


def timing(study: Study) -> Section:
    pairs = tree_pairs(study.codes)
    curves, rows = time_mebibits(pairs, study.timing_rounds, study.seed), []
    for n, pair in enumerate(pairs):
        serial = [_time_automata(code, study) if n <= study.automata_depth else None for code in pair]
        theirs = float(printed.SECONDS_PER_BIT[n]) * 1e6
        devices = (code.devices / code.bits for code in pair)
        rows.append((n, theirs, *serial, curves.grown[n] / 1000, curves.full[n] / 1000, *devices))
    columns = [
        Column("n", "n"),
        Column("printed_us", "printed", ".1f"),
        Column("automata_pruned_us", "automata, grown", ".0f"),
        Column("automata_full_us", "full", ".0f"),
        Column("batch_pruned_us", "batch, grown", ".4f"),
        Column("batch_full_us", "full", ".4f"),
        Column("pruned_devices", "devices, grown", ".1f"),
        Column("full_devices", "full", ".1f"),
    ]
    return Section(
        "time-per-bit",
        "Time for each information bit, in µs",
        "Each grown tree runs beside the full tree that has the same codewords. The batch engine's kernels "
        "encode and decode the paper's 1 Mibit one symbol at a time, as the paper's measure of time assumes; "
        "drawing the bits and the erasures is not timed. The automata get one block, or "
        f"{study.automata_bits} bits if that is more. The last columns count the devices for each bit. "
        f"{_findings(curves)} Times depend on the machine and its load, so no check rests on them.",
        Table(columns, rows),
        [Check("no bit that the batch engine delivered was wrong", curves.wrong == 0)],
        _plot,
    )


def tree_pairs(codes: Sequence[Code]) -> list[tuple[Code, Code]]:
    """Each code, and the full tree that has its codewords."""
    return [(code, Code.from_frozen(code.length, code.frozen)) for code in codes]


def time_mebibits(pairs: Sequence[tuple[Code, Code]], rounds: int, seed: int) -> Curves:
    """The quickest of some rounds over all the codes, so that a busy moment does not bend a curve."""
    layouts = [Layout(code) for pair in pairs for code in pair]
    times, wrong = [math.inf] * len(layouts), 0
    _send_a_mebibit(layouts[0], random_stream(seed))  # which compiles the kernels
    for _ in range(rounds):
        for place, layout in enumerate(layouts):
            nanoseconds, mistakes = _send_a_mebibit(layout, random_stream(seed, place // 2))
            times[place], wrong = min(times[place], nanoseconds), wrong + mistakes
    return Curves(times[0::2], times[1::2], wrong)


def growth(curve: Sequence[float]) -> float:
    """The relative rise of a curve over its last steps, along their least-squares line.

    >>> print(f"{growth([1, 5, 10, 11, 12, 13, 14, 15, 16, 17, 18]):.2f}")
    0.80
    """
    last = curve[-_SPAN - 1 :]
    slope, first = np.polyfit(range(len(last)), last, 1)
    return float(slope * (len(last) - 1) / first)


def _findings(curves: Curves) -> str:
    """What the measured curves show, and no more."""
    n = len(curves.grown) - 1
    if n < _SPAN:
        return "These curves are too short to have a shape."
    grown, full = growth(curves.grown), growth(curves.full)
    shown = abs(grown) <= LEVEL < full and abs(grown) < full / 2
    return (
        f"In this run, from n = {n - _SPAN} to {n}, a line fitted to the kernels' time changes by "
        f"{grown:+.0%} for the grown tree and by {full:+.0%} for the full one"
        + (", so the first levels off while the second keeps rising. " if shown else ". ")
        + f"At n = {n} the full tree takes {curves.full[n] / curves.grown[n]:.2f} times as long."
    )


def _send_a_mebibit(layout: Layout, random: np.random.Generator) -> tuple[float, int]:
    """Nanoseconds of encoding and decoding for each bit, and how many bits came out wrong.

    A symbol is two neighbouring bytes, its value and whether it is lost. The compiler does not vectorize
    loops that skip bytes, so every device costs the same. In vectors, a device of a long vertex would cost
    far less than one of a short vertex, and the time would follow the vertices instead.
    """
    from automata.batch.kernels.encoders import encode_words
    from automata.decoders.sc.kernels.erasure import Symbols, decode_words

    code, leaves = layout.code, layout.leaves
    blocks = math.ceil(_MEBIBIT / code.bits)

    def symbols(rows: int) -> Symbols:
        both: Bytes = np.ones(2 * rows * blocks, np.uint8)
        return Symbols(both[0::2], both[1::2])

    message, heard = symbols(code.bits).value, symbols(code.bits)
    inputs, replies = symbols(2 * code.length), symbols(code.length)
    value, lost = (plane[code.length * blocks :] for plane in inputs)
    message[:] = random.integers(2, size=len(message), dtype=np.uint8)
    lost[:] = random.random(len(lost)) < GOLDEN
    start = time.process_time()
    encode_words(leaves, blocks, message, value)
    encoding = time.process_time() - start
    value |= lost  # so that an erased symbol tells nothing
    start = time.process_time()
    decode_words(leaves, blocks, inputs, replies, heard)
    seconds = encoding + time.process_time() - start
    return seconds / len(message) * 1e9, int(np.count_nonzero((heard.value ^ message) & ~heard.lost))


def _time_automata(code: Code, study: Study) -> float:
    """Microseconds for each bit, from the first activation of a block to its last."""
    circuit, blocks, seconds = Circuit(code), math.ceil(study.automata_bits / code.bits), 0.0
    for block in range(blocks):
        simulation = Simulation(circuit, erasure=GOLDEN, seed=study.seed + block, keep_going=True)
        start = time.process_time()
        simulation.run()
        seconds += time.process_time() - start
    return seconds / (blocks * code.bits) * 1e6


def _plot(figure: Figure, table: Table) -> None:
    theirs, serial, batch = figure.subplots(1, 3)
    theirs.plot(*table.points("n", "printed_us"), **style.PRINTED)
    style.finish(theirs, "µs for each information bit", title="printed")
    for axes, key, title in (
        (serial, "automata", "the automata"),
        (batch, "batch", "the kernels, on 1 Mibit"),
    ):
        axes.plot(*table.points("n", f"{key}_full_us"), label="full", **style.OTHER)
        axes.plot(*table.points("n", f"{key}_pruned_us"), label="grown", **style.OURS)
        style.finish(axes, "", title=title)
    for axes in theirs, serial, batch:
        axes.set_ylim(bottom=0)
