"""The file that a sweep saves to as it goes, and resumes from."""

import os
import time
import warnings
from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path

from automata.batch.estimate import Estimate
from automata.sweeps.ranges import same_level
from automata.sweeps.results import Lines, latest, parse_rows
from automata.sweeps.rows import COLUMNS, Row, Setting, code_id, header
from circuits import Code, InputError, PolarWarning
from circuits.channels import Medium
from circuits.support.storage import files

PATIENCE = 10.0  # seconds that a sweep waits at its end for a locked file


class Journal:
    """A sweep's file. Making one reads it and checks that it can be written, but changes nothing."""

    def __init__(self, path: files.FilePath, label: str | None, setting: Setting) -> None:
        self.path = self.saved_in = Path(path)
        self._saved, lines = _read(self.path)
        begun = any(",".join(names).encode().startswith(self._saved.strip()) for names in COLUMNS.values())
        try:
            self._rows = [] if begun else parse_rows(lines, path)
        except InputError as error:
            raise InputError(f"{error}. It is left as it is; or choose another --output") from None
        if clash := next(filter(None, (row.setting.clash(setting) for row in self._rows)), None):
            raise InputError(
                f"{path} holds results {clash}; give the options that made it, or choose another --output"
            )
        self._saved = b"" if begun else self._saved
        self._own = [row for row in self._rows if row.setting == setting]  # the rest are other decoders'
        self._latest = latest(self._own)
        self._version = max(each.version for each in [setting, *(row.setting for row in self._rows)])
        self._label, self._setting = label, setting
        self._unsaved: list[Row] = []
        self._size, self._locked = 0, False

    def resume(
        self, estimates: Sequence[Estimate], design: Callable[[Medium], Code], seed: int | None
    ) -> None:
        """Give each point its fullest row and that row's seed. A `seed` that is given admits no other."""
        ours = self._rows_to_resume(estimates, design, seed)
        for estimate in estimates if ours else ():
            estimate.seed = ours[-1].seed
            for row in ours:
                if self._is_at(estimate, row) and estimate.method == row.method:
                    estimate.tally, estimate.seed = row.tally, row.seed
        if self._label is None:
            runs = {(row.code_id, row.seed) for row in ours}
            self._label = next((r.label for r in reversed(self._own) if (r.code_id, r.seed) in runs), None)
        if self._label is None:  # a further decoder of a code takes the code's label
            codes = {code_id(estimate.code) for estimate in estimates}
            others = (row for row in reversed(self._rows) if row.setting != self._setting)
            self._label = next((row.label for row in others if row.code_id in codes), "")

    def _is_at(self, estimate: Estimate, row: Row) -> bool:
        return same_level(self._setting.axis.level(estimate.channel), row.level)

    def _rows_to_resume(
        self, estimates: Sequence[Estimate], design: Callable[[Medium], Code], seed: int | None
    ) -> list[Row]:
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
            estimate = next((each for each in estimates if self._is_at(each, row)), None)
            code = estimate.code if estimate else str(design(row.setting.axis.channel(row.level)))
            if seed in (None, row.seed):
                (ours if row.code_id == code_id(code) else others).append(row)
        codes = {(row.level, row.code_id) for row in self._latest}
        mixed = len(seeds) > 1 or len(codes) > len(dict(codes))
        if others and not (mixed and ours):
            row = others[0]
            raise InputError(
                f"{self.path} holds results of another code (N = {row.length:,}, K = {row.bits:,} at "
                f"{row.setting.axis.say([row.level])}); give the options that made it, "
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
        versions = range(max((row.setting.version for row in rows), default=1), self._version + 1)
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
        row = Row.of(estimate, self._setting, self._label or "")
        for old in self._latest:
            same = (old.method, old.seed, old.code_id) == (row.method, row.seed, row.code_id)
            if same and same_level(old.level, row.level):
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
                if self._locked:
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
        """The program that held the file may have saved it in a form to which no row can be added."""
        with self.path.open("a+b") as file:
            file.seek(0)
            saved = file.read()
        if len(saved) != self._size or not saved.startswith(header(self._version).encode()):
            self._rewrite(saved, self._all_rows())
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
