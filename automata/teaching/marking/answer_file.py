"""The file that a sheet saves, known by its content and never by its name."""

import json
import re
from dataclasses import dataclass
from typing import Any

from circuits.support.errors import InputError, quote
from circuits.support.storage import files

FORMAT, VERSION = "polar-automata answers", 1
LARGEST = 2**20

#: What is handed in by mistake, by how it begins.
_MISTAKEN = {
    rb"%PDF-": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\x00|MM\x00\*|RIFF....WEBP|....ftyp(heic|heix|mif1|avif)": "a picture",
    rb"\xd0\xcf\x11\xe0|\{\\rtf": "an office document",
    rb"Rar!|7z\xbc\xaf|\x1f\x8b": "an archive of another kind than zip",
    rb"bplist00|From: <Saved by Blink>": "a saved web page",
}


@dataclass(frozen=True)
class AnswerFile:
    """What one student typed, by the id of each blank. Empty blanks are left out."""

    set_id: str
    sheet: int
    name: str
    answers: dict[str, str]


def refuse_other_kinds(start: bytes) -> None:
    """Name a file that its first bytes show to be something else, so that the rest need not be read."""
    for pattern, kind in _MISTAKEN.items():
        if re.match(pattern, start, re.DOTALL):
            raise InputError(f"it is {kind}, not the answer file that the sheet saves")
    text = _text(start).lstrip().lower()
    if re.match(r"<(!doctype html|html|head|body|meta|!--)", text):
        kind = "the sheet itself" if "<title>polar codes" in text else "a web page"
        raise InputError(f"it is {kind}, not the answer file that the sheet saves")


def read_answers(data: bytes) -> AnswerFile:
    """Read an answer file from its bytes. An `InputError` gives the cause, without the file's name.

    >>> read_answers(b'''{"format": "polar-automata answers", "version": 1, "set": "ab", "sheet": 2,
    ...     "name": "", "answers": {"devices.count": " 12", "devices.tau": ""}}''')
    AnswerFile(set_id='ab', sheet=2, name='', answers={'devices.count': '12'})
    """
    refuse_other_kinds(data[:4096])
    if len(data) > LARGEST:
        raise InputError(f"it is past the limit of {LARGEST >> 20} MiB for an answer file")
    content = _content(_text(data))
    version, sheet = content.get("version"), content.get("sheet")
    _require(type(version) is int and version >= 1, "its version is not a whole number from 1")
    if content["version"] > VERSION:
        raise InputError(
            f"it has version {quote(version)}, and this release reads {VERSION}; upgrade polar-automata"
        )
    set_id, name, answers = content.get("set"), content.get("name", ""), content.get("answers")
    _require(isinstance(set_id, str), "it names no set")
    _require(type(sheet) is int, "its sheet is not a whole number")
    _require(isinstance(name, str), "its name is not text")
    _require(isinstance(answers, dict), "it has no answers")
    for blank, typed in content["answers"].items():
        _require(isinstance(typed, str), f"its answer for {quote(blank)} is not text")
    typed = {legible(blank): legible(text).strip() for blank, text in content["answers"].items()}
    filled = {blank: text for blank, text in typed.items() if text}
    return AnswerFile(legible(content["set"]), content["sheet"], legible(name).strip(), filled)


def legible(text: str) -> str:
    r"""The text without what could not be saved, or would steer a terminal or reorder a line.

    >>> legible("a\tb\ud800")
    'a b�'
    """
    return re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069]", _stand_in, text)


def _stand_in(found: re.Match[str]) -> str:
    return " " if found[0].isspace() else "\ufffd"


def _text(data: bytes) -> str:
    return data.decode(files.encoding_of(data[:4096]), "polar-windows").replace("\ufeff", "")


def _content(text: str) -> dict[str, Any]:
    """The one JSON object of a file. A title or a fence around it does no harm."""
    if not text.strip():
        raise InputError("it is empty")
    start = max(text.find("{"), 0)
    try:
        content, end = json.JSONDecoder(object_pairs_hook=_without_repeats).raw_decode(text, start)
    except InputError:
        raise
    except (ValueError, RecursionError):
        _require(FORMAT not in text, "its JSON is cut short or was edited")
        content, end = None, 0
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError("it is not the answer file that the sheet saves")
    _require(not re.search(r'[{}"]', text[end:]), "more follows the end of its answers")
    return content


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content: dict[str, Any] = {}
    for key, value in pairs:
        _require(key not in content or content[key] == value, f"it gives two values for {quote(key)}")
        content[key] = value
    return content


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise InputError(f"it is damaged: {fault}")
