"""Finding the list in a file.

The readers' law: every number of a file is used, or is plainly part of a comment, a title or a declaration,
or is reported.
"""

import ast
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from circuits.formats import binary, lines
from circuits.formats.conventions import doubt
from circuits.formats.lines import Entry, Row
from circuits.support.errors import InputError, quote
from circuits.support.storage import files

Lines = list[tuple[int, str]]

_STATEMENT_END = re.compile(r"(?:;|(?<=[\])}]),)(?= ?[a-z_][\w ]{0,60}(?:\[\w*\] ?)?=)")
_SHIFT = re.compile(r"(?<=[\])])'? ?([+-]) ?1 ?;?$")
_LENGTH = re.compile(r"(?<![\w-])(?:n|block.?(?:size|length)) ?[=:] ?([0-9]{1,9})(?![0-9.^*e])")


@dataclass(eq=False)
class Listing:
    """One list or table, and what its file says around it."""

    source: object
    label: str = ""
    line: int = 1
    above: list[str] = field(default_factory=list)  # the titles and comments that lead up to it
    rows: list[Row] = field(default_factory=list)
    skipped: list[Entry] = field(default_factory=list)  # numbers in titles, which might have been data
    lengths: list[Entry] = field(default_factory=list)  # what the file gives as N
    shift: int = 0  # MATLAB's [0 1 2] + 1
    bracketed: bool = False
    open_brackets: int = 0
    open_ended: int = 0  # how many rows end in a separator

    @property
    def words(self) -> list[str]:
        return [word for row in self.rows for word in row.words]

    @property
    def is_closed(self) -> bool:
        return self.bracketed and self.open_brackets <= 0

    def report_skipped(self, line: int, value: int) -> None:
        doubt(
            f"{self.source}, line {line}: it is skipped as a title, though its {value} might be an index; "
            "put # before a title, or only numbers on a line of the list"
        )

    def add(self, line: int, text: str) -> None:
        if shift := _SHIFT.search(text):
            self.shift, text = int(shift[1] + "1"), text[: shift.start()]
        opened = text.count("[") + text.count("{")
        self.bracketed |= opened > 0 or (not self.rows and text[:1] + text[-1:] == "()")
        self.open_brackets += opened - text.count("]") - text.count("}")
        if words := lines.words(text):
            self.rows.append(Row(line, words))
            self.open_ended += text.rstrip('"')[-1] in ",;"


def read_listing(path: files.FilePath, *kinds: str) -> Listing:
    """The file's only list, or else the one whose label is of the first of these kinds that it has."""
    if (rows := binary.array_rows(path)) is not None:
        return Listing(path, rows=rows, bracketed=True)
    return find_listing(files.read_all_lines(path), path, *kinds)


def find_listing(text: Lines, source: object, *kinds: str) -> Listing:
    scan = _Scan(source, kinds)
    bare = list(_without_block_comments(text))
    for line, content in _members(text) or _members(bare) or bare:
        scan.read(line, content)
    found = scan.choose()
    if found.rows and found.open_brackets > 0:
        raise InputError(
            f"{source}, line {found.rows[-1].line}: the list's bracket is never closed; is it cut?"
        )
    if found.rows and found.open_brackets < 0:
        raise InputError(
            f"{source}, line {found.rows[-1].line}: a bracket closes that the list did not open; "
            "keep only the list's numbers"
        )
    size = re.search(r"\w ?\[([0-9]{1,9})\]$", found.label)
    if size and int(size[1]) != len(found.words):
        doubt(f"{source}, line {found.line}: it declares {size[1]} numbers but holds {len(found.words)}")
    return found


