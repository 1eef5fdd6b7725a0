"""The file that a sweep saves to as it goes, and resumes from."""

import os
import time
import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import count
from pathlib import Path

from automata.batch.estimate import Estimate
from automata.sweeps.naming import Name, Setting, code_id
from automata.sweeps.results import Lines, latest, parse_rows
from automata.sweeps.rows import COLUMNS, Row, header
from circuits import InputError, PolarWarning
from circuits.channels import Medium
from circuits.lengths.fitted import AnyCode
from circuits.support.storage import files

PATIENCE = 10.0  # seconds that a sweep waits at its end for a locked file

_Codes = AnyCode | Callable[[Medium], AnyCode]


class Journal:
    """A sweep's file. Making one reads it and checks that it can be written, but changes nothing."""

    def __init__(self, path: files.FilePath, label: str | None, names: Mapping[Estimate, Name]) -> None:
        self.path = self.saved_in = Path(path)
        self._saved, lines = _read(self.path)
        begun = any(",".join(names).encode().startswith(self._saved.strip()) for names in COLUMNS.values())
        try:
            self._rows = [] if begun else parse_rows(lines, path)
        except InputError as error:
            raise InputError(f"{error}. It is left as it is; or choose another --output") from None
        settings = list(dict.fromkeys(name.setting for name in names.values()))
        if clash := _clash(list(dict.fromkeys(row.setting for row in self._rows)), settings):
            raise InputError(
                f"{path} holds results {clash}; give the options that made it, or choose another --output"
            )
        self._saved = b"" if begun else self._saved
        # The other rows are of other decoders, other classes of channel, or other draws.
        self._own = [row for row in self._rows if row.setting in settings]
        self._latest = latest(self._own)
        self._version = max([each.version for each in settings] + [row.version for row in self._rows])
        self._label, self._names, self._settings = label, names, settings
        self._unsaved: list[Row] = []
        self._size, self._locked = 0, False

    def resume(self, code: _Codes, seed: int | None) -> None:
        """Give each point its fullest row and that row's seed. A `seed` that is given admits no other."""
        ours = self._rows_to_resume(code, seed)
        for estimate in self._names if ours else ():
            estimate.seed = ours[-1].seed
            for row in ours:
                if self._is_at(estimate, row) and estimate.method == row.method:
                    estimate.tally, estimate.seed = row.tally, row.seed
        if self._label is None:
            runs = {(row.code_id, row.seed) for row in ours}
            self._label = next((r.label for r in reversed(self._own) if (r.code_id, r.seed) in runs), None)
        if self._label is None:  # a further decoder of a code takes the code's label
            codes = {code_id(estimate.sent_code) for estimate in self._names}
            others = (row for row in reversed(self._rows) if row.setting not in self._settings)
            self._label = next((row.label for row in others if row.code_id in codes), "")
        self._warn_of_lookalikes()

    def _is_at(self, estimate: Estimate, row: Row) -> bool:
        setting, place = self._names[estimate]
        return place.is_at(row.place) and setting == row.setting

    def _warn_of_lookalikes(self) -> None:
        """Say why a point begins anew though the file has a row that reads like it."""
        saved = {_reading(Name(row.setting, row.place)): row.setting for row in self._rows}
        for estimate, name in self._names.items():
            if not estimate.tally.blocks and (other := saved.get(_reading(name))):
                if other.paired != name.setting.paired:
                    why = "on blocks that several decoders shared" if other.paired else "on blocks of its own"
                elif any(self._is_at(estimate, row) for row in self._latest):
                    continue  # by another method
                else:
                    why = "with another class of the same name, or with one that has changed since"
                _warn(
                    f"{self.path} has counts of {other.decoder_text} at {name.place.say(other.axis)}, made "
                    f"{why}; they stay in the file, and this sweep counts apart from them"
                )
                return

    def _code_at(self, row: Row, code: _Codes) -> AnyCode | None:
        """The code that this sweep has at a row's channel. None if that channel is known only by name."""
        if estimate := next((each for each in self._names if self._is_at(each, row)), None):
            return estimate.sent_code
        if not callable(code):
            return code
        return code(row.setting.axis.channel(row.level)) if row.setting.axis else None

    def _rows_to_resume(self, code: _Codes, seed: int | None) -> list[Row]:
        """The fullest come last. Rows of another sweep are borne only in a file that is mixed already."""
        seeds = sorted({row.seed for row in self._own})
        named = " and ".join(map(str, seeds))
        if seeds and seed not in (None, *seeds):
            raise InputError(
                f"{self.path} was counted with seed {named}, not {seed}; "
                "leave out --seed to resume it, or choose another --output"
            )
        ours: list[Row] = []
        others: list[Row] = []
        for row in sorted(self._latest, key=lambda row: row.blocks):
            if seed in (None, row.seed):
                expected = self._code_at(row, code)
                (ours if expected is None or row.code_id == code_id(expected) else others).append(row)
        if ours and self._settings[0].paired:  # decoders share their blocks only if they share a seed
            seed = ours[-1].seed if len(seeds) > 1 else seed
            ours = [row for row in ours if row.seed == ours[-1].seed]
        codes = {((row.setting, row.place.key), row.code_id) for row in self._latest}
        mixed = len(seeds) > 1 or len(codes) > len(dict(codes))
        if others and not (mixed and ours):
            row = others[0]
            raise InputError(
                f"{self.path} holds results of another code ({row.sizes} at "
                f"{row.place.say(row.setting.axis)}); give the options that made it, "
                "or choose another --output"
            )
        if mixed:
            which = f"seed {named}" + (", and another code" if others else "")
            choice = "its fullest row" if seed is None else f"its row of seed {seed}"
            _warn(
                f"{self.path} mixes several sweeps ({which}); "
                f"each point goes on from {choice}, and all rows stay"
            )
        return ours

    def open(self) -> None:
        """Bring the file into the form that rows are added to."""
        self._rewrite(self._saved, self._rows)

    def _rewrite(self, saved: bytes, rows: list[Row]) -> None:
        """Make the file hold these rows. What that would lose is kept in a copy."""
        text = _table(rows, self._version)
        wanted = text.encode()
        versions = range(max((row.version for row in rows), default=1), self._version + 1)
        forms = [_table(rows, version).encode() for version in versions]
        only_cut = any(
            form.startswith(saved) or (saved.startswith(form) and b"\n" not in saved[len(form) :])
            for form in forms
        )
        if not only_cut and saved.strip():
            copy = self._free_name(self.path.name, ".bak")
            with files.replacing(copy) as draft:
                draft.write_bytes(saved)
            _warn(f"{self.path} was saved by another program; rewriting it, and keeping that form as {copy}")
        if saved != wanted:
            files.write_text(self.path, text, results=True)
        self._size = len(wanted)

    def save(self, estimate: Estimate) -> None:
        """Add a row for this point, unless the file has it already. While the file is locked, it waits."""
        row = Row.of(estimate, self._names[estimate], self._label or "")
        for old in self._latest:
            same = (old.method, old.seed, old.code_id) == (row.method, row.seed, row.code_id)
            if same and self._is_at(estimate, old):
                if (old.blocks, old.label) == (row.blocks, row.label):
                    return
                self._latest.remove(old)
                break
        self._latest.append(row)
        self._unsaved = latest([*self._unsaved, row])
        self._flush()

    def _flush(self) -> None:
        with files.reporting("write", self.path):
            try:
                before = self._version
                self._version = max([before, *(row.version for row in self._unsaved)])
                if self._locked or self._version > before:
                    self._take_back()
                with self.path.open("ab") as file:
                    file.write("".join(row.line(self._version) for row in self._unsaved).encode())
                    file.flush()
                    os.fsync(file.fileno())
                    self._size = file.tell()
            except PermissionError:
                if not self._locked:
                    _warn(
                        f"{self.path} is locked, perhaps by a spreadsheet; "
                        "the counts are kept, and are written once it is closed there"
                    )
                self._locked = True
            else:
                self._unsaved, self._locked = [], False

    def _take_back(self) -> None:
        """The program that held the file may have saved it in a form to which no row can be added.

        Nor can a row be added to a file of too old a version.
        """
        with self.path.open("a+b") as file:
            file.seek(0)
            saved = file.read()
        if len(saved) != self._size or not saved.startswith(header(self._version).encode()):
            self._rewrite(saved if len(saved) != self._size or self._locked else b"", self._all_rows())
            self._unsaved = []

    def finish(self) -> None:
        """Write the rows that wait, to another file if this one stays locked."""
        deadline = time.monotonic() + PATIENCE
        try:
            while self._unsaved and time.monotonic() < deadline:
                time.sleep(PATIENCE / 50)
                self._flush()
        finally:
            if self._unsaved:
                self.saved_in = self._free_name(self.path.stem, self.path.suffix)
                files.write_text(self.saved_in, _table(self._all_rows(), self._version))
                _warn(
                    f"{self.path} is still locked, so all results are saved in {self.saved_in}; "
                    "resume from that file, or put it in the other's place"
                )

    def _all_rows(self) -> list[Row]:
        read = set(map(id, self._rows))
        return self._rows + [row for row in self._latest if id(row) not in read]

    def _free_name(self, stem: str, suffix: str) -> Path:
        names = (self.path.with_name(f"{stem}.{number}{suffix}") for number in count(1))
        return next(name for name in names if not name.exists())


