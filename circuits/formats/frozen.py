"""Frozen sets of a full tree, as lists of indices or as masks."""

from typing import Literal

import numpy as np

from circuits.channels import Bools
from circuits.code import Code
from circuits.formats import lines, numbers, tables
from circuits.formats.conventions import doubt, review
from circuits.formats.lines import Entry, Row
from circuits.formats.listing import Listing, find_listing, read_listing
from circuits.lengths.fitted import FittedCode, mother_of
from circuits.support.errors import InputError, quote
from circuits.support.orders import bit_reversal
from circuits.support.storage import files
from circuits.support.text import values
from circuits.trees.full import full_depth, full_tree

Marks = Literal["frozen", "utilized", "information"]  # the last two mean the same


def read_frozen(
    path: files.FilePath,
    length: int,
    *,
    marks: Marks | None = None,
    count_from: int | None = None,
    bit_reversed: bool = False,
) -> Code:
    """Read a frozen set, as a list of indices or as a mask, and make its classical polar code.

    Where a convention is not given and the file does not settle it, a `PolarWarning` says how it was read, or
    an `InputError` asks for it.

    Args:
        path: The file to read.
        length: N, a power of two.
        marks: What a 1 in a mask, or an index in a list, stands for: "frozen", or "information", for which
            the paper says "utilized".
        count_from: The index of the first leaf, 0 or 1.
        bit_reversed: Whether the file's indices are bit-reversed.

    Returns:
        The full tree with these leaves frozen.

    Raises:
        InputError: The file cannot be read, does not fit the length, or is ambiguous.

    Examples:
        >>> from pathlib import Path
        >>> _ = Path("mask.txt").write_text("00010111")
        >>> read_frozen("mask.txt", 8, marks="information")
        Code('222FF2FU22FU2UU')
    """
    length = _checked(length, marks, count_from)
    return _code(read_listing(path, *_kinds(marks)), length, marks, count_from, bit_reversed)


def typed_frozen(
    text: str, length: int, marks: Marks | None, count_from: int | None, bit_reversed: bool
) -> Code:
    """`read_frozen` for a list that is typed in the place of a file's name.

    >>> typed_frozen("0-2,4", 8, None, None, False)
    Code('222FF2FU22FU2UU')
    """
    length = _checked(length, marks, count_from)
    return _code(find_listing([(1, text)], "--frozen"), length, marks, count_from, bit_reversed)


def write_frozen(
    code: Code | FittedCode,
    path: files.FilePath,
    *,
    mask: bool = False,
    marks: Marks = "frozen",
    count_from: int = 0,
    bit_reversed: bool = False,
) -> None:
    """Write the frozen set of the full tree that has a code's codewords.

    Args:
        code: The code. For a `FittedCode`, the frozen set is that of its mother.
        path: The file to write.
        mask: Write N zeros and ones instead of a list of indices.
        marks: Which leaves to list or mark with 1: "frozen", or "information" (also called "utilized").
        count_from: The index of the first leaf in a list, 0 or 1.
        bit_reversed: Reverse the bits of each index.

    Raises:
        InputError: The file cannot be written, or a mask is to be counted from 1.

    Examples:
        >>> write_frozen(Code("22F2FU22FUU"), "frozen.txt")
        >>> read_frozen("frozen.txt", 8).frozen
        (0, 1, 2, 4)
    """
    files.write_text(path, frozen_text(mother_of(code), mask, marks, count_from, bit_reversed))


def frozen_text(code: Code, mask: bool, marks: Marks, count_from: int, bit_reversed: bool) -> str:
    values.instance(code, Code, "write_frozen", "Code('2FU'), before the file's name")
    values.choice(marks, "marks", "frozen", "utilized", "information")
    values.choice(count_from, "count_from", 0, 1)
    if mask and count_from:
        raise InputError("a mask has no indices to count from 1; that option is for lists")
    marked = np.full(code.length, marks != "frozen")
    marked[list(code.frozen)] = marks == "frozen"
    if bit_reversed:
        marked = marked[bit_reversal(code.length)]
    numbered = marked.astype(int) if mask else np.flatnonzero(marked) + int(count_from)
    return (" ".join(map(str, numbered.tolist())) or "[]") + "\n"


def _checked(length: int, marks: Marks | None, count_from: int | None) -> int:
    values.choice(marks, "--marks", None, "frozen", "utilized", "information")
    values.choice(count_from, "--count-from", None, 0, 1)
    return 1 << full_depth(length)


def _kinds(marks: Marks | None) -> tuple[str, str]:
    return ("utilized", "frozen") if marks in ("utilized", "information") else ("frozen", "utilized")


def _code(
    found: Listing, length: int, marks: Marks | None, count_from: int | None, bit_reversed: bool
) -> Code:
    source, is_stated = found.source, marks is not None
    marks = "utilized" if marks == "information" else marks
    if not found.rows and not found.is_closed:
        if found.skipped:
            raise InputError(
                f"{source}, line {found.skipped[0].line}: this is not a plain list, and the file holds "
                "no indices elsewhere; keep only the list's numbers"
            )
        raise InputError(f"{source} holds no indices and no mask; for a code with nothing frozen, write []")
    rows, name = _column(found, length, marks)
    if (marked := _mask(rows, length, marks, count_from, source)) is not None and not found.shift:
        marks = marks or _marks_from_ends(marked, source)
    else:
        listed = numbers.entries(rows, source, found.shift)
        if count_from is None and found.shift == 1:
            count_from = 1
        marked = _listed(listed, length, count_from, source)
        _report_doubtful(found, listed, length)
        if marks is None and name == "utilized" and listed and not marked[0]:
            marks = "utilized"
            doubt(f"{source} names its list for the utilized leaves, so it is read as --marks utilized")
    if found.lengths and not any(value in (length, length.bit_length() - 1) for _, value in found.lengths):
        line, value = found.lengths[0]
        doubt(f"{source}, line {line}: it gives N as {value:,}, but --length is {length:,}")
    utilized = marked if marks == "utilized" else ~marked
    if bit_reversed:
        utilized = utilized[bit_reversal(length)]
    review(utilized, source, None if is_stated else f"--marks {_kinds(marks)[1]}", bit_reversed)
    return Code(full_tree(utilized))


