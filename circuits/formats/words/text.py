"""Words in text: one a row, one a column or one value a line, with or without a header and an index."""

import math
import re
from array import array
from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from circuits.formats import tables
from circuits.formats.words import cells
from circuits.formats.words.records import Record, Records, refusal
from circuits.formats.words.wanted import ERASED, PIECE_VALUES, Piece, Wanted
from circuits.support import limits
from circuits.support.errors import InputError, LimitError
from circuits.support.text.words import count

_TO_SYMBOLS = bytes.maketrans(b"01?", bytes([0, 1, ERASED]))
_HELD_VALUES = limits.FILE_BYTES // 8  # of a table whose columns are the words
_INDEX_NAME = re.compile(r"(frame|word|block|id|index|idx|trial)s?")


def text_pieces(
    chunks: Iterable[list[str]], wanted: Wanted, source: str, *, typed: bool = False
) -> Iterator[Piece]:
    """The words of some text, whose lines come in `chunks`. The words before a bad line are given first.

    `source` names the file in messages, and is empty for standard input. Where a person has `typed` the
    lines, each row must be a word, so that a mistake is reported at once.
    """
    table, first = _Table(wanted, source, typed), 1
    try:
        for chunk in chunks:
            if (piece := table.packed(chunk, first)) is not None:
                yield piece
            else:
                for line, text in enumerate(chunk, first):
                    for record in table.records.read(line, text):
                        table.add(record)
                yield from table.ready()
            first += len(chunk)
        table.finish()
    except InputError:
        yield from table.ready()
        raise
    yield from table.ready()


def _counts(values: list[float]) -> bool:
    return any(values == list(range(start, start + len(values))) for start in (0, 1))


