"""One row of a sweep's CSV: all that one point has counted so far."""

from __future__ import annotations

import csv
import hashlib
import io
import re
from typing import Any, Literal, NamedTuple

from automata.batch.estimate import Estimate
from automata.batch.tally import Tally
from automata.model.decoding.registry import DEFAULT
from automata.sweeps.axes import ERASURE, TWINS
from automata.sweeps.cells import as_text, from_text, number, one_line, signed_number, whole_number
from circuits.channels import AXES, Axis
from circuits.support.errors import InputError, quote
from circuits.support.text import values

FORMAT = "polar-automata sweep"

_RATES = ("block_error_rate", "low", "high", "guessing_error_rate")
_BIT_RATES = ("bit_error_rate", "bit_low", "bit_high")
_RESULTS = ("method", "blocks", "errors", *_RATES, "union_bound")
_SOURCE = ("label", "length", "bits", "code_id", "seed", "blind_counts", "first_failures")

#: Of each version. The last cell, the format, shows that the line is whole.
COLUMNS = {
    1: ("erasure", *_RESULTS, *_SOURCE, "format"),
    2: (
        *("channel", "swept", "erasure", "crossover", "ebn0", "esn0", "decoder", *_RESULTS, *_BIT_RATES),
        *(*_SOURCE, "message_bits", "bit_error_counts", "format"),
    ),
}


class Setting(NamedTuple):
    """What all the points of a sweep share, whatever their codes."""

    axis: Axis = ERASURE
    decoder: str = DEFAULT  #: a reader takes it as it is, so a further decoder needs no new version
    bit_errors: bool = False

    @property
    def version(self) -> int:
        return 1 if self == Setting() else 2

    @property
    def words(self) -> list[str]:
        """What sets its decoder apart from plain successive cancellation."""
        return [word for word in self.decoder.split() if word != Setting().decoder]

    @property
    def is_plain(self) -> bool:
        return self.decoder.split()[0] == Setting().decoder

    def clash(self, other: Setting) -> str | None:
        """Why the two cannot share a file, if they cannot. Different decoders can."""
        if self.axis != other.axis:
            return f"against {self.axis.symbol}, not {other.axis.symbol}"
        if self.decoder == other.decoder and self.bit_errors != other.bit_errors:
            return f"counted {'with' if self.bit_errors else 'without'} --bit-errors"
        return None


def header(version: int) -> str:
    return ",".join(COLUMNS[version]) + "\n"


class Row(NamedTuple):
    setting: Setting
    level: float  #: on the axis of its setting
    twin: float | None  #: Es/N0 beside Eb/N0, or the reverse
    method: str
    blocks: int
    errors: int
    block_error_rate: float
    low: float
    high: float
    guessing_error_rate: float
    union_bound: float | None
    bit_error_rate: float | None
    bit_low: float | None
    bit_high: float | None
    label: str
    length: int
    bits: int
    message_bits: int
    code_id: str
    seed: int
    blind_counts: dict[int, int]
    first_failures: dict[str, int]
    bit_error_counts: dict[int, int]

    @classmethod
    def of(cls, estimate: Estimate, setting: Setting, label: str) -> Row:
        tally, axis, point = estimate.tally, setting.axis, estimate.point(leaves=0)
        found = vars(point) | {
            "setting": setting,
            "level": axis.level(estimate.channel),
            "twin": getattr(estimate.channel, TWINS[axis].key) if axis in TWINS else None,
            "label": label,
            "message_bits": estimate.message_bits,
            "code_id": code_id(estimate.code),
            "blind_counts": tally.blind,
            "first_failures": tally.leaves,
            "bit_error_counts": tally.bit_errors,
        }
        return cls._make(found[name] for name in cls._fields)

    @classmethod
    def read(cls, cells: dict[str, str], version: int) -> Row:
        if missing := set(COLUMNS[version]) - set(cells):
            raise InputError(f"the row has no {min(missing)}, so it is damaged; delete that line")
        if version == 1:
            plain = {"channel": ERASURE.kind, "swept": ERASURE.key, "decoder": Setting().decoder}
            cells = cells | plain | dict.fromkeys((*_BIT_RATES, "bit_error_counts"), "")
            cells["message_bits"] = cells["bits"]
        setting = _setting(cells)
        found: dict[str, Any] = {"setting": setting, **_levels(cells, setting.axis)}
        found |= {name: number(cells[name], name, most=1) for name in _RATES}
        found |= {name: number(cells[name], name, 1) if setting.bit_errors else None for name in _BIT_RATES}
        for name in ("blocks", "errors", "length", "bits", "message_bits", "seed"):
            found[name] = whole_number(cells[name], name)
        for name, letter in (("blind_counts", "c"), ("bit_error_counts", "b")):
            found[name] = {int(k): n for k, n in _counts(cells, name, letter + r"(\d{1,9})").items()}
        row = cls(
            method=cells["method"].lower(),
            union_bound=number(cells["union_bound"], "union_bound") if setting.is_plain else None,
            label=from_text(cells["label"]),
            code_id=cells["code_id"].lower(),
            first_failures=_counts(cells, "first_failures", r"w([-+]{0,64})"),
            **found,
        )
        _check_row(row)
        return row

    @property
    def tally(self) -> Tally:
        return Tally(self.blind_counts, self.errors, self.first_failures, self.bit_error_counts)

    def line(self, version: int) -> str:
        """`version` is that of the file, and at least that of the row's setting."""
        axis = self.setting.axis
        cells = self._asdict() | {
            "channel": axis.kind,
            "swept": axis.key,
            **({TWINS[axis].key: self.twin} if axis in TWINS else {}),
            axis.key: self.level,
            "decoder": self.setting.decoder,
            "label": as_text(self.label),
            "blind_counts": _spelled("c", self.blind_counts),
            "first_failures": _spelled("W", self.first_failures),
            "bit_error_counts": _spelled("b", self.bit_error_counts),
            "format": f"{FORMAT} {version}",
        }
        text = io.StringIO()
        # Where a spreadsheet splits at semicolons, it must not find a formula inside a label.
        quoting: Literal[0, 2] = csv.QUOTE_NONNUMERIC if ";" in self.label else csv.QUOTE_MINIMAL
        csv.writer(text, lineterminator="\n", quoting=quoting).writerow(map(cells.get, COLUMNS[version]))
        return text.getvalue()


