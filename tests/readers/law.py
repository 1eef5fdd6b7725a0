"""The law of every reader of files, and the ways in which people save text.

An ordinary file gives the right answer, or one message that names the cause, and never another answer in
silence. A damaged file never gives a traceback.

A reader joins by adding a module to this folder, with two dictionaries. Each maps the name of a form of file
to a function that takes a `random.Random` and returns a `Sample` of that form:

- `FORMS` must give the right answer, however they are saved, so a reader cannot pass by refusing everything.
- `ODD_FORMS`, which may be left out, must give the right answer or a message.

The module may set `ROUNDS`, the number of samples of each form. A form is tried in every way of saving
whatever that number is.
"""

import codecs
import importlib
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from circuits import InputError, PolarWarning
from tests.support import cli


@dataclass(frozen=True)
class Sample:
    """One file, and what it means."""

    content: str | bytes  # text is saved in each of the SAVINGS, and bytes are written as they are
    right: Any  # compared by ==
    read: Callable[[Path], Any]  # refuses with InputError, and warns with PolarWarning; see `command`
    name: str = "file.txt"
    cause: str = ""  # a pattern that the message must match, if there is a message in place of the answer
    never: tuple[str, ...] = ()  # the names of SAVINGS that would change what this text means


def _lines(change):
    return lambda text: "\n".join(map(change, text.split("\n"))).encode()


def _encoded(encoding, mark=b""):
    return lambda text: mark + text.replace("\n", "\r\n").encode(encoding)


SAVINGS = {
    "plain": str.encode,
    "crlf": _encoded("utf-8"),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "utf-8-bom": _encoded("utf-8", codecs.BOM_UTF8),
    "utf-16-le-bom": _encoded("utf-16-le", codecs.BOM_UTF16_LE),
    "utf-16-be-bom": _encoded("utf-16-be", codecs.BOM_UTF16_BE),
    "utf-16-le": _encoded("utf-16-le"),
    "utf-32-bom": _encoded("utf-32-le", codecs.BOM_UTF32_LE),
    "utf-32-be": _encoded("utf-32-be"),
    "cp1252": _encoded("cp1252"),
    "no-last-line-end": lambda text: text.rstrip("\n").encode(),
    "blank-lines-around": lambda text: f"\n\n{text}\n\n\n".encode(),
    "blank-lines-between": _lines(lambda line: line + "\n"),
    "trailing-space": _lines(lambda line: line + " "),
}


def saved(sample, saving):
    """The sample's bytes. Text that this way of saving does not suit is saved plainly."""
    if isinstance(sample.content, bytes):
        return sample.content
    try:
        return SAVINGS["plain" if saving in sample.never else saving](sample.content)
    except UnicodeEncodeError:
        return sample.content.encode()


def damaged(data, chance):
    """These bytes cut short, or with a few pieces lost, doubled or replaced."""
    junk = [
        b"",
        b"\n",
        b"0",
        b"-1",
        b"9" * 30,
        b"1e999",
        b"nan",
        b"null",
        b"[",
        b"{}",
        b'"',
        b";",
        b",",
        b".",
    ]
    for _ in range(chance.randint(1, 3)):
        start = chance.randint(0, len(data))
        stop = start + chance.choice([0, 1, 1, 2, 5, 40, len(data)])
        piece = chance.choice([chance.choice(junk), chance.randbytes(2), data[start:stop] * 2])
        data = data[:start] + piece + data[stop:]
    return data


class Reading(NamedTuple):
    answer: Any
    refusal: str | None
    warnings: list[str]


def reading(sample, data, folder):
    """Give these bytes to the sample's reader. Any exception but a refusal in one line fails the test."""
    path = folder / sample.name
    path.write_bytes(data)
    answer = refusal = None
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("error")
        warnings.simplefilter("always", PolarWarning)
        try:
            answer = sample.read(path)
        except InputError as error:
            refusal = str(error)
        except Exception as error:
            error.add_note(f"the file was {data[:2000]!r}")
            raise
    assert refusal is None or len(refusal.splitlines()) == 1, f"a refusal is one line: {refusal!r}"
    return Reading(answer, refusal, [str(warning.message) for warning in caught])


def check(sample, data, folder, *, must_read):
    """Hold one ordinary file to the law."""
    answer, refusal, warned = reading(sample, data, folder)
    if refusal is None and answer == sample.right:
        return
    said = warned if refusal is None else [refusal]
    story = f"{data[:2000]!r} gave {answer!r} and said {said}, but it means {sample.right!r}"
    assert said, f"another answer in silence: {story}"
    assert not must_read, f"this form must be read: {story}"
    assert any(re.search(sample.cause, message) for message in said), f"the cause is not named: {story}"


def command(line, *more):
    """What a command prints, for a `Sample.read`. Its error is raised, and its warnings are warned."""
    status, out, err = cli(line, *more)
    for said in err.splitlines():
        if said.startswith("warning: "):
            warnings.warn(said.removeprefix("warning: "), PolarWarning, stacklevel=2)
    if status == 2:
        assert err.count("error: ") >= 1, err
        raise InputError(err[err.index("error: ") :].removeprefix("error: ").strip())
    assert status in (0, 1), err
    assert "Traceback" not in err, err
    return out


def readers():
    """Every module of this folder that is no test, by its name."""
    names = sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py"))
    names = [name for name in names if name not in ("law", "conftest") and not name.startswith("test_")]
    return {name: importlib.import_module(f"tests.readers.{name}") for name in names}