class _Table:
    """Decides from the first rows how the words lie, and then sorts the values of each row into them."""

    def __init__(self, wanted: Wanted, source: str, typed: bool) -> None:
        self.wanted, self.width, self.typed = wanted, wanted.width, typed
        self.source, self.place = source or "the input", f"{source}, line" if source else "line"
        self.records = Records(wanted, self.place)
        self.header: Record | None = None  # a first row that only numbers the columns
        self.first: list[Record] = []  # the rows from which the layout is decided
        self.size = 0  # of a row, without its index. It is 0 until the layout is decided
        self.indexed = False
        self.due: float | None = None  # the next index, where only its counting shows that it is one
        self.rows = 0
        self.uneven: Record | None = None
        self.held = array("d")  # of rows that are not words
        self.words: list[Record] = []
        self.pieces: list[Piece] = []

    def packed(self, chunk: list[str], first: int) -> Piece | None:
        """Lines such as 0110 are read all at once, and so is 0 1 1 0 once rows are known to be words."""
        is_steady = self.size == self.width or not (self.first or self.header or self.records.titles)
        if self.wanted.kind == "ratios" or not is_steady or self.indexed or self.records.depth:
            return None
        if self.size:
            chunk = "\n".join(chunk).replace(" ", "").replace(",", "").split("\n")
        if set(map(len, chunk)) != {self.width}:
            return None
        letters = "".join(chunk).encode(errors="replace")
        if letters.translate(None, b"01" if self.wanted.kind == "bits" else b"01?"):
            return None
        self.size, self.records.started = self.width, True
        self.rows += len(chunk)
        words = np.frombuffer(letters.translate(_TO_SYMBOLS), np.uint8).reshape(len(chunk), self.width)
        return Piece(words, self.place, range(first, first + len(chunk)))

    def add(self, record: Record) -> None:
        if self.size:
            self._place(record)
        elif not (self.first or self.header or self.typed) and self._numbers_columns(record):
            self.header = record
        else:
            self.first.append(record)
            is_word = len(record.values) == self.width and len(self.first) == 1
            if is_word or self.typed or self._is_packed(record) or len(self.first) == 3:
                self._decide()

    def _numbers_columns(self, record: Record) -> bool:
        names = record.values
        if self.wanted.kind != "ratios":  # to which 10 and 11 are bits
            names = [float(cell) if cell.isdecimal() else -1 for cell in cells.cells(record.text)]
        return len(names) > 2 and _counts(names)

    def _is_packed(self, record: Record) -> bool:
        """Whether it has bits with nothing between them, as only a word does."""
        return len(record.values) > len(cells.cells(record.text))

    def _decide(self) -> None:
        size, leading = len(self.first[0].values), [row.values[0] for row in self.first]
        title = self.records.titles[-1].text if self.records.titles else ""
        names = [name.strip("\"' ").lower() for name in re.split(r"[,;\t]", title)]
        spans = len(names) in (size, len(re.split(r"[,;\t]", self.first[0].text)))  # a cell may be empty
        is_named = (
            spans and bool(title) and (tables.role(names[0]) == "row" or _INDEX_NAME.fullmatch(names[0]))
        )
        is_numbered = self.header is not None and len(cells.cells(self.header.text)) == size - 1
        enough = 2 if self.wanted.kind == "ratios" and size == self.width + 1 else 3
        if size > 1 and (is_named or is_numbered):
            self.indexed = True
        elif size not in (1, self.width) and len(leading) >= enough and _counts(leading):
            self.indexed, self.due = True, leading[0]
        self.size = size - self.indexed
        if self.size != self.width and (self.typed or self._is_packed(self.first[0])):
            raise self._misfit(self.first[0])
        above = [row.line for row in (*self.records.titles, self.header) if row]
        skipped = [f"the header on line {max(above):,}"] if above else []
        if len(above) > 1:
            skipped = [f"the titles and header on lines {min(above):,} to {max(above):,}"]
        if skipped := skipped + ["the first column, which numbers the rows"] * self.indexed:
            self.wanted.tell(f"{self.source} is read without {' and '.join(skipped)}")
        for record in self.first:
            self._place(record)

    def _place(self, record: Record) -> None:
        values = record.values
        if self.indexed:
            if self.wanted.kind != "ratios":
                index, *rest = cells.cells(record.text)
                values = cells.values_of(index, Wanted("ratios", 1)) + cells.values_of(
                    " ".join(rest), self.wanted
                )
            if self.due is not None:
                if values[0] != self.due:
                    raise InputError(
                        f"{self.place} {record.line:,}: the first column numbered the rows so far, "
                        f"but here it has {values[0]:g} where {self.due:.0f} is due"
                    )
                self.due += 1
            values = values[1:]
        self.rows += 1
        if self.size == self.width:
            if len(values) != self.width or not self._allows(values):
                raise self._misfit(record._replace(values=values))
            self.words.append(Record(record.line, values, ""))
            return
        if len(values) != self.size:
            self.uneven = self.uneven or record
        self.held.extend(values)
        if len(self.held) > self.width and (self.uneven or (self.size > 1 and self.rows > self.width + 1)):
            raise self._no_layout()
        if self.size == 1 and len(self.held) >= 2 * max(PIECE_VALUES, self.width):
            self._cut_column()
        elif len(self.held) > _HELD_VALUES:
            raise LimitError(
                f"{self.source} is past the limit of {_HELD_VALUES:,} values in columns; use rows"
            )

    def _allows(self, values: list[float]) -> bool:
        if self.wanted.kind == "ratios":
            return not (math.isnan(sum(values)) and any(map(math.isnan, values)))
        return all(self.wanted.kind == "symbols" and math.isnan(each) for each in set(values) - {0, 1})

    def _misfit(self, record: Record) -> InputError:
        size = len(record.values)
        reason = f"a word must have {count(self.width, 'value')}; got {size:,}"
        if size == self.width:
            place, value = next(each for each in enumerate(record.values) if not self._allows([each[1]]))
            reason = f"a word of {self.wanted.kind} cannot hold {value:g}, which is its value {place:,}"
        return refusal(self.wanted, f"{self.place} {record.line:,}", record.text, reason)

    def _no_layout(self) -> InputError:
        if self.uneven and self.uneven.line > self.first[-1].line:
            return InputError(
                f"{self.place} {self.uneven.line:,}: it has {count(len(self.uneven.values), 'value')}, "
                f"while the rows above have {len(self.first[0].values):,}"
            )
        row = self.first[0]
        if self.indexed:
            return InputError(
                f"{self.place} {row.line:,}: a word must have {count(self.width, 'value')}; "
                f"got {self.size:,} after the row's number"
            )
        return self._misfit(row)

    def _cut_column(self) -> None:
        """Hand over the whole words of a file that has one value a line."""
        done, whole = (self.rows - len(self.held)) // self.width, len(self.held) // self.width
        if not done and whole > 1:
            self.wanted.tell_layout(
                "flat", f"{self.source} has one value a row; each {self.width:,} in turn are read as a word"
            )
        self._hand_over(
            np.array(self.held[: whole * self.width]).reshape(whole, self.width), "word", done + 1
        )
        del self.held[: whole * self.width]

    def _hand_over(self, words: np.ndarray, noun: str, first: int = 1) -> None:
        self.pieces.append(
            self.wanted.piece(words, f"{self.source}, {noun}", range(first, first + len(words)))
        )

    def finish(self) -> None:
        self.records.finish()
        if self.header and not self.first:  # with no row under it, it is no header
            self.first, self.header = [self.header], None
        if self.first and not self.size:
            self._decide()
        if not self.size:
            if self.records.setting and not self.records.titles:
                raise InputError(f"{self.source} only sets single values; save each word as one list")
            for title in self.records.titles[:1]:
                raise refusal(self.wanted, f"{self.place} {title.line:,}", title.text, "no word follows this")
            if self.source != "the input":
                self.wanted.tell(f"{self.source} holds no word")
        elif self.size != self.width:
            self._finish_held()
        elif self.first and self.rows == self.width > 2 and not self._is_packed(self.first[0]):
            self.wanted.tell_layout(
                "rows", f"{self.source} is square; its rows are read as the words, not its columns"
            )

    def _finish_held(self) -> None:
        is_one_more = self.rows == self.width + 1 or (self.size == 1 and self.rows % self.width == 1)
        is_whole = len(self.held) == self.rows * self.size and self.rows > self.width
        if is_one_more and is_whole and self.first[0].text.strip() in ("0", "0,1"):  # pandas' names
            self.wanted.tell(f"{self.source} is read without the header on line {self.first[0].line:,}")
            del self.held[: self.size]
            self.rows -= 1
        if self.size == 1 and not self.uneven and self.rows > 1:
            if self.rows % self.width:
                raise InputError(
                    f"{self.source} has {self.rows:,} values, one a row, "
                    f"which is no whole number of words of {self.width:,}"
                )
            self._cut_column()
        elif len(self.held) == self.width and (self.records.has_breaks or self.uneven):
            self.wanted.tell(f"the {self.rows:,} rows of {self.source} are read as one word")
            self._hand_over(np.array([self.held]), "word")
        elif self.records.has_breaks:
            raise InputError(f"{self.source} is MATLAB's display of a matrix; save it with writematrix")
        elif self.rows == self.width and not self.uneven:
            self._finish_columns()
        else:
            raise self._no_layout()

    def _finish_columns(self) -> None:
        words = np.array(self.held).reshape(self.width, self.size).T
        has_commas = all(re.fullmatch(r"\s*-?\d+,\d+\s*", row.text) for row in self.first)
        if self.wanted.kind == "ratios" and has_commas and words[-1].min() >= 0:
            raise InputError(f"{self.source} seems to have decimal commas; write 1.5 with a point")
        self.wanted.tell_layout(
            "columns",
            f"{self.source} has {self.width:,} rows of {self.size:,}; its columns are read as the words",
        )
        self._hand_over(words, "column")

    def ready(self) -> Iterator[Piece]:
        """The words that have become whole since the last call."""
        words, pieces, self.words, self.pieces = self.words, self.pieces, [], []
        if words:
            values = np.fromiter(chain.from_iterable(word.values for word in words), float)
            yield self.wanted.piece(values.reshape(-1, self.width), self.place, [word.line for word in words])
        yield from (piece for piece in pieces if len(piece.words))
