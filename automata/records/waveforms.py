"""Waveforms in a VCD file: a signal for each wire, in scopes that nest as the tree does."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from automata.engine.activation import Activation
from automata.engine.replay import Run, Transcribed, replay
from automata.engine.result import Result
from automata.engine.simulation import Simulation
from automata.model.alphabets import alphabet_of
from circuits import InputError
from circuits.support import files
from circuits.support.collector import collector_paused

VERSION = "polar-automata waveforms 1"
_SCOPES = {"-": "flat", "+": "sharp"}


def write_vcd(block: Run, path: files.FilePath) -> Result:
    """Run a block and write its waveforms. A wire reads z until its symbol is sent, and `?` reads x.

    A wire that carries a log-likelihood ratio is a real signal, which reads NaN until then.

    In place of the block it takes a simulation, a result or a record, which a run with own devices needs.

    >>> from automata import Block
    >>> from circuits import Code
    >>> write_vcd(Block(Code("2FU"), "1", [0]), "run.vcd").ticks
    8
    """
    simulation = replay(block)
    with vcd_writer(simulation, path) as write:
        return simulation.finish(write)


@contextmanager
def vcd_writer(
    run: Simulation | Transcribed, path: files.FilePath
) -> Iterator[Callable[[Activation], object]]:
    """An observer for `Simulation.finish`. One tick is written as one nanosecond."""
    from vcd import VCDWriter

    graph, last_tick = run.circuit.graph, 0
    reals = alphabet_of(run.block).real_ports
    comment = "the channels are numbered in natural order" * (run.block.order == "natural")
    with files.replacing(path) as draft, draft.open("w", encoding="ascii", newline="\n") as file:
        writer = VCDWriter(file, timescale="1 ns", date="", comment=comment, version=VERSION)
        signals = {}
        with collector_paused():
            for name, node in graph.nodes(data=True):
                scope = ("W", *(_SCOPES[turn] for turn in node["vertex"]))
                for edge in graph.adj[name].values():
                    signal = f"{node['kind']}{node['index']}_{edge['source_port']}"
                    signals[name, edge["source_port"]] = (
                        writer.register_var(scope, signal, "real", 64, math.nan)
                        if (node["kind"], edge["source_port"]) in reals
                        else writer.register_var(scope, signal, "wire", 1, "z")
                    )

        def write(activation: Activation) -> None:
            nonlocal last_tick
            if not isinstance(last_tick := activation.tick, int):
                raise InputError(
                    f"waveforms need whole ticks, and step {activation.step:,} is at {last_tick}"
                )
            for port, symbol in activation.sent.items():
                is_real = reals and (activation.kind, port) in reals
                value = float(symbol) if is_real else "x" if symbol == "?" else symbol
                writer.change(signals[activation.automaton, port], last_tick, value)

        yield write
        writer.close(last_tick + 1)
