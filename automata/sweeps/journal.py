"""The file that a sweep saves to as it goes, and resumes from."""

import os
import tempfile
import warnings
from collections.abc import Callable, Sequence
from itertools import count
from pathlib import Path

from automata.batch.estimate import Estimate
from automata.sweeps.ranges import same_erasure
from automata.sweeps.results import HEADER, Lines, Row, code_id, latest, parse_rows
from circuits import Code, InputError, PolarWarning, files


class Journal:
    """A sweep's file. Making one reads it and checks that it can be written, but changes nothing."""

    def __init__(self, path: files.FilePath, label: str | None) -> None:
        self.path = Path(path)
        self._saved, lines = _read(self.path)
        begun = HEADER.encode().startswith(self._saved.strip())
        try:
            self._rows = [] if begun else parse_rows(lines, path)
        except InputError as error:
            raise InputError(f"{error}. It is left as it is; or choose another --output") from None
        self._latest = latest(self._rows)
        self._label = label if label is not None else self._rows[-1].label if self._rows else ""

    def seed(self, given: int | None) -> int | None:
        """The seed to go on with."""
        for row in self._rows:
            if given not in (None, row.seed):
                raise InputError(
                    f"{self.path} was counted with seed {row.seed}, not {given}; "
                    "leave out --seed to resume it, or choose another --output"
                )
            given = row.seed
        return given

    def resume(self, estimates: Sequence[Estimate], design: Callable[[float], Code]) -> None:
        """Give each point what it has counted, once every row is known to be of this sweep's codes."""
        for row in self._latest:
            estimate = next((each for each in estimates if same_erasure(each.erasure, row.erasure)), None)
            if row.code_id != code_id(estimate.code if estimate else str(design(row.erasure))):
                raise InputError(
                    f"{self.path} holds results of another code (N = {row.length:,}, K = {row.bits:,} at "
                    f"Z = {row.erasure:g}); give the options that made it, or choose another --output"
                )
            if estimate and estimate.method == row.method and row.blocks > estimate.tally.blocks:
                estimate.tally = row.tally

    def open(self) -> None:
        """Bring the file into the form that rows are added to. What that would lose is kept in a copy."""
        text = HEADER + "".join(row.line for row in self._rows)
        wanted, saved = text.encode(), self._saved
        if saved == wanted:
            return
        only_cut = wanted.startswith(saved) or (
            saved.startswith(wanted) and b"\n" not in saved[len(wanted) :]
        )
        if not only_cut and saved.strip():
            names = (self.path.with_name(f"{self.path.name}.{number}.bak") for number in count(1))
            copy = next(name for name in names if not name.exists())
            with files.replacing(copy) as draft:
                draft.write_bytes(saved)
            message = (
                f"{self.path} was saved by another program; rewriting it, and keeping that form as {copy}"
            )
            warnings.warn(message, PolarWarning, stacklevel=2)
        files.write_text(self.path, text)

    def save(self, estimate: Estimate) -> None:
        """Add a row for this point, unless the file has it already."""
        row = Row.of(estimate.point(), estimate.tally, estimate.code, self._label)
        for old in self._latest:
            if same_erasure(old.erasure, row.erasure) and old.method == row.method:
                if (old.blocks, old.label) == (row.blocks, row.label):
                    return
                self._latest.remove(old)
                break
        with files.reporting("write", self.path), self.path.open("ab") as file:
            file.write(row.line.encode())
            file.flush()
            os.fsync(file.fileno())
        self._latest.append(row)


def _read(path: Path) -> tuple[bytes, Lines]:
    """What the file holds, as bytes and as text, if it is one that can be written."""
    with files.reporting("write", path):
        if not path.exists():
            tempfile.TemporaryFile(dir=path.resolve().parent).close()
            return b"", []
        if not path.is_file():
            raise InputError(f"cannot write {path}: it is not a plain file; give a file name")
        lines = files.read_all_lines(path)  # which refuses one that is huge, or not text
        with path.open("r+b") as file:
            return file.read(), lines
