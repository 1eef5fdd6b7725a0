"""One row of a sweep's CSV: all that one point has counted so far."""

from __future__ import annotations

import csv
import io
import re
from typing import Any, Literal, NamedTuple

from automata.batch.estimate import Estimate
from automata.batch.tally import Tally
from automata.sweeps.axes import COLUMN_AXES, ERASURE, TWINS
from automata.sweeps.cells import as_text, from_text, number, one_line, signed_number, whole_number
from automata.sweeps.fits import FIT_COLUMNS, Fitting
from automata.sweeps.naming import Name, Place, Setting, code_id
from circuits.channels import Axis
from circuits.lengths.fitted import fit_keys
from circuits.support.errors import InputError, quote
from circuits.support.text import values

FORMAT = "polar-automata sweep"

_RATES = ("block_error_rate", "low", "high", "guessing_error_rate")
_BIT_RATES = ("bit_error_rate", "bit_low", "bit_high")
_RESULTS = ("method", "blocks", "errors", *_RATES, "union_bound")
_SOURCE = ("label", "length", "bits", "code_id", "seed", "blind_counts", "first_failures")

_CHANNEL = ("channel", "swept", "erasure", "crossover", "ebn0", "esn0")
_SECOND = (*_CHANNEL, "decoder", *_RESULTS, *_BIT_RATES, *_SOURCE, "message_bits", "bit_error_counts")
_THIRD = ("channel_numbers", "class_id", "channel_id", "decoder_id", "draws", "further_counts")

#: Of each version. No registry has a say in them. The last cell, the format, shows that the line is whole.
COLUMNS = {
    1: ("erasure", *_RESULTS, *_SOURCE, "format"),
    2: (*_SECOND, "format"),
    3: (*_SECOND, *_THIRD, "format"),
    4: (*_SECOND, *_THIRD, "mean_passes", *FIT_COLUMNS, "format"),
}
_SWEPT = {axis.key: axis for axis in COLUMN_AXES}
_PAIRED, _ALONE = "paired", "alone"


def header(version: int) -> str:
    return ",".join(COLUMNS[version]) + "\n"


