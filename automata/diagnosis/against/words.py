"""A comparison in sentences, and as JSON."""

from __future__ import annotations

import math
from typing import Any

from automata.diagnosis.against.comparing import Comparison
from automata.diagnosis.against.following import Difference
from automata.diagnosis.against.reading import NOT_A_NUMBER
from automata.model.soft import for_json
from circuits.support.orders import channel_numbers
from circuits.support.text.names import Place
from circuits.support.text.words import count, indexed_label, ranges

_TANH_IS_ONE = 15  # about where tanh(L/2) runs out of digits in single precision


def place_of(found: Comparison, first: Difference) -> Place:
    """The automaton that sends the first wrong value, or with only the leaves the one that receives it."""
    path = _path(first.depth, first.vertex)
    if not path:
        return Place("channel", "", channel_numbers(found.code.length, found.layout.order)[first.copy])
    if found.layout.holds != "stages":
        return Place("receiver", path, first.copy)
    return Place("decoder", path[:-1], first.copy)


def _path(depth: int, vertex: int) -> str:
    return "".join("-+"[vertex >> turn & 1] for turn in reversed(range(depth)))


def _suspects(found: Comparison, first: Difference) -> list[str]:
    """The vertices on the way to the first wrong leaf whose values no earlier leaf has seen."""
    path, depth = _path(first.depth, first.vertex), found.code.depth
    shared = depth - (first.leaf ^ first.last_agreed).bit_length() if first.last_agreed >= 0 else 0
    return [path[:end] for end in range(shared + 1, len(path) + 1)]


def layout_facts(found: Comparison) -> list[tuple[str, str]]:
    """Labelled lines that describe the layout in which the file was read."""
    layout, dump = found.layout, found.dump
    leaves = "bit-reversed" if layout.is_reversed else "natural"
    pairs = "natural: f and g pair j with j + half" if layout.order == "natural" else ""
    pairs = pairs or "bit-reversed, as in the paper: f and g pair 2j with 2j + 1"
    if layout.holds == "stages":
        shape = {"rows": "a row for each", "columns": "a column for each", "flat": "one after another"}
        across = "a column for each" if dump.shape == "rows" else "all of them for each position in turn"
        ends = ["the channel" if _has_channel(found) else "the stage after the channel", "the leaves"]
        start, end = ends[::-1] if layout.is_upward else ends
        facts = [
            ("stages", f"{len(dump.values)}, {across if layout.is_across else shape[dump.shape]}"),
            ("direction", f"from {start} to {end}"),
            ("order", pairs),
            ("storage", f"f and g {'interleaved' if layout.is_interleaved else 'in halves'}"),
            ("leaves", f"in {leaves} order"),
        ]
    elif layout.is_pruned:
        facts = [("leaves", f"the copies of the pruned tree's {layout.holds}, in the {layout.order} order")]
    else:
        facts = [("leaves", f"only the {dump.values.size:,} {layout.holds}, in {leaves} order")]
    facts.append(
        ("sign", "ln(P(1)/P(0)), the opposite of ours" if layout.is_negated else "ln(P(0)/P(1)), as ours")
    )
    return facts + [("scale", f"multiples of 1/{dump.scale}, shown here as whole numbers")] * (dump.scale > 1)


def _has_channel(found: Comparison) -> bool:
    return len(found.dump.values) > found.code.depth


def paragraphs(found: Comparison) -> list[str]:
    """The verdict, the mistakes that explain it, and a remark on ties."""
    first, course = found.course.difference, found.course
    if first is None:
        told = [f"Your decoder agrees with ours in all {count(course.compared, 'value')} that were compared."]
        if skipped := found.dump.values.size - course.compared:
            told[0] += f" The other {skipped:,} are blanks in subtrees that a decoder need not enter."
        told[0] += " One block may not show every mistake, so try some noisy ones too."
    else:
        told = [_verdict(found, first), _explanation(found, first)]
    if course.ties:
        told.append(
            "Yours seems to decide 1 where a ratio is 0 or within rounding of it, and ours decides 0 "
            f"(leaves: {ranges(sorted(set(course.ties)), 6)}). Either is right, so the comparison "
            "follows yours, and later values may differ from those of our own run."
        )
    return told


def _verdict(found: Comparison, first: Difference) -> str:
    place, layout = place_of(found, first), found.layout
    ours, theirs = _apart(found, first.ours, first.theirs)
    assert found.place is not None
    values = f"  ours    {ours}\n  yours   {theirs}  ({found.dump.where(found.place)} of the file, from 0"
    values += ", with its sign changed)" if layout.is_negated else ")"
    if place.kind == "channel":
        more = f" So do {first.others:,} more." * (first.others > 0)
        return f"Before any device works, {place.label} differs from ours.{more}\n{values}"
    if place.kind == "receiver":
        steps = [
            f"{'g' if path[-1] == '+' else 'f'} at {indexed_label(path[:-1])}"
            for path in _suspects(found, first)
        ]
        return (
            f"The first leaf that differs is {indexed_label(place.vertex)}, after "
            f"{count(found.course.before, 'value')} that agreed.\n{values}\n"
            f"The leaves alone cannot name the device, but it lies on the way from the channel to this "
            f"leaf. Look first at what no earlier value went through: "
            f"{', then '.join(steps)}. The partial sums that g is given are suspects too, and min-sum can "
            "hide an earlier fault until here. Save every stage to find the device."
        )
    y, z = (_number(found, each) for each in first.inputs[:2])
    inputs = f"y = {y}, z = {z}" + "".join(f", û = {bit}" for bit in first.inputs[2:])
    more = f"\nAt this vertex, the same rule differs in {count(first.others, 'more device')}."
    feedback = "\nThe file does not hold û, so the fault may also be in the partial sum that you feed back."
    return (
        f"The first device that goes wrong is {place.label}. Its inputs agree with ours, and its output "
        f"does not.\n  rule    {_rule(found, first)}\n  inputs  {inputs}\n{values}"
        + more * (first.others > 0)
        + feedback * (_fits_other_bit(found, first) and not found.mistakes)
    )


