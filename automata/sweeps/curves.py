"""What `plot` draws, read from a sweep's file or from AFF3CT's."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from automata.batch.intervals import mean_and_interval
from automata.sweeps.aff3ct import Frames, Results, is_aff3ct, overwritten_lines, parse_aff3ct
from automata.sweeps.axes import BY_NAME, CROSSOVER, EBN0, ERASURE, ESN0, TWINS
from automata.sweeps.cells import one_line
from automata.sweeps.fields import axis_of, without
from automata.sweeps.modulations import BPSK, Modulation
from automata.sweeps.naming import Setting
from automata.sweeps.results import find_header, latest, parse_rows
from automata.sweeps.rows import Row
from circuits import InputError
from circuits.channels import Axis
from circuits.support.storage import files
from circuits.support.text.words import abridge

SMALLEST = 1e-300  # that is drawn: Matplotlib's scale needs room below the lowest mark

#: By AFF3CT's channel and column: the axis, and another that the file may serve.
_PUBLISHED_AXES = {
    ("BEC", "EP"): (ERASURE, None),
    ("BSC", "EP"): (CROSSOVER, None),
    ("", "EP"): (ERASURE, CROSSOVER),
    **{(channel, axis.symbol): (axis, TWINS[axis]) for channel in ("AWGN", "") for axis in (EBN0, ESN0)},
}


class Mark(NamedTuple):
    level: float
    method: str
    rate: float
    low: float
    high: float
    guessing: float = 0
    bound: float = 0
    twin: float | None = None  #: its level on the curve's other axis
    channel: str = ""  #: its class and fields, where it has no level on one of our axes


class Curve(NamedTuple):
    label: str
    marks: list[Mark]  #: by rising level
    guesses: bool  #: whether its rate is that of a decoder that guesses
    sizes: str = ""  #: its N and K, where the label alone would not do
    doubts: tuple[str, ...] = ()  #: what was left out in reading it
    axis: Axis = ERASURE
    twin: Axis | None = None  #: another axis that it can be drawn against
    bit_marks: tuple[Mark, ...] = ()  #: its bit error rates
    code_rate: float | None = None  #: where all its points have the same
    decoder: str = ""  #: where it is not plain successive cancellation
    systematic: bool = False
    assumed: bool = False  #: whether its file names no channel
    modulation: Modulation = BPSK  #: for QPSK, the levels of Es/N0 are already those of BPSK
    channel: str = ""  #: a class and the fields that all its points share, where the axis does not say so
    paired: bool = False  #: whether other decoders were given the same blocks

    def against(self, axis: Axis) -> Curve | None:
        """The same curve along this axis, if its file gives the levels there."""
        if axis == self.axis:
            return self
        if not self.axis.kind and self.axis.key == axis.key:  # a user's field that is named like that axis
            return self._replace(axis=axis)
        if axis != self.twin or any(mark.twin is None for mark in self.marks):
            return None
        marks, bit_marks = (
            sorted((mark._replace(level=mark.twin or 0.0, twin=mark.level) for mark in each), key=_level)
            for each in (self.marks, self.bit_marks)
        )
        return self._replace(axis=axis, twin=self.axis, marks=marks, bit_marks=tuple(bit_marks))


def _level(mark: Mark) -> float:
    return mark.level


def read_curves(path: files.FilePath) -> list[Curve]:
    lines, name = files.read_all_lines(path), one_line(Path(path).stem)
    if find_header(lines):
        cut: list[int] = []
        rows = parse_rows(lines, path, cut.append)
        curves = [
            _of_sweep(sweep, name, axis, channel)
            for (_, axis, channel), alike in _by_setting(rows).items()
            for sweep in _by_sweep(alike)
        ]
        curves[-1:] = [curve._replace(doubts=tuple(map(_left_out, cut))) for curve in curves[-1:]]
    elif is_aff3ct(lines):
        curves = [_of_aff3ct(parse_aff3ct(lines, path, overwritten_lines(path)), name, path)]
    else:
        raise InputError(f"{path} is neither a file of `sweep --output` nor a result file of AFF3CT")
    if not curves or not curves[0].marks:
        raise InputError(f"{path} has no results yet")
    return curves


def _left_out(line: int) -> str:
    return f"line {line:,} is not a whole row, and is left out"


def _of_aff3ct(found: Results, name: str, path: files.FilePath) -> Curve:
    if (found.channel, found.noise) not in _PUBLISHED_AXES:
        channel = f" of the {abridge(found.channel)} channel" if found.channel else ""
        raise InputError(
            f"{path} holds results{channel} against {found.noise}; "
            "those of the BEC or BSC against EP, and of AWGN against Eb/N0 or Es/N0, can be drawn"
        )
    axis, twin = _PUBLISHED_AXES[found.channel, found.noise]
    doubts = list(map(_left_out, found.cut))
    if found.unfinished:
        levels = abridge(", ".join(f"{level:g}" for level in found.unfinished))
        doubts.append(f"{found.noise} = {levels} has only rows of progress, and is left out")
    rows = sorted((_per_bit(row, found) for row in found.rows), key=lambda row: row[:3])
    marks = [_published_mark(row, twin) for row in rows]
    bit_marks = [
        mark._replace(rate=rate, low=rate, high=rate)  # the file does not say how the wrong bits spread
        for mark, row in zip(marks, rows, strict=True)
        if (rate := row.bit_error_rate)
    ]
    return Curve(
        f"AFF3CT: {found.title or name}",
        marks,
        guesses=True,
        sizes=_size("K", found.sizes) if len(found.sizes) > 1 else "",
        doubts=tuple(doubts),
        axis=axis,
        twin=twin,
        bit_marks=tuple(bit_marks),
        code_rate=found.rate,
        systematic=found.systematic,
        assumed=not found.channel,
        modulation=found.modulation,
    )


def _per_bit(row: Frames, found: Results) -> Frames:
    """The row with the Es/N0 that a sweep, which sends one bit a symbol, has on the same channel."""
    shift = found.modulation.shift
    return row._replace(
        noise=row.noise + shift * (found.noise == ESN0.symbol),
        esn0=None if row.esn0 is None else row.esn0 + shift,
    )


def _published_mark(row: Frames, twin: Axis | None) -> Mark:
    rates = mean_and_interval([0, 1], [row.frames - row.errors, row.errors])
    return Mark(
        row.noise,
        "direct",
        *rates,
        twin=row.esn0 if twin == ESN0 else row.noise if twin == CROSSOVER else None,
    )


def _by_setting(rows: list[Row]) -> dict[tuple[Setting, Axis, str], list[Row]]:
    """The rows by their setting, their axis and what else their channels share, each with its level there."""
    axes = {
        family: axis_of(family, [row.place for row in rows if row.setting.family == family])
        for family in {row.setting.family for row in rows if not row.setting.axis}
    }
    names = {text: number for number, text in enumerate(dict.fromkeys(row.place.text for row in rows))}
    groups: dict[tuple[Setting, Axis, str], list[Row]] = {}
    for row in rows:
        axis, place, channel = row.setting.axis or axes[row.setting.family], row.place, ""
        if axis == BY_NAME:
            place = place._replace(level=names[place.text])
        elif not row.setting.axis:
            place, channel = (
                place._replace(level=dict(place.numbers)[axis.key]),
                without(place.text, axis.key),
            )
        groups.setdefault((row.setting, axis, channel), []).append(row._replace(place=place))
    return groups


def _by_sweep(rows: list[Row]) -> list[list[Row]]:
    """The rows of each sweep that wrote to the file: the coarsest grouping that has one point at a level."""
    groupings: list[Callable[[Row], object]] = [
        lambda _: None,
        lambda row: (row.seed, row.label),
        lambda row: (row.seed, row.label, row.length, row.bits, row.fitting),
        lambda row: row.code_id,
        lambda row: (row.code_id, row.place.id),
    ]
    key = next(
        key
        for key in groupings
        if len({(key(row), row.level, row.code_id, row.place.id) for row in rows})
        == len({(key(row), row.level) for row in rows})
    )
    return [[row for row in rows if key(row) == each] for each in dict.fromkeys(map(key, rows))]


def _of_sweep(rows: list[Row], name: str, axis: Axis, channel: str) -> Curve:
    # Of two methods at one level, the one with the narrower interval is drawn.
    best = {row.level: row for row in sorted(latest(rows), key=lambda row: row.low - row.high)}
    marks, bit_marks = [], []
    for level, row in sorted(best.items()):
        rates = row.block_error_rate, row.low, row.high, row.guessing_error_rate, row.union_bound or 0
        marks.append(Mark(level, row.method, *rates, row.place.twin, row.place.text))
        if row.bit_error_rate is not None:
            rate, low, high = row.bit_error_rate, row.bit_low or 0, row.bit_high or 0
            bit_marks.append(
                Mark(level, row.method, rate, low, high, twin=row.place.twin, channel=row.place.text)
            )
    lengths, bits = [row.length for row in rows], [row.bits for row in rows]
    fits, label, setting = dict.fromkeys(row.fitting for row in rows), rows[-1].label, rows[-1].setting
    sizes = ", ".join(
        [_size("E" if any(fits) else "N", lengths), _size("K", bits), *map(str, filter(None, fits))]
    )
    varies = len(set(lengths)) > 1 or len(set(bits)) > 1  # it compares unlike codes, whatever its label
    code_rates = {row.message_bits / max(1, row.length) for row in rows}
    return Curve(
        label or (name if varies else f"{name} ({sizes})"),
        marks,
        guesses=False,
        sizes=sizes if varies else "",
        axis=axis,
        twin=TWINS.get(axis),
        bit_marks=tuple(bit_marks),
        code_rate=code_rates.pop() if len(code_rates) == 1 and axis.kind else None,
        decoder=re.sub(r"^list(\d+)", r"list of \1", ", ".join(map(_spelled, setting.words))),
        channel=channel,
        paired=setting.paired,
    )


def _size(letter: str, values: list[int]) -> str:
    """
    >>> _size("N", [8, 8]), _size("K", [5, 4, 2])
    ('N = 8', 'K varies from 2 to 5')
    """
    least, most = min(values), max(values)
    return f"{letter} = {least}" if least == most else f"{letter} varies from {least} to {most}"


def _spelled(word: str) -> str:
    """Spell out one word of a decoder's name for a legend."""
    return re.sub(r"^fixed([\d,]+)$", r"fixed point \1", word)