class _Scan:
    """Sorts the lines of a file into lists and titles."""

    def __init__(self, source: object, kinds: tuple[str, ...]) -> None:
        self.source, self.kinds = source, kinds
        self.lists: list[Listing] = []
        self.titles: Lines = []
        self.above: list[str] = []
        self.lengths: list[Entry] = []

    def read(self, line: int, content: str) -> None:
        last = self.lists[-1] if self.lists else None
        if content.isdigit() and last and last.rows and not last.is_closed:
            last.rows.append(Row(line, [content]))
            return
        text, *comment = lines.COMMENT.split(content, maxsplit=1)
        if text.strip():
            for statement in _STATEMENT_END.split(lines.unwrapped(text)):
                self._statement(line, statement.strip(), text)
            return
        remark = comment[0].strip().lower()
        if remark.startswith("name: "):  # Octave's label
            self._start(line, remark[6:])
        elif last and last.rows and len(remark.split()) < 4 and self._turns(last, lines.kind(remark)):
            if not last.label:
                last.label, last.line = last.above[-1], last.line - 1
            self._start(line, remark)
        else:
            self.above.append(remark)

    @staticmethod
    def _turns(last: Listing, kind: str | None) -> bool:
        """Whether a comment heads the other half of the leaves."""
        before = lines.kind(last.label or "".join(last.above[-1:]))
        return not last.bracketed and {before, kind} == {"frozen", "utilized"}

    def _statement(self, line: int, text: str, typed: str) -> None:
        """Read a line as more of an open list, or else a labelled list, a title, or bare numbers."""
        last = self.lists[-1] if self.lists else None
        label, rest = lines.labelled(text)
        words = lines.words(rest)
        if label or not lines.is_data(words):
            self.lengths += [Entry(line, int(digits)) for digits in _LENGTH.findall(text)]
        inside = last is not None and bool(last.rows) and not last.is_closed
        continues = not label and not (last and _opens(last) and text.startswith(("[", "{")))
        if last and inside and (last.open_brackets or continues):
            last.add(line, text)
        elif label and self._is_list(label, rest, words):
            self._start(line, label).add(line, rest)
        elif label or not lines.is_data(words):
            self.above.append(typed.strip().lower())
            self.titles.append(
                (line, label if label and lines.is_parameter(label) and words[1:] == [] else text)
            )
        elif words or "[" in text or "{" in text:
            is_new = last is None or last.is_closed or (text[0] in "[{" and not last.bracketed)
            if last is None or (
                is_new and (last.shift or _opens(last) or (last.is_closed and not last.rows))
            ):
                last = self._start(line, "")
            if not last.rows:
                last.above += self.above
                self.above = []
            last.add(line, text)
        elif last and not last.is_closed:
            last.add(line, text)

    def _is_list(self, label: str, rest: str, words: list[str]) -> bool:
        if not words or sum(map(rest.count, "[{(")) > sum(map(rest.count, "]})")):
            return True
        named = lines.kind(label) in self.kinds and not lines.is_parameter(label)
        named &= not (lines.kind(label) == "ranking" and "." in words[0])  # Z = 0.5
        return lines.is_data(words) and (named or len(words) > 2 or rest[0] in "[{(")

    def _start(self, line: int, label: str) -> Listing:
        self.lists.append(Listing(self.source, label, line, self.above))
        self.above = []
        return self.lists[-1]

    def _without_titles(self) -> list[Listing]:
        """The lists that hold numbers, less those like "code [16, 8]", which join the titles."""
        full = [each for each in self.lists if each.rows]
        has_bare = any(not each.label and (each.rows or each.is_closed) for each in self.lists)
        for each in [each for each in full if _opens(each) and len(each.words) <= 2]:
            figures = f"({', '.join(each.words)})"
            is_figure = not each.bracketed or not lines.loose_numbers(figures)
            if has_bare or (is_figure and each is not full[-1]):
                self.titles.append((each.line, f"{each.label} {figures}"))
                full.remove(each)
        return full

    def choose(self) -> Listing:
        full = self._without_titles()
        named = [each for each in self.lists if each in full or (each.is_closed and not each.rows)]
        by_kind = ([each for each in named if lines.kind(each.label) == kind] for kind in self.kinds)
        choices = next(filter(None, by_kind), full) if all(each.label for each in full) else full
        if len(choices) > 1:
            first, second = (
                f"{quote(each.label or each.words[0])} on line {each.line}" for each in choices[:2]
            )
            raise InputError(f"{self.source} holds several lists, {first} and {second}; keep only one")
        found = (choices or [each for each in named if not full] or [Listing(self.source)])[0]
        self._drop_count(found)
        self._refuse_changes(found)
        titles = self.titles + [(each.line, each.label) for each in self.lists]
        found.skipped += [Entry(line, value) for line, text in titles for value in lines.loose_numbers(text)]
        found.lengths = self.lengths
        return found

    @staticmethod
    def _drop_count(found: Listing) -> None:
        """Drop a list's first number if it is the list's size, as in a title "frozen bits: 8"."""
        if not _opens(found) or found.bracketed or len(found.rows) < 2 or len(found.rows[0].words) > 1:
            return
        first, *rest = found.words
        is_mask = len(digits := "".join(rest)) > 2 and not digits.strip("01")
        counts = first == str(len(rest)) or len(found.rows[1].words) > 1 or first in rest or is_mask
        if re.fullmatch("[0-9]{1,9}", first) and counts and first != "0" and not (is_mask and first == "1"):
            found.skipped.append(Entry(found.rows.pop(0).line, int(first)))

    def _refuse_changes(self, found: Listing) -> None:
        """A program may go on to change its list, as in Q = fliplr(Q)."""
        name = re.escape("".join(re.findall(r"(\w+)(?:\[\w*\])?$", found.label)))
        change = re.compile(
            rf"{name}(\.(append|extend|insert|remove|pop|reverse|sort|add)|([\[(].*)? ?[-+|]?=)"
        )
        later = self.titles + [(each.line, f"{each.label} =") for each in self.lists if each is not found]
        for line, text in later:
            if name and line >= found.line and change.match(text):
                raise InputError(f"{self.source}, line {line}: this changes the list; save its final numbers")


