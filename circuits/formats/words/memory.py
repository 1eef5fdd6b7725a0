"""Fixed-point words in hexadecimal or binary, as Verilog's `$readmemh` and `$readmemb` read them.

Such a file is held whole, since an address may go back to any word.
"""

import re
from array import array
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from circuits.formats.words.radix import NAMES, VECTORS, Radix, radix_of, rows
from circuits.formats.words.text import text_pieces
from circuits.formats.words.wanted import PIECE_VALUES, Piece, Wanted
from circuits.support import limits
from circuits.support.errors import InputError, LimitError, quote
from circuits.support.text.words import count

MOST_VALUES = limits.FILE_BYTES // 4
_WIDEST = 32  # bits of a word, which is Verilog's integer
_ENOUGH = 2**14  # characters by which the radix is judged
_DIGITS = {16: re.compile("[0-9a-f]*"), 2: re.compile("[01]*")}


def any_text_pieces(
    chunks: Iterable[list[str]], wanted: Wanted, name: str, *, typed: bool = False
) -> Iterator[Piece]:
    """The words of a text that is a memory file or else decimal. The arguments are those of `text_pieces`."""
    chunks, source = iter(chunks), name or "the input"
    start: list[str] = []
    size = 0
    for chunk in chunks:
        start += chunk
        size += sum(map(len, chunk)) + len(chunk)
        if size >= _ENOUGH or typed or not wanted.bits:
            break
    chunks = chain([start], chunks)
    if wanted.bits and wanted.kind == "ratios":
        radix = radix_of(start, wanted.bits, source)
        if radix.doubt:
            wanted.tell(radix.doubt)
        if radix.base != 10:
            yield from _memory_pieces(chain.from_iterable(chunks), radix, wanted, source)
            return
    elif wanted.kind == "ratios" and any(VECTORS in line for line in start[:3]):
        raise InputError(f"{source} holds fixed-point test vectors; give the --fixed that its comment names")
    yield from text_pieces(chunks, wanted, name, typed=typed)


