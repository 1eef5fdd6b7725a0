"""The paper's experiment: the time for each information bit, really encoded and decoded."""

from __future__ import annotations

import math
import time
from typing import TYPE_CHECKING

import numpy as np

from automata.batch import ERASED, decode, encode
from automata.engine.simulation import Simulation
from automata.paper import printed, style
from automata.paper.section import Check, Column, Section, Table
from automata.paper.study import Study
from circuits import Circuit, Code
from circuits.support.seeds import random_stream
from circuits.support.values import GOLDEN

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MEBIBIT = 2**20
_AUTOMATA_BITS = 2**9  # the least that is sent through the automata, which are a thousand times slower


def timing(study: Study) -> Section:
    rows, wrong = [], 0
    for n, grown in enumerate(study.codes):
        pair = grown, Code.from_frozen(grown.length, grown.frozen)
        batches = [_time_batch(code, random_stream(study.seed, n)) for code in pair]
        wrong += sum(mistakes for _, mistakes in batches)
        serial = [_time_automata(code, study.seed) if n <= study.automata_depth else None for code in pair]
        theirs = float(printed.SECONDS_PER_BIT[n]) * 1e6
        rows.append((n, theirs, *serial, *(microseconds for microseconds, _ in batches)))
    columns = [
        Column("n", "n"),
        Column("printed_us", "printed", ".1f"),
        Column("automata_pruned_us", "automata, pruned", ".0f"),
        Column("automata_full_us", "full", ".0f"),
        Column("batch_pruned_us", "batch, pruned", ".4f"),
        Column("batch_full_us", "full", ".4f"),
    ]
    return Section(
        "time-per-bit",
        "Time for each information bit, in µs",
        "Each grown tree runs beside the full tree that has the same codewords. The automata work one "
        "device at a time, as the paper's measure of time assumes, and their curve has the printed shape; "
        f"they get one block, or {_AUTOMATA_BITS} bits if that is more. The batch engine encodes and "
        "decodes the paper's 1 Mibit. It computes all the devices of a vertex, or of a layer with one "
        "role, in a few calls. As N grows, 1 Mibit is fewer and fewer blocks, so those calls and not the "
        "devices set its time, and pruning gains little. Times depend on the machine, so they are not "
        "checked.",
        Table(columns, rows),
        [Check("no bit that the batch engine delivered was wrong", wrong == 0)],
        _plot,
    )


def _time_batch(code: Code, random: np.random.Generator) -> tuple[float, int]:
    """Microseconds of encoding and decoding for each bit, and how many bits came out wrong."""
    blocks = math.ceil(_MEBIBIT / code.bits)
    messages = random.integers(2, size=(blocks, code.bits), dtype=np.uint8)
    erased = random.random((blocks, code.length)) < GOLDEN
    times = []
    for _ in range(2):  # the first run also lays out the code
        start = time.process_time()
        words = encode(code, messages)
        encoding = time.process_time() - start
        words[erased] = ERASED
        start = time.process_time()
        decoded = decode(code, words)
        times.append(encoding + time.process_time() - start)
    wrong = np.count_nonzero((decoded != messages) & (decoded != ERASED))
    return min(times) / messages.size * 1e6, int(wrong)


def _time_automata(code: Code, seed: int) -> float:
    """Microseconds for each bit, from the first activation of a block to its last."""
    circuit, blocks, seconds = Circuit(code), math.ceil(_AUTOMATA_BITS / code.bits), 0.0
    for block in range(blocks):
        simulation = Simulation(circuit, erasure=GOLDEN, seed=seed + block, keep_going=True)
        start = time.process_time()
        simulation.run()
        seconds += time.process_time() - start
    return seconds / (blocks * code.bits) * 1e6


def _plot(figure: Figure, table: Table) -> None:
    theirs, serial, batch = figure.subplots(1, 3)
    theirs.plot(*table.points("n", "printed_us"), **style.PRINTED)
    style.finish(theirs, "µs for each information bit", title="printed")
    for axes, key, title in ((serial, "automata", "the automata"), (batch, "batch", "the batch engine")):
        axes.plot(*table.points("n", f"{key}_full_us"), label="full", **style.OTHER)
        axes.plot(*table.points("n", f"{key}_pruned_us"), label="pruned", **style.OURS)
        style.finish(axes, "", title=title)
    theirs.set_ylim(bottom=0)
    serial.set_ylim(bottom=0)
    batch.set_yscale("log")
    batch.minorticks_off()