def _opens(found: Listing) -> bool:
    """Whether a list starts on the line of its label."""
    return bool(found.label and found.rows) and found.rows[0].line == found.line


def _without_block_comments(text: Lines) -> Iterator[tuple[int, str]]:
    """Yield the numbered lines, with C's /* comments */ and MATLAB's %{ comments %} removed."""
    end = ""
    for line, content in text:
        if end:
            _, ended, content = content.partition(end)
            end = "" if ended else end
        if content == "%{":
            content, end = "", "%}"
        while "/*" in content and "/*" in lines.COMMENT.split(content, maxsplit=1)[0]:
            before, _, comment = content.partition("/*")
            _, ended, after = comment.partition("*/")
            content, end = f"{before} {after}", "" if ended else "*/"
        if content.strip():
            yield line, content


def _members(text: Lines) -> Lines:
    """A JSON object or a Python dict as a labelled line for each list and each N, or else nothing."""
    start = next((k for k, (_, content) in enumerate(text[:20]) if re.match(r"(\w+ ?= ?)?\{", content)), None)
    if start is None:
        return []
    above = (lines.words(lines.COMMENT.split(content)[0]) for _, content in text[:start])
    if any(words and lines.is_data(words) for words in above):
        return []
    body = "{" + "\n".join(content for _, content in text[start:]).partition("{")[2]
    try:
        whole = json.loads(body, object_pairs_hook=_Pairs)
    except (ValueError, RecursionError):
        try:
            whole = ast.literal_eval(body) if re.match(r"\{\s*['\"][a-zA-Z]", body) else None
        except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            return []
    keys = {key: line for line, content in reversed(text) for key in re.findall(r"""(\w+)["'] ?:""", content)}
    members = [(keys.get(key, text[start][0]), content) for key, content in _flattened(whole)]
    return [*_without_block_comments(text[:start]), *members] if members else []


class _Pairs(list[tuple[str, object]]):
    """A JSON object with all its members, even those of one name."""


def _flattened(whole: object) -> Iterator[tuple[str, str]]:
    for key, value in (
        whole.items() if isinstance(whole, dict) else whole if isinstance(whole, _Pairs) else ()
    ):
        name = re.sub(r"[\W\d]", "_", str(key))
        if isinstance(value, dict | _Pairs):
            yield from _flattened(value)
        elif isinstance(value, list | tuple):
            yield key, f"{name} = " + re.sub("[=:#%/]", "?", str(list(value)))
        elif isinstance(value, str) and lines.kind(name) and re.fullmatch("[-0-9, ]+", value):
            yield key, f"{name} = [{value}]"
        elif key == "N" and isinstance(value, int):
            yield key, f"N = {value}"
