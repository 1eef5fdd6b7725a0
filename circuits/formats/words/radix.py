"""Whether some text is a Verilog memory file, and whether its words are then hexadecimal or binary."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from circuits.support.errors import InputError

NAMES = {16: "hexadecimal", 2: "binary"}
#: The first words of each file of test vectors, and the newest version of that format.
VECTORS, VERSION = "polar-automata test vectors, version", 1

_SUFFIXES = {".hex": 16, ".memh": 16, ".memb": 2}
_COMMENT = re.compile(r"//|/\*|#")
_WORD = re.compile(r"@?[0-9a-fxz_]+")
_DECIMAL = re.compile(r"\d+(e\d+)?")
_BINARY = re.compile(r"[01xz_]+")
_MARKS = str.maketrans({"\ufeff": None, "\x1a": None, ",": " ", ";": " ", '"': " "})


class Radix(NamedTuple):
    """How the words of a text are written."""

    base: int  # 2, 10 or 16
    doubt: str = ""  # what to tell the user, if it could be another
    bits: int | None = None  # of a word, if the file states it


def rows(lines: Iterable[str]) -> Iterator[tuple[int, list[str], bool]]:
    """Each line's number, its words and addresses, and whether it ends inside a comment.

    >>> [words for _, words, _ in rows(["1F /* one", "two */ 02 // three"])]
    [['1f'], ['02']]
    """
    is_open = False
    for number, line in enumerate(lines, 1):
        kept = []
        while line:
            if is_open:
                _, end, line = line.partition("*/")
                is_open = not end
            elif mark := _COMMENT.search(line):
                kept.append(line[: mark.start()])
                is_open = mark[0] == "/*"
                line = line[mark.end() :] if is_open else ""
            else:
                kept.append(line)
                break
        yield number, " ".join(kept).translate(_MARKS).lower().split(), is_open


def radix_of(start: list[str], bits: int, source: str) -> Radix:
    """Judge a text by the lines at its `start`, given that its words should have this many `bits`.

    >>> [radix_of([line], 6, "x").base for line in ("14 2f", "010100 101111", "20 -17")]
    [16, 2, 10]
    """
    lines = [words for _, words, _ in rows(start) if words]
    words = [word for line in lines for word in line if word[0] != "@"]
    text, suffix = "\n".join(start), Path(source).suffix.lower()
    stated_bits = _stated_bits(text, source)
    stated = {16 if letter == "h" else 2 for letter in re.findall(r"\$(?:read|write)mem([hb])", text)}
    declared = stated.pop() if len(stated) == 1 else _SUFFIXES.get(suffix)
    has_address = any(re.fullmatch("@[0-9a-f_]+", word) for line in lines for word in line)
    is_marked = bool(
        declared or has_address or suffix in (".mem", ".vmem") or "// 0x" in text or "/*" in text
    )
    foreign = sum(not _WORD.fullmatch(word) for word in words)
    if not words and not is_marked:
        return Radix(10)
    if foreign and not has_address and not _has_a_slip(lines, foreign):
        return Radix(10)
    if declared:
        return Radix(declared, bits=stated_bits)
    return _by_digits([word for word in words if _WORD.fullmatch(word)], bits, is_marked, source)


def _has_a_slip(lines: list[list[str]], foreign: int) -> bool:
    """Whether it is a memory file with a few bad words. Its first line may be a header such as c0 c1."""
    later = [word for line in lines[len(lines) > 1 :] for word in line if _WORD.fullmatch(word)]
    return foreign < sum(not _DECIMAL.fullmatch(word) or re.match(r"0\d", word) is not None for word in later)


def _by_digits(words: list[str], bits: int, is_marked: bool, source: str) -> Radix:
    sizes = {len(word.replace("_", "")) for word in words}
    is_binary = all(map(_BINARY.fullmatch, words))
    is_decimal = not is_marked and all(map(_DECIMAL.fullmatch, words))
    is_padded = len(sizes) == 1 and any(word[0] == "0" and word[1:] for word in words)
    if (
        is_binary
        and max(sizes, default=0) > (bits + 3) // 4
        and (not is_decimal or is_padded or bits in sizes)
    ):
        return Radix(2, "" if sizes == {bits} and is_padded and bits > 2 else _doubt(source, 2, 16))
    if is_decimal and not is_padded:
        return Radix(10, _doubt(source, 10, 16))
    if is_binary:
        return Radix(16, _doubt(source, 16, 2))
    return Radix(16, _doubt(source, 16, 10) if all(map(_DECIMAL.fullmatch, words)) else "")


def _doubt(source: str, taken: int, other: int) -> str:
    names = NAMES | {10: "decimal"}
    how = {16: "begin it with the line // $readmemh", 2: "begin it with the line // $readmemb"}
    remedy = how.get(other, "write a + before each value")
    return f"{source} is read as {names[taken]}; if it is {names[other]}, {remedy}"


def _stated_bits(text: str, source: str) -> int | None:
    if not (version := re.search(rf"{VECTORS} (\d{{1,9}})", text)):
        return None
    if int(version[1]) > VERSION:
        raise InputError(
            f"{source} has test vectors of version {version[1]}; update polar-automata to read it"
        )
    stated = re.search(r"two's complement of ([1-9]\d?) bits", text)
    return int(stated[1]) if stated else None