def _fits_other_bit(found: Comparison, first: Difference) -> bool:
    if len(first.inputs) < 3:
        return False
    y, z, bit = first.inputs
    most = found.rules.fixed.most_inner if found.rules.fixed else math.inf
    other = min(max(z + (y if bit else -y), -most), most)
    return abs(other - first.theirs) < abs(other - first.ours) / 20


def _rule(found: Comparison, first: Difference) -> str:
    if first.vertex % 2:
        fixed = found.rules.fixed
        return "2 (g): z + (1 − 2û)·y" + (f", clipped to ±{fixed.most_inner}" if fixed else "")
    return "1 (f): " + (
        "2·artanh(tanh(y/2)·tanh(z/2))" if found.rules.exact else "sign(y)·sign(z)·min(|y|, |z|)"
    )


def _hint(found: Comparison, first: Difference) -> str:
    if found.layout.holds != "stages" or not first.depth:
        return ""
    if first.depth == 1 and not _has_channel(found) and 4 * first.others >= found.code.length:
        return " It does not have the channel's row, so check that your decoder was given these very ratios."
    is_large = abs(first.ours) > _TANH_IS_ONE and not first.vertex % 2
    if found.rules.exact and is_large:
        return " A tanh may round to 1 for ratios this large; min-sum plus its two corrections does not."
    return ""


def _explanation(found: Comparison, first: Difference) -> str:
    if not found.mistakes:
        return "None of the usual mistakes gives this file." + _hint(found, first)
    if len(found.mistakes) == 1:
        return f"{found.mistakes[0].words} With that change, our decoder gives your whole file."
    lead = "With any one of these mistakes, our decoder gives your whole file; another block may tell which:"
    return "\n  ".join([lead, *(mistake.words for mistake in found.mistakes)])


def _number(found: Comparison, value: float, digits: int = 5) -> str:
    if abs(value) == NOT_A_NUMBER:
        return "NaN"
    text = f"{value + 0.0:+.{10 if found.rules.fixed else digits}g}"
    return text.replace("inf", "∞").replace("-", "−")


def _apart(found: Comparison, ours: float, theirs: float) -> tuple[str, str]:
    """Both values, with as many digits as it takes to see them differ."""
    digits = next((each for each in range(5, 17) if f"{ours:.{each}g}" != f"{theirs:.{each}g}"), 17)
    return _number(found, ours, digits), _number(found, theirs, digits)


def as_dict(found: Comparison) -> dict[str, Any]:
    """What `explain --against --json` prints of a comparison."""
    layout, first = found.layout, found.course.difference
    taken: dict[str, Any] = {"holds": layout.holds, "negated": layout.is_negated}
    taken |= {"leaves": "bit-reversed" if layout.is_reversed else "natural"}
    if layout.holds == "stages":
        taken |= {
            "order": layout.order,
            "storage": "interleaved" if layout.is_interleaved else "halves",
            "direction": "channel last" if layout.is_upward else "channel first",
            "has_channel": _has_channel(found),
            "transposed": (found.dump.shape == "columns") != layout.is_across,
        }
    elif layout.is_pruned:
        taken |= {"leaves": "pruned", "order": layout.order}
    return {
        "agrees": first is None,
        "layout": taken,
        "compared": found.course.compared,
        "first_difference": first and _difference_as_dict(found, first),
        "mistakes": [mistake.name for mistake in found.mistakes],
        "ties_as_one": sorted(set(found.course.ties)),
    }


def _difference_as_dict(found: Comparison, first: Difference) -> dict[str, Any]:
    def number(value: float) -> float | str | None:
        if abs(value) == NOT_A_NUMBER:
            return "NaN"
        return int(value) if found.rules.fixed and math.isfinite(value) else for_json(value + 0.0)

    place = place_of(found, first)
    keys: dict[str, Any] = {"automaton": place.name}
    if place.kind == "decoder":
        inputs = {"y": number(first.inputs[0]), "z": number(first.inputs[1])}
        keys |= {
            "rule": "fg"[first.vertex % 2],
            "inputs": inputs | dict(zip("u", first.inputs[2:], strict=False)),
        }
    elif place.kind == "receiver":
        keys["suspects"] = [
            {"vertex": f"W{path[:-1]}", "rule": "g" if path[-1] == "+" else "f"}
            for path in _suspects(found, first)
        ]
    assert found.place is not None
    return keys | {
        "ours": number(first.ours),
        "yours": number(first.theirs),
        "place": found.dump.where(found.place),
    }