def _clash(saved: list[Setting], wanted: list[Setting]) -> str | None:
    """Why a sweep cannot join a file, if it cannot. Other decoders can, and so can a user's channels."""
    theirs, ours = ([each.axis for each in settings if each.axis] for settings in (saved, wanted))
    if theirs and ours and not set(theirs) & set(ours):
        return f"against {theirs[0].symbol}, not {ours[0].symbol}"
    for setting in saved:
        if replace(setting, bit_errors=not setting.bit_errors) in wanted:
            return f"counted {'with' if setting.bit_errors else 'without'} --bit-errors"
    return None


def _reading(name: Name) -> tuple[object, ...]:
    """What a person sees of a point's name."""
    return name.setting.axis, name.setting.decoder_text, name.place.text or name.place.key


def _table(rows: list[Row], version: int) -> str:
    return header(version) + "".join(row.line(version) for row in rows)


def _warn(message: str) -> None:
    warnings.warn(message, PolarWarning, stacklevel=3)


def _read(path: Path) -> tuple[bytes, Lines]:
    """What the file holds, as bytes and as text, if it is one that can be written."""
    with files.reporting("write", path):
        if not path.exists():
            return b"", []
        try:
            file = path.open("r+b")
        except PermissionError:
            raise InputError(
                f"cannot write {path}: permission denied; if a spreadsheet has it open, close it there"
            ) from None
        with file:
            lines = files.read_all_lines(path)  # which refuses one that is huge, or not text
            return file.read(), lines
