"""Frozen sets of a full tree, as lists of indices or as masks."""

from typing import Literal

import numpy as np

from circuits import files, values
from circuits.channels import Bools
from circuits.code import Code, full_depth
from circuits.errors import InputError
from circuits.formats import numbers
from circuits.formats.conventions import bit_reversal, doubt, review
from circuits.formats.numbers import Entry

Marks = Literal["frozen", "utilized"]


def read_frozen(
    path: files.FilePath,
    length: int,
    *,
    marks: Marks | None = None,
    count_from: int | None = None,
    bit_reversed: bool = False,
) -> Code:
    """The classical code of this length whose frozen set is in the file.

    `marks` says what a 1 in a mask, or an index in a list, stands for. Where a convention is not given and
    the file does not settle it, a `PolarWarning` says how it was read, or an `InputError` asks for it.

    >>> files.write_text("mask.txt", "00010111")
    >>> read_frozen("mask.txt", 8, marks="utilized")
    Code('222FF2FU22FU2UU')
    """
    values.choice(marks, "--marks", None, "frozen", "utilized")
    values.choice(count_from, "--count-from", None, 0, 1)
    full_depth(length)
    rows = numbers.read_rows(path)
    if not rows and not any("[]" in "".join(text.split()) for _, text in files.read_all_lines(path)):
        raise InputError(f"{path} holds no indices and no mask; for a code with nothing frozen, write []")
    if len(rows) == length > 2:
        rows = numbers.second_column(rows, path) or rows
    words = [word for row in rows for word in row.words]
    digits = "".join(words)
    # 0, 1, 10 and 11 are indices too. But a list repeats none, and never writes one with a leading 0.
    is_mask = not digits.strip("01") and count_from is None and len(digits) == length
    if is_mask and length <= 2 and len(set(words)) == length and marks is None:
        raise InputError(
            f"{path} may be a mask or a list; give --marks for a mask, or --count-from for a list"
        )
    if is_mask and (len(set(map(len, words))) == 1 or len(set(words)) < len(words) or length > 16):
        marked = np.frombuffer(digits.encode(), np.uint8) == ord("1")
        marks = marks or _marks_from_ends(marked, path)
    elif not digits.strip("01") and len(digits) > 4 and (len(words) == 1 or len(set(words)) < len(words)):
        remedy = "leave out --count-from" if len(digits) == length else f"--length is {length:,}"
        raise InputError(f"{path} holds a mask of {len(digits):,} bits; {remedy}")
    else:
        marked = _listed(numbers.entries(rows, path), length, count_from, path)
    utilized = marked if marks == "utilized" else ~marked
    if bit_reversed:
        utilized = utilized[bit_reversal(length)]
    review(utilized, path, "--marks", bit_reversed)
    return Code.from_frozen(length, np.flatnonzero(~utilized).tolist())


def write_frozen(
    code: Code,
    path: files.FilePath,
    *,
    mask: bool = False,
    marks: Marks = "frozen",
    count_from: int = 0,
    bit_reversed: bool = False,
) -> None:
    """Write the frozen set of the full tree that has this code's codewords, as a list or a mask.

    >>> write_frozen(Code("22F2FU22FUU"), "frozen.txt")
    >>> read_frozen("frozen.txt", 8).frozen
    (0, 1, 2, 4)
    """
    files.write_text(path, frozen_text(code, mask, marks, count_from, bit_reversed))


def frozen_text(code: Code, mask: bool, marks: Marks, count_from: int, bit_reversed: bool) -> str:
    values.instance(code, Code, "write_frozen", "Code('2FU'), before the file's name")
    values.choice(marks, "marks", "frozen", "utilized")
    values.choice(count_from, "count_from", 0, 1)
    if mask and count_from:
        raise InputError("a mask has no indices to count from 1; that option is for lists")
    frozen = list(code.frozen)
    marked = np.full(code.length, marks == "utilized")
    marked[frozen] = marks == "frozen"
    if bit_reversed:
        marked = marked[bit_reversal(code.length)]
    numbered = marked.astype(int) if mask else np.flatnonzero(marked) + count_from
    return (" ".join(map(str, numbered.tolist())) or "[]") + "\n"


def _marks_from_ends(marked: Bools, path: files.FilePath) -> Marks:
    """On every channel the first leaf is the worst and the last the best."""
    if marked[0] == marked[-1]:
        raise InputError(f"{path} does not say what a 1 means; give --marks frozen or --marks utilized")
    marks: Marks = "frozen" if marked[0] else "utilized"
    doubt(f"{path} does not say what a 1 means; by its first and last bit it is read as --marks {marks}")
    return marks


def _listed(found: list[Entry], length: int, count_from: int | None, path: files.FilePath) -> Bools:
    numbers.refuse_repeats(found, path)
    present = {entry.value for entry in found}
    first = count_from if count_from is not None else int(0 not in present)
    for line, value in found:
        if not first <= value < first + length:
            span = f"{first} to {first + length - 1}"
            raise InputError(f"{path}, line {line}: index {value} is not one of {span}; check --length")
    if count_from is None and present and not present & {0, length}:
        raise InputError(
            f"{path} lists neither 0 nor {length}, so it may count from either; give --count-from 0 or 1"
        )
    marked = np.zeros(length, bool)
    marked[[value - first for value in present]] = True
    return marked
