"""The erasure probabilities of a sweep, as people type them."""

import math
import re
from collections.abc import Iterable
from itertools import pairwise

from circuits import InputError, LimitError
from circuits.channels import exact
from circuits.support import values
from circuits.support.errors import quote

MOST_POINTS = 10_000


def erasure_list(given: float | str | Iterable[float | str]) -> list[float]:
    """Read values and ranges START:STOP:STEP, which include their ends. Each Z is kept once.

    >>> erasure_list("0.1, 30%:0.5:0.1"), erasure_list("0,25; 0,5")
    ([0.1, 0.3, 0.4, 0.5], [0.25, 0.5])
    """
    items = _items(given) if isinstance(given, str) else given if isinstance(given, Iterable) else [given]
    erasures: list[float] = []
    for item in items:
        erasures += _range(item) if isinstance(item, str) and ":" in item else [values.probability(item)]
        _require_few(len(erasures))
    if not erasures:
        raise InputError("the list of erasure probabilities is empty; write 0.3,0.4 or 0.3:0.5:0.01")
    ordered = sorted(set(erasures))
    for below, above in pairwise(ordered):
        if same_erasure(below, above):
            raise InputError(f"{below!r} and {above!r} are too close to be two points; give one of them")
    return list(dict.fromkeys(erasures))


def same_erasure(one: float, other: float) -> bool:
    """Whether two values agree in the digits that a spreadsheet keeps."""
    return math.isclose(one, other, rel_tol=1e-8)


def _items(text: str) -> list[str]:
    text = re.sub(r" ?([:/]) ?| (%)", r"\1\2", " ".join(text.split()))
    if "." not in text:  # then commas may be decimal ones
        if doubtful := re.search(r"^\W*0,1\W*$|(?<![\d/])[1-9]\d*,\d+%", text):
            raise InputError(f"{quote(doubtful[0])} may be one value or two; use a point or a semicolon")
        text = re.sub(r"(?<![\d/])0,(?=\d+(?![\d%/]))", "0.", text)
    return [item for item in values.SEPARATORS.split(text) if item]


def _range(text: str) -> list[float]:
    parts = text.split(":")
    if len(parts) != 3:
        raise InputError(f"a range is written START:STOP:STEP, such as 0.3:0.5:0.01; got {quote(text)}")
    start, stop, step = (
        exact(values.probability(part, f"the {name} of a range"))
        for part, name in zip(parts, ("start", "stop", "step"), strict=True)
    )
    if step == 0:
        raise InputError(f"the range {quote(text)} has a step of 0; write START:STOP:STEP")
    if start > stop:
        other = f"{parts[0]}:{parts[2]}:{parts[1]}" if step > start else f"{parts[1]}:{parts[0]}:{parts[2]}"
        raise InputError(f"the range {quote(text)} is reversed; write START:STOP:STEP, as in {other}")
    if start <= stop < step:
        other = f"{parts[0]}:{parts[2]}:{parts[1]}"
        raise InputError(f"the step of {quote(text)} passes its end; write START:STOP:STEP, as in {other}")
    _require_few(points := (stop - start) // step + 1)
    return [float(start + number * step) for number in range(points)]


def _require_few(points: int) -> None:
    if points > MOST_POINTS:
        raise LimitError(f"the sweep is past the limit of {MOST_POINTS:,} points; take a longer step")
