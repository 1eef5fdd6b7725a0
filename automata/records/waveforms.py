"""Waveforms in a VCD file: a signal for each wire, in scopes that nest as the tree does."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from automata.engine.activation import Activation
from automata.engine.replay import Run, Transcribed, replay
from automata.engine.result import Result
from automata.engine.simulation import Simulation
from automata.model.alphabets.base import alphabet_of
from automata.model.room import require_room
from automata.model.sizes import require_waveform_length
from automata.model.soft import SEPARATOR
from circuits import InputError
from circuits.support.running.collector import collector_paused
from circuits.support.storage import files

FORMAT, VERSION = "polar-automata waveforms", 3
_SCOPES = {"-": "flat", "+": "sharp"}


class _Form(NamedTuple):
    type: str
    size: int | None
    unsent: str | float
    value: Callable[[str], str | float]
    lanes: int = 1  #: how many signals a wire has: one for each path of a list


_BIT = _Form("wire", 1, "z", lambda symbol: "x" if symbol == "?" else symbol)
_REAL = _Form("real", 64, math.nan, float)
_TEXT = _Form("string", None, "z", lambda symbol: symbol.replace(" ", ""))


def write_vcd(block: Run, path: files.FilePath) -> Result:
    """Run a block and write the waveforms of its wires as a value change dump (VCD).

    A wire reads z until its symbol is sent, and `?` reads x. A wire that carries a log-likelihood ratio is a
    real signal, which reads NaN until then. One that carries a sum of unknowns, or a value for each path of a
    list, is a string.

    In fixed point a ratio is a signed integer of Qi bits, and a list has one such signal for each path. If
    the decoder makes several passes, the signal `W.pass` counts them, and a wire keeps its symbol until the
    next pass sends one.

    Args:
        block: The block, or a simulation, a result or a record. A run with your own devices needs one of the
            last three.
        path: The VCD file to write.

    Returns:
        The result of the run.

    Raises:
        InputError: The file cannot be written.

    Examples:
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

    require_waveform_length(run.block.code.length)
    require_room(run.block.code, run.block.scheme, run.block.medium.erases, "wires")
    graph, last_tick = run.circuit.graph, 0
    alphabet = alphabet_of(run.block)
    forms = dict.fromkeys(alphabet.real_ports, _REAL) | dict.fromkeys(alphabet.text_ports, _TEXT)
    if fixed := run.block.scheme.fixed:
        signed = _Form("integer", fixed.inner, "z", int, run.block.scheme.breadth)
        forms |= dict.fromkeys(alphabet.real_ports, signed)
    comment = "the channels are numbered in natural order" * (run.block.order == "natural")
    repeats = run.block.scheme.repeats
    version = f"{FORMAT} {3 if repeats or fixed else 2 if forms else 1}"  # the oldest that can hold it
    with files.replacing(path) as draft, draft.open("w", encoding="ascii", newline="\n") as file:
        writer = VCDWriter(file, timescale="1 ns", date="", comment=comment, version=version)
        signals, passes = {}, writer.register_var("W", "pass", "integer", init=1) if repeats else None
        with collector_paused():
            for name, node in graph.nodes(data=True):
                scope = ("W", *(_SCOPES[turn] for turn in node["vertex"]))
                for edge in graph.adj[name].values():
                    signal = f"{node['kind']}{node['index']}_{edge['source_port']}"
                    form = forms.get((node["kind"], edge["source_port"]), _BIT)
                    lanes = [f"{signal}_path{k}" for k in range(form.lanes)] if form.lanes > 1 else [signal]
                    variables = [writer.register_var(scope, each, *form[:3]) for each in lanes]
                    signals[name, edge["source_port"]] = variables, form.value

        def write(activation: Activation) -> None:
            nonlocal last_tick
            if not isinstance(last_tick := activation.tick, int):
                raise InputError(
                    f"waveforms need whole ticks, and step {activation.step:,} is at {last_tick}"
                )
            if passes is not None:
                writer.change(passes, last_tick, activation.pass_number)
            for port, symbol in activation.sent.items():
                variables, value = signals[activation.automaton, port]
                texts = symbol.split(SEPARATOR) if len(variables) > 1 else [symbol]
                for variable, text in zip(variables, texts, strict=False):
                    writer.change(variable, last_tick, value(text))

        yield write
        writer.close(last_tick + 1)
