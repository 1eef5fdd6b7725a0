"""The key of a set, key.csv: writing version 3, and reading every version, also as a spreadsheet saves it."""

import csv
import json
import re
import secrets
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from random import Random
from typing import Any, NamedTuple, TextIO

from automata.model.blocks.block import Block
from automata.teaching.worksheets.dealing import Hand, require_exercise
from automata.teaching.worksheets.key_cells import as_text, from_text, read_rows
from automata.teaching.worksheets.questions.base import Question
from automata.teaching.worksheets.questions.catalogue import KINDS, rebuild
from circuits import BSC, Code, InputError
from circuits.analysis.fitting import read_word
from circuits.channels.registry import channel_of
from circuits.support.errors import quote
from circuits.support.orders import read_order
from circuits.support.text import values

FORMAT, VERSION = "polar-automata key", 3

#: A roster's column is headed so in the key. The number keeps equal headings apart.
_ROSTER = re.compile(r"roster (\d{1,4}):(?: (.*))?", re.DOTALL)


class KeySheet(NamedTuple):
    """One student's row of the key."""

    number: int  #: from 1
    name: str
    file: str  #: the name of the sheet's file
    identity: tuple[tuple[str, str], ...]  #: the roster's identifying headings and cells, exactly
    asked: tuple[Mapping[str, Any], ...]  #: the name, points and givens of each question

    @property
    def questions(self) -> list[Question]:
        """The questions, built anew at each call, so that a large class is never all in memory."""
        return [rebuild(each["name"], each["givens"], each["points"]) for each in self.asked]


class Key(NamedTuple):
    """A set's key."""

    set_id: str  #: empty before version 3, whose sheets were for paper only
    version: int
    sheets: list[KeySheet]


def new_set_id() -> str:
    """An id for a set. It owes nothing to the seed, and no spreadsheet takes it for a number."""
    return f"set-{secrets.token_hex(6)}"


def asked(questions: Iterable[Question]) -> tuple[dict[str, Any], ...]:
    """What the key keeps of a sheet's questions."""
    return tuple({"name": each.name, "points": each.points, "givens": each.givens} for each in questions)


class KeyWriter:
    """Writes a key one row at a time, with the byte-order mark by which spreadsheets know UTF-8."""

    def __init__(self, file: TextIO, set_id: str, seed: int) -> None:
        self._file, self._set_id, self._seed = file, set_id, seed
        self._writer = csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
        self._is_headed = False

    def add(self, sheet: KeySheet, columns: Mapping[str, Any]) -> None:
        """Write a sheet's row. `columns` are its blocks and their answers, for the lecturer to read."""
        row = {
            "sheet": sheet.number,
            "name": as_text(sheet.name),
            "file": sheet.file,
            **{
                as_text(f"roster {place}: {heading}", is_heading=True): as_text(cell)
                for place, (heading, cell) in enumerate(sheet.identity, start=1)
            },
            **columns,
            "seed": self._seed,
            "set": self._set_id,
            "questions": json.dumps(sheet.asked, separators=(",", ":")),
            "format": FORMAT,
            "version": VERSION,
        }
        if not self._is_headed:
            self._file.write("\ufeff")
            self._writer.writerow(row)
            self._is_headed = True
        self._writer.writerow(row.values())


def read_key(path: Path) -> Key:
    """Read a key of any version, from CSV or a workbook. Its rows and columns may have been reordered.

    Args:
        path: The key's file, or a set's folder, or the folder `key` in that.
    """
    if path.is_dir():
        path = path / "key" / "key.csv" if (path / "key").is_dir() else path / "key.csv"
    sheets: dict[int, KeySheet] = {}
    sets: set[tuple[str, int]] = set()
    for place, row in read_rows(path):
        try:
            version = _version(row)
            sheet = _sheet(row, version)
            sets.add((_cell(row, "set") if version >= 3 else "", version))
            if len(sets) > 1:
                raise InputError("it is from another set than the rows above; keep each key in its own file")
            if sheet.number in sheets:
                raise InputError(f"sheet {sheet.number} is in the key twice")
        except InputError as error:
            raise InputError(f"{path}, {place}: {error}") from None
        sheets[sheet.number] = sheet
    if not sheets:
        raise InputError(f"{path} has the headings of a key, but no sheets")
    return Key(*sets.pop(), [sheets[number] for number in sorted(sheets)])


