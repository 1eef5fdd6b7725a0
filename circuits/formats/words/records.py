"""From lines of text to rows of values, whatever brackets, labels and line breaks a language puts in."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from circuits.formats import lines
from circuits.formats.words import cells
from circuits.formats.words.wanted import Wanted
from circuits.support import limits
from circuits.support.errors import InputError, LimitError, quote

_MARKS = re.compile(r"([\[\]{};])")
_CONTINUED = re.compile(r"(?:[ ,]\.\.\.|\\)$")
_MATLAB_BREAK = re.compile(r"columns? \d+( (through|and) \d+)?:?", re.IGNORECASE)
_ROW_NAME = re.compile(r"\s*(?:\"\"|unnamed: 0)?\s*[,;]", re.IGNORECASE)  # pandas' and R's nameless column
_ACCOUNTING = re.compile(r"""(?<![^\s,;"])\(\d+(?:[.]\d+)?\)(?![^\s,;"])""")
_TENSOR_DETAILS = re.compile(r", *(?:device|grad_fn|requires_grad)=[^,)]*|shape=\([\d, ]*\)")


class Record(NamedTuple):
    """One row of values. It may be a word, a header, or a row of a table whose columns are words."""

    line: int
    values: list[float]
    text: str


def refusal(wanted: Wanted, where: str, text: str, reason: str) -> InputError:
    """The error for a line that is no word, in the caller's terms if it has any."""
    if wanted.explain:
        try:
            wanted.explain(text)
        except InputError as error:
            return type(error)(f"{where}: {error}")
    return InputError(f"{where}: {reason}")