def _memory_pieces(lines: Iterable[str], radix: Radix, wanted: Wanted, source: str) -> Iterator[Piece]:
    memory = _Memory(radix.base, source)
    memory.load(lines)
    values, width = _signed(memory, radix, wanted), wanted.width
    if not values.size:
        wanted.tell(f"{source} holds no word")
    if memory.lowest:
        wanted.tell(f"{source} is read from its lowest address, which is @{memory.lowest:x}")
    if values.size % width:
        raise InputError(
            f"{source} has {count(values.size, 'value')} in {NAMES[radix.base]}, "
            f"which is no whole number of words of {width:,}"
        )
    words, across = values.reshape(-1, width), values.size // width
    if memory.line_sizes == {across} and 1 < across != width:  # so there are `width` lines
        if width % across:
            wanted.tell_layout(
                "columns", f"{source} has {width:,} rows of {across:,}; its columns are read as the words"
            )
            words = values.reshape(width, across).T
        else:
            wanted.tell_layout(
                "flat", f"each {width:,} values of {source} in turn are read as a word, not its columns"
            )
    elif len(memory.line_sizes) == 1 and width % (size := max(memory.line_sizes)) and size % width:
        wanted.tell_layout(
            "flat", f"{source} has rows of {size:,}; each {width:,} values in turn are read as a word"
        )
    step = max(1, PIECE_VALUES // width)
    for first in range(0, len(words), step):
        some = words[first : first + step]
        yield wanted.piece(some, f"{source}, word", range(first + 1, first + 1 + len(some)))


class _Memory:
    """The unsigned values of a file, in the order of their addresses."""

    def __init__(self, base: int, source: str) -> None:
        self.base, self.source = base, source
        self.values = array("I")  # in the order of the file
        self.runs = [(0, 0)]  # an address, and how many values the file has before it
        self.digits: set[int] = set()  # the lengths of its words
        self.line_sizes: set[int] = set()
        self.lowest = 0
        self.has_prefix: bool | None = None  # C's 0x, which the first word decides

    def load(self, lines: Iterable[str]) -> None:
        opened = 0
        for line, words, is_open in rows(lines):
            opened = (opened or line) if is_open else 0
            before = len(self.values)
            for word in words:
                try:
                    self._add(word)
                except InputError as error:
                    place = f"line {line:,}, entry {words.index(word) + 1:,}"
                    raise InputError(f"{self.source}, {place}: {error}") from None
            if len(self.values) > before:
                self.line_sizes.add(len(self.values) - before)
            if len(self.values) > MOST_VALUES:
                raise LimitError(
                    f"{self.source} is past the limit of {MOST_VALUES:,} values for a memory file; "
                    "split it, or save the words as an int8 or int16 array"
                )
        if opened:
            raise InputError(f"{self.source}, line {opened:,}: this comment never ends; is the file cut?")

    def _add(self, word: str) -> None:
        digits = word.replace("_", "")
        if word[0] == "@":
            if not re.fullmatch("@[0-9a-f]{1,16}", digits):
                raise InputError(f"{quote(word)} is no address, which is @ and a hexadecimal number")
            self.runs.append((int(digits[1:], 16), len(self.values)))
            return
        if self.has_prefix is None:
            self.has_prefix = self.base == 16 and len(digits) > 3 and digits.startswith("0x")
        if self.has_prefix:
            digits = digits.removeprefix("0x")
        if not digits or not _DIGITS[self.base].fullmatch(digits):
            if digits and _DIGITS[self.base].fullmatch(re.sub("[xz?]", "", digits)):
                raise InputError(f"{quote(word)} has unknown bits (x or z); was that value never set?")
            raise InputError(f"{quote(word)} is no {NAMES[self.base]} word of two's complement")
        if (value := int(digits, self.base)) >> _WIDEST:
            raise InputError(
                f"{quote(word)} has more than {_WIDEST} bits; write each value as a word of its own"
            )
        self.values.append(value)
        self.digits.add(len(digits))

    def in_order(self) -> NDArray[np.int64]:
        """A later value replaces an earlier one at its address, and no address may be left out."""
        given = np.array(self.values, np.int64)
        ends = [start for _, start in self.runs[1:]] + [len(given)]
        runs = [(at, start, end) for (at, start), end in zip(self.runs, ends, strict=True) if end > start]
        self.lowest = reach = min((at for at, _, _ in runs), default=0)
        for at, start, end in sorted(runs):
            if at > reach:
                raise InputError(f"{self.source} gives no value for the addresses @{reach:x} to @{at - 1:x}")
            reach = max(reach, at + end - start)
        ordered = np.empty(reach - self.lowest, np.int64)
        for at, start, end in runs:
            ordered[at - self.lowest :][: end - start] = given[start:end]
        return ordered


def _signed(memory: _Memory, radix: Radix, wanted: Wanted) -> NDArray[Any]:
    """The values as two's complement of the format's width, unless the file shows that it has another."""
    values, source = memory.in_order(), memory.source
    assert wanted.bits is not None
    bits, needed = radix.bits or wanted.bits, int(values.max(initial=0)).bit_length()
    written = max(memory.digits, default=0) * (1 if radix.base == 2 else 4)
    is_narrower = needed == written or (radix.base == 2 and written > 1)
    if needed > bits:
        bits = written if radix.base == 2 else needed
    elif is_narrower and len(memory.digits) == 1 and not radix.bits:
        bits = min(written, _WIDEST)
    if bits != wanted.bits:
        wanted.tell(
            f"the words of {source} are read as two's complement of {bits} bits, "
            f"though the format's have {wanted.bits}"
        )
    if bits <= _WIDEST:
        values -= values >> bits - 1 << bits
    if (wrong := np.flatnonzero(values != values.astype(np.int16))).size:
        address = memory.lowest + int(wrong[0])
        raise InputError(f"{source} has {values[wrong[0]]:,} at @{address:x}, which 16 bits cannot hold")
    return values.astype(np.int16)