def _cell(row: Mapping[str, str], column: str) -> str:
    if column not in row:
        raise InputError(f"the key has no column {column}; use the key.csv that worksheet wrote")
    if not row[column].strip():
        raise InputError(f"the cell under {column} is empty")
    return row[column].strip()


def _whole(row: Mapping[str, str], column: str) -> int:
    """A spreadsheet may show a whole number with decimals, or with a separator of thousands."""
    text = re.sub(r"^1[.,' \xa0\u202f]000$", "1000", _cell(row, column))
    return values.whole(values.typed_whole(re.sub(r"[.,]0+$", "", text), column), column, 1)


def _version(row: Mapping[str, str]) -> int:
    if _cell(row, "format").lower() != FORMAT:
        raise InputError(f"its format is {quote(row['format'])}, and a key's is {quote(FORMAT)}")
    if (version := _whole(row, "version")) > VERSION:
        raise InputError(f"the key has version {version}, and this release reads up to {VERSION}; upgrade it")
    return version


def _sheet(row: Mapping[str, str], version: int) -> KeySheet:
    found = [(match, cell) for heading, cell in row.items() if (match := _ROSTER.fullmatch(heading))]
    found.sort(key=lambda each: int(each[0][1]))
    identity = tuple((from_text(match[2] or "", is_heading=True), from_text(cell)) for match, cell in found)
    questions = _listed(_cell(row, "questions")) if version >= 3 else _earlier(row, version)
    name = from_text(row.get("name", "").strip())
    return KeySheet(_whole(row, "sheet"), name, row.get("file", "").strip(), identity, questions)


def _listed(text: str) -> tuple[dict[str, Any], ...]:
    """The questions of a cell. Each is built once, so that a damaged one is refused before any marking."""
    damaged = InputError("the cell under questions is damaged; use the key.csv that worksheet wrote")
    try:
        listed = [(each["name"], each["givens"], each["points"]) for each in json.loads(text)]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise damaged from None
    questions = [rebuild(*each) for each in listed]
    if not questions or len({each.name for each in questions}) < len(questions):
        raise damaged
    return asked(questions)


def _earlier(row: Mapping[str, str], version: int) -> tuple[dict[str, Any], ...]:
    """The questions of a key of version 1 or 2, from its blocks."""
    code = Code(_cell(row, "code"))
    require_exercise(code)
    order = read_order(row.get("order") or "paper")
    sent, received = _cell(row, "sent"), _cell(row, "received")
    if version == 1:
        word = read_word(received, code.length)
        erased = tuple(channel for channel, symbol in enumerate(word) if symbol == "?")
        erasure = values.probability(_cell(row, "erasure"))
        block = Block(code, sent, erased, keep_going=True, order=order, erasure=erasure)
        if block.received != word:
            raise InputError("the received word does not fit the message under sent")
    else:
        block = _noisy_block(row, Block(code, sent, order=order), _numbers(received, code.length))
    hand = Hand(Block(code, _cell(row, "message"), order=order), block)
    encode, decode = (KINDS[name].draw(Random(0), hand) for name in ("encode", "decode"))
    return asked([encode, KINDS["devices"]({"code": str(code)}), decode])


def _numbers(text: str, length: int) -> tuple[float, ...]:
    parts = [part.strip() for part in text.replace("−", "-").split(",")]
    if "?" in text:
        raise InputError("the minus signs under received have become ?; save the original key as UTF-8")
    if len(parts) != length or not all(re.fullmatch(r"-?[0-9]{1,4}(\.[0-9]+)?", part) for part in parts):
        raise InputError(f"expected {length} numbers under received; got {quote(text)}")
    return tuple(map(float, parts))


def _noisy_block(row: Mapping[str, str], sent: Block, ratios: Sequence[float]) -> Block:
    mode: dict[str, Any] = {"keep_going": True, "order": sent.order}
    kind = _cell(row, "channel").lower()
    values.choice(kind, "channel", "bsc", "awgn")
    level = "crossover" if kind == "bsc" else "esn0"
    channel = channel_of({"channel": kind, level: _cell(row, level)})
    if not isinstance(channel, BSC):
        return Block(sent.code, sent.message, channel=channel, llr=tuple(ratios), **mode)
    if set(map(abs, ratios)) != {1}:
        raise InputError("on flips, each number under received must be 1 or −1")
    flipped = tuple(k for k, bit in enumerate(sent.codeword) if (ratios[k] < 0) != (bit == "1"))
    return Block(sent.code, sent.message, channel=channel, flipped=flipped, **mode)
