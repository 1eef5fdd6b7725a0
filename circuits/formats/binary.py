"""Files that are not text: NumPy's `.npy` is read, and the others are named, with a way out."""

from pathlib import Path

import numpy as np

from circuits.formats.lines import Row, plain
from circuits.support import limits
from circuits.support.errors import InputError
from circuits.support.storage import files

_FROM_MATLAB = "in MATLAB or Octave, write its list x with save('list.txt', 'x', '-ascii')"
_FROM_PYTHON = "in Python, write its list x with numpy.savetxt('list.txt', x)"
_FROM_A_SHEET = "save the sheet as CSV"

#: Other kinds of file, which are recognized by their first bytes and the ending of their names.
_OTHERS = (
    (b"MATLAB 5.0 MAT", "", "a MATLAB .mat file", _FROM_MATLAB),
    (b"MATLAB 7.3 MAT", "", "a MATLAB .mat file", _FROM_MATLAB),
    (b"\0\0\0\0", ".mat", "a MATLAB .mat file", _FROM_MATLAB),
    (b"\x89HDF", "", "an HDF5 file", _FROM_PYTHON),
    (b"PK\3\4", ".npz", "a NumPy .npz archive", _FROM_PYTHON),
    (b"PK\3\4", (".xlsx", ".ods"), "a spreadsheet", _FROM_A_SHEET),
    (b"PK\3\4", "", "a zip archive", "unpack it"),
    (b"\xd0\xcf\x11\xe0", ".xls", "a spreadsheet", _FROM_A_SHEET),
    (b"\x1f\x8b", "", "a gzip archive", "unpack it"),
    ((b"\x80\2", b"\x80\3", b"\x80\4", b"\x80\5"), "", "a Python pickle", _FROM_PYTHON),
    (b"%PDF-", "", "a PDF", "paste its table into a text file"),
)


def array_rows(path: files.FilePath) -> list[Row] | None:
    """The rows of a `.npy` file, or None for a file that may be text."""
    with files.reporting("read", path):
        if not Path(path).is_file():  # a pipe can be read only once
            return None
        with Path(path).open("rb") as raw:
            start = raw.read(16)
        refuse_other(start, path)
        return _load(path) if start.startswith(b"\x93NUMPY") else None


def refuse_other(start: bytes, path: files.FilePath) -> None:
    """Name the kind of the file at `path`, if its `start` is that of one which is not read."""
    for mark, ending, name, way_out in _OTHERS:
        if start.startswith(mark) and str(path).lower().endswith(ending):
            raise InputError(f"{path} is {name}, which is not read; {way_out}, and give that file")


def _load(path: files.FilePath) -> list[Row]:
    try:
        array = np.load(path, mmap_mode="r", allow_pickle=False).squeeze()
    except Exception:  # a damaged header raises whatever Python's own parser does
        raise InputError(f"{path} is a .npy file that is damaged or holds objects; {_FROM_PYTHON}") from None
    if array.dtype.kind not in "biuf" or array.ndim > 2 or array.size > 2 * limits.CODE_LEAVES:
        raise InputError(
            f"{path} holds an array of {array.dtype} with shape {array.shape}; save one list of numbers"
        )
    rows = enumerate(np.atleast_2d(array).tolist(), start=1)
    return [Row(line, [plain(str(item).lower()) for item in row]) for line, row in rows if row]