def code_id(code: str) -> str:
    """What tells one code from another in a file. The letter keeps a spreadsheet from seeing a number.

    >>> code_id("2FU") != code_id("2UF")
    True
    """
    return "x" + hashlib.sha256(code.encode()).hexdigest()[:16]


def _setting(cells: dict[str, str]) -> Setting:
    values.choice(cells["swept"].lower(), "swept", *AXES)
    axis, decoder = AXES[cells["swept"].lower()], one_line(cells["decoder"]).lower()
    if cells["channel"].lower() != axis.kind:
        raise InputError(
            f"channel must be {axis.kind} where {axis.key} is swept; got {quote(cells['channel'])}"
        )
    if not decoder[:1].isalpha():
        raise InputError(f"decoder must be a name, such as sc; got {quote(decoder)}")
    return Setting(axis, decoder, any(cells[name] for name in (*_BIT_RATES, "bit_error_counts")))


def _levels(cells: dict[str, str], axis: Axis) -> dict[str, float | None]:
    if axis not in TWINS:
        return {"level": number(cells[axis.key], axis.key, most=max(axis.ends)), "twin": None}
    level, twin = axis.read(signed_number(cells[axis.key], axis.key), axis.key), TWINS[axis].key
    return {"level": level, "twin": signed_number(cells[twin], twin) if cells[twin] else None}


def _spelled(letter: str, counts: dict[Any, int]) -> str:
    return " ".join(f"{letter}{key}={count}" for key, count in counts.items())


def _counts(cells: dict[str, str], name: str, key: str) -> dict[str, int]:
    counts = {}
    for item in cells[name].lower().split():
        if not (found := re.fullmatch(key + r"=([1-9]\d{0,17})", item, re.ASCII)):
            raise InputError(f"{name} has {quote(item)}, which is not a count; delete that line")
        counts[found[1]] = int(found[2])
    return counts


def _check_row(row: Row) -> None:
    if row.method not in ("direct", "rare"):
        raise InputError(f"method must be direct or rare; got {quote(row.method)}")
    if not row.low <= row.block_error_rate <= row.high:
        raise InputError("block_error_rate is not between low and high; delete that line")
    failed = row.tally.blocks - row.blind_counts.get(0, 0)
    weighed = row.method == "rare" and row.setting.is_plain
    fits = row.errors <= failed == row.blocks if weighed else row.errors == failed
    if not fits or row.blocks != row.tally.blocks or sum(row.first_failures.values()) > row.errors:
        raise InputError("blocks and errors do not agree with the row's other counts; delete that line")
    if any(len(path) >= row.length.bit_length() for path in row.first_failures):
        raise InputError("first_failures has a leaf that is too deep for this length; delete that line")
    if not (row.bit_low or 0) <= (row.bit_error_rate or 0) <= (row.bit_high or 0):
        raise InputError("bit_error_rate is not between bit_low and bit_high; delete that line")
    wrong = row.bit_error_counts
    if sum(wrong.values()) > row.errors or not max(wrong, default=0) <= row.message_bits <= row.bits:
        raise InputError("the wrong bits do not agree with the row's other counts; delete that line")
    if bool(wrong) != bool(row.bit_error_rate):
        raise InputError("bit_error_rate does not agree with bit_error_counts; delete that line")
