"""What a reader of words is asked for, and what it gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from circuits.formats.conventions import doubt
from circuits.support.errors import InputError

ERASED = 2  # stands for ? in an array of symbols
PIECE_VALUES = 2**19  # about how many values of an array are handed over at a time

#: How words lie in a file: one in each row, one in each column, or one after another in a list of values.
Layout = Literal["rows", "columns", "flat"]

_ALLOWED = {
    "bits": "only 0 and 1",
    "symbols": f"only 0, 1 and, for an erasure, {ERASED} or NaN",
    "ratios": "only numbers, with 0 for nothing known",
}


class Piece(NamedTuple):
    """Some consecutive words of a file."""

    words: NDArray[Any]  # a row for each: float64 for ratios, int8 or int16 in fixed point, or else uint8
    place: str  # such as "llr.txt, line" or "llr.npy, word"
    numbers: Sequence[int]  # of each word's line, or of the word itself, from 1

    def where(self, row: int) -> str:
        return f"{self.place} {self.numbers[row]:,}"


@dataclass(frozen=True)
class Wanted:
    """The words that a caller expects.

    `kind` says what a word holds, and `width` how many of them. `tell` is called with a sentence whenever
    the reader chooses between two readings or leaves something out. `explain` is called with the text of a
    line that is no word, and may raise an `InputError` in the caller's own terms.

    `bits` is the width of a fixed-point value, if the ratios may be given in fixed point. Hexadecimal and
    binary words are then read as two's complement. They, and arrays of int8 or int16, are handed over as
    whole numbers, neither scaled nor clipped, while all other ratios come as float64.

    `note_layout` is for a caller that finds the orientation of a table itself. It is called with the layout
    that the reader chose, and `tell` then gets no sentence about that choice.
    """

    kind: Literal["bits", "symbols", "ratios"]
    width: int
    tell: Callable[[str], object] = doubt
    explain: Callable[[str], object] | None = None
    bits: int | None = None
    note_layout: Callable[[Layout], object] | None = None

    def tell_layout(self, layout: Layout, remark: str) -> None:
        """Report the layout that the reader chose. `remark` says it in a sentence."""
        if self.note_layout is None:
            self.tell(remark)
        else:
            self.note_layout(layout)

    def piece(self, values: NDArray[Any], place: str, numbers: Sequence[int]) -> Piece:
        """Check the values of some words, and give them their type."""
        if self.kind == "ratios" and self.bits and values.dtype.kind == "i" and values.dtype.itemsize <= 2:
            return Piece(np.ascontiguousarray(values, values.dtype.newbyteorder("=")), place, numbers)
        if self.kind == "ratios":
            with np.errstate(invalid="ignore"):  # a signalling NaN is refused like any other
                words = values.astype(np.float64)
            wrong = np.isnan(words)
        else:
            words = values
            if self.kind == "symbols" and values.dtype.kind == "f":
                words = np.where(np.isnan(values), ERASED, values)
            wrong = (words != 0) & (words != 1)
            if self.kind == "symbols":
                wrong &= words != ERASED
        if wrong.any():
            row, column = np.argwhere(wrong)[0].tolist()
            value = float(values[row, column])
            is_ratio = self.kind == "symbols" and (value < 0 or not value.is_integer())
            raise InputError(
                f"{place} {numbers[row]:,}: a word must hold {_ALLOWED[self.kind]}; value {column:,} is "
                f"{value:g}" + ("; for log-likelihood ratios, add --soft" if is_ratio else "")
            )
        return Piece(np.ascontiguousarray(words, None if self.kind == "ratios" else np.uint8), place, numbers)