def _column(found: Listing, length: int, marks: Marks | None) -> tuple[list[Row], str | None]:
    """The rows of the list or mask, or its column of a table, and what the file calls it."""
    table, source = tables.columns(found), found.source
    if not table:
        rows = tables.second_column(found.rows, source) if len(found.rows) == length > 2 else None
        return rows or found.rows, lines.kind(found.label)
    named = ([each for each in table if each.role == kind] for kind in (*_kinds(marks), "leaf"))
    rest = table[1:] if table[0].role == "row" or table[0].counts else table
    chosen = rest if len(rest) == 1 else next(filter(None, named), rest)
    if len(chosen) > 1:
        raise InputError(f"{source} is a table of several columns; name the one to read `frozen`")
    leaves = [each for each in table if each is not chosen[0] and each.role == "leaf"]
    if len(chosen[0].cells) > 2 and set(chosen[0].words) <= {"0", "1"} and (leaves or table[0].role == "row"):
        return tables.in_order((leaves or table)[0], chosen[0], source), chosen[0].role
    is_full = len(chosen[0].cells) == length
    if is_full and chosen[0].role not in _kinds(marks) and not set(chosen[0].words) <= {"0", "1"}:
        raise InputError(
            f"{source} has a row for every leaf and no column `frozen`; give it as --ranking, with --bits"
        )
    if set(chosen[0].words) <= {"0", "1"} and any(not each.counts for each in leaves):
        raise InputError(f"{source} marks only some of the leaves; give the table a row for each")
    return chosen[0].cells, chosen[0].role


def _mask(
    rows: list[Row], length: int, marks: Marks | None, count_from: int | None, source: object
) -> Bools | None:
    words = [word for row in rows for word in row.words]
    digits = "".join(words)
    if digits.strip("01"):
        return None
    # 0, 1, 10 and 11 are indices too. But a list repeats none, and never writes one with a leading 0.
    is_mask = count_from is None and len(digits) == length
    if is_mask and length <= 2 and len(set(words)) == length and marks is None:
        raise InputError(
            f"{source} may be a mask or a list; give --marks for a mask, or --count-from for a list"
        )
    if is_mask and (len(set(map(len, words))) == 1 or len(set(words)) < len(words) or length > 16):
        return np.asarray(np.frombuffer(digits.encode(), np.uint8) == ord("1"))
    numbers.refuse_matrix(rows, source, length)
    if len(digits) > 4 and (len(words) == 1 or len(set(words)) < len(words)):
        remedy = "leave out --count-from" if len(digits) == length else f"--length is {length:,}"
        raise InputError(f"{source} holds a mask of {len(digits):,} bits; {remedy}")
    return None


def _report_doubtful(found: Listing, listed: list[Entry], length: int) -> None:
    """Any set of leaves is a code, so unlike a mask or a ranking, a list cannot show that it lacks one."""
    present = {entry.value for entry in listed}
    stop = length if 0 in present else length + 1
    for line, value in found.skipped:
        if value < stop and value not in present:
            found.report_skipped(line, value)
            break
    if tables.only_counts(found):
        doubt(f"{found.source} may be a table with an empty column; if not, drop its last comma or semicolon")
    rows = found.rows
    if len(rows) > 1 and len(rows[0].words) == 1 < len(rows[1].words) and not found.bracketed:
        line, word = rows[0].line, rows[0].words[0]
        if word in (str(len(listed) - 1), str(length)):
            doubt(
                f"{found.source}, line {line}: {quote(word)} is read as an index; "
                "if it is the size of the list or the code, put # before it"
            )


def _marks_from_ends(marked: Bools, source: object) -> Marks:
    """On every channel the first leaf is the worst and the last the best."""
    if marked[0] == marked[-1]:
        raise InputError(f"{source} does not say what a 1 means; give --marks frozen or --marks utilized")
    marks: Marks = "frozen" if marked[0] else "utilized"
    doubt(f"{source} does not say what a 1 means; by its first and last bit it is read as --marks {marks}")
    return marks


def _likelier_start(present: set[int], length: int) -> str:
    """A sound code has the first leaf among its frozen ones, and the last among its utilized ones."""
    if (1 in present) == (length - 1 in present):
        return ""
    if 1 in present:
        return " (likely 1, as in MATLAB, since the first leaf is the worst)"
    return " (likely 0, since the last leaf is the best)"


def _listed(found: list[Entry], length: int, count_from: int | None, source: object) -> Bools:
    numbers.refuse_repeats(found, source)
    present = {entry.value for entry in found}
    first = int(count_from) if count_from is not None else int(0 not in present)
    for line, value in found:
        if not first <= value < first + length:
            span = f"{first} to {first + length - 1}"
            raise InputError(f"{source}, line {line}: index {value} is not one of {span}; check --length")
    if count_from is None and present and not present & {0, length}:
        raise InputError(
            f"{source} lists neither 0 nor {length}, so it may count from either; "
            f"give --count-from 0 or 1{_likelier_start(present, length)}"
        )
    marked = np.zeros(length, bool)
    marked[[value - first for value in present]] = True
    return marked
