"""Every file that was handed in, from files, folders and zips. A zip is read in memory and never unpacked."""

import io
import os
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from automata.teaching.marking.answer_file import (
    LARGEST,
    AnswerFile,
    legible,
    read_answers,
    refuse_other_kinds,
)
from circuits.support.errors import InputError, LimitError
from circuits.support.storage import files

MOST_FILES = 10_000
MOST_BYTES = 256 * 2**20  # of all that is read, once it is unpacked
LARGEST_ZIP = 2**30
MOST_INNER_FILES = 20  # in a student's own zip, inside the platform's

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_BROKEN_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, OverflowError)


@dataclass(frozen=True)
class HandIn:
    """A file, with its answers or else the cause for which it has none."""

    path: str  # a file in a zip has the zip's path before its own
    file: AnswerFile | None = None
    cause: str = ""


def gather(paths: Sequence[Path], output: Path) -> list[HandIn]:
    """Read all that `paths` hold, each file once. A search of a folder passes over the folder `output`."""
    found = {os.path.realpath(file): file for path in paths for file in _files(path, output)}
    reader = _Reader()
    return [hand_in for file in found.values() for hand_in in reader.on_disk(file)]


def _files(path: Path, output: Path) -> Iterator[Path]:
    with files.reporting("read", path):
        path.stat()
    if not path.is_dir():
        yield path
        return

    def refuse(error: OSError) -> None:
        with files.reporting("read", error.filename):
            raise error

    seen = 0
    for folder, folders, names in os.walk(path, onerror=refuse):
        folders[:] = sorted(
            name for name in folders if not _litter(name) and Path(folder, name).resolve() != output.resolve()
        )
        _require_few(seen := seen + len(names))
        yield from (Path(folder, name) for name in sorted(names) if not _litter(name))


def _litter(name: str) -> bool:
    """Whether an operating system left this behind."""
    return name.startswith("._") or name.lower() in ("__macosx", ".ds_store", "thumbs.db", "desktop.ini")


def _require_few(number: int) -> None:
    if number > MOST_FILES:
        raise LimitError(f"the answers are past the limit of {MOST_FILES:,} files; give only this homework's")


class _Reader:
    """Counts the files and the bytes of one run against the limits."""

    def __init__(self) -> None:
        self.files = self.bytes = 0

    def on_disk(self, path: Path) -> list[HandIn]:
        name = legible(str(path))
        try:
            if not path.is_file():
                return [HandIn(name, cause="it is not an ordinary file")]
            with path.open("rb") as stream:
                if not stream.peek(4).startswith(_ZIP):
                    return self._file(name, stream, depth=0)
                if path.stat().st_size > LARGEST_ZIP:
                    return [HandIn(name, cause=f"it is past the limit of {LARGEST_ZIP >> 30} GiB for a zip")]
                return self._zip(name, stream, depth=1)
        except OSError as error:
            return [HandIn(name, cause=f"it cannot be read: {str(error.strerror).lower()}")]

    def _file(self, name: str, stream: IO[bytes], depth: int) -> list[HandIn]:
        """`depth` is the number of zips around the file."""
        self.files += 1
        _require_few(self.files)
        data = stream.read(4096)
        try:
            refuse_other_kinds(data)
        except InputError as error:
            return [HandIn(name, cause=str(error))]
        data += stream.read(LARGEST + 1 - len(data))
        self.bytes += len(data)
        if self.bytes > MOST_BYTES:
            raise LimitError(f"at {name}, the answers are past the limit of {MOST_BYTES >> 20} MiB in all")
        if data.startswith(_ZIP) and len(data) <= LARGEST:
            if depth > 1:
                return [HandIn(name, cause="it is a zip inside two others, which is not opened")]
            return self._zip(name, io.BytesIO(data), depth + 1)
        try:
            return [HandIn(name, read_answers(data))]
        except InputError as error:
            return [HandIn(name, cause=legible(str(error)))]

    def _zip(self, name: str, stream: IO[bytes], depth: int) -> list[HandIn]:
        try:
            archive = zipfile.ZipFile(stream)
        except _BROKEN_ZIP:
            return [HandIn(name, cause="it is a zip that is damaged or cut short")]
        with archive:
            if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
                return [
                    HandIn(name, cause="it is an office document, not the answer file that the sheet saves")
                ]
            named = [(_member_name(member), member) for member in archive.infolist()]
            members = [
                (path, member)
                for path, member in named
                if not path.endswith("/") and not any(map(_litter, path.split("/")))
            ]
            if not members:
                return [HandIn(name, cause="it is an empty zip")]
            if depth > 1 and len(members) > MOST_INNER_FILES:
                return [
                    HandIn(name, cause=f"it is past the limit of {MOST_INNER_FILES} files for a zip in a zip")
                ]
            _require_few(self.files + len(members))
            return [
                hand_in
                for path, member in members
                for hand_in in self._member(f"{name}/{path}", archive, member, depth)
            ]

    def _member(
        self, name: str, archive: zipfile.ZipFile, member: zipfile.ZipInfo, depth: int
    ) -> list[HandIn]:
        if member.flag_bits & 1:
            return [HandIn(name, cause="it is locked with a password")]
        # zipfile cannot bound what the other methods unpack in one step.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            return [HandIn(name, cause="it is packed by another method than Deflate; unpack the zip first")]
        try:
            with archive.open(member) as stream:
                return self._file(name, stream, depth)
        except LimitError:
            raise
        except _BROKEN_ZIP:
            return [HandIn(name, cause="it is damaged inside the zip")]


def _member_name(member: zipfile.ZipInfo) -> str:
    """Many programs write names in UTF-8 without setting the flag that says so."""
    name = member.filename
    if not member.flag_bits & 0x800:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return legible(name).replace("\\", "/")
