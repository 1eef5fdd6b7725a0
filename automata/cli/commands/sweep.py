"""`sweep`: error rates over a range of channels."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any

from automata import sweeps
from automata.batch.estimate import Method
from automata.batch.kinds import kind_of
from automata.choosing.blocks import HARMS
from automata.choosing.decoders import DecoderOptions, knob_options
from automata.choosing.options import CHANNEL, DECODER, Option, offering
from automata.cli.parsing.options import JsonFlag, option
from automata.cli.printing.output import note, say_json
from automata.cli.printing.sweep_report import report
from automata.model.decoding.base import Scheme, Use
from automata.model.decoding.keywords import keywords_in
from automata.model.decoding.registry import DECODERS
from automata.sweeps.comparing import decodings_of, schemes_of
from automata.sweeps.pools import every_core
from automata.sweeps.ranges import chosen_levels
from circuits import InputError
from circuits.channels import AXES, AnyChannel, medium_of
from circuits.lengths.fitted import AnyCode
from circuits.support.orders import read_order
from circuits.support.running.work import working
from circuits.support.text.words import count


def _counting(name: str, metavar: str | None, help: str) -> Any:
    return option(name, metavar, help, "Counting")


def _saving(name: str, metavar: str, help: str) -> Any:
    return option(name, metavar, help, "Saving")


@dataclass(frozen=True)
@offering({key: (str, Option("LIST", axis.sweep_help, CHANNEL)) for key, axis in AXES.items()})
@offering(knob_options(Use.DECODING, Use.COUNTING))
class SweepOptions(DecoderOptions):
    """A code, one decoder or several, and the levels of one kind of channel."""

    decoder: Annotated[
        str | None, Option("NAMES", f"{', '.join(DECODERS)}; or several, on the same noise.", DECODER)
    ] = None

    USE = Use.COUNTING

    def chosen_decoders(self, erases: bool | None = None) -> list[Scheme]:
        noise = self.either(*(key for key in AXES if HARMS[key] != "erased"))
        keywords = keywords_in(self.decoder_keys, self.spell)
        return schemes_of(
            self.decoder, keywords, code=self.standard, erases=erases, spell=self.spell, noise=noise
        )

    @property
    def added_bits(self) -> int:
        return max(scheme.crc.length if scheme.crc else 0 for scheme in self.chosen_decoders())

    def message_rate(self, bits: int, length: int) -> Fraction:
        return Fraction(min(scheme.message_bits(bits) for scheme in self.chosen_decoders()), length)


def sweep(
    options: SweepOptions,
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
    systematic: Annotated[
        bool, option("--systematic", None, "With --bit-errors or --crc: systematic coding.", DECODER)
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
    given = {key: getattr(options, key) for key in AXES if options.given(key)} or {"erasure": "0.5"}
    axis, levels = chosen_levels(**given)
    first = axis.channel(levels[0])
    schemes = options.chosen_decoders(first.erases)
    decodings = decodings_of(schemes, erases=first.erases, systematic=systematic, bit_errors=bit_errors)

    def limit(length: int) -> None:
        for scheme in schemes:
            scheme.require_batch_length(length)

    def design(channel: AnyChannel) -> AnyCode:
        return options.build_any(medium_of(channel), limit)

    try:
        with _progress() as progress:
            points = sweeps.sweep(
                design if options.follows_channel else design(first),
                channels=map(axis.channel, levels),
                decoder=schemes,
                bit_errors=bit_errors,
                systematic=systematic,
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
            )
    except KeyboardInterrupt:
        note(
            f"stopped; the same command resumes from {output}" if output else "stopped; --output would resume"
        )
        raise
    short = list(dict.fromkeys(axis.level(point.channel) for point in points if not point.reached))
    if json:
        say_json([point.as_dict() for point in points])
    else:
        report(points, axis, decodings, options.follows_channel)
    if max_blocks is None and short:
        has_rare = len(schemes) == 1 and not kind_of(schemes[0], erases=first.erases).NOT_RARE
        has_rare = has_rare and not any(point.fitted for point in points)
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
