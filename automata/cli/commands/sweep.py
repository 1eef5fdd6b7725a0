"""`sweep`: error rates over a range of channels."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from automata import sweeps
from automata.batch.choices import Decoding
from automata.batch.estimate import Method
from automata.choosing.blocks import BlockOptions
from automata.choosing.decoders import DecoderOptions
from automata.choosing.options import CHANNEL, DECODER
from automata.cli.parsing.options import JsonFlag, option, shared
from automata.cli.printing.output import note, say_json
from automata.cli.printing.sweep_report import report
from automata.sweeps.pools import every_core
from automata.sweeps.ranges import chosen_levels
from circuits import InputError
from circuits.support.orders import read_order
from circuits.support.running.work import working
from circuits.support.text.words import count


def _counting(name: str, metavar: str | None, help: str) -> Any:
    return option(name, metavar, help, "Counting")


def _channels(name: str, help: str) -> Any:
    return option(name, "LIST", help, CHANNEL)


def _saving(name: str, metavar: str, help: str) -> Any:
    return option(name, metavar, help, "Saving")


def sweep(
    options: DecoderOptions,
    erasure: Annotated[
        str | None, _channels("--erasure", "Erase bits: 0.3,0.4 or 0.1:0.5:0.1. Default 0.5.")
    ] = None,
    crossover: Annotated[str | None, _channels("--crossover", "Flip bits: 0.02:0.1:0.01.")] = None,
    ebn0: Annotated[str | None, _channels("--ebn0", "Add Gaussian noise, by Eb/N0 in dB: 1:4:0.5.")] = None,
    esn0: Annotated[str | None, _channels("--esn0", "Add Gaussian noise, by Es/N0 in dB.")] = None,
    method: Annotated[
        Method, _counting("--method", "METHOD", "direct, rare, or auto (default): the cheaper one.")
    ] = "auto",
    precision: Annotated[
        str | None, _counting("--precision", "P", "Stop when the interval is within P. Default 5%.")
    ] = None,
    max_errors: Annotated[
        int | None, _counting("--max-errors", "COUNT", "Stop a direct count at this many errors.")
    ] = None,
    max_blocks: Annotated[
        int | None, _counting("--max-blocks", "COUNT", "Stop here in any case. Default 10^11/N or fewer.")
    ] = None,
    bit_errors: Annotated[bool, _counting("--bit-errors", None, "Count wrong message bits too.")] = False,
    seed: Annotated[int | None, _counting("--seed", "S", "Draw the blocks from this seed.")] = None,
    workers: Annotated[int | None, _counting("--workers", "COUNT", "Processes. Default: every core.")] = None,
    scheduler: Annotated[
        str | None, _counting("--scheduler", "ADDRESS", "Count on this Dask cluster.")
    ] = None,
    output: Annotated[
        Path | None, _saving("--output", "FILE", "Write a .csv as it goes; the same command resumes.")
    ] = None,
    label: Annotated[str | None, _saving("--label", "TEXT", "What `plot` calls this curve.")] = None,
    save_failures: Annotated[
        Path | None, _saving("--save-failures", "DIR", "Keep some failing blocks for `explain --replay`.")
    ] = None,
    order: Annotated[
        str, _saving("--order", "ORDER", "Of those blocks: paper (default), or natural.")
    ] = "paper",
    exact: Annotated[bool, shared(BlockOptions, "exact")] = False,
    systematic: Annotated[
        bool, option("--systematic", None, "With --bit-errors or --crc: systematic coding.", DECODER)
    ] = False,
    adaptive: Annotated[
        bool, option("--adaptive", None, "With --list and --crc: try short lists first.", DECODER)
    ] = False,
    json: JsonFlag = False,
) -> None:
    """Measure block error rates over a range of channels.

    Example:
      polar-automata sweep --length 1024 --bits 512 --erasure 0.1:0.5:0.05
      polar-automata sweep --depth 10 --erasure 0.3,0.4 --output grown.csv
      polar-automata sweep --length 256 --bits 128 --ebn0 1:3:0.5 --list 8
    """
    if label is not None and output is None:
        raise InputError("--label is saved with the results; add --output")
    if precision is not None and max_errors is not None:
        note("warning: a direct count stops at --max-errors, and only a rare one at --precision")
    noise = {"crossover": crossover, "ebn0": ebn0, "esn0": esn0}
    if erasure is None and set(noise.values()) == {None}:
        erasure = "0.5"
    axis, levels = chosen_levels(erasure=erasure, **noise)
    flags: dict[str, Any] = {"exact": exact, "bit_errors": bit_errors, "systematic": systematic}
    flags |= {"adaptive": adaptive, **options.chosen_decoder(noisy=erasure is None)._asdict()}
    decoding = Decoding.of(noisy=erasure is None, **flags)
    design = partial(options.build, limit=decoding.require_length)
    try:
        with _progress() as progress:
            points = sweeps.sweep(
                design if options.follows_channel else design(axis.channel(levels[0])),
                erasure,
                crossover=crossover,
                ebn0=ebn0,
                esn0=esn0,
                method=method,
                seed=seed,
                max_errors=max_errors,
                max_blocks=max_blocks,
                precision=precision,
                workers=every_core() if workers is None and scheduler is None else workers,
                scheduler=scheduler,
                output=output,
                label=label,
                save_failures=save_failures,
                order=read_order(order, "--order"),
                progress=progress,
                **flags,
            )
    except KeyboardInterrupt:
        note(
            f"stopped; the same command resumes from {output}" if output else "stopped; --output would resume"
        )
        raise
    short = [axis.level(point.channel) for point in points if not point.reached]
    if json:
        say_json([point.as_dict() for point in points])
    else:
        report(points, axis, decoding, options.follows_channel)
    if max_blocks is None and short:
        has_rare = erasure is not None and not decoding.list_size
        advice = "raise --max-blocks" + ", or leave out --method" * (method != "auto" and has_rare)
        note(f"warning: counting stopped short of its goal at {axis.say(short)}; {advice}")


@contextmanager
def _progress() -> Iterator[Callable[[float, int], None]]:
    share, blocks = 0.0, 0

    def advance(new_share: float, new_blocks: int) -> None:
        nonlocal share, blocks
        share, blocks = new_share, new_blocks

    with working("counting", lambda: share, lambda: count(blocks, "block")):
        yield advance
