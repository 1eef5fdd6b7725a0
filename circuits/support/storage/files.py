"""The one place where text files are decoded, and where files are written whole or not at all."""

import codecs
import errno
import io
import os
import re
import secrets
import shutil
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from pathlib import Path

from circuits.support import limits
from circuits.support.errors import InputError, LimitError, quote
from circuits.support.storage import streams

FilePath = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    """The data in every format is ASCII, so a code page only touches titles, comments and no-break spaces."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("polar-windows", _as_windows_text)


def read_lines(path: FilePath) -> Generator[tuple[int, str], None, None]:
    """Stream the lines of a text file that are not blank, stripped, each with its number from 1.

    UTF-8, UTF-16 and UTF-32 with or without a byte-order mark, Windows code pages and every kind of line
    end are read alike.
    """
    with reporting("read", path), Path(path).open("rb") as raw:
        text = io.TextIOWrapper(raw, encoding_of(raw.peek(4096)), errors="polar-windows")
        with text:
            for number, line in enumerate(iter(lambda: text.readline(limits.FILE_BYTES), ""), start=1):
                if "\0" in line:
                    raise InputError(f"{path} is not a text file; save it as plain text or CSV")
                if len(line) == limits.FILE_BYTES:
                    raise _too_large(path)
                line = line.replace("\ufeff", "").replace("\x1a", "").strip()
                if line and not line.startswith("```"):  # the fence around text that was pasted from a page
                    yield number, line


def arriving_lines(raw: io.BufferedIOBase, longest: int) -> Iterator[list[str]]:
    """The lines of a stream, as many at a time as have arrived. It is decoded as by `read_lines`."""
    data, rest, count = raw.read1(2**18), "", 0
    letters = codecs.getincrementaldecoder(encoding_of(data))("polar-windows")
    decoder = io.IncrementalNewlineDecoder(letters, translate=True)
    while data:
        *lines, rest = (rest + decoder.decode(data)).split("\n")
        yield lines
        count += len(lines)
        if len(rest) > longest:
            raise LimitError(f"line {count + 1:,} is past the limit of {longest:,} characters")
        data = raw.read1(2**18)
    yield (rest + decoder.decode(b"", final=True)).split("\n")


def read_all_lines(path: FilePath) -> list[tuple[int, str]]:
    """`read_lines` for a file that is held in memory whole, and so must not be huge."""
    with reporting("read", path):
        if Path(path).stat().st_size > limits.FILE_BYTES:
            raise _too_large(path)
    return list(read_lines(path))


def encoding_of(start: bytes) -> str:
    """The codec for text that begins so: by its byte-order mark or its zeros, and otherwise UTF-8."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    for encoding, high in (("utf-32-le", 2), ("utf-32-be", 0)):
        if len(start) >= 4 and any(start) and not any(start[high::4] + start[high + 1 :: 4]):
            return encoding
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 16:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _too_large(path: FilePath) -> LimitError:
    return LimitError(f"{path} is past the limit of {limits.FILE_BYTES >> 20} MiB; is it the right file?")


@contextmanager
def replacing(path: FilePath, *, results: bool = False) -> Iterator[Path]:
    """Give a new empty file to write to, which takes the place of `path` only if all goes well.

    A `path` that cannot be written is refused on entry, before any work is done. So is a file of sweep
    results, which may stand for days of counting, unless `results` says that the sweep itself is writing.
    `-`, /dev/stdout and their kin are added to, since a shell may have opened a log there.
    """
    with reporting("write", path):
        target = Path(path)
        if (descriptor := streams.descriptor(target)) is not None:
            with streams.adding(descriptor, target.suffix) as draft:
                yield draft
            return
        if target.is_dir():
            raise InputError(f"cannot write {path}: it is a folder; give a file name")
        if target.exists() and not target.is_file():  # a pipe or a device must not be replaced
            yield target
            return
        if not results and _holds_results(target):
            raise InputError(
                f"{path} holds the results of a sweep; write to another file, or delete it first"
            )
        target = target.resolve()
        draft = target.with_name(f".{secrets.token_hex(6)}{target.suffix}")
        draft.touch(exist_ok=False)
        try:
            if target.exists():
                shutil.copymode(target, draft)
            yield draft
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def _holds_results(path: Path) -> bool:
    """Whether a line near the top is a sweep's header, in whatever form a spreadsheet saved it."""
    try:
        with path.open("rb") as file:
            start = file.read(2**14).replace(b"\0", b"").lower()
    except OSError:
        return False
    return re.search(rb"block.error.rate.*code.id.*blind.counts", start) is not None


def write_text(path: FilePath, text: str, *, results: bool = False) -> None:
    """Write UTF-8 text, whole or not at all."""
    with replacing(path, results=results) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")


def picture_suffix(path: FilePath) -> str:
    """The extension that sets the kind of a picture. Standard output has none, and takes SVG."""
    suffix = Path(path).suffix.lower()
    return ".svg" if not suffix and streams.descriptor(Path(path)) is not None else suffix


def make_folder(path: FilePath) -> Path:
    """Make a folder to write into, unless it is there already."""
    with reporting("make the folder", path):
        if streams.descriptor(Path(path)) is not None:
            raise InputError(f"several files cannot be written to {path}; give the name of a folder")
        Path(path).mkdir(parents=True, exist_ok=True)
    return Path(path)


@contextmanager
def reporting(verb: str, path: FilePath) -> Iterator[None]:
    """Turn the system's refusal into one line that says what could not be done, and why."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"cannot {verb} {quote(path)}: it is not a file's name")
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        if error.errno == errno.ENOMEM:
            raise MemoryError from None
        missing_folder = verb == "write" and isinstance(error, FileNotFoundError)
        reason = "its folder does not exist" if missing_folder else (error.strerror or str(error)).lower()
        raise InputError(f"cannot {verb} {path}: {reason}") from None
