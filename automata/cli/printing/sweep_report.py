"""What `sweep` prints: the block error rates, the bit error rates, and the leaves that fail first."""

import math

from automata.batch import Point
from automata.batch.choices import Decoding
from automata.batch.gathering import message_length
from automata.cli.printing.output import say, say_table
from automata.sweeps.fits import Fitting
from circuits.channels import Axis
from circuits.lengths.fitted import fit_keys, segments_of
from circuits.support.text.words import count, indexed_label, small_number

_LEAF_ROWS = 10  # shared among the points, which get at least one each


def report(points: list[Point], axis: Axis, decodings: list[Decoding], designed_anew: bool) -> None:
    """`points` has those of each decoder in turn. The tables set the decoders of one channel together."""
    channels = len(points) // len(decodings)
    say(_heading(points, axis, decodings, designed_anew and channels > 1) + "\n")
    points = [point for first in range(channels) for point in points[first::channels]]
    _say_rates(points, axis, len(decodings) > 1)
    if short := dict.fromkeys(axis.level(point.channel) for point in points if not point.reached):
        say(f"\nAt {axis.say(short)}, counting stopped at --max-blocks, short of its goal.")
    _say_bit_rates(points, axis, len(decodings) > 1)
    _say_leaves(points, axis, len(decodings) > 1)


def _one_size(points: list[Point]) -> bool:
    return len({(point.length, point.bits, _fit(point)) for point in points}) == 1


def _fit(point: Point) -> str:
    if point.fitted is None:
        return ""
    return f"{Fitting.of(fit_keys(point.fitted))}" + " in two segments" * (segments_of(point.fitted) > 1)


def _heading(points: list[Point], axis: Axis, decodings: list[Decoding], designed_anew: bool) -> str:
    decoding, *others = decodings
    facts, scheme, first = [], decoding.scheme, points[0]
    if _one_size(points):
        bits = message_length(first.fitted, scheme) if first.fitted else scheme.message_bits(first.bits)
        message = f", a message of {count(bits, 'bit')}" if scheme.crc and not others else ""
        facts.append(f"{'E' if first.fitted else 'N'} = {first.length:,}, K = {first.bits:,}{message}")
        facts += [_fit(first)] if first.fitted else []
    if designed_anew:
        facts.append(f"the code is designed anew at each {axis.symbol}")
    modes = [f"fixed point {scheme.fixed}"] if scheme.fixed else []
    modes += scheme.flags + ["systematic"] * decoding.systematic
    if others:
        facts.append(f"{len(decodings)} decoders on the same blocks")
    elif decoder := ", ".join(filter(None, [scheme.label, *modes])):
        facts.append(f"decoder: {decoder}")
    return "; ".join([*facts, " and ".join(dict.fromkeys(f"seed {point.seed}" for point in points))])


def _say_rates(points: list[Point], axis: Axis, several: bool) -> None:
    rows = [_who(point, axis, several) | _cells(point) for point in points]
    idle = {"N", "E", "K", "fit"} if _one_size(points) else set()
    if all(row["guessing"] == row["error rate"] for row in rows):
        idle.add("guessing")  # there was nothing to guess
    if several:
        idle.add("method")  # which is always direct
    _say_rows([{key: cell for key, cell in row.items() if key not in idle} for row in rows], 1 + several)


def _say_rows(rows: list[dict[str, str]], names: int) -> None:
    """A table whose first columns hold `names`. A row may lack some of the others."""
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    cells = [[row.get(heading, "") for heading in headings] for row in rows]
    say_table(headings, cells, left=list(range(names)))


def _who(point: Point, axis: Axis, several: bool) -> dict[str, str]:
    return {axis.heading: f"{axis.level(point.channel):.6g}"} | (
        {"decoder": point.decoder} if several else {}
    )


def _cells(point: Point) -> dict[str, str]:
    cells = {
        "E" if point.fitted else "N": f"{point.length:,}",
        "K": f"{point.bits:,}",
        **({"fit": _fit(point)} if point.fitted else {}),
        "method": point.method,
        "blocks": f"{point.blocks:,}",
        "errors": f"{point.errors:,}",
        "error rate": _rate(point.block_error_rate),
        "95% interval": f"{_rate(point.low)}–{_rate(point.high)}",
        "guessing": _rate(point.guessing_error_rate),
    }
    if _underflows(point.log2_block_error_rate):
        cells |= {"error rate": small_number(point.log2_block_error_rate), "95% interval": "", "guessing": ""}
    if point.union_bound is not None and point.log2_union_bound is not None:
        tiny = _underflows(point.log2_union_bound)
        cells["bound"] = small_number(point.log2_union_bound) if tiny else _rate(point.union_bound)
    if point.mean_passes is not None:
        cells["mean passes"] = f"{point.mean_passes:.3f}"
    return cells


def _underflows(log2: float) -> bool:
    return -math.inf < log2 < -1000


def _rate(value: float) -> str:
    if value >= 10:  # a union bound
        return f"{value:,.0f}"
    return f"{value:.2e}".replace("e-0", "e-").removesuffix("e+00") if value else "0"


def _say_bit_rates(points: list[Point], axis: Axis, several: bool) -> None:
    rows = [
        {
            **_who(point, axis, several),
            "wrong bits": f"{point.bit_errors:,}",
            "bit error rate": _rate(point.bit_error_rate or 0),
            "95% interval": f"{_rate(point.bit_low or 0)}–{_rate(point.bit_high or 0)}",
        }
        for point in points
        if point.bit_errors is not None
    ]
    if rows:
        say("")
        _say_rows(rows, 1 + several)


def _say_leaves(points: list[Point], axis: Axis, several: bool) -> None:
    rows = [
        {
            **({} if number else _who(point, axis, several)),
            "leaf": indexed_label(leaf.leaf),
            "of the errors": f"{leaf.errors / point.errors:.1%}",
            "its Z": "" if leaf.log2_erasure is None else small_number(leaf.log2_erasure),
            "copies": f"{leaf.copies:,}",
        }
        for point in points
        for number, leaf in enumerate(point.first_failures[: max(1, _LEAF_ROWS // len(points))])
    ]
    if rows:
        say("\nThe leaves that fail first most often\n")
        _say_rows(rows, 2 + several)
