"""What `sweep` prints: the block error rates, the bit error rates, and the leaves that fail first."""

import math

from automata.batch import Point
from automata.batch.choices import Decoding
from automata.cli.printing.output import say, say_table
from circuits.channels import Axis
from circuits.support.text.words import count, indexed_label, small_number

_LEAF_ROWS = 10  # shared among the points, which get at least one each


def report(points: list[Point], axis: Axis, decoding: Decoding, designed_anew: bool) -> None:
    say(_heading(points, axis, decoding, designed_anew) + "\n")
    _say_rates(points, axis)
    if short := [axis.level(point.channel) for point in points if not point.reached]:
        say(f"\nAt {axis.say(short)}, counting stopped at --max-blocks, short of its goal.")
    _say_bit_rates(points, axis)
    _say_leaves(points, axis)


def _one_size(points: list[Point]) -> bool:
    return len({(point.length, point.bits) for point in points}) == 1


def _heading(points: list[Point], axis: Axis, decoding: Decoding, designed_anew: bool) -> str:
    facts, scheme, first = [], decoding.scheme, points[0]
    if _one_size(points):
        message = f", a message of {count(scheme.message_bits(first.bits), 'bit')}" if scheme.crc else ""
        facts.append(f"N = {first.length:,}, K = {first.bits:,}{message}")
    if designed_anew and len(points) > 1:
        facts.append(f"the code is designed anew at each {axis.symbol}")
    modes = scheme.flags + ["systematic"] * decoding.systematic
    if decoder := ", ".join(filter(None, [scheme.label, *modes])):
        facts.append(f"decoder: {decoder}")
    return "; ".join([*facts, " and ".join(dict.fromkeys(f"seed {point.seed}" for point in points))])


def _say_rates(points: list[Point], axis: Axis) -> None:
    rows = [{axis.heading: _level(point, axis), **_cells(point)} for point in points]
    idle = {"N", "K"} if _one_size(points) else set()
    if all(row["guessing"] == row["error rate"] for row in rows):
        idle.add("guessing")  # there was nothing to guess
    headings = [heading for heading in rows[0] if heading not in idle]
    say_table(headings, [[row[heading] for heading in headings] for row in rows], left=[0])


def _level(point: Point, axis: Axis) -> str:
    return f"{axis.level(point.channel):.6g}"


def _cells(point: Point) -> dict[str, str]:
    cells = {
        "N": f"{point.length:,}",
        "K": f"{point.bits:,}",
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
    return cells


def _underflows(log2: float) -> bool:
    return -math.inf < log2 < -1000


def _rate(value: float) -> str:
    if value >= 10:  # a union bound
        return f"{value:,.0f}"
    return f"{value:.2e}".replace("e-0", "e-").removesuffix("e+00") if value else "0"


def _say_bit_rates(points: list[Point], axis: Axis) -> None:
    rows = [
        [_level(point, axis), f"{point.bit_errors:,}", _rate(rate), f"{_rate(low)}–{_rate(high)}"]
        for point in points
        if point.bit_errors is not None
        for rate, low, high in [(point.bit_error_rate or 0, point.bit_low or 0, point.bit_high or 0)]
    ]
    if rows:
        say("")
        say_table([axis.heading, "wrong bits", "bit error rate", "95% interval"], rows, left=[0])


def _say_leaves(points: list[Point], axis: Axis) -> None:
    rows = [
        [
            "" if number else _level(point, axis),
            indexed_label(leaf.leaf),
            f"{leaf.errors / point.errors:.1%}",
            small_number(leaf.log2_erasure),
            f"{leaf.copies:,}",
        ]
        for point in points
        for number, leaf in enumerate(point.first_failures[: max(1, _LEAF_ROWS // len(points))])
    ]
    if rows:
        say("\nThe leaves that fail first most often\n")
        say_table([axis.heading, "leaf", "of the errors", "its Z", "copies"], rows, left=[0, 1])
