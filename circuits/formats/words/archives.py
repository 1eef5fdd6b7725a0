"""Files of named arrays: NumPy's `.npz`, MATLAB's `.mat`, and JSON objects."""

import io
import json
import struct
import warnings
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from circuits.formats.words import arrays
from circuits.formats.words.wanted import Piece, Wanted
from circuits.support import limits
from circuits.support.errors import InputError, LimitError, quote

_MATLAB_NUMBERS = ("double", "single", "logical", "int", "uint")
_COMPRESSED, _COMPLEX = 15, 0x800  # these codes are those of MathWorks' "MAT-File Format"
_NUMERIC_CLASSES, _NUMERIC_TYPES = range(5, 16), (1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16)


def npz_pieces(file: IO[bytes], wanted: Wanted, source: str) -> Iterator[Piece]:
    import zipfile

    try:
        with zipfile.ZipFile(file) as archive:
            shapes = {}
            for name in archive.namelist():
                if name.endswith(".npy"):
                    with archive.open(name) as member:
                        shapes[name[:-4]] = arrays.npy_header(member, source)[0]
            name = arrays.chosen(shapes, wanted, source)
            with archive.open(f"{name}.npy") as member:
                yield from arrays.npy_pieces(member, wanted, source)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        raise InputError(f"{source} is a damaged .npz archive; save it again") from None


def mat_pieces(data: bytes, wanted: Wanted, source: str) -> Iterator[Piece]:
    if data.startswith((b"MATLAB 7.3", b"\x89HDF")):
        raise InputError(
            f"{source} is a .mat file of version 7.3, which is HDF5 and is not read; "
            "in MATLAB or Octave, save the words x with save('words.mat', 'x', '-v7')"
        )
    try:
        from scipy.io import loadmat, whosmat  # type: ignore[import-untyped]
    except ImportError:
        raise InputError(
            f"{source} is a MATLAB .mat file, which needs SciPy; install the extra polar-automata[matlab], "
            "or save the words x with writematrix(x, 'words.csv')"
        ) from None
    try:
        with warnings.catch_warnings(action="error"):
            _check_types(data)
            listed = whosmat(io.BytesIO(data))
            shapes = {name: shape for name, shape, kind in listed if kind.startswith(_MATLAB_NUMBERS)}
    except Exception:  # SciPy has no one exception for a damaged file
        raise InputError(f"{source} is a damaged .mat file; save it again") from None
    if not shapes:
        raise InputError(f"{source} holds no full matrix; save the words outside any struct or cell array")
    name = arrays.chosen(shapes, wanted, source)
    try:
        with warnings.catch_warnings(action="error"):
            array = np.asarray(loadmat(io.BytesIO(data), variable_names=[name])[name])
    except Exception:
        raise InputError(f"{source} is a damaged .mat file; save it again") from None
    yield from arrays.array_pieces(array, wanted, source)


def _check_types(data: bytes) -> None:
    """SciPy trusts the type codes of a matrix in a file of version 5, and a damaged one ends the process."""
    if 0 in data[:4]:  # version 4
        return
    tag, start = struct.Struct("<2I" if data[126:128] == b"IM" else ">2I"), 128
    while start < len(data):
        kind, size = tag.unpack_from(data, start)
        element, start = memoryview(data)[start : start + 8 + size], start + 8 + size
        if kind == _COMPRESSED:
            element = memoryview(zlib.decompressobj().decompress(element[8:], 8 * limits.FILE_BYTES))
        flags, place = tag.unpack_from(element, 16)[0], 24
        if flags & 0xFF not in _NUMERIC_CLASSES:
            continue
        for _ in range(4 if flags & _COMPLEX else 3):  # its shape, its name, and one or two parts
            kind, size = tag.unpack_from(element, place)
            place += 8 if kind >> 16 else 8 + size + -size % 8
            if kind & 0xFFFF not in _NUMERIC_TYPES:
                raise ValueError(kind)


def json_pieces(chunks: Iterable[list[str]], wanted: Wanted, source: str) -> Iterator[Piece]:
    """The words of one JSON object, of a list of them, or of one on each line, which is read as it comes."""
    done, told = 0, set()

    def tell_once(remark: str) -> None:
        if remark not in told:
            told.add(remark)
            wanted.tell(remark)

    quiet = replace(wanted, tell=tell_once)
    for document in _documents(chain.from_iterable(chunks), source):
        for each in document if isinstance(document, list) else [document]:
            found = dict(_members(each, "", source))
            name = arrays.chosen({name: array.shape for name, array in found.items()}, quiet, source)
            for piece in arrays.array_pieces(found[name], quiet, source):
                yield piece._replace(numbers=range(done + 1, done + 1 + len(piece.words)))
                done += len(piece.words)


def _documents(lines: Iterable[str], source: str) -> Iterator[Any]:
    held: list[str] = []
    size = first = 0
    for number, line in enumerate(lines):
        line = line.replace("\ufeff", "")
        if not held:
            if not line.strip():
                continue
            first = number
            with suppress(json.JSONDecodeError, RecursionError):
                document = json.loads(line, parse_int=float)
                yield document
                continue
        held.append(line)
        if (size := size + len(line)) > limits.FILE_BYTES:
            raise LimitError(f"{source} is past the limit of {limits.FILE_BYTES >> 20} MiB for a JSON object")
    if held:
        try:
            yield json.loads("\n".join(held), parse_int=float)
        except json.JSONDecodeError as error:
            raise InputError(
                f"{source}, line {first + error.lineno:,}: it is not JSON: {error.msg}"
            ) from None
        except RecursionError:
            raise InputError(f"{source} is nested too deeply to hold words") from None


def _members(value: object, name: str, source: str) -> Iterator[tuple[str, NDArray[Any]]]:
    """Each list of numbers in an object, under its dotted name."""
    if isinstance(value, dict) and name.count(".") < 8:
        for key, member in value.items():
            yield from _members(member, f"{name}.{key}" if name else key, source)
    elif isinstance(value, list):
        try:
            array = np.array(value)
            yield name, array.astype(float) if array.dtype.kind == "O" else array  # null becomes NaN
        except ValueError:
            raise InputError(f"{source}: the rows of {quote(name)} are not all alike") from None
        except TypeError:
            return
