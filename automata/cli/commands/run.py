"""`run`: one block through the automata."""

from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from automata import Activation, Block, Result, Simulation
from automata.choosing.blocks import BlockOptions
from automata.choosing.codes import no_limit
from automata.cli.parsing.options import JsonFlag
from automata.cli.printing.facts import block_facts, words
from automata.cli.printing.output import printable, say, say_facts, say_json
from automata.model.alphabets.base import alphabet_of
from automata.model.sizes import require_waveform_length
from automata.records.phases import phases
from automata.records.trace import trace_writer
from automata.records.waveforms import vcd_writer
from circuits import InputError
from circuits.support.storage import streams
from circuits.support.storage.files import replacing
from circuits.support.text.words import count

_LONGEST_TOLD = 16


def run(
    options: BlockOptions,
    trace: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write every activation, for --replay.")
    ] = None,
    vcd: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write waveforms, for a VCD viewer.")
    ] = None,
    html: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a page that replays the run.")
    ] = None,
    json: JsonFlag = False,
) -> None:
    """Send one block through the automata.

    Example:
      polar-automata run --message 10 --erase 2,3,6
      polar-automata run --until-error --html lost.html
      polar-automata run --length 1024 --bits 512 --erasure 0.35 --json
      polar-automata run --crossover 0.1 --flip 5
    """
    options.spare_inputs(trace, vcd, html)
    paths = [path.resolve() for path in (trace, vcd, html) if path]
    if len(set(paths)) < len(paths):
        raise InputError("two of the outputs have the same file; give each its own")
    piped = streams.DASH in (trace, vcd, html)
    if piped and json:
        raise InputError("- and --json both take standard output; write one of them to a file")
    limit = require_waveform_length if vcd else no_limit
    block, page = _block_and_page(options) if html else (options.chosen_block(limit), b"")
    simulation = Simulation.of(block)
    told: list[Activation] = []
    with ExitStack() as files:
        observers: list[Callable[[Activation], object]] = []
        if block.code.length <= _LONGEST_TOLD and not json:
            observers.append(told.append)
        if trace:
            observers.append(files.enter_context(trace_writer(block, trace)))
        if vcd:
            observers.append(files.enter_context(vcd_writer(simulation, vcd)))
        if html:
            files.enter_context(replacing(html)).write_bytes(page)
        result = simulation.finish(*observers)
    if piped:
        return
    if json:
        say_json(result.as_dict())
        return
    if told:
        say(_story(told, result))
    _summarize(result, options.length is not None)
    if result.block_error is not None:
        seed = f" and --seed {block.seed}" if block.seed is not None and options.replay is None else ""
        say(f"\nTo learn why, give `explain` the same code and block options{seed}.")


def _story(activations: list[Activation], result: Result) -> str:
    """A row for each phase, and a heading for each pass after the first."""
    told = list(phases(activations, result.block))
    width = max(18, *(len(printable(phase.who)) for phase in told)) + 2
    rows, pass_number = [f"tick  {'who':{width}}what"], 1
    for phase in told:
        if phase.pass_number != pass_number:
            pass_number = phase.pass_number
            rows.append(f"\n      pass {pass_number}")
        rows.append(f"{phase.tick:>4}  {printable(phase.who):{width}}{phase.what}")
    return "".join(row + "\n" for row in rows)


def _block_and_page(options: BlockOptions) -> tuple[Block, bytes]:
    from automata.player.address import Address  # only here, so that a plain run starts fast
    from automata.player.page import saved_page

    address = Address.chosen_by(options)
    return address.block, saved_page(address).encode()


def _summarize(result: Result, classical: bool) -> None:
    block, error = result.block, result.block_error
    codeword, received = words(result.codeword, result.received)
    facts = [
        *block_facts(block, result.decoded, classical=classical),
        ("codeword", "not known" if block.stand_in else codeword),
        ("received", received),
        *alphabet_of(block).summary(result),
        ("decoded", words(block.message, result.decoded)[1]),
        ("work", f"{count(sum(result.activations.values()), 'activation')} in {count(result.ticks, 'tick')}"),
    ]
    if error is None:
        facts.append(("outcome", "every bit was decided" if block.stand_in else "the whole message arrived"))
    else:
        facts.append(("outcome", f"BlockError: {error}"))
        if block.keep_going:
            facts.append(("kept going", alphabet_of(block).damage(result)))
    say_facts(facts)