class Row(NamedTuple):
    setting: Setting
    place: Place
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
    further_counts: dict[str, int]  #: whatever else a decoder counts, by name
    mean_passes: float | None = None
    fitting: Fitting | None = None  #: for a code of any length, whose `length` is E

    @classmethod
    def of(cls, estimate: Estimate, name: Name, label: str) -> Row:
        tally, point = estimate.tally, estimate.point(leaves=0)
        found = vars(point) | {
            **name._asdict(),
            "label": label,
            "message_bits": estimate.message_bits,
            "code_id": code_id(estimate.sent_code),
            "fitting": Fitting.of(fit_keys(estimate.sent_code)),
            "blind_counts": tally.blind,
            "first_failures": tally.leaves,
            "bit_error_counts": tally.bit_errors,
            "further_counts": {f"passes{passes}": blocks for passes, blocks in tally.passes.items()},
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
        if version < 3:
            cells = cells | dict.fromkeys(_THIRD, "") | {"draws": _ALONE}
        setting = _setting(cells)
        found: dict[str, Any] = {"setting": setting, "place": _place(cells, setting.axis)}
        has_bound = setting.is_plain and (version < 3 or cells["union_bound"])
        found |= {name: number(cells[name], name, most=1) for name in _RATES}
        found |= {name: number(cells[name], name, 1) if setting.bit_errors else None for name in _BIT_RATES}
        for name in ("blocks", "errors", "length", "bits", "message_bits", "seed"):
            found[name] = whole_number(cells[name], name)
        for name, letter in (("blind_counts", "c"), ("bit_error_counts", "b")):
            found[name] = {int(k): n for k, n in _counts(cells, name, letter + r"(\d{1,9})").items()}
        row = cls(
            method=cells["method"].lower(),
            union_bound=number(cells["union_bound"], "union_bound") if has_bound else None,
            label=from_text(cells["label"]),
            code_id=cells["code_id"].lower(),
            first_failures=_counts(cells, "first_failures", r"w([-+]{0,64})"),
            further_counts=_counts(cells, "further_counts", r"([a-z]\w{0,63})"),
            fitting=Fitting.read(cells) if version >= 4 else None,
            **found,
        )
        _check_row(row)
        return _with_mean_passes(row, cells["mean_passes"]) if version >= 4 else row

    @property
    def level(self) -> float:
        return self.place.level

    @property
    def sizes(self) -> str:
        """The sizes of the row's code, such as "N = 8, K = 4", with its rate matching if any."""
        if self.fitting is None:
            return f"N = {self.length:,}, K = {self.bits:,}"
        return f"E = {self.length:,}, K = {self.bits:,}, {self.fitting}"

    @property
    def version(self) -> int:
        """The oldest version of the file that can hold it."""
        if self.mean_passes is not None or self.fitting:
            return 4
        return 3 if self.further_counts else self.setting.version

    @property
    def tally(self) -> Tally:
        named = ((re.fullmatch(r"passes(\d+)", name), count) for name, count in self.further_counts.items())
        passes = {int(found[1]): count for found, count in named if found}
        return Tally(self.blind_counts, self.errors, self.first_failures, self.bit_error_counts, passes)

    def line(self, version: int) -> str:
        """`version` is that of the file, and at least that of the row."""
        setting = self.setting
        cells = self._asdict() | {
            **_channel_cells(setting, self.place),
            **dict(zip(FIT_COLUMNS, self.fitting or (), strict=False)),
            "decoder": as_text(setting.decoder_text),
            "decoder_id": setting.decoder if setting.own_decoder else "",
            "draws": _PAIRED if setting.paired else _ALONE,
            "further_counts": _spelled("", self.further_counts),
            "label": as_text(self.label),
            "blind_counts": _spelled("c", self.blind_counts),
            "first_failures": _spelled("W", self.first_failures),
            "bit_error_counts": _spelled("b", self.bit_error_counts),
            "format": f"{FORMAT} {version}",
        }
        text = io.StringIO()
        # Where a spreadsheet splits at semicolons, it must not find a formula inside the user's text.
        has_semicolon = ";" in self.label + self.place.text + setting.own_decoder
        quoting: Literal[0, 2] = csv.QUOTE_NONNUMERIC if has_semicolon else csv.QUOTE_MINIMAL
        csv.writer(text, lineterminator="\n", quoting=quoting).writerow(map(cells.get, COLUMNS[version]))
        return text.getvalue()


def _channel_cells(setting: Setting, place: Place) -> dict[str, object]:
    if axis := setting.axis:
        twin = {TWINS[axis].key: place.twin} if axis in TWINS else {}
        return {"channel": axis.kind, "swept": axis.key, axis.key: place.level, **twin}
    return {
        "channel": as_text(place.text),
        "channel_numbers": as_text(_spelled("", dict(place.numbers))),
        "class_id": setting.family,
        "channel_id": place.id,
    }


def _setting(cells: dict[str, str]) -> Setting:
    axis, family = None, ""
    if cells["channel_id"] or cells["class_id"]:
        family = _id(cells, "class_id")
    else:
        values.choice(cells["swept"].lower(), "swept", *_SWEPT)
        axis = _SWEPT[cells["swept"].lower()]
        if cells["channel"].lower() != axis.kind:
            raise InputError(
                f"channel must be {axis.kind} where {axis.key} is swept; got {quote(cells['channel'])}"
            )
    decoder, own = one_line(cells["decoder"]).lower(), ""
    if cells["decoder_id"] or "(" in decoder:
        decoder, own = _id(cells, "decoder_id"), _class_text(cells, "decoder")
    elif not decoder[:1].isalpha():
        raise InputError(f"decoder must be a name, such as sc; got {quote(decoder)}")
    values.choice(cells["draws"].lower(), "draws", _ALONE, _PAIRED)
    bit_errors = any(cells[name] for name in (*_BIT_RATES, "bit_error_counts"))
    return Setting(axis, decoder, bit_errors, family, cells["draws"].lower() == _PAIRED, own)


def _id(cells: dict[str, str], name: str) -> str:
    if not re.fullmatch("x[0-9a-f]{16}", cells[name].lower()):
        raise InputError(f"{name} must be x and 16 hexadecimal digits; got {quote(cells[name])}")
    return cells[name].lower()


def _class_text(cells: dict[str, str], name: str) -> str:
    if "(" not in cells[name]:
        raise InputError(f"{name} must name a class and its fields; got {quote(cells[name])}")
    return from_text(cells[name])


def _place(cells: dict[str, str], axis: Axis | None) -> Place:
    if axis is None:
        fields = (item.partition("=") for item in from_text(cells["channel_numbers"]).split())
        numbers = tuple((name, signed_number(cell, f"{name} in channel_numbers")) for name, _, cell in fields)
        return Place(text=_class_text(cells, "channel"), id=_id(cells, "channel_id"), numbers=numbers)
    if axis not in TWINS:
        return Place(number(cells[axis.key], axis.key, most=max(axis.ends)))
    level, twin = axis.read(signed_number(cells[axis.key], axis.key), axis.key), TWINS[axis].key
    return Place(level, signed_number(cells[twin], twin) if cells[twin] else None)


def _spelled(letter: str, counts: dict[Any, Any]) -> str:
    return " ".join(f"{letter}{key}={count}" for key, count in counts.items())


def _counts(cells: dict[str, str], name: str, key: str) -> dict[str, int]:
    counts = {}
    for item in cells[name].lower().split():
        if not (found := re.fullmatch(key + r"=([1-9]\d{0,17})", item, re.ASCII)):
            raise InputError(f"{name} has {quote(item)}, which is not a count; delete that line")
        counts[found[1]] = int(found[2])
    return counts


def _with_mean_passes(row: Row, cell: str) -> Row:
    """The mean is taken from the counts, since a spreadsheet may have rounded its `cell`."""
    tally = row.tally
    if not cell and not tally.passes:
        return row
    if sum(tally.passes.values()) != row.blocks:
        raise InputError("the passes in further_counts do not agree with blocks; delete that line")
    return row._replace(mean_passes=tally.mean_passes)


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
    leaves = row.fitting.mother_length if row.fitting else row.length
    if any(len(path) >= leaves.bit_length() for path in row.first_failures):
        raise InputError("first_failures has a leaf that is too deep for this length; delete that line")
    if not (row.bit_low or 0) <= (row.bit_error_rate or 0) <= (row.bit_high or 0):
        raise InputError("bit_error_rate is not between bit_low and bit_high; delete that line")
    wrong = row.bit_error_counts
    if sum(wrong.values()) > row.errors or not max(wrong, default=0) <= row.message_bits <= row.bits:
        raise InputError("the wrong bits do not agree with the row's other counts; delete that line")
    if bool(wrong) != bool(row.bit_error_rate):
        raise InputError("bit_error_rate does not agree with bit_error_counts; delete that line")