class Records:
    """Takes lines one at a time, and gives each row as soon as it is whole."""

    def __init__(self, wanted: Wanted, place: str) -> None:
        self.wanted, self.place = wanted, place
        self.titles: list[Record] = []  # the first and the last line of words above the first row
        self.has_breaks = False  # MATLAB's "Columns 1 through 8"
        self.setting = False  # whether a line such as N = 16 was left out
        self.depth = 0  # of open brackets
        self.started = self._by_line = self._has_commas = False
        self._open: list[Record] = []  # the lines of a row that has not ended yet
        self._size = self._last = 0
        self._labels: list[str] = []
        self._continued = ""

    def read(self, line: int, typed: str) -> Iterator[Record]:
        if not (self.depth or self._continued) and (values := self._plain(typed)):
            self.started = True
            yield Record(line, values, typed)
            return
        text = lines.COMMENT.split(typed.replace("\ufeff", "").replace("\x1a", ""), maxsplit=1)[0].strip()
        text, self._continued, self._last = self._continued + text, "", line
        if (mark := _CONTINUED.search(text)) and len(text) < limits.FILE_BYTES:
            self._continued = text[: mark.start()] + " "
        elif _MATLAB_BREAK.fullmatch(text):
            self.has_breaks = True
        elif text and not text.startswith("```"):
            try:
                yield from self._statement(line, text)
            except (cells.Unreadable, LimitError) as error:
                raise type(error)(f"{self.place} {line:,}: {error}") from None
            except InputError as error:
                if self.started or not cells.is_title(text.lower()):
                    raise refusal(self.wanted, f"{self.place} {line:,}", text, str(error)) from None
                self.titles[1:] = [Record(line, [], text)]

    def finish(self) -> None:
        if self.depth or self._continued:
            raise InputError(f"{self.place} {self._last:,}: the last word never ends; is the file cut?")

    def _plain(self, text: str) -> list[float] | None:
        """A line of nothing but decimal ratios, which most lines are."""
        if self.wanted.kind == "ratios" and self.started and not self._has_commas:
            with suppress(ValueError):
                return list(map(float, text.replace(",", " ").split()))
        return None

    def _statement(self, line: int, typed: str) -> Iterator[Record]:
        if not self.started and (mark := _ROW_NAME.match(typed)):
            with suppress(InputError):
                names = cells.values_of(typed[mark.end() :], Wanted("ratios", 0))
                if names and names == list(range(len(names))):
                    self.titles[1:] = [Record(line, [], typed)]
                    return
        if self.wanted.kind == "ratios" and self.wanted.width > 1 and (mark := _ACCOUNTING.search(typed)):
            raise cells.Unreadable(f"{mark[0]} may be a negative number; write it with a minus sign")
        text = typed.lower()
        if re.search("[a-df-z]|[=:]|^[-|+ ]+$", text):
            text = self._without_label(lines.unwrapped(_TENSOR_DETAILS.sub("", text)))
        if not self.depth and not re.search(r"[\[\]{}]", text):
            rows = [self._row(line, text)]
        elif not self.depth and self._is_one_word(text):
            rows = [Record(line, cells.values_of(text, self.wanted), text)]
        else:
            rows = list(self._bracketed(line, text))
        for row in rows:
            if row.values:
                self.started = True
                yield row

    def _row(self, line: int, text: str) -> Record:
        try:
            values = cells.values_of(text, self.wanted)
        except cells.Unreadable as error:
            is_header = not self.started and cells.is_title(text) and len(text) > 2  # such as c0,c1,c2
            raise (InputError(str(error)) if is_header else error) from None
        if self.wanted.kind == "ratios" and "," in text and (self._has_commas or not self.started):
            pointed = cells.with_decimal_points(text)
            if pointed != text and (self._has_commas or len(values) != self.wanted.width):
                if not self._has_commas:
                    self.wanted.tell(f"{self.place} {line:,}: its commas are read as decimal points")
                values, self._has_commas = cells.values_of(pointed, self.wanted), True
        return Record(line, values, text)

    def _without_label(self, text: str) -> str:
        """Strip the `llr =` of an assignment. A setting such as `N = 16` is dropped whole."""
        label, rest = lines.labelled(text)
        if not label or self.depth:
            return text
        if re.search(r"[\[{][^\]}]*[\d.][ ,;]+[-+\d.]", label):
            raise cells.Unreadable("it holds several lists; keep only that of the words")
        if re.fullmatch(r"[-+\d.e]+ ?;?", rest) and len(rest.rstrip(" ;")) < max(self.wanted.width, 3):
            if lines.is_parameter(label) or not self.started:
                self.setting = True
                return ""
            return rest
        if not re.search(r"[\[{]", rest):
            cells.values_of(rest, self.wanted)  # a title may have a colon in it
        if label not in self._labels and len(self._labels) < 2:
            self._labels.append(label)
            if len(self._labels) == 2:
                first, second = map(quote, self._labels)
                self.wanted.tell(f"both {first} and {second} are read as words")
        return rest

    def _is_one_word(self, text: str) -> bool:
        is_closed = sum(map(text.count, "[{")) == sum(map(text.count, "]}"))
        return is_closed and len(cells.values_of(text, self.wanted)) == self.wanted.width

    def _bracketed(self, line: int, text: str) -> Iterator[Record]:
        """NumPy breaks a long row into lines, while MATLAB ends a row with a line. The count tells which."""
        for part in _MARKS.split(text):
            if part in ("[", "{", "]", "}", ";"):
                yield from self._close()
                self.depth += (part in "[{") - (part in "]}")
                self._by_line &= part == ";"
                if self.depth < 0:
                    raise cells.Unreadable("a bracket closes that was never opened; is the file cut?")
            elif values := cells.values_of(part, self.wanted):
                self.started = True
                self._open.append(Record(line, values, part))
                self._size += len(values)
                if self.depth <= 1 and (self._by_line or self._size > self.wanted.width):
                    yield from self._open
                    self._open, self._size, self._by_line = [], 0, True
                elif self._size > limits.BATCH_LENGTH:
                    raise LimitError(f"this row is past the limit of {limits.BATCH_LENGTH:,} values")
        if not self.depth:
            yield from self._close()

    def _close(self) -> Iterator[Record]:
        if self._open:
            values = [value for each in self._open for value in each.values]
            yield Record(self._open[0].line, values, " ".join(each.text for each in self._open))
        self._open, self._size = [], 0
