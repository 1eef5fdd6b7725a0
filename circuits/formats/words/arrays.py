"""Words in arrays: which axis holds a word, and which of a file's arrays holds the words."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from circuits.formats.words.wanted import PIECE_VALUES, Piece, Wanted
from circuits.support import limits
from circuits.support.errors import InputError, LimitError, quote

Shape = tuple[int, ...]

_NAMES = {"ratios": "llr|ratio|soft|^l(ch)?$", "bits": "msg|message|info|^u$", "symbols": "rec|rx|^y$"}


class Stream(Protocol):
    def read(self, size: int, /) -> bytes: ...


def _axis(shape: Shape, width: int) -> str | None:
    """How words lie in this shape: in "rows", in "columns", or "flat", one after another."""
    long = [size for size in shape if size != 1]
    if shape[-1:] == (width,) or long[-1:] == [width]:
        return "rows"
    if len(long) == 2 and long[0] == width:
        return "columns"
    is_list = len(long) == 1 and (len(shape) == 1 or shape[-1] == 1 or len(shape) == 2)
    return "flat" if is_list and long[0] % width == 0 else None


def _layout(shape: Shape, dtype: np.dtype[Any], wanted: Wanted, source: str) -> str:
    """`_axis`, with a refusal where there is none, and a remark where there is a choice."""
    if dtype.kind not in "biuf":
        advice = "demodulate them first" if dtype.kind == "c" else "save an array of real numbers"
        raise InputError(f"{source} holds values of the type {dtype.name}; {advice}")
    if (axis := _axis(shape, wanted.width)) is None:
        raise InputError(f"{source} has the shape {shape}, but a word must have {wanted.width:,} values")
    if axis == "columns":
        wanted.tell_layout("columns", f"{source} has the shape {shape}; its columns are read as the words")
    elif axis == "flat":
        wanted.tell_layout(
            "flat", f"{source} has the shape {shape}; each {wanted.width:,} values in turn are read as a word"
        )
    elif shape == (wanted.width, wanted.width) != (1, 1):
        wanted.tell_layout("rows", f"{source} is square; its rows are read as the words, not its columns")
    return axis


def array_pieces(array: NDArray[Any], wanted: Wanted, source: str) -> Iterator[Piece]:
    """The words of an array that is in memory."""
    axis = _layout(array.shape, array.dtype, wanted, source)
    yield from _cut(array, axis, wanted, source)


def _cut(array: NDArray[Any], axis: str, wanted: Wanted, source: str) -> Iterator[Piece]:
    words = array.squeeze().T if axis == "columns" else array.reshape(-1, wanted.width)
    step = max(1, PIECE_VALUES // wanted.width)
    for start in range(0, len(words), step):
        some = words[start : start + step]
        yield wanted.piece(some, f"{source}, word", range(start + 1, start + 1 + len(some)))


def stream_pieces(
    stream: Stream, dtype: np.dtype[Any], wanted: Wanted, source: str, total: int | None = None
) -> Iterator[Piece]:
    """Words that follow each other in a stream of binary numbers: `total` of them, or else all."""
    done, step, size = 0, max(1, PIECE_VALUES // wanted.width), wanted.width * dtype.itemsize
    while asked := step if total is None else min(step, total - done):
        data = stream.read(asked * size)
        if len(data) % size or (total is not None and len(data) < asked * size):
            raise InputError(f"{source} ends within word {done + len(data) // size + 1:,}; is it cut?")
        if not data:
            return
        words = np.frombuffer(data, dtype).reshape(-1, wanted.width)
        yield wanted.piece(words, f"{source}, word", range(done + 1, done + 1 + len(words)))
        done += len(words)


def npy_header(stream: Any, source: str) -> tuple[Shape, bool, np.dtype[Any]]:
    """The shape of a `.npy` file, whether it is in Fortran's order, and its type."""
    form = np.lib.format
    try:
        read = form.read_array_header_1_0 if form.read_magic(stream) == (1, 0) else form.read_array_header_2_0
        shape, is_fortran, dtype = read(stream)
    except Exception:  # a damaged header raises whatever Python's own parser does
        raise InputError(f"{source} is a damaged .npy file; save it again") from None
    if min(shape, default=0) < 0:
        raise InputError(f"{source} is a damaged .npy file; save it again")
    return shape, is_fortran, dtype


def npy_pieces(stream: Stream, wanted: Wanted, source: str) -> Iterator[Piece]:
    """The words of a `.npy` file. It is held whole only if the values of a word do not lie together."""
    shape, is_fortran, dtype = npy_header(stream, source)
    axis, size = _layout(shape, dtype, wanted, source), math.prod(shape)
    if axis == "flat" or size == wanted.width or is_fortran == (axis == "columns"):
        yield from stream_pieces(stream, dtype, wanted, source, size // wanted.width)
    elif size * dtype.itemsize > limits.FILE_BYTES:
        raise LimitError(
            f"{source} is stored across its words, and so has a limit of {limits.FILE_BYTES >> 20} MiB; "
            "save numpy.ascontiguousarray(x), where x has a word in each row"
        )
    elif len(data := stream.read(size * dtype.itemsize)) < size * dtype.itemsize:
        raise InputError(f"{source} ends early; is it cut?")
    else:
        array = np.frombuffer(data, dtype).reshape(shape, order="F" if is_fortran else "C")
        yield from _cut(array, axis, wanted, source)
    if stream.read(1):
        raise InputError(f"{source} goes on after its array; save all the words as one array")


def chosen(shapes: Mapping[str, Shape], wanted: Wanted, source: str) -> str:
    """The name of the array that holds the words: the only one that fits, or the only one named like them."""
    if len(shapes) == 1:
        return next(iter(shapes))
    fitting = [name for name, shape in shapes.items() if _axis(shape, wanted.width) and math.prod(shape)]
    named = [name for name in fitting if re.search(_NAMES[wanted.kind], name.lower())] or fitting
    if len(named) == 1:
        wanted.tell(f"of the {len(shapes):,} arrays in {source}, {quote(named[0])} is read")
        return named[0]
    listed = ", ".join(f"{quote(name)} {shapes[name]}" for name in (named or list(shapes))[:5])
    if named:
        raise InputError(f"{source} holds several arrays that could be the words: {listed}; save only one")
    raise InputError(
        f"{source} holds no array of words of {wanted.width:,} values"
        + (f", only {listed}" if listed else "")
    )
