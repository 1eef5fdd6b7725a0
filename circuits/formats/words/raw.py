"""Binary numbers with no header, as `fwrite`, NumPy's `tofile` and GNU Radio's file sink leave them."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from circuits.formats.words.wanted import Wanted
from circuits.support.errors import InputError
from circuits.support.storage import files

#: The type that an extension declares. All are little-endian.
TYPES = {".f32": "<f4", ".f64": "<f8", ".i8": "i1", ".u8": "u1", ".i16": "<i2", ".i32": "<i4"}
_CONTROL = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f]")


def is_raw(start: bytes, name: str) -> bool:
    """Whether a file with this name, which begins with these bytes, is to be read as binary numbers."""
    text = start.decode(files.encoding_of(start), "replace")
    if Path(name).suffix.lower() in TYPES:
        return not re.fullmatch(r"[-+\d.,;e\s]{16,}\n.*", text, re.DOTALL | re.ASCII)
    is_marked = start.startswith((b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe\xff"))
    is_garbled = 2 * len(text.encode("ascii", "ignore")) < len(text)  # round floats can pass for UTF-16
    return len(_CONTROL.findall(text)) > len(text) // 100 or (
        is_garbled and b"\0\0" in start and not is_marked
    )


def raw_type(start: bytes, wanted: Wanted, source: str) -> np.dtype[Any]:
    """The type that the extension declares, or else the kind of float that gives values of a sane size."""
    likely = next((np.dtype(code) for code in ("<f4", "<f8") if _is_sane(start, code)), None)
    if declared := TYPES.get(Path(source).suffix.lower()):
        dtype = np.dtype(declared)
        if dtype.kind == "f" and not _is_sane(start, declared):
            wanted.tell(
                f"{source} is read as little-endian {dtype.name}, but its values look odd so"
                + (f"; if they are {likely.name}, end its name in .f{8 * likely.itemsize}" if likely else "")
            )
        return dtype
    if likely is None:
        raise InputError(
            f"{source} is neither text nor a known kind of array; "
            f"if it holds raw little-endian numbers, end its name in one of {', '.join(TYPES)}"
        )
    wanted.tell(f"{source} has no header; it is read as raw {likely.name}")
    if wanted.note_layout is not None:
        wanted.note_layout("flat")
    return likely


def _is_sane(start: bytes, code: str) -> bool:
    size = np.dtype(code).itemsize
    with np.errstate(invalid="ignore"):
        sizes = np.abs(np.frombuffer(start[: len(start) // size * size], code))
        if (
            size == 4 and sizes[1::2].any() and not sizes[::2].any()
        ):  # round doubles have a lower half of zeros
            return False
        return bool(sizes.size and ((sizes == 0) | np.isinf(sizes) | ((sizes > 1e-12) & (sizes < 1e9))).all())
