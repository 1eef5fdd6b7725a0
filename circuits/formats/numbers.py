"""The indices that the words of a list stand for."""

import re
from collections.abc import Iterable

from circuits.formats.lines import RANGE, Entry, Row
from circuits.support import limits
from circuits.support.errors import InputError, quote


def entries(rows: Iterable[Row], source: object, shift: int = 0) -> list[Entry]:
    """Every number of the rows, with its line. A range holds both its ends.

    >>> [entry.value for entry in entries([Row(1, ["0-2", "4:2:8", "9"])], "a file")]
    [0, 1, 2, 4, 6, 8, 9]
    """
    found = []
    for line, words in rows:
        for word in words:
            if word.isascii() and word.isdigit() and len(word) <= 18:
                found.append(Entry(line, int(word) + shift))
                continue
            span = _span(word, f"{source}, line {line}")
            if len(found) + len(span) > limits.CODE_LEAVES:
                raise InputError(f"{source}, line {line}: the range {word} is longer than any code")
            found += [Entry(line, value + shift) for value in span]
    return found


def _span(word: str, where: str) -> range:
    if word in ("...", "…"):
        raise InputError(f"{where}: the list was printed with {word} for its middle; save all of it")
    if not (match := RANGE.fullmatch(word)):
        raise InputError(f"{where}: {quote(word)} is not an index; correct it, or put # before a comment")
    first, step, last = int(match[1]), int(match[2] or 1), int(match[3])
    if not step or not (span := range(first, last + (1 if step > 0 else -1), step)):
        raise InputError(f"{where}: the range {word} is empty; write out its numbers")
    return span


def refuse_repeats(found: Iterable[Entry], source: object) -> None:
    seen: dict[int, int] = {}
    for line, value in found:
        if value in seen:
            raise InputError(
                f"{source}, line {line}: index {value} is repeated; it is also on line {seen[value]}"
            )
        seen[value] = line


def refuse_matrix(rows: list[Row], source: object, length: int | None = None) -> None:
    """Name a matrix of bits, and where its rows are rows of F^⊗n, say which code they generate."""
    texts = ["".join(row.words) for row in rows]
    width = len(texts[0]) if texts else 0
    if len(rows) < 2 or width < 4 or length not in (None, width):
        return
    if any(len(text) != width or text.strip("01") for text in texts):
        return
    leaves = {text.rfind("1") for text in texts}
    way_out = "give the indices of the code's frozen leaves with --frozen instead"
    if len(leaves) == len(rows) < width and not width & (width - 1) and all(map(_is_kernel_row, texts)):
        frozen = ",".join(str(leaf) for leaf in range(width) if leaf not in leaves)
        way_out = "if it generates the code, " + (
            f"give --frozen {frozen} --count-from 0"
            if len(frozen) < 100
            else "list the place of each row's last 1, for --frozen with --marks utilized --count-from 1"
        )
    raise InputError(f"{source} looks like a matrix of {len(rows):,} by {width:,} bits; {way_out}")


def _is_kernel_row(text: str) -> bool:
    """Row i of F^⊗n has its ones at the numbers whose bits are among those of i."""
    ones = [one.start() for one in re.finditer("1", text)]
    return bool(ones) and len(ones) == 1 << ones[-1].bit_count() and not any(one & ~ones[-1] for one in ones)
