"""Writing words of 0, 1 and ? as text, or as a `.npy` file, a piece at a time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circuits.formats.conventions import doubt
from circuits.support.errors import InputError
from circuits.support.storage import files

_LETTERS = np.frombuffer(b"01?", np.uint8)


def as_text(words: NDArray[Any]) -> str:
    """A line for each row of `words`.

    >>> as_text(np.array([[0, 1, 2]]))
    '01?\\n'
    """
    text = np.full((len(words), words.shape[1] + 1), ord("\n"), np.uint8)
    text[:, :-1] = _LETTERS[words]
    return text.tobytes().decode()


@contextmanager
def writing(path: Path, width: int) -> Iterator[Callable[[NDArray[Any]], object]]:
    """Give a function that adds words of `width` symbols to `path`, which is written whole or not at all."""
    suffix = path.suffix.lower()
    if suffix in (".npz", ".mat"):
        doubt(f"{path} is written as text, with a word on each line; for an array, end its name in .npy")
    with files.replacing(path) as draft, draft.open("wb") as file:
        if suffix != ".npy":
            yield lambda words: file.write(as_text(words).encode())
            return
        if not file.seekable():
            raise InputError(f"cannot write {path}: a .npy file starts with its size, so it cannot be a pipe")
        rows = 0

        def write_header() -> None:
            """NumPy pads a header so that its length does not depend on the number of rows."""
            header = {"descr": "|u1", "fortran_order": False, "shape": (rows, width)}
            np.lib.format.write_array_header_1_0(file, header)

        def add(words: NDArray[Any]) -> None:
            nonlocal rows
            rows += len(words)
            file.write(words.astype(np.uint8).tobytes())

        write_header()
        yield add
        file.seek(0)
        write_header()
