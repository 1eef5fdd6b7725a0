"""Reading words from a file, a stream or a string, in whichever form they were saved."""

import io
import re
from collections.abc import Generator, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from circuits.formats import binary
from circuits.formats.words import archives, arrays, raw
from circuits.formats.words.memory import any_text_pieces
from circuits.formats.words.wanted import Piece, Wanted
from circuits.support import limits
from circuits.support.errors import InputError, LimitError
from circuits.support.storage import files

_LONGEST_NUMBER = 32  # characters, with what parts it from the next
_JSON_OBJECT = re.compile(r'[\ufeff\s]*\[?\s*\{\s*"[^"]*"\s*:')


def read_file(path: files.FilePath, wanted: Wanted) -> Generator[Piece, None, None]:
    """The `wanted` words of the file at `path`, a piece at a time."""
    with files.reporting("read", path), Path(path).open("rb") as file:
        yield from read_stream(file, wanted, str(path))


def read_literal(text: str, wanted: Wanted, source: str) -> list[NDArray[Any]]:
    """The `wanted` words that a `text` spells, or none if it spells anything else. No file is opened.

    `source` is what a remark calls the text.

    >>> read_literal("x = [1 -2; 3 4.5];", Wanted("ratios", 2), "x")
    [array([ 1., -2.]), array([3. , 4.5])]
    """
    remarks: list[str] = []
    read = archives.json_pieces if _JSON_OBJECT.match(text) else any_text_pieces
    try:
        pieces = list(read([text.splitlines()], replace(wanted, tell=remarks.append), source))
    except InputError:
        return []
    for remark in remarks:
        wanted.tell(remark)
    return [word for piece in pieces for word in piece.words]


def read_stream(stream: Any, wanted: Wanted, name: str = "") -> Iterator[Piece]:
    """The `wanted` words of an open binary `stream`, as they arrive. `name` is that of its file, if any."""
    source, is_typed = name or "the input", stream.isatty()
    start = stream.read1(2**12)
    whole: Any = _Rewound(start, stream)
    suffix = Path(name).suffix.lower()
    if start.startswith(b"\x93NUMPY"):
        return arrays.npy_pieces(whole, wanted, source)
    if start.startswith(b"PK\3\4") and (suffix == ".npz" or b".npy" in start[30:300]):
        return archives.npz_pieces(
            stream if stream.seekable() else io.BytesIO(whole.all(source)), wanted, source
        )
    if re.match(rb"MATLAB \d\.\d MAT", start) or (suffix == ".mat" and raw.is_raw(start, name)):
        return archives.mat_pieces(
            start if start.startswith(b"MATLAB 7.3") else whole.all(source), wanted, source
        )
    if suffix not in raw.TYPES:
        binary.refuse_other(start, source)
    if start and raw.is_raw(start, name):
        if suffix in (".npy", ".npz"):
            raise InputError(f"{source} does not begin as NumPy's files do; save it again")
        dtype = raw.raw_type(start, wanted, source)
        return arrays.stream_pieces(whole, dtype, wanted, source)
    chunks = files.arriving_lines(whole, max(4 * limits.BATCH_LENGTH, _LONGEST_NUMBER * wanted.width))
    if _JSON_OBJECT.match(start.decode(files.encoding_of(start), "replace")):
        return archives.json_pieces(chunks, wanted, source)
    return any_text_pieces(chunks, wanted, name, typed=is_typed)


class _Rewound:
    """A stream with its first bytes put back, since a pipe cannot seek."""

    def __init__(self, start: bytes, rest: io.BufferedIOBase) -> None:
        self.start, self.rest, self.is_empty = start, rest, not start

    def read1(self, size: int) -> bytes:
        data, self.start = self.start[:size], self.start[size:]
        return data or (b"" if self.is_empty else self.rest.read1(size))

    def read(self, size: int) -> bytes:
        data, self.start = self.start[:size], self.start[size:]
        return data + self.rest.read(size - len(data))

    def all(self, source: str) -> bytes:
        if len(data := self.read(limits.FILE_BYTES + 1)) > limits.FILE_BYTES:
            raise LimitError(
                f"{source} is past the limit of {limits.FILE_BYTES >> 20} MiB for a file that is held whole; "
                "save the words as .npy, as raw floats or as text"
            )
        return data
