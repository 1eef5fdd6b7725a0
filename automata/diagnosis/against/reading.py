"""Reading the ratios that somebody's decoder saved for one block."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from automata.model.fixed import Format
from circuits import Code
from circuits.formats.words.reading import read_stream
from circuits.formats.words.wanted import Layout, Piece, Wanted
from circuits.support import limits
from circuits.support.errors import InputError, LimitError
from circuits.support.storage import files
from circuits.support.text.words import count

Floats = NDArray[np.float64]

#: Stands for NaN where NaN cannot: in the readers of words, which refuse it, and in a comparison.
NOT_A_NUMBER = 1.5e308
_NAN = re.compile(r"(?i)(?<![\w.])[-+]?nan(\(ind\))?(?!\w)")
_ARRAYS = (b"\x93NUMPY", b"PK\3\4", b"MATLAB ")


class Dump(NamedTuple):
    """The values of a file. In fixed point they are whole numbers."""

    values: Floats  #: a row for each stage, or one for the leaves
    source: str
    shape: Layout  #: how the stages lie in the file
    scale: int = 1  #: by which the file's numbers were multiplied

    def where(self, place: int) -> str:
        """Say where the value with this index stands in the file, for a message."""
        row, column = divmod(place, self.values.shape[1])
        if self.shape == "flat" or len(self.values) == 1:
            return f"value {place:,}"
        return f"row {row}, column {column:,}" if self.shape == "rows" else f"row {column:,}, column {row}"


class _WithBlanks(Wanted):
    """A decoder may leave NaN where it computed nothing."""

    def piece(self, values: NDArray[Any], place: str, numbers: Sequence[int]) -> Piece:
        if values.dtype.kind == "f":
            with np.errstate(invalid="ignore"):
                values = np.where(np.isnan(values), NOT_A_NUMBER, values.astype(float))
        return super().piece(values, place, numbers)


def read_dump(path: Path, code: Code, fixed: Format | None, tell: Callable[[str], object]) -> Dump:
    """The stages or the leaves of one block of `code`. `tell` is given the reader's remarks."""
    data, length, depth = _contents(path), code.length, code.depth
    sizes = [(depth + 1) * length, depth * length, length, code.bits]
    reason = ""
    for width in dict.fromkeys(filter(None, [length, *sizes])):
        remarks: list[str] = []
        layouts: list[Layout] = []
        bits = fixed.inner if fixed else None
        wanted = _WithBlanks("ratios", width, remarks.append, bits=bits, note_layout=layouts.append)
        try:
            pieces = [piece.words for piece in read_stream(io.BytesIO(data), wanted, str(path))]
        except InputError as error:
            reason = reason or str(error)
            continue
        rows = sum(map(len, pieces))
        if rows not in ((1, depth, depth + 1) if width == length else (1,)):
            reason = reason or f"{path} has {count(rows, 'word')} of {width:,} values"
            continue
        is_memory = pieces[0].dtype.kind == "i" and not data.startswith(_ARRAYS)
        is_flat = width != length or is_memory or "flat" in layouts
        for remark in remarks:
            tell(remark)
        values = np.concatenate(pieces).astype(float).reshape(-1, min(width, length))
        values[values == NOT_A_NUMBER] = np.nan
        if not np.nan_to_num(values).any():
            raise InputError(f"{path} has nothing but zeros and NaN; save the ratios after decoding")
        dump = Dump(values, str(path), "columns" if "columns" in layouts else "flat" if is_flat else "rows")
        return _in_whole_numbers(dump, fixed) if fixed else dump
    if re.search(rb"\d,\d+;-?\d+,\d", data[: 2**12]):
        reason += "; if its commas are decimal, write 1.5 with a point"
    raise InputError(
        f"{reason}; --against takes one block: {depth + 1} stages of N = {length:,} ratios, {depth} without "
        f"the channel's, or those of all N leaves or of the K = {code.bits:,} utilized ones"
    )


def _contents(path: Path) -> bytes:
    """The file's bytes, with a number in place of each NaN of a text."""
    with files.reporting("read", path), path.open("rb") as file:
        data = file.read(limits.FILE_BYTES + 1)
    if len(data) > limits.FILE_BYTES:
        raise LimitError(f"{path} is past the limit of {limits.FILE_BYTES >> 20} MiB; save only one block")
    try:
        text, changes = _NAN.subn(repr(NOT_A_NUMBER), data.decode(files.encoding_of(data[: 2**12])))
    except UnicodeError:
        return data
    return text.encode() if changes and not data.startswith(_ARRAYS) else data


def _in_whole_numbers(dump: Dump, fixed: Format) -> Dump:
    """A model in floats may hold each value with its point, as a multiple of 2^−Qf."""
    sizes = np.where(abs(dump.values) < 2**52, dump.values, 0)
    if not (sizes % 1).any():
        return dump
    scale = 1 << fixed.fraction
    if (odd := np.flatnonzero(abs(sizes * scale - np.rint(sizes * scale)) > 0.06)).size:
        raise InputError(
            f"{dump.source} has {sizes.flat[odd[0]]:g} as {dump.where(int(odd[0]))}, which the format "
            f"{fixed} cannot hold; for a decoder in floats, leave out --fixed"
        )
    return dump._replace(values=np.rint(np.where(sizes != 0, sizes * scale, dump.values)), scale=scale)
